package scenarios

import (
	"context"

	"github.com/lambdaloss/lambdaloss/internal/campaign"
	"github.com/lambdaloss/lambdaloss/results"
)

// Options say where and with what a campaign runs. None of them changes a result.
type Options struct {
	// Workers is the number of cores to use; zero means all.
	Workers int
	// Out is a folder that keeps each point as it finishes, and running work every
	// few seconds. What is found there is not computed again.
	Out string
	// Shard, from 1 to Shards, restricts the run to that share of the points. It needs Out.
	Shard, Shards int
	// SplitPoints gives each shard a share of every point's replications instead, which
	// needs the key arrivals. [Merge] then completes the points.
	SplitPoints bool
	// Prepare only records the campaign in Out, for shards to compute.
	Prepare bool
	// Progress is told the share of the work that is done, and Notify of
	// doubts about the input, of what was found in Out and of what scripts print.
	// Either may be nil. Calls never overlap.
	Progress func(share float64)
	Notify   func(message string)
}

// Goal is a dimensioning question.
type Goal struct {
	// For is a resource key, whose smallest sufficient value is sought, or a
	// load, whose largest bearable value is. "load" works for every system.
	For string
	// Targets are limits on overall blocking. Each is answered at every point.
	Targets []float64
	// Model names a model whose word to take. If it is empty, an exact model
	// answers where one applies, and simulation elsewhere.
	Model string
	// Verify also simulates each answer afresh, to the full precision.
	Verify bool
}

func (s *Scenario) study() *campaign.Study {
	return &campaign.Study{Setup: s.setup, Title: s.title, YAML: s.YAML, Supplied: s.supplied}
}

// Run simulates every point and solves its models. All points are checked before
// any is run. If some fail, or the context ends, the campaign holds those that
// finished, beside the error.
func (s *Scenario) Run(ctx context.Context, o Options) (*results.Campaign, error) {
	return classified(s.study().Run(ctx, campaign.Options(o)))
}

// Model is [Scenario.Run] without the simulation.
func (s *Scenario) Model(ctx context.Context, o Options) (*results.Campaign, error) {
	return classified(s.study().Model(ctx, campaign.Options(o)))
}

// Compare runs the alternatives of one key on common random numbers, and gives
// each one's difference in overall blocking from the first, and its rank. The key is the first
// with a list among the settings given to [Load], or else in the file. Other
// lists sweep.
func (s *Scenario) Compare(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.CompareBy(ctx, "blocking", "all", o)
}

// CompareBy is [Scenario.Compare] for another measure, such as "bandwidth_blocking" in the scope "all".
func (s *Scenario) CompareBy(ctx context.Context, metric, scope string, o Options) (*results.Campaign, error) {
	return classified(s.study().Compare(ctx, metric, scope, campaign.Options(o)))
}

// Dimension finds the value of a key that meets a blocking target.
func (s *Scenario) Dimension(ctx context.Context, goal Goal, o Options) (*results.Campaign, error) {
	return classified(s.study().Dimension(ctx, campaign.Goal(goal), campaign.Options(o)))
}

// Merge returns the campaign that was last started in a folder, exactly as one
// unbroken run would. If points are missing, it lists them in an error, and the
// campaign holds the rest.
func Merge(dir string) (*results.Campaign, error) {
	return classified(campaign.Merge(context.Background(), dir))
}

// Resume computes what the campaign in o.Out lacks. It needs only that folder, and
// cannot run a [Plugin].
func Resume(ctx context.Context, o Options) (*results.Campaign, error) {
	return classified(campaign.Resume(ctx, "", campaign.Options(o)))
}

// Check tests every exact model value against the simulation, and returns how
// many it could test. The intervals are widened for that number (Bonferroni), so
// that a correct simulator fails the whole check no more often than it would
// miss one interval. Each failure is a line of text.
func Check(c *results.Campaign) (tested int, failures []string) { return campaign.Check(c) }
