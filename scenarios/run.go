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
	// Out is a folder that keeps each point as it finishes. Points found there
	// are not computed again.
	Out string
	// Shard, from 1 to Shards, restricts the run to that share of the points. It needs Out.
	Shard, Shards int
	// Prepare only records the campaign in Out, for shards to compute.
	Prepare bool
	// Progress is told the share of the work that is done, and Notify of
	// doubts about the input and of what was found in Out. Either may be nil. Calls never overlap.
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
	// Model names the model to use. If it is empty, the best that can be solved is used.
	Model string
	// Verify also simulates each answer.
	Verify bool
}

func (s *Scenario) study() *campaign.Study {
	return &campaign.Study{Setup: s.setup, Title: s.title, YAML: s.YAML()}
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
// each one's difference in overall blocking from the first. The key is the first
// with a list among the settings given to [Load], or else in the file. Other
// lists sweep.
func (s *Scenario) Compare(ctx context.Context, o Options) (*results.Campaign, error) {
	return classified(s.study().Compare(ctx, campaign.Options(o)))
}

// Dimension finds the value of a key that meets a blocking target.
func (s *Scenario) Dimension(ctx context.Context, goal Goal, o Options) (*results.Campaign, error) {
	return classified(s.study().Dimension(ctx, campaign.Goal(goal), campaign.Options(o)))
}

// Merge returns the campaign that was last started in a folder, exactly as one
// unbroken run would. If points are missing, it lists them in an error, and the
// campaign holds the rest.
func Merge(dir string) (*results.Campaign, error) { return classified(campaign.Merge(dir)) }

// Check tests every exact model value against the simulation, and returns how
// many it could test. The intervals are widened for that number (Bonferroni), so
// that a correct simulator fails the whole check no more often than it would
// miss one interval. Each failure is a line of text.
func Check(c *results.Campaign) (tested int, failures []string) { return campaign.Check(c) }
