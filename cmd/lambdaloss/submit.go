package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/slurm"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

type submission struct {
	slurm.Request
	dryRun, compare bool
}

func (a *app) submitCommand() *cobra.Command {
	var s submission
	cmd := scenarioCommand("submit SCENARIO --out DIR [key=value ...] [-- SBATCH-OPTIONS]", "Run what a folder lacks as a Slurm job array, and merge it",
		"  lambdaloss submit study.yaml --out study -- --partition=short --cpus-per-task=8",
		func(ctx context.Context, scenario *scenarios.Scenario) error { return a.submit(ctx, scenario, s) })
	load := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			args, s.Options = args[:dash], args[dash:]
		}
		return load(cmd, args)
	}
	cmd.Flags().StringVar(&a.out, "out", "", "the `DIR` for the results, which all nodes must share")
	cmd.Flags().IntVar(&s.Tasks, "tasks", 0, "use at most `N` array tasks (default: one per point, within MaxArraySize)")
	cmd.Flags().BoolVar(&s.compare, "compare", false, "run the scenario as compare would")
	cmd.Flags().BoolVar(&s.dryRun, "dry-run", false, "print the scripts and the sbatch commands, and change nothing")
	require(cmd, "out")
	return cmd
}

func (a *app) submit(ctx context.Context, scenario *scenarios.Scenario, s submission) (err error) {
	if s.Dir, err = filepath.Abs(a.out); err != nil {
		return err
	}
	if err := s.Check(); err != nil {
		return badInput(err)
	}
	if s.Program, err = os.Executable(); err != nil {
		return err
	}
	folder := store.Store{Dir: s.Dir, Notify: a.note}
	prepared := folder
	if s.dryRun {
		if prepared.Dir, err = os.MkdirTemp("", "lambdaloss"); err != nil {
			return err
		}
		defer os.RemoveAll(prepared.Dir)
	}
	prepare := scenario.Run
	if s.compare {
		prepare = scenario.Compare
	}
	if _, err := prepare(ctx, scenarios.Options{Out: prepared.Dir, Prepare: true, Notify: a.note}); err != nil {
		return err
	}
	manifest, err := prepared.Manifest()
	if err != nil {
		return err
	}
	if _, s.Missing, err = folder.Collect(manifest); err != nil {
		return err
	}
	if len(s.Missing) == 0 {
		_, err := fmt.Fprintf(a.stdout, "nothing to submit: all %d points are in %s; merge prints them\n", len(manifest.Jobs), a.out)
		return err
	}
	s.Points, s.Arguments = len(manifest.Jobs), append([]string{manifest.Command, filepath.Join(s.Dir, manifest.ScenarioFile)}, manifest.Flags...)
	if s.dryRun {
		return s.Describe(ctx, a.stdout)
	}
	return s.Submit(ctx, a.stdout)
}
