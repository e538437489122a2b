package sim

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Run simulates a system. The outcome depends on the plan's seed, and not on its workers.
func Run(ctx context.Context, system *System, p Plan) (Outcome, error) {
	e, err := p.newExperiment([]*System{system})
	if err != nil {
		return Outcome{}, err
	}
	found, err := e.run(ctx, float64(e.MaxArrivals))
	return found.Outcome, err
}

// finding is an outcome, with the watched measure at a stricter confidence for [Judge].
type finding struct {
	Outcome Outcome
	Strict  Interval
}

func (e *experiment) finding(b *batch) finding {
	return finding{e.outcome(b, 0), b.watched(0, cmp.Or(e.strict, e.Confidence))}
}

// maySplit says whether the plan leaves the engine open, and splitting could help.
func (e *experiment) maySplit() bool {
	// A smaller cap would all go on finding the levels.
	const worthSplitting = 10_000_000
	// With dearer steps, so would minutes.
	const dearestStep = 40
	return e.Engine == Auto && e.Arrivals == 0 && e.MaxArrivals >= worthSplitting &&
		!slices.ContainsFunc(e.arms, func(a arm) bool { return len(a.Causes) == 0 || a.Lossless || a.stepCost() > dearestStep })
}

// stepCost is that of the dearest cause.
func (a arm) stepCost() (most float64) {
	for _, cause := range a.Causes {
		most = max(most, cause.Cost)
	}
	return most
}

// scout is the pilot of plain simulation. Once splitting is at hand, it need not search on for losses as far as a large cap allows.
func (e *experiment) scout(ctx context.Context) (guess, error) {
	const searchedFirst = 500_000_000 // whose pilot takes as long as learning the levels
	scout := *e
	if e.maySplit() {
		scout.MaxArrivals = min(e.MaxArrivals, searchedFirst)
	}
	return scout.pilot(ctx)
}

// run simulates one arm. It tries splitting if plain simulation would need more work than is patient.
func (e *experiment) run(ctx context.Context, patient float64) (finding, error) {
	if e.arms[0].Memory == 0 {
		return finding{Outcome: idleOutcome(e.arms[0])}, nil
	}
	if e.Engine == Splitting {
		found, err := e.split(ctx, "splitting", math.Inf(1))
		return found.Finding, err
	}
	scouted, err := e.scout(ctx)
	if err != nil {
		return finding{}, err
	}
	needed := scouted.Needed
	// Levels that are dear to learn repay themselves only where plain simulation would not even give a rough interval.
	const rough = 0.15
	maySplit, allowance := e.maySplit(), 1.0
	if e.arms[0].stepCost() > 0 {
		allowance = max(square(rough/e.Precision), 1)
	}
	var split attempt
	if maySplit && needed*e.cost() > patient && (e.arms[0].stepCost() == 0 || !scouted.SawLosses) {
		if split, err = e.split(ctx, "splitting", needed*e.cost()); split.settles() || err != nil {
			return split.Finding, err
		}
		maySplit, e.arms[0].splittingTried = false, true
	}
	b, err := e.measure(ctx, needed)
	if err != nil {
		return finding{}, err
	}
	plain := e.finding(b)
	if growth := e.shortfall(b); maySplit && growth > allowance { // the pilot hoped for too much
		split, err = e.split(ctx, "splitting after all", growth*float64(b.Arrivals)*e.cost())
	}
	if split.Better && split.Finding.width() < plain.width() {
		return split.Finding, err
	}
	return plain, err
}

func (f finding) width() float64 { return f.Outcome.Estimates[0].High - f.Outcome.Estimates[0].Low }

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
	influences := b.influences(k, 0)
	variance := stat.Moment(2, influences, nil)
	if variance == 0 {
		return 0
	}
	return stat.Moment(3, influences, nil) / variance / math.Sqrt(variance*float64(len(influences)))
}

func square(x float64) float64 { return x * x }
