package sim

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Outcome is what a simulation found.
type Outcome struct {
	Engine       Engine
	Arrivals     int // measured, without warm-up, pilot or retrials
	Replications int
	Intervals    []Interval // one per measure
	// Doubtful says that the run was too short for its intervals to judge a model.
	Doubtful bool
	Warnings []string
}

// Estimate simulates a system. The outcome depends on the plan's seed, and not
// on its workers.
func Estimate(ctx context.Context, s *System, p Plan) (Outcome, error) {
	if err := s.Check(p.Engine); err != nil {
		return Outcome{}, err
	}
	e := &experiment{Plan: p, arms: plainArms([]*System{s}, p.Engine)}
	e.shortfall = e.precisionShortfall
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
	a, warnings, err := e.splittingArm(ctx)
	if err != nil {
		return o, false, err
	}
	split := *e
	split.arms = []arm{a}
	needed, err := split.pilot(ctx)
	onlyHope := math.IsInf(plainNeeded, 1) && len(warnings) == 0
	if better = e.Engine == Splitting || onlyHope || needed > 0 && needed*a.cost < plainNeeded; !better || err != nil {
		return o, false, err
	}
	b, err := split.measure(ctx, needed)
	if err != nil {
		return o, false, err
	}
	o = split.outcome(b, 0)
	o.Warnings = append(o.Warnings, warnings...)
	return o, true, nil
}

// precisionShortfall is the factor by which the batch must grow for every arm's
// overall blocking to be precise enough.
func (e *experiment) precisionShortfall(b *batch) float64 {
	growth := 0.0
	for k, a := range b.arms {
		if !a.Lossless {
			growth = max(growth, square(b.overall(k, e.Confidence).Precision()/e.Precision), square(b.skew(k)/largestSkew))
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

func idleOutcome(a arm) Outcome {
	o := Outcome{Engine: a.engine, Warnings: []string{"the load is zero: nothing arrives, so nothing is lost"}}
	for range a.Measures {
		o.Intervals = append(o.Intervals, Interval{High: 1, Bound: true})
	}
	return o
}

func (e *experiment) outcome(b *batch, k int) Outcome {
	// Rounding a period to a step this large moves its mean by about 1e-4.
	const fewestSpans, largestBlur = 100, 0.05
	a, evidence := b.arms[k], b.evidence(k, e.Confidence)
	o := Outcome{Engine: a.engine, Arrivals: b.arrivals, Replications: b.replications, Intervals: make([]Interval, len(a.Measures))}
	for m := range a.Measures {
		o.Intervals[m] = b.ratios[k][m].interval(a.Measures[m].Kind, evidence)
		if i := &o.Intervals[m]; i.Bound && a.Measures[m].partOf(a.Measures[0]) {
			i.High = min(i.High, o.Intervals[0].High)
		}
	}
	key := "max_arrivals"
	if e.Arrivals > 0 {
		key = "arrivals"
	}
	warn := func(warning string) { o.Warnings = append(o.Warnings, warning) }

	_, cut := e.warmUp()
	blurred := a.engine == Calendar && a.Blur > largestBlur
	o.Doubtful = cut || blurred || evidence.spans < fewestSpans
	if blurred {
		warn("the load is so light that the calendar's clock cannot time a holding period beside the gaps between them, so the results may be too low")
	}
	if cut || evidence.spans < enoughSpans {
		warn(fmt.Sprintf("the run was too short for the %s: it spans only %.3g of their lifetimes, so the intervals may be too narrow; set %s=%s or more",
			a.Slowest, evidence.spans, key, roundUp(enoughSpans*e.memory()*a.cost)))
	}
	switch overall := o.Intervals[0]; {
	case b.ratios[k][0].whole == 0:
		warn("none of the traffic that overall blocking counts has arrived, so that cannot set the precision; set arrivals to measure the rest")
	case a.Lossless:
		warn("no loss is possible with these keys: blocking is exactly zero, though a simulation can only bound it")
	case overall.Bound && overall.Low == 0 && overall.High == 1:
		warn("the run was too short to bound the blocking at all; raise " + key)
	case overall.Bound && overall.Estimate > 0.5:
		warn("nearly every arrival is lost, so only a lower bound is given; raise " + key)
	case overall.Bound:
		warn("too few losses for an interval, so only a cautious upper bound is given; raise " + key + a.splittingAdvice())
	case b.skew(k) > largestSkew:
		warn("a few replications hold most of the losses, so the interval may be too narrow; raise " + key)
	case e.Arrivals == 0 && overall.Precision() > e.Precision:
		warn(fmt.Sprintf("stopped at max_arrivals with precision ±%.3g%%, not ±%.3g%%; set max_arrivals=%s or a looser precision",
			100*overall.Precision(), 100*e.Precision, roundUp(1.2*square(overall.Precision()/e.Precision)*float64(b.arrivals)*a.cost)))
	}
	return o
}

func (a arm) splittingAdvice() string {
	switch {
	case a.engine == Splitting:
		return ""
	case a.splittingTried:
		return " (splitting could not reach them either)"
	case a.NoSplitting != "":
		return " (splitting does not apply: " + a.NoSplitting + ")"
	case a.Jump == nil:
		return " (splitting does not apply: " + a.NoJump + ")"
	}
	return ", or run with engine=splitting"
}

// roundUp writes a count with one digit, as a user would type it.
func roundUp(count float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(count)))
	return text.Float(math.Ceil(count/unit)*unit, 'e', 0)
}
