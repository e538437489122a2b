package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// method is one of the ways to carry out a scenario.
type method func(*scenarios.Scenario, context.Context, scenarios.Options) (*results.Campaign, error)

func (a *app) runCommand() *cobra.Command {
	cmd := a.campaignCommand("run SCENARIO [key=value ...]", "Simulate and solve the models, side by side",
		"  lambdaloss run port load=0.5,0.6,...,0.9\n  lambdaloss run study.yaml --out study", (*scenarios.Scenario).Run)
	a.checkFlag(cmd)
	return cmd
}

func (a *app) modelCommand() *cobra.Command {
	return a.campaignCommand("model SCENARIO [key=value ...]", "Solve the models only",
		"  lambdaloss model port fibres=2,4,8,...,64", (*scenarios.Scenario).Model)
}

func (a *app) compareCommand() *cobra.Command {
	cmd := a.campaignCommand("compare SCENARIO key=a,b,c [key=value ...]", "Give paired differences between alternatives",
		"  lambdaloss compare node policy=far,near,random load=0.3,0.5", (*scenarios.Scenario).Compare)
	a.checkFlag(cmd)
	return cmd
}

func (a *app) dimensionCommand() *cobra.Command {
	var goal scenarios.Goal
	var targets []string
	cmd := a.campaignCommand("dimension SCENARIO --for KEY --target 1e-6 [key=value ...]", "Find the least resource, or most load, that meets a blocking target",
		"  lambdaloss dimension hybrid --for wavelengths --target 1e-3,1e-6 --verify",
		func(s *scenarios.Scenario, ctx context.Context, o scenarios.Options) (*results.Campaign, error) {
			values, err := (&keys.Key{Kind: keys.Real, Min: 1e-200, Max: 0.999999}).ParseList(strings.Join(targets, ", "))
			if err != nil {
				return nil, badInput(fmt.Errorf("--target: %w", err))
			}
			for _, v := range values {
				goal.Targets = append(goal.Targets, v.Number)
			}
			return s.Dimension(ctx, goal, o)
		})
	cmd.Flags().StringVar(&goal.For, "for", "", "the `KEY` to find: wavelengths, converters, degree or load")
	cmd.Flags().StringArrayVar(&targets, "target", nil, "the most `BLOCKING` allowed; may be a list")
	cmd.Flags().StringVar(&goal.Model, "model", "", "the model's `NAME` (default: the best that can be solved)")
	cmd.Flags().BoolVar(&goal.Verify, "verify", false, "simulate each answer")
	a.checkFlag(cmd)
	require(cmd, "for", "target")
	completeFlag(cmd, "model")
	completeFlag(cmd, "for", "wavelengths", "converters", "degree", "load")
	return cmd
}

func (a *app) campaignCommand(use, short, example string, run method) *cobra.Command {
	cmd := scenarioCommand(use, short, example, func(ctx context.Context, s *scenarios.Scenario) error { return a.campaign(ctx, s, run) })
	a.resultFlags(cmd)
	cmd.Flags().StringVar(&a.out, "out", "", "keep each point in `DIR`, compute only what it lacks, and write a report there")
	cmd.Flags().IntVar(&a.workers, "workers", 0, "use `N` cores (default: all)")
	cmd.Flags().StringVar(&a.shard, "shard", "", "run only share `I/N` of the points, into --out")
	return cmd
}

func (a *app) checkFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.check, "check", false, "exit with 3 if an exact model and the simulation disagree")
}

func (a *app) campaign(ctx context.Context, s *scenarios.Scenario, run method) error {
	o := scenarios.Options{Workers: a.workers, Out: a.out}
	if a.shard != "" {
		shard, shards, _ := strings.Cut(a.shard, "/")
		o.Shard, _ = strconv.Atoi(shard)
		if o.Shards, _ = strconv.Atoi(shards); o.Shard < 1 || o.Shard > o.Shards {
			return badInput(fmt.Errorf("--shard %s is not allowed; write I/N with I from 1 to N, as in 2/8", a.shard))
		}
	}
	began, bar := time.Now(), newProgressBar(a.stderr)
	o.Progress, o.Notify = bar.advance, bar.note
	c, err := run(s, ctx, o)
	bar.close()
	switch {
	case ctx.Err() != nil && a.out != "":
		return fmt.Errorf("interrupted; the finished points are kept in %s, and the same command goes on from there", a.out)
	case ctx.Err() != nil && c != nil:
		return errors.Join(a.print(c), errors.New("interrupted; with --out DIR, a run can be resumed"))
	case c == nil || err != nil && len(c.Points) == 0:
		return err
	}
	err = errors.Join(err, a.print(c))
	if bar.visible() {
		a.note(fmt.Sprintf("took %.2f s", time.Since(began).Seconds()))
	}
	verdict := a.verdict(c)
	if err == nil && a.out != "" && a.shard == "" {
		err = a.report(ctx, a.out, a.stderr)
	}
	return errors.Join(err, verdict)
}

// verdict carries out --check.
func (a *app) verdict(c *results.Campaign) error {
	if !a.check {
		return nil
	}
	tested, failures := scenarios.Check(c)
	switch {
	case len(failures) > 0:
		return fmt.Errorf("%w for %d of %d exact values:\n  %s", errCheckFailed, len(failures), tested, strings.Join(failures, "\n  "))
	case tested == 0:
		a.note("warning: nothing was checked: no exact model met a simulation with enough losses")
	default:
		a.note(fmt.Sprintf("check passed: %d exact values agree with the simulation", tested))
	}
	return nil
}
