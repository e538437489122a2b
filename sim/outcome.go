package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Outcome is what a simulation found.
type Outcome struct {
	Engine       Engine
	Arrivals     int // measured, without warm-up, pilot or retrials
	Replications int
	// Estimates has one entry per measure. The first is overall blocking.
	Estimates []Estimate
	// Doubtful says that the run was too short for its intervals to judge a model.
	Doubtful bool
	// Warnings say what is unsure, and what to do. Show them to the user.
	Warnings []string
}

// Estimate is the interval of one metric, such as "blocking", in one scope, such as "all" or "link:2".
type Estimate struct {
	Metric, Scope string
	Interval
}

func idleOutcome(a arm) Outcome {
	o := Outcome{Engine: a.method, Warnings: []string{"the load is zero: nothing arrives, so nothing is lost"}}
	for _, m := range a.Measures {
		o.Estimates = append(o.Estimates, Estimate{m.Metric, m.Scope, unmeasured(m.Kind)})
	}
	return o
}

func (e *experiment) outcome(b *batch, k int) Outcome {
	const (
		fewestSpans       = 100  // four to a replication: with fewer, their spread says little
		coarsestClockStep = 0.05 // rounding a period to a step this large moves its mean by about 1e-4
		spare             = 1.2  // on the advised cap, since the precision reached is itself noisy
	)
	a, evidence := b.arms[k], b.evidence(k, e.Confidence)
	o := Outcome{Engine: a.method, Arrivals: b.Arrivals, Replications: b.Replications, Estimates: make([]Estimate, len(a.Measures))}
	for m := range a.Measures {
		o.Estimates[m] = Estimate{a.Measures[m].Metric, a.Measures[m].Scope, b.Ratios[k][m].interval(a.Measures[m], evidence)}
		if i := &o.Estimates[m]; i.Bound && a.Measures[m].PartOf(a.Measures[0]) {
			i.High = min(i.High, o.Estimates[0].High)
		}
	}
	key := "max_arrivals"
	if e.Arrivals > 0 {
		key = "arrivals"
	}
	warn := func(warning string) { o.Warnings = append(o.Warnings, warning) }

	_, cut := e.warmUp()
	coarse := (a.method == Calendar || a.method == Splitting && !jumps(a.System)) && a.ClockStep > coarsestClockStep
	o.Doubtful = cut || coarse || evidence.spans < fewestSpans
	if coarse {
		warn("the load is so light that the calendar's clock cannot time a holding period beside the gaps between them, so the results may be too low")
	}
	if cut || evidence.spans < enoughSpans {
		warn(fmt.Sprintf("the run was too short for the %s: it spans only %.3g of their lifetimes, so the intervals may be too narrow; set %s or more",
			a.Slowest, evidence.spans, e.longEnough(a.cost)))
	}
	for m, estimate := range o.Estimates {
		switch {
		case estimate.Unbounded() && b.Ratios[k][m].Whole == 0:
			warn(estimate.Metric + " is not given, since the run had nothing of it to average")
		case estimate.Unbounded():
			warn(fmt.Sprintf("%s was %.6g in every replication, and has no interval: the run cannot tell a constant from a mean that rare events would move", estimate.Metric, estimate.Estimate))
		}
	}
	switch overall := o.Estimates[0].Interval; {
	case b.Ratios[k][0].Whole == 0:
		warn("none of the traffic that overall blocking counts has arrived, so that cannot set the precision; set arrivals to measure the rest")
	case e.judged != nil && e.judged(b):
	case a.Lossless:
		warn("no loss is possible with these keys: blocking is exactly zero, though a simulation can only bound it")
	case overall.Bound && overall.Low == 0 && overall.High == 1:
		warn("the run was too short to bound the blocking at all; raise " + key)
	case overall.Bound && slices.ContainsFunc(o.Estimates, func(e Estimate) bool { return e.Metric == "refused" && e.Estimate > 0.5 }):
		warn("the policy refuses nearly every request; a script's function that ends without a return refuses too")
	case overall.Bound && overall.Estimate > 0.5:
		warn("nearly every arrival is lost, so only a lower bound is given; raise " + key)
	case overall.Bound:
		warn("too few losses for an interval, so only a cautious upper bound is given; raise " + key + a.splittingAdvice())
	case b.skew(k) > largestSkew:
		warn("a few replications hold most of the losses, so the interval may be too narrow; raise " + key)
	case e.Arrivals == 0 && overall.precision() > e.Precision:
		warn(fmt.Sprintf("stopped at max_arrivals with precision ±%.3g%%, not ±%.3g%%; set max_arrivals=%s or a looser precision",
			100*overall.precision(), 100*e.Precision, roundUp(spare*square(overall.precision()/e.Precision)*float64(b.Arrivals)*a.cost)))
	}
	return o
}

// longEnough is the setting at which a run has enough spans. A cap counts work, and a fixed length plain arrivals.
func (e *experiment) longEnough(cost float64) string {
	if e.Arrivals > 0 {
		return "arrivals=" + roundUp(enoughSpans*e.memory())
	}
	return "max_arrivals=" + roundUp(enoughSpans*e.memory()*cost)
}

func (a arm) splittingAdvice() string {
	switch {
	case a.method == Splitting:
		return ""
	case a.splittingTried:
		return " (splitting could not reach them either)"
	case len(a.Causes) == 0:
		return " (splitting does not apply: " + cmp.Or(a.NoSplitting, a.NoJump) + ")"
	}
	return ", or run with engine=splitting"
}

// roundUp writes a count with one digit, as a user would type it.
func roundUp(count float64) string {
	unit := math.Pow(10, math.Floor(math.Log10(count)))
	return text.Float(math.Ceil(count/unit)*unit, 'e', 0)
}
