package cli

import (
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/scenarios"
)

// pythonFlag gives --allow-python to the commands that build a scenario's points.
func (a *app) pythonFlag(commands []*cobra.Command) {
	for _, cmd := range commands {
		if !slices.Contains([]string{"run", "model", "compare", "dimension", "trace", "resume", "submit"}, cmd.Name()) {
			continue
		}
		cmd.Flags().StringArrayVar(&a.pythonFiles, "allow-python", nil, "let a scenario file or a folder run the policy in this .py `FILE`")
		cmd.PreRun = func(*cobra.Command, []string) {
			for _, file := range a.pythonFiles {
				a.allowPython(file)
			}
		}
	}
}

func (a *app) allowPython(file string) {
	a.Plugins = append(slices.Clip(a.Plugins), scenarios.AllowPython(file))
}

// passOnPython lets a folder run the files that its scenario may. It returns the flags that do so in another process.
func (a *app) passOnPython(s *scenarios.Scenario) (flags []string, err error) {
	for _, file := range s.AllowedPython() {
		if file, err = filepath.Abs(file); err != nil {
			return nil, err
		}
		a.allowPython(file)
		flags = append(flags, "--allow-python", file)
	}
	return flags, nil
}
