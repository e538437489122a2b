// Package campaign carries out a scenario: it turns points into jobs, runs them
// here or in shards, keeps them in a store, and sets models beside simulations.
package campaign

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/campaign/supplied"
	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/results"
)

// Study is a scenario, read and ready to be carried out.
type Study struct {
	*systems.Setup
	Title string
	// YAML writes the scenario as a file, for the store to keep.
	YAML     func() string
	Supplied *supplied.Table
}

// Run simulates every point and solves its models.
func (s *Study) Run(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "run", question{}, o)
}

// Model is [Study.Run] without the simulation.
func (s *Study) Model(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "model", question{}, o)
}

// Compare runs the alternatives of one key, and ranks them by a measure.
func (s *Study) Compare(ctx context.Context, metric, scope string, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "compare", question{Metric: metric, Scope: scope}, o)
}

// Dimension finds the value of a key that meets a blocking target.
func (s *Study) Dimension(ctx context.Context, goal Goal, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "dimension", question{Goal: goal}, o)
}

func (s *Study) carryOut(ctx context.Context, command string, asked question, o Options) (*results.Campaign, error) {
	s.PrintTo(o.Notify)
	c, err := s.plan(ctx, command, asked)
	if err != nil {
		return nil, err
	}
	return c.start(ctx, o)
}

// plan checks every point, and makes the jobs.
func (s *Study) plan(ctx context.Context, command string, asked question) (*campaign, error) {
	c := &campaign{study: s, command: command, asked: asked, sweep: s.Sweep()}
	switch command {
	case "compare":
		return c, c.planComparisons(ctx)
	case "dimension":
		return c, c.planSearches(ctx)
	}
	return c, c.planPoints(ctx)
}

// Options are those of package scenarios, which documents them.
type Options struct {
	Workers       int
	Out           string
	Shard, Shards int
	SplitPoints   bool
	Prepare       bool
	Progress      func(share float64)
	Notify        func(message string)
}

func (o Options) check() error {
	switch {
	case o.Workers < 0:
		return fmt.Errorf("workers is %d; it must be positive, or 0 for all cores", o.Workers)
	case (o.Shard != 0 || o.Shards != 0) && (o.Shard < 1 || o.Shard > o.Shards):
		return fmt.Errorf("there is no shard %d/%d; shards count from 1 up to their number", o.Shard, o.Shards)
	case o.SplitPoints && o.Shards == 0:
		return errors.New("--split-points divides points among shards; give --shard I/N")
	case (o.Shards > 0 || o.Prepare) && o.Out == "":
		return errors.New("shards need a folder to share; give --out DIR")
	}
	return nil
}

// checkAll has every combination of a sweep checked before any is computed. If
// only some are invalid, the error names the first, and how to leave it out.
func checkAll(ctx context.Context, combinations []results.Params, sweep []string, check func(results.Params) error) error {
	const mostTries = 20 // to find a valid one, since a refusal can take as long as reading a network
	for i, params := range combinations {
		err := check(params)
		if err == nil {
			continue
		}
		later := combinations[i+1:]
		if ctx.Err() == nil && (i > 0 || slices.ContainsFunc(later[:min(len(later), mostTries)], func(p results.Params) bool { return check(p) == nil })) {
			return fmt.Errorf("%w\n  that is the sweep's point %s; to leave it out, take one of those values off its list, or list the valid combinations under cases: in a scenario file",
				err, params.Only(sweep))
		}
		return err
	}
	return nil
}
