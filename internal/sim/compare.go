package sim

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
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

// Compare simulates alternatives on common random numbers. The intervals of the
// differences hold together with those of all the comparisons of the campaign,
// whose number is given (Bonferroni's correction).
func Compare(ctx context.Context, systems []*System, comparisons int, p Plan) ([]Outcome, []Difference, error) {
	if err := CheckComparable(systems, p.Engine); err != nil {
		return nil, nil, err
	}
	e := &experiment{Plan: p, arms: plainArms(systems, p.Engine)}
	joint := 1 - (1-p.Confidence)/float64(comparisons)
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
		return nil, nil, err
	}
	b, err := e.measure(ctx, needed)
	if err != nil {
		return nil, nil, err
	}
	outcomes, differences := []Outcome{e.outcome(b, 0)}, []Difference{}
	for k := 1; k < len(systems); k++ {
		d := b.difference(k, joint)
		d.Significant = d.Absolute.Low > 0 || d.Absolute.High < 0
		d.Resolved = d.Significant || e.differenceShortfall(b, k, d) <= 1
		outcomes, differences = append(outcomes, e.outcome(b, k)), append(differences, d)
	}
	return outcomes, differences, nil
}

// CheckComparable says why the systems cannot be compared on the engine, if they cannot.
func CheckComparable(systems []*System, engine Engine) error {
	if engine == Splitting {
		return errors.New("the splitting engine does not apply to a comparison: its retrials cannot share random numbers; use run, or engine=auto")
	}
	for _, s := range systems {
		if s.Memory == 0 {
			return errors.New("an alternative has zero load, so it has no blocking to compare")
		}
		if err := s.Check(engine); err != nil {
			return err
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
