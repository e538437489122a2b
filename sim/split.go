package sim

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/splitting"
)

// attempt is what splitting found, if it was better than plain simulation.
type attempt struct {
	Finding finding
	Better  bool
}

func (a attempt) settles() bool { return a.Better && !a.Finding.Outcome.Estimates[0].Bound }

// split runs the experiment by splitting, if that was asked for or needs less
// work than plain simulation.
func (e *experiment) split(ctx context.Context, name string, plainWork float64) (attempt, error) {
	return step(e, name, func(e *experiment) (attempt, error) {
		system := e.arms[0].System
		warmUp, _ := e.warmUp()
		levels, err := splitting.Learn(ctx, system, warmUp, e.seed, e.Pool, e.Journal)
		if err != nil {
			return attempt{}, err
		}
		split := *e
		split.arms = []arm{{
			System: system, method: Splitting, cost: levels.Cost, lanes: 1, stretch: system.Stretch(), watched: e.arms[0].watched,
			start: func(ctx context.Context, seeds []random.Seed) engine.Group {
				return engine.Alone{Replica: levels.Start(ctx, seeds[0])}
			},
		}}
		piloted, err := split.pilot(ctx)
		needed := piloted.Needed
		onlyHope := math.IsInf(plainWork, 1) && len(levels.Unreached) < len(system.Causes)
		if better := e.Engine == Splitting || onlyHope || needed > 0 && needed*levels.Cost < plainWork; !better || err != nil {
			return attempt{}, err
		}
		b, err := split.measure(ctx, needed)
		if err != nil {
			return attempt{}, err
		}
		found := split.finding(b)
		for _, cause := range levels.Unreached {
			found.allowFor(cause, b, e.Confidence)
		}
		return attempt{found, true}, nil
	})
}

// allowFor raises the upper limits of a cause's measures by the most that it could add, where that matters.
func (f *finding) allowFor(cause splitting.Unreached, b *batch, confidence float64) {
	const negligible = 0.1 // of the half-width
	e, raised := b.evidence(0, confidence), false
	for _, m := range cause.Measures {
		i, arrivals := &f.Outcome.Estimates[m].Interval, e.arrivals
		if m > 0 { // those of its scope
			arrivals = b.Ratios[0][m].Whole * float64(b.Replications)
		}
		unseen := min(cause.Rarity, clusterBound(0, 1/arrivals+1/e.spans, confidence))
		if !i.Bound && unseen < negligible*(i.High-i.Estimate) {
			continue
		}
		raised = true
		i.raise(unseen)
		if m == 0 || m == b.arms[0].watched {
			f.Strict.raise(unseen)
		}
	}
	if raised {
		f.Outcome.Warnings = append(f.Outcome.Warnings,
			fmt.Sprintf("splitting could not reach %s: such losses are too rare to find, so only a cautious upper bound is given", cause.Name))
	}
}

// raise makes a share's interval a bound that allows for some more.
func (i *Interval) raise(more float64) { i.Bound, i.Low, i.High = true, 0, min(i.High+more, 1) }
