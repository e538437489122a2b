// Package crossing estimates the loads at which several noisy curves of blocking reach a target.
//
// It works with x, the logarithm of the load, and y, the log-odds of blocking less those of the target,
// between which the curves are nearly straight. Short runs first locate each crossing, and two more
// on either side give the slope. All of that only steers. The answer comes from rounds of growing length,
// each run for all rivals at once at the best estimate so far, so that nearly every request counts.
package crossing

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// Reading is a simulated share of losses.
type Reading struct {
	Share, StandardError float64
	// Low and High are limits that are all but sure to hold.
	Low, High float64
	// Bound says that only the limits are of use.
	Bound        bool
	Replications int
	// Influences are the replications' parts in the error. They are nil if no other rival met the same random numbers.
	Influences []float64
}

// Order asks for one run.
type Order struct {
	// Loads has one for each rival, and zero for those that are left out.
	Loads []float64
	// Expected is a guess at the share, and Error the standard error wanted of its log-odds.
	Expected, Error float64
	Stage           Stage
}

// Stage says what a run is for.
type Stage int

// The stages, in their order.
const (
	Locating Stage = iota
	Sloping
	Measuring
)

// Run is what an order brought.
type Run struct {
	Readings []Reading
	// Planned is the error for which the run's length was chosen, which its limits may have changed.
	Planned float64
	// Last says that no more measuring is allowed.
	Last bool
}

// Meter carries out orders.
type Meter func(Order) (Run, error)

// State says what became of a search.
type State int

// The states.
const (
	Unsettled   State = iota // the load lies within the limits, or there is none
	Bracketed                // the load lies within the limits
	Found                    // the curve has an estimate with a standard error
	Unreachable              // even the least load misses the target
	Ample                    // even the most load meets it
)

// Curve is the search for one rival's load.
type Curve struct {
	State State

	rival, rivals int
	target        float64
	least, most   float64
	// x is the best estimate, met the highest x that is sure to meet the target, and missed the lowest sure to miss it.
	x, met, missed    float64
	slope, slopeError float64
	// variance is that of x, and freedom its degrees of freedom. It is infinite while no round counts.
	variance, freedom float64
	// sides are the readings that gave the slope.
	sides [2]Reading
	// aim is the standard error of x as a place to run the next round.
	aim float64
	// weights are those of the rounds in x, and offset is the usual distance of their mean from the crossing.
	weights []float64
	offset  float64
}

// NewCurve starts the search for one of some rivals, at a load between the least and the most.
func NewCurve(rival, rivals int, target, start, least, most float64) *Curve {
	c := &Curve{rival: rival, rivals: rivals, target: target, least: math.Log(least), most: math.Log(most), met: math.Inf(-1), missed: math.Inf(1)}
	c.x = c.allowed(math.Log(start))
	return c
}

// Load is the best estimate.
func (c *Curve) Load() float64 { return loadAt(c.x) }

// Limits are those of a curve that was not [Found].
func (c *Curve) Limits() (low, high float64) {
	return loadAt(c.allowed(min(c.met, c.missed))), loadAt(c.allowed(max(c.met, c.missed)))
}

// loadAt has six digits, as the loads that people type do at most.
func loadAt(x float64) float64 {
	load, _ := strconv.ParseFloat(strconv.FormatFloat(math.Exp(x), 'e', 5, 64), 64)
	return load
}

func (c *Curve) allowed(x float64) float64 { return min(max(x, c.least), c.most) }

// point is a reading on the straight scales.
type point struct{ x, y, error float64 }

func logOdds(share float64) float64 { return math.Log(share / (1 - share)) }

// shareAt is the blocking at a height y.
func (c *Curve) shareAt(y float64) float64 { return 1 / (1 + math.Exp(-y-logOdds(c.target))) }

// note takes in a reading. It gives no point for a bound.
func (c *Curve) note(x float64, r Reading) (_ point, known bool) {
	if r.High <= c.target {
		c.met = max(c.met, x)
	} else if r.Low > c.target {
		c.missed = min(c.missed, x)
	}
	if r.Bound {
		return point{}, false
	}
	return point{math.Log(loadAt(x)), logOdds(r.Share) - logOdds(c.target), r.StandardError / (r.Share * (1 - r.Share))}, true
}

// read runs this rival alone.
func (c *Curve) read(meter Meter, stage Stage, x, expectedY, standardError float64) (Reading, error) {
	loads := make([]float64, c.rivals)
	loads[c.rival] = loadAt(x)
	run, err := meter(Order{loads, c.shareAt(expectedY), standardError, stage})
	if err != nil {
		return Reading{}, err
	}
	return run.Readings[c.rival], nil
}

// correlation is that between the errors of two readings, over the replications that both have.
func correlation(a, b Reading) float64 {
	n := min(len(a.Influences), len(b.Influences))
	if n == 0 {
		return 0
	}
	if r := stat.Correlation(a.Influences[:n], b.Influences[:n], nil); !math.IsNaN(r) {
		return r
	}
	return 0
}
