package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// scenarioCommand is a command that takes a scenario and settings. Its help and
// completion know the scenario's keys.
func (a *app) scenarioCommand(use, short, example string, run func(context.Context, *scenarios.Scenario) error) *cobra.Command {
	cmd := &cobra.Command{
		Use: use, Short: short, Example: example, ValidArgsFunction: a.completeScenario,
		Long: short + ".\n\nSCENARIO is a system (" + strings.Join(scenarios.Systems(), ", ") + "), a built-in scenario or a YAML file.\n" +
			"A list sweeps a key: load=0.1,0.2,...,0.9. With a SCENARIO, --help lists its keys.",
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return badInput(errors.New("a scenario is missing, such as port; " + a.Name + " list shows the built-in ones"))
			}
			s, err := scenarios.Load(args[0], args[1:], a.Plugins...)
			if err != nil {
				return err
			}
			return run(cmd.Context(), s)
		},
	}
	cmd.SetFlagErrorFunc(func(_ *cobra.Command, err error) error {
		if unknown := (*pflag.NotExistError)(nil); errors.As(err, &unknown) {
			return fmt.Errorf("%w; --help lists the flags, and a scenario's keys take no dashes, as in seed=2", err)
		}
		return err
	})
	usualHelp := cmd.HelpFunc()
	cmd.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		usualHelp(cmd, args)
		if s, err := scenarios.Load(cmd.Flags().Arg(0), nil, a.Plugins...); err == nil {
			writeKeys(cmd.OutOrStdout(), cmd.Flags().Arg(0), s)
		}
	})
	return cmd
}

func writeKeys(w io.Writer, name string, s *scenarios.Scenario) {
	const indent = "      "
	fmt.Fprintf(w, "\nKeys of %s, with the system's defaults:\n", name)
	for _, k := range s.Keys() {
		unit := ""
		if k.Unit != "" {
			unit = "  [" + k.Unit + "]"
		}
		fmt.Fprintf(w, "  %s=%s%s\n%s%s\n", k.Name, k.Default, unit, indent, (layout.WidthOf(w)-layout.Width(len(indent))).Wrap(k.Help+"; allowed: "+k.Allowed, indent))
	}
}

func (a *app) completeScenario(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	starting := func(choices []string) []string {
		return slices.DeleteFunc(choices, func(choice string) bool { return !strings.HasPrefix(choice, typed) })
	}
	if len(args) == 0 {
		return starting(scenarios.Names()), cobra.ShellCompDirectiveDefault
	}
	s, err := scenarios.Load(args[0], nil, a.Plugins...)
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var choices []string
	for _, k := range s.Keys() {
		if !strings.HasPrefix(typed, k.Name+"=") {
			choices = append(choices, k.Name+"=\t"+k.Help)
			continue
		}
		start := strings.LastIndexAny(typed, "=,") + 1
		if k.File {
			files, _ := filepath.Glob(typed[start:] + "*") // a bad pattern matches nothing
			k.Words = append(k.Words, files...)
		}
		for _, word := range k.Words {
			choices = append(choices, typed[:start]+word)
		}
	}
	return starting(choices), cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
}

// The next two fail only for a flag that does not exist, which any run would show.

func completeFlag(cmd *cobra.Command, flag string, choices ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

func require(cmd *cobra.Command, flags ...string) {
	for _, flag := range flags {
		cobra.CheckErr(cmd.MarkFlagRequired(flag))
	}
}

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the systems and the built-in scenarios", Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			w := tabwriter.NewWriter(a.stdout, 0, 0, 3, ' ', 0)
			for _, name := range scenarios.Names() {
				s, err := scenarios.Load(name, nil)
				if err != nil {
					return err
				}
				fmt.Fprintf(w, "%s\t%s\n", name, s.Title())
			}
			return w.Flush()
		},
	}
}

func (a *app) showCommand() *cobra.Command {
	return a.scenarioCommand("show SCENARIO [key=value ...]", "Print a scenario as commented YAML, ready to edit", "  lambdaloss show node > study.yaml",
		func(_ context.Context, s *scenarios.Scenario) error {
			_, err := io.WriteString(a.stdout, s.YAML())
			return err
		})
}
