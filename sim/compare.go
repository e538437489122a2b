package sim

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// Difference is one alternative's overall blocking less that of the first.
type Difference struct {
	Absolute Interval
	// Relative is the difference as a share of the first's blocking. It is a
	// Bound, without values, where that blocking is not known well enough.
	Relative Interval
	// Saving is how many times more arrivals independent runs would need for an
	// interval as narrow. It is zero where that cannot be said.
	Saving float64
	// Significant says that the interval leaves out zero, and Resolved that it
	// either does or is too narrow to matter.
	Significant, Resolved bool
}

// Question says what to compare.
type Question struct {
	// Among is the number of differences, in this and other comparisons, whose
	// intervals must hold together (Bonferroni's correction). Zero means these alone.
	Among int
}

// Comparison is what a comparison found.
type Comparison struct {
	Outcomes []Outcome // one per alternative
	// Differences has one entry for each alternative after the first.
	Differences []Difference
}

// Compare simulates two or more alternatives on common random numbers.
func Compare(ctx context.Context, systems []*System, q Question, p Plan) (Comparison, error) {
	if len(systems) < 2 {
		return Comparison{}, errors.New("a comparison needs two systems or more")
	}
	e, err := p.newExperiment(ctx, systems)
	if err != nil {
		return Comparison{}, err
	}
	joint := 1 - (1-e.Confidence)/float64(max(q.Among, len(systems)-1))
	e.shortfall = func(b *batch) float64 {
		growth := e.precisionShortfall(b)
		for k := 1; k < len(systems); k++ {
			growth = max(growth, e.differenceShortfall(b, k, b.difference(k, joint)))
		}
		return growth
	}
	// The pilot plans for the blocking alone: it is too short to tell a
	// difference from none, and the run grows until it can.
	planner := *e
	planner.shortfall = e.precisionShortfall
	needed, err := planner.pilot(ctx)
	if err != nil {
		return Comparison{}, err
	}
	b, err := e.measure(ctx, needed)
	if err != nil {
		return Comparison{}, err
	}
	outcomes, differences := []Outcome{e.outcome(b, 0)}, []Difference{}
	for k := 1; k < len(systems); k++ {
		d := b.difference(k, joint)
		d.Significant = d.Absolute.Low > 0 || d.Absolute.High < 0
		d.Resolved = d.Significant || e.differenceShortfall(b, k, d) <= 1
		outcomes, differences = append(outcomes, e.outcome(b, k)), append(differences, d)
	}
	return Comparison{outcomes, differences}, nil
}

func checkComparable(systems []*engine.System, method Engine) error {
	if method == Splitting {
		return errors.New("the splitting engine does not apply to a comparison: its retrials cannot share random numbers; use run, or engine=auto")
	}
	for _, s := range systems {
		if s.Memory == 0 {
			return errors.New("an alternative has zero load, so it has no blocking to compare")
		}
	}
	return nil
}

// differenceShortfall asks for a difference to be known to a third of its size,
// or to a quarter of the precision that is asked of the blocking itself. The
// first is some six standard errors from zero, so looking often adds no false
// findings; the second ends a run between equals.
func (e *experiment) differenceShortfall(b *batch, k int, d Difference) float64 {
	if b.arms[0].Lossless && b.arms[k].Lossless {
		return 0
	}
	enough := max(math.Abs(d.Absolute.Estimate)/3, e.Precision/4*b.overall(0, e.Confidence).Estimate)
	return square((d.Absolute.High - d.Absolute.Low) / 2 / enough)
}

func (b *batch) difference(k int, confidence float64) Difference {
	first, other := b.overall(0, confidence), b.overall(k, confidence)
	gap := other.Estimate - first.Estimate
	if first.Bound || other.Bound {
		first, other = b.overall(0, (1+confidence)/2), b.overall(k, (1+confidence)/2)
		return Difference{
			Absolute: Interval{Estimate: gap, Low: other.Low - first.High, High: other.High - first.Low, Bound: true},
			Relative: Interval{Bound: true},
		}
	}
	evidence := b.evidence(0, confidence)
	// Paths that never parted show no variance, yet could part in a longer run.
	unseen := clusterBound(0, 1/evidence.arrivals, confidence)
	paired := func(estimate, weightOfFirst, scale float64) Interval {
		values := b.influences(k)
		floats.AddScaled(values, -weightOfFirst, b.influences(0))
		standardError := stat.StdErr(stat.StdDev(values, nil), float64(len(values))) / scale
		half := max(evidence.critical*standardError, unseen/scale)
		return Interval{Estimate: estimate, Low: max(estimate-half, -1), High: estimate + half, StandardError: standardError}
	}
	d := Difference{
		Absolute: paired(gap, 1, 1),
		Relative: paired(gap/first.Estimate, other.Estimate/first.Estimate, first.Estimate),
	}
	if d.Absolute.StandardError > 0 {
		d.Saving = square(math.Hypot(first.StandardError, other.StandardError) / d.Absolute.StandardError)
	}
	return d
}
