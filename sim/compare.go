package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// Difference is one alternative's measure less that of another.
type Difference struct {
	Absolute Interval
	// Relative is the difference as a share of the other's value. It is a
	// Bound, without values, where that value is not known well enough.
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
	// Metric and Scope name the measure. Empty, they mean "blocking" and "all".
	Metric, Scope string
}

// Comparison is what a comparison found.
type Comparison struct {
	Outcomes []Outcome // one per alternative
	// Differences has one entry for each alternative after the first.
	Differences []Difference
	// Between[a][b] is alternative b less alternative a. All of these intervals hold
	// together, so one may choose among them after the run, as a ranking does.
	Between [][]Interval
	// Measure is the place of the compared measure among each outcome's estimates.
	Measure []int
	// Unpaired says that the alternatives were simulated by splitting, each on its own random numbers.
	Unpaired bool
}

// Compare simulates two or more alternatives on common random numbers. Where losses
// are too rare for that, it runs each by splitting, and the differences are unpaired.
func Compare(ctx context.Context, systems []*System, q Question, p Plan) (Comparison, error) {
	if len(systems) < 2 {
		return Comparison{}, errors.New("a comparison needs two systems or more")
	}
	e, err := p.newExperiment(systems)
	if err != nil {
		return Comparison{}, err
	}
	c := comparer{experiment: e, joint: 1 - (1-e.Confidence)/float64(max(q.Among, len(systems)-1))}
	for k := range e.arms {
		if e.arms[k].watched, err = q.find(e.arms[k].System); err != nil {
			return Comparison{}, err
		}
	}
	if e.Engine == Splitting {
		return c.apart(ctx)
	}
	// The pilot plans for the blocking alone: it is too short to tell a
	// difference from none, and the run grows until it can.
	scouted, err := e.scout(ctx)
	if err != nil {
		return Comparison{}, err
	}
	// Pairing is worth much, so it is given up only where it could not come near the precision.
	const hopeless = 100
	if e.maySplit() && !scouted.SawLosses && scouted.Needed*e.cost() > hopeless*float64(e.MaxArrivals) {
		return c.apart(ctx)
	}
	e.shortfall = func(b *batch) float64 {
		growth := e.precisionShortfall(b)
		for k := 1; k < len(systems); k++ {
			growth = max(growth, c.differenceShortfall(b.watched(0, e.Confidence), k, b.difference(0, k, c.joint)))
		}
		return growth
	}
	b, err := e.measure(ctx, scouted.Needed)
	if err != nil {
		return Comparison{}, err
	}
	var outcomes []Outcome
	for k := range systems {
		outcomes = append(outcomes, e.outcome(b, k))
	}
	return c.conclude(outcomes, b.difference)
}

// Check says why the question cannot be asked of the systems, if it cannot.
func (q Question) Check(systems ...*System) error {
	for _, s := range open(systems) {
		if _, err := q.find(s); err != nil {
			return err
		}
	}
	return nil
}

func (q Question) find(s *engine.System) (int, error) {
	if s == nil {
		return 0, errors.New("a system must come from a constructor, such as port.New")
	}
	const mostListed = 6
	metric, scope := cmp.Or(q.Metric, "blocking"), cmp.Or(q.Scope, "all")
	var metrics, scopes []string
	for i, m := range s.Measures {
		if m.Metric == metric && m.Scope == scope {
			return i, nil
		}
		if m.Metric == metric && len(scopes) < mostListed {
			scopes = append(scopes, m.Scope)
		}
		if !slices.Contains(metrics, m.Metric) {
			metrics = append(metrics, m.Metric)
		}
	}
	if scopes != nil {
		return 0, fmt.Errorf("%s has no scope %q; it has scopes such as %s", metric, scope, strings.Join(scopes, ", "))
	}
	return 0, fmt.Errorf("an alternative has no metric %q; allowed: %s", metric, strings.Join(metrics, " | "))
}

func checkComparable(systems []*engine.System) error {
	for _, s := range systems {
		if s.Memory == 0 {
			return errors.New("an alternative has zero load, so it has no blocking to compare")
		}
	}
	return nil
}

// comparer is an experiment whose differences from the first arm must each have a joint confidence.
type comparer struct {
	*experiment
	joint float64
}

func (c comparer) conclude(outcomes []Outcome, difference func(a, b int, confidence float64) Difference) (Comparison, error) {
	found, n := Comparison{Outcomes: outcomes}, len(outcomes)
	for a := range outcomes {
		if e := outcomes[a].Estimates[c.arms[a].watched]; e.Unbounded() {
			return Comparison{}, fmt.Errorf("%s has no interval in alternative %d, where it never varied or had nothing to average, so it cannot be compared", e.Metric, a+1)
		}
		found.Measure, found.Between = append(found.Measure, c.arms[a].watched), append(found.Between, make([]Interval, n))
		for b := range outcomes {
			if a != b { // there are n/2 times as many pairs as differences from the first
				found.Between[a][b] = difference(a, b, 1-(1-c.joint)*2/float64(n)).Absolute
			}
		}
	}
	for k := 1; k < n; k++ {
		d := difference(0, k, c.joint)
		d.Significant = d.Absolute.Low > 0 || d.Absolute.High < 0
		d.Resolved = d.Significant || c.differenceShortfall(outcomes[0].Estimates[c.arms[0].watched].Interval, k, d) <= 1
		found.Differences = append(found.Differences, d)
	}
	return found, nil
}

// differenceShortfall asks for a difference to be known to a third of its size,
// or to a quarter of the precision that is asked of the measure itself. The
// first is some six standard errors from zero, so looking often adds no false
// findings; the second ends a run between equals.
func (c comparer) differenceShortfall(first Interval, k int, d Difference) float64 {
	half := (d.Absolute.High - d.Absolute.Low) / 2
	if half == 0 || c.arms[0].Lossless && c.arms[k].Lossless {
		return 0
	}
	return square(half / max(math.Abs(d.Absolute.Estimate)/3, c.Precision/4*first.Estimate))
}

func (b *batch) watched(k int, confidence float64) Interval {
	return b.interval(k, b.arms[k].watched, confidence)
}

// bounded is the difference of two intervals of which one is only a bound.
func bounded(first, other Interval) Difference {
	return Difference{
		Absolute: Interval{Estimate: other.Estimate - first.Estimate, Low: other.Low - first.High, High: other.High - first.Low, Bound: true},
		Relative: Interval{Bound: true},
	}
}

// difference is arm k less arm j.
func (b *batch) difference(j, k int, confidence float64) Difference {
	first, other := b.watched(j, confidence), b.watched(k, confidence)
	if first.Bound || other.Bound {
		return bounded(b.watched(j, (1+confidence)/2), b.watched(k, (1+confidence)/2))
	}
	evidence, gap := b.evidence(j, confidence), other.Estimate-first.Estimate
	// Paths that never parted show no variance, yet could part in a longer run.
	unseen, lowest := clusterBound(0, 1/evidence.arrivals, confidence), -1.0
	if b.arms[j].Measures[b.arms[j].watched].Kind == engine.Mean {
		unseen, lowest = unseen*first.Estimate, math.Inf(-1)
	}
	paired := func(estimate, weightOfFirst, scale, lowest float64) Interval {
		values := b.influences(k, b.arms[k].watched)
		floats.AddScaled(values, -weightOfFirst, b.influences(j, b.arms[j].watched))
		standardError := stat.StdErr(stat.StdDev(values, nil), float64(len(values))) / scale
		half := max(evidence.critical*standardError, unseen/scale)
		return Interval{Estimate: estimate, Low: max(estimate-half, lowest), High: estimate + half, StandardError: standardError}
	}
	d := Difference{Absolute: paired(gap, 1, 1, lowest), Relative: Interval{Bound: true}}
	if first.Estimate > 0 {
		d.Relative = paired(gap/first.Estimate, other.Estimate/first.Estimate, first.Estimate, -1)
	}
	if d.Absolute.StandardError > 0 {
		d.Saving = square(math.Hypot(first.StandardError, other.StandardError) / d.Absolute.StandardError)
	}
	return d
}
