package sim

import (
	"math"

	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// Interval is an estimate with its confidence limits.
type Interval struct {
	Estimate, Low, High float64
	StandardError       float64
	// Bound says that too few events were seen for a two-sided interval, so that
	// the limits are cautious bounds.
	Bound bool
}

// precision is the relative half-width, and infinite for a bound.
func (i Interval) precision() float64 {
	if i.Bound || i.Estimate == 0 {
		return math.Inf(1)
	}
	return (i.High - i.Low) / 2 / i.Estimate
}

// ratio accumulates pairs of part and whole, one pair per replication. It keeps
// no pairs, since a large network has millions of measures.
type ratio struct {
	Part, Whole                   float64 // means
	PartPart, PartWhole, WholeSqr float64 // centred sums of products
	PartCube                      float64
	WithSome, WithoutAll          int32     // replications with part > 0, and with part < whole
	Extremes                      *extremes // of a mean, and nil for a share
}

func newRatio(kind engine.Kind) ratio {
	if kind == engine.Mean {
		return ratio{Extremes: &extremes{}}
	}
	return ratio{}
}

// add takes the nth pair, counting from one (Welford's update).
func (r *ratio) add(n int, part, whole float64) {
	dPart, dWhole := part-r.Part, whole-r.Whole
	r.Part += dPart / float64(n)
	r.Whole += dWhole / float64(n)
	k := float64(n)
	r.PartCube += dPart / k * (dPart*dPart*(k-1)*(k-2)/k - 3*r.PartPart)
	r.PartPart += dPart * (part - r.Part)
	r.PartWhole += dPart * (whole - r.Whole)
	r.WholeSqr += dWhole * (whole - r.Whole)
	r.WithSome += int32(engine.Flag(part > 0))
	r.WithoutAll += int32(engine.Flag(part < whole))
	if r.Extremes != nil && whole > 0 {
		r.Extremes.add(part / whole)
	}
}

// evidence is what all the measures of a run share.
type evidence struct {
	replications int
	confidence   float64
	critical     float64 // Student's t
	arrivals     float64
	spans        float64 // the run's length in slowest time scales
}

const (
	// With fewer than 16 independent clusters of losses, the variance is too
	// poorly known for an interval.
	largestRelativeError = 0.25
	fewestWithEvents     = 8
	// Past this skewness, one or two replications are all that is known of a measure.
	hopelessSkew = 0.7
)

// unmeasured is the interval of a measure that had nothing to average.
func unmeasured(kind engine.Kind) Interval {
	if kind == engine.Mean {
		return unbounded(0)
	}
	return Interval{High: 1, Bound: true}
}

func (r *ratio) interval(m engine.Measure, e evidence) Interval {
	if r.Whole == 0 {
		return unmeasured(m.Kind)
	}
	n, estimate := float64(e.replications), r.Part/r.Whole
	residuals := max(0, r.PartPart-2*estimate*r.PartWhole+estimate*estimate*r.WholeSqr)
	i := Interval{Estimate: estimate, StandardError: math.Sqrt(residuals/(n-1)/n) / r.Whole}
	if m.Kind == engine.Mean {
		return r.meanInterval(i, m, e)
	}
	i.Estimate = min(max(estimate, 0), 1)
	rare := min(i.Estimate, 1-i.Estimate)
	skewed := r.PartCube > hopelessSkew*r.PartPart*math.Sqrt(r.PartPart) && estimate < 0.5
	if rare > 0 && !skewed && min(r.WithSome, r.WithoutAll) >= fewestWithEvents && i.StandardError <= largestRelativeError*rare {
		i.Low, i.High = student.ShareLimits(i.Estimate, i.StandardError, e.critical)
		return i
	}
	single := 1 / e.arrivals
	if m.Kind == engine.CountShare {
		single = 1 / (r.Whole * n)
	}
	reach := max(clusterBound(rare, single+1/e.spans, e.confidence), rare+2*e.critical*i.StandardError)
	i.Bound, i.Low, i.High = true, 0, min(reach, 1)
	if i.Estimate > 0.5 {
		i.Low, i.High = 1-i.High, 1
	}
	return i
}

// clusterBound is an upper limit on a share, if its events come in Poisson
// clusters that are each as large as they could be: everything that arrives
// during one slowest time scale. It is the exact Poisson limit where none was
// seen, and lies above that limit otherwise.
func clusterBound(share, cluster, confidence float64) float64 {
	forNone := -math.Log((1-confidence)/2) * cluster
	return share + forNone + math.Sqrt(2*forNone*share)
}
