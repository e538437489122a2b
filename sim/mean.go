package sim

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// extremes has the least and the most that a mean was in any replication, and how often.
// A mean that only rare events move, such as a set-up delay that is zero but for
// retries, stays at one of them in nearly all.
type extremes struct {
	Least, Most           float64
	AtLeast, AtMost, Seen int
}

// alike allows for the rounding of a constant that was summed over a replication.
func alike(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(a, b) }

func (x *extremes) add(mean float64) {
	if x.Seen++; x.Seen == 1 {
		x.Least, x.Most = mean, mean
	}
	if alike(mean, x.Least) {
		x.AtLeast++
	} else if mean < x.Least {
		x.Least, x.AtLeast = mean, 1
	}
	if alike(mean, x.Most) {
		x.AtMost++
	} else if mean > x.Most {
		x.Most, x.AtMost = mean, 1
	}
}

// tooFewEvents applies the tests for a share's losses to the departures from a value that replications have in common.
func (x *extremes) tooFewEvents(i Interval) bool {
	few := func(usual float64, there int) bool {
		return x.Seen-there < fewestWithEvents || there > 1 && i.StandardError > largestRelativeError*math.Abs(i.Estimate-usual)
	}
	return few(x.Least, x.AtLeast) || few(x.Most, x.AtMost)
}

// unbounded is the interval of a mean of which the run can say nothing more than its estimate.
func unbounded(estimate float64) Interval {
	return Interval{Estimate: estimate, High: math.MaxFloat64, Bound: true}
}

// Unbounded reports whether a mean has no upper limit at all, because it never varied or
// had nothing to average. High is then the largest float.
func (i Interval) Unbounded() bool { return i.High == math.MaxFloat64 }

// meanInterval adds the limits to a mean's estimate and standard error.
func (r *ratio) meanInterval(i Interval, m engine.Measure, e evidence) Interval {
	half, x := e.critical*i.StandardError, r.Extremes
	i.Low, i.High = max(0, i.Estimate-half), i.Estimate+half
	if x == nil && alike(i.Low, i.High) { // a checkpoint of an earlier release kept no extremes
		x = &extremes{i.Estimate, i.Estimate, e.replications, e.replications, e.replications}
	}
	if x == nil || !x.tooFewEvents(i) {
		return i
	}
	// With no range to go by, an event is taken to be as large as the largest seen, which fills a replication.
	least, most, cluster, floor := x.Least, x.Most, 1/float64(x.Seen), 0.0
	if m.Range != nil {
		if least, most = m.Range(); alike(least, most) {
			return i // it is a constant
		}
		cluster, floor = 1/min(r.Whole*float64(e.replications), e.arrivals)+1/e.spans, min(least, i.Estimate)
	} else if alike(least, most) {
		return unbounded(i.Estimate)
	}
	unseen := min(clusterBound(0, cluster, e.confidence), 1)
	i.Bound = true
	i.Low = max(i.Estimate-2*half-unseen*max(i.Estimate-least, 0), floor)
	i.High = i.Estimate + 2*half + unseen*max(most-i.Estimate, 0)
	return i
}
