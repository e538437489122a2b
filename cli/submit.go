package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/cli/internal/slurm"
	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

type submission struct {
	slurm.Request
	dryRun, compare bool
	sbatchOptions   []string
}

func (a *app) submitCommand() *cobra.Command {
	var s submission
	cmd := a.scenarioCommand("submit SCENARIO --out DIR [key=value ...] [-- SBATCH-OPTIONS]", "Run what a folder lacks as a Slurm job array, and merge it",
		"  lambdaloss submit study.yaml --out study -- --partition=short --cpus-per-task=8",
		func(ctx context.Context, scenario *scenarios.Scenario) error { return a.submit(ctx, scenario, s) })
	load := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			args, s.sbatchOptions = args[:dash], args[dash:]
		}
		return load(cmd, args)
	}
	cmd.Flags().StringVar(&a.out, "out", "", "the `DIR` for the results, which all nodes must share")
	cmd.Flags().IntVar(&s.Tasks, "tasks", 0, "use `N` array tasks, which share points if there are fewer and arrivals is set (default: one per point)")
	cmd.Flags().IntVar(&s.Throttle, "throttle", 0, "run at most `N` tasks at once")
	a.measureFlags(cmd, "to compare")
	a.loadFlags(cmd)
	a.againstFlag(cmd)
	a.toleranceFlag(cmd)
	a.modelsFlag(cmd)
	cmd.Flags().BoolVar(&s.compare, "compare", false, "run the scenario as compare would")
	cmd.Flags().BoolVar(&s.dryRun, "dry-run", false, "print the scripts and the sbatch commands, and change nothing")
	require(cmd, "out")
	return cmd
}

func (a *app) submit(ctx context.Context, scenario *scenarios.Scenario, s submission) (err error) {
	if s.Dir, err = filepath.Abs(a.out); err != nil {
		return err
	}
	if err := s.SetOptions(s.sbatchOptions); err != nil {
		return badInput(err)
	}
	if scenario, err = a.withFlags(scenario); err != nil {
		return err
	}
	if s.Flags, err = a.passOnPython(scenario); err != nil {
		return err
	}
	prepared := a.folder(s.Dir)
	if s.dryRun {
		if prepared.Dir, err = os.MkdirTemp("", "lambdaloss"); err != nil {
			return err
		}
		defer os.RemoveAll(prepared.Dir)
	}
	prepare := (*scenarios.Scenario).Run
	if s.compare {
		prepare = a.compare
	} else if a.metric != "blocking" || a.scope != "all" || a.sought != "" || a.targets != nil {
		return badInput(errors.New("--metric, --scope, --for and --target say what to compare, and need --compare"))
	}
	if _, err := prepare(scenario, ctx, scenarios.Options{Out: prepared.Dir, Prepare: true, Notify: a.note}); err != nil {
		return err
	}
	// The tasks will make the jobs again from the folder, so that is tried before any is sent.
	if _, err := prepared.Resume(ctx, "", scenarios.Options{Prepare: true}); err != nil {
		return err
	}
	stored, err := prepared.Read()
	if err == nil && s.dryRun {
		stored, err = stored.In(a.folder(s.Dir))
	}
	if err != nil {
		return err
	}
	if s.Missing = slices.Sorted(slices.Values(slices.Concat(stored.Missing, stored.Outdated))); len(s.Missing) == 0 {
		_, err := fmt.Fprintf(a.stdout, "nothing to submit: all %d points are in %s; merge prints them\n", stored.Jobs, a.out)
		return err
	}
	s.Points, s.Divisible, s.RecipeFile = stored.Jobs, stored.Divisible, stored.RecipeFile
	if s.Tasks > s.Points && !s.Divisible && a.sought == "" && s.Flags == nil {
		a.note("note: each point gets one task; for tasks to share a point, set arrivals in place of precision, as in arrivals=1e10")
	}
	if s.Program, err = lastingProgram(folder.Folder{Dir: prepared.Dir}, s.Dir); err != nil {
		return err
	}
	if s.dryRun {
		return s.Describe(ctx, a.stdout)
	}
	return s.Submit(ctx, a.stdout)
}

// lastingProgram is the path of this program, or of a copy in the folder if it will be gone
// by the time that the tasks start, as it is under go run.
func lastingProgram(prepared folder.Folder, dir string) (string, error) {
	program, err := os.Executable()
	passing := strings.Contains(program, "go-build") || strings.HasSuffix(filepath.Dir(program), "-d") || strings.HasPrefix(program, filepath.Clean(os.TempDir())+string(filepath.Separator))
	if err != nil || !passing {
		return program, err
	}
	kept, err := prepared.Copy("bin", program, 0o755)
	return filepath.Join(dir, kept), err
}
