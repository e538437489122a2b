package scenarios

import (
	"context"

	"github.com/lambdaloss/lambdaloss/results"
)

// Run simulates every point and solves its models. All points are checked before
// any is run. If some fail, or the context ends, the campaign holds those that
// finished, beside the error.
func (s *Scenario) Run(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "run", question{}, o)
}

// Model is [Scenario.Run] without the simulation.
func (s *Scenario) Model(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "model", question{}, o)
}

// Compare runs the alternatives of one key on common random numbers, and gives
// each one's difference in overall blocking from the first, and its rank. They are the file's
// alternatives, if it names some. Otherwise the key is the first with a list among the
// settings given to [Load], or else in the file. Other lists sweep.
func (s *Scenario) Compare(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.CompareBy(ctx, "blocking", "all", o)
}

// CompareBy is [Scenario.Compare] for another measure, such as "bandwidth_blocking" in the scope "all".
func (s *Scenario) CompareBy(ctx context.Context, metric, scope string, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "compare", question{Metric: metric, Scope: scope}, o)
}

// Dimension finds the value of a key that meets a blocking target.
func (s *Scenario) Dimension(ctx context.Context, goal Goal, o Options) (*results.Campaign, error) {
	return s.carryOut(ctx, "dimension", question{Goal: goal}, o)
}

func (s *Scenario) carryOut(ctx context.Context, command string, asked question, o Options) (*results.Campaign, error) {
	s.setup.PrintTo(o.Notify)
	defer s.setup.UsePython(ctx)()
	c, err := s.plan(ctx, command, asked)
	if err != nil {
		return classified[*results.Campaign](nil, err)
	}
	return classified(c.start(ctx, o))
}

// plan checks every point, and makes the jobs.
func (s *Scenario) plan(ctx context.Context, command string, asked question) (*campaign, error) {
	c := &campaign{scenario: s, command: command, asked: asked, sweep: s.setup.Sweep()}
	planJobs := c.planPoints
	switch command {
	case "compare":
		if planJobs = c.planComparisons; asked.Goal.For != "" {
			planJobs = c.planSupportedLoads
		}
	case "dimension":
		planJobs = c.planSearches
	}
	if err := planJobs(ctx); err != nil {
		return nil, err
	}
	return c, c.checkModels()
}
