package sim

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/splitting"
)

// Run simulates a system. The outcome depends on the plan's seed, and not on its workers.
func Run(ctx context.Context, system *System, p Plan) (Outcome, error) {
	e, err := p.newExperiment(ctx, []*System{system})
	if err != nil {
		return Outcome{}, err
	}
	s, p := e.arms[0].System, e.Plan
	if s.Memory == 0 {
		return idleOutcome(e.arms[0]), nil
	}
	if p.Engine == Splitting {
		outcome, _, err := e.split(ctx, math.Inf(1))
		return outcome, err
	}
	// A smaller cap would all go on finding the levels. And once splitting is at
	// hand, plain pilots need not search on for losses as far as a larger one allows.
	const worthSplitting, searchedFirst = 10_000_000, 500_000_000
	maySplit := p.Engine == Auto && p.Arrivals == 0 && p.MaxArrivals >= worthSplitting && len(s.Causes) > 0 && !s.Lossless
	scout := *e
	if maySplit {
		scout.MaxArrivals = min(p.MaxArrivals, searchedFirst)
	}
	needed, err := scout.pilot(ctx)
	if err != nil {
		return Outcome{}, err
	}
	if maySplit && needed > float64(p.MaxArrivals) {
		if outcome, better, err := e.split(ctx, needed); better || err != nil {
			return outcome, err
		}
		maySplit, e.arms[0].splittingTried = false, true
	}
	b, err := e.measure(ctx, needed)
	if err != nil {
		return Outcome{}, err
	}
	if growth := e.shortfall(b); maySplit && growth > 1 { // the pilot hoped for too much
		if outcome, better, err := e.split(ctx, growth*float64(b.arrivals)); better || err != nil {
			return outcome, err
		}
	}
	return e.outcome(b, 0), nil
}

// split runs the experiment by splitting, if that was asked for or needs less
// work than the given plain arrivals.
func (e *experiment) split(ctx context.Context, plainNeeded float64) (o Outcome, better bool, err error) {
	warmUp, _ := e.warmUp()
	levels, err := splitting.Learn(ctx, e.arms[0].System, warmUp, e.seed, e.workers)
	if err != nil {
		return o, false, err
	}
	a := arm{System: e.arms[0].System, method: Splitting, cost: levels.Cost, start: func(ctx context.Context, seed random.Seed, _ int) engine.Replica {
		return levels.Start(ctx, seed)
	}}
	split := *e
	split.arms = []arm{a}
	needed, err := split.pilot(ctx)
	onlyHope := math.IsInf(plainNeeded, 1) && len(levels.Warnings) == 0
	if better = e.Engine == Splitting || onlyHope || needed > 0 && needed*a.cost < plainNeeded; !better || err != nil {
		return o, false, err
	}
	b, err := split.measure(ctx, needed)
	if err != nil {
		return o, false, err
	}
	o = split.outcome(b, 0)
	o.Warnings = append(o.Warnings, levels.Warnings...)
	return o, true, nil
}

// precisionShortfall is the factor by which the batch must grow for every arm's
// overall blocking to be precise enough.
func (e *experiment) precisionShortfall(b *batch) float64 {
	growth := 0.0
	for k, a := range b.arms {
		if !a.Lossless {
			growth = max(growth, square(b.overall(k, e.Confidence).precision()/e.Precision), square(b.skew(k)/largestSkew))
		}
	}
	return growth
}

// largestSkew is the skewness of an estimate up to which its interval holds.
const largestSkew = 0.5

// skew is the skewness of an arm's overall blocking. It nears one where a single
// replication outweighs the others.
func (b *batch) skew(k int) float64 {
	influences := b.influences(k)
	variance := stat.Moment(2, influences, nil)
	if variance == 0 {
		return 0
	}
	return stat.Moment(3, influences, nil) / variance / math.Sqrt(variance*float64(len(influences)))
}

func square(x float64) float64 { return x * x }
