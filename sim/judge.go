package sim

import (
	"context"
	"errors"
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// Side says where overall blocking lies against a target.
type Side int

// The sides.
const (
	Undecided Side = iota
	Below          // or equal
	Above
)

// Judge is [Run], but stops as soon as it knows on which side of a target overall
// blocking lies. The chance that it names the wrong side is at most the risk. It is
// undecided if the plan's precision or cap comes first.
func Judge(ctx context.Context, system *System, target, risk float64, p Plan) (Outcome, Side, error) {
	return JudgeBy(ctx, system, Question{}, target, risk, p)
}

// JudgeBy is [Judge] for the measure that a question names. The plan's precision is then that measure's.
func JudgeBy(ctx context.Context, system *System, q Question, target, risk float64, p Plan) (Outcome, Side, error) {
	// The risk is spread over more looks than a run takes, and all lies on one side.
	const looks = 8
	// Splitting's pilots repay themselves sooner than in a run, which is rarely repeated.
	const patientShare = 0.1
	if err := errors.Join(engine.Within("the target", target, 1e-300, 1), engine.Within("the risk", risk, 1e-12, 0.5)); err != nil {
		return Outcome{}, Undecided, err
	}
	e, err := p.newExperiment([]*System{system})
	if err != nil {
		return Outcome{}, Undecided, err
	}
	if q != (Question{}) {
		if e.arms[0].watched, err = q.find(e.arms[0].System); err != nil {
			return Outcome{}, Undecided, err
		}
	}
	e.strict = 1 - 2*risk/looks
	e.shortfall = func(b *batch) float64 {
		strict, toPrecision := b.watched(0, e.strict), e.precisionShortfall(b)
		if e.arms[0].watched > 0 {
			toPrecision = square(b.watched(0, e.Confidence).precision() / e.Precision)
		}
		return min(toPrecision, max(targetShortfall(strict, target), square(b.skew(0)/largestSkew)*float64(engine.Flag(!strict.Bound))))
	}
	e.judged = func(b *batch) bool { return sideOf(b.watched(0, e.strict), target) != Undecided }
	found, err := step(e, "judged", func(e *experiment) (finding, error) { return e.run(ctx, patientShare*float64(e.MaxArrivals)) })
	switch {
	case err == nil && (e.arms[0].Lossless && e.arms[0].watched == 0 || e.arms[0].Memory == 0):
		return found.Outcome, Below, nil
	case err != nil || found.Outcome.Doubtful:
		return found.Outcome, Undecided, err
	}
	return found.Outcome, sideOf(found.Strict, target), nil
}

func sideOf(i Interval, target float64) Side {
	switch {
	case i.High <= target:
		return Below
	case i.Low > target:
		return Above
	}
	return Undecided
}

// targetShortfall is the factor by which a run must grow for its interval to leave the target out.
func targetShortfall(i Interval, target float64) float64 {
	switch {
	case sideOf(i, target) != Undecided:
		return 0.5
	case i.Bound && i.Estimate < target/2:
		return 2 * i.High / target
	case i.Bound:
		return math.Inf(1)
	}
	// A chance near miss must not plan a vast run: the next look will know better.
	const largestGrowth = 16
	return min(square(math.Log(i.High/i.Low)/2/math.Log(i.Estimate/target)), largestGrowth)
}
