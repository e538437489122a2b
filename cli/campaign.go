package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// method is one of the ways to carry out a scenario.
type method func(*scenarios.Scenario, context.Context, scenarios.Options) (*results.Campaign, error)

func (a *app) runCommand() *cobra.Command {
	cmd := a.campaignCommand("run SCENARIO [key=value ...]", "Simulate and solve the models, side by side",
		"  lambdaloss run port load=0.5,0.6,...,0.9\n  lambdaloss run study.yaml --out study\n  lambdaloss run node --against mine.csv --check --tolerance 0.05", (*scenarios.Scenario).Run)
	a.checkFlags(cmd)
	a.againstFlag(cmd)
	a.splitFlag(cmd)
	return cmd
}

func (a *app) modelCommand() *cobra.Command {
	cmd := a.campaignCommand("model SCENARIO [key=value ...]", "Solve the models only",
		"  lambdaloss model port fibres=2,4,8,...,64", (*scenarios.Scenario).Model)
	a.againstFlag(cmd)
	return cmd
}

func (a *app) compareCommand() *cobra.Command {
	cmd := a.campaignCommand("compare SCENARIO key=a,b,c [key=value ...]", "Rank alternatives, and give their paired differences",
		"  lambdaloss compare node policy=far,near,random load=0.3,0.5\n  lambdaloss compare elastic assignment=first_fit,mine.star --metric bandwidth_blocking\n"+
			"  lambdaloss compare elastic path_choice=in_order,lowest_slot --for load --target 1e-3", a.compare)
	a.loadFlags(cmd)
	a.measureFlags(cmd, "to compare")
	a.checkFlags(cmd)
	a.againstFlag(cmd)
	a.splitFlag(cmd)
	return cmd
}

//nolint:revive // its arguments are those of a method of Scenario, to stand in for one
func (a *app) compare(s *scenarios.Scenario, ctx context.Context, o scenarios.Options) (*results.Campaign, error) {
	switch {
	case a.sought == "" && a.targets == nil:
		return s.CompareBy(ctx, a.metric, a.scope, o)
	case a.sought == "" || a.targets == nil:
		return nil, badInput(errors.New("--for and --target go together, as in --for load --target 1e-3"))
	}
	goal, err := a.goal(scenarios.Goal{})
	if err != nil {
		return nil, err
	}
	return s.CompareLoads(ctx, goal, o)
}

func (a *app) loadFlags(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.sought, "for", "", "compare the `LOAD` that each supports at the target: load, or a load's own key")
	a.targetFlag(cmd)
	completeFlag(cmd, "for", "load")
}

func (a *app) targetFlag(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&a.targets, "target", nil, "the most `BLOCKING` allowed; may be a list")
}

// goal adds what --for, --target, --metric and --scope say.
func (a *app) goal(g scenarios.Goal) (_ scenarios.Goal, err error) {
	g.For, g.Metric, g.Scope = a.sought, a.metric, a.scope
	if g.Targets, err = scenarios.ParseTargets(strings.Join(a.targets, ", ")); err != nil {
		err = fmt.Errorf("--target: %w", err)
	}
	return g, err
}

func (a *app) measureFlags(cmd *cobra.Command, role string) {
	cmd.Flags().StringVar(&a.metric, "metric", "blocking", "the `METRIC` "+role+", such as bandwidth_blocking")
	cmd.Flags().StringVar(&a.scope, "scope", "all", "the `SCOPE` "+role+", such as link:2")
}

func (a *app) dimensionCommand() *cobra.Command {
	var goal scenarios.Goal
	cmd := a.campaignCommand("dimension SCENARIO --for KEY --target 1e-6 [key=value ...]", "Find the least resource, or most load, that meets a blocking target",
		"  lambdaloss dimension hybrid --for wavelengths --target 1e-3,1e-6 --verify\n  lambdaloss dimension elastic --for slots --target 1e-2 --metric bandwidth_blocking",
		func(s *scenarios.Scenario, ctx context.Context, o scenarios.Options) (*results.Campaign, error) {
			goal, err := a.goal(goal)
			if err != nil {
				return nil, err
			}
			return s.Dimension(ctx, goal, o)
		})
	cmd.Flags().StringVar(&a.sought, "for", "", "the `KEY` to find: wavelengths, slots, converters, degree or load")
	a.targetFlag(cmd)
	cmd.Flags().StringVar(&goal.Model, "model", "", "take the word of the model `NAME` (default: an exact model, or else simulation)")
	cmd.Flags().BoolVar(&goal.Verify, "verify", false, "simulate each answer afresh, to the full precision")
	cmd.Flags().BoolVar(&a.check, "check", false, "exit with 3 if a verified answer misses its target, or an exact model the simulation")
	a.measureFlags(cmd, "that the target limits")
	require(cmd, "for", "target")
	completeFlag(cmd, "model")
	completeFlag(cmd, "for", "wavelengths", "slots", "converters", "degree", "load")
	return cmd
}

func (a *app) campaignCommand(use, short, example string, run method) *cobra.Command {
	cmd := a.scenarioCommand(use, short, example, func(ctx context.Context, s *scenarios.Scenario) error {
		s, err := a.withFlags(s)
		if err != nil {
			return err
		}
		return a.campaign(ctx, func(o scenarios.Options) (*results.Campaign, error) { return run(s, ctx, o) })
	})
	cmd.Flags().StringVar(&a.out, "out", "", "keep each point in `DIR`, compute only what it lacks, and write a report there")
	a.workFlags(cmd)
	a.modelsFlag(cmd)
	return cmd
}

func (a *app) modelsFlag(cmd *cobra.Command) {
	cmd.Flags().StringSliceVar(&a.models, "models", nil, "solve only these `MODELS`, however slow, or none (default: all that are quick enough)")
	completeFlag(cmd, "models", "none")
}

// withFlags carries out --models and --against before a run.
func (a *app) withFlags(s *scenarios.Scenario) (_ *scenarios.Scenario, err error) {
	if a.models != nil {
		if s, err = s.WithModels(a.models...); err != nil {
			return nil, fmt.Errorf("--models: %w", err)
		}
	}
	if a.against == "" {
		return s, nil
	}
	return s.AgainstWithin(a.against, a.tolerance.value)
}

func (a *app) workFlags(cmd *cobra.Command) {
	a.resultFlags(cmd)
	cmd.Flags().IntVar(&a.workers, "workers", 0, "use `N` cores (default: all)")
	cmd.Flags().StringVar(&a.shard, "shard", "", "run only share `I/N` of the points, into the folder")
}

func (a *app) splitFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.splitPoints, "split-points", false, "with --shard, run a share of every point's replications; needs the key arrivals")
}

func (a *app) campaign(ctx context.Context, run func(scenarios.Options) (*results.Campaign, error)) error {
	o := scenarios.Options{Workers: a.workers, Out: a.out, SplitPoints: a.splitPoints}
	if a.shard != "" {
		shard, shards, _ := strings.Cut(a.shard, "/")
		o.Shard, _ = strconv.Atoi(shard)
		if o.Shards, _ = strconv.Atoi(shards); o.Shard < 1 || o.Shard > o.Shards {
			return badInput(fmt.Errorf("--shard %s is not allowed; write I/N with I from 1 to N, as in 2/8", a.shard))
		}
	}
	began, bar := time.Now(), newProgressBar(a.stderr)
	o.Progress, o.Notify = bar.advance, bar.note
	c, err := run(o)
	bar.close()
	switch {
	case ctx.Err() != nil && a.out != "":
		return fmt.Errorf("interrupted; the work so far is kept in %s, and the same command goes on from there", a.out)
	case ctx.Err() != nil && c != nil:
		return errors.Join(a.print(c), errors.New("interrupted; with --out DIR, a run can be resumed"))
	case c == nil || len(c.Points) == 0 && (err != nil || a.splitPoints):
		return err
	}
	err = errors.Join(err, a.print(c))
	if bar.visible() {
		a.note(fmt.Sprintf("took %.2f s", time.Since(began).Seconds()))
	}
	verdict := a.verdict(c)
	if a.out != "" && a.shard == "" {
		err = errors.Join(err, a.report(ctx, a.out, a.stderr))
	}
	return errors.Join(err, verdict)
}
