package crossing

import (
	"math"
	"slices"
)

// Estimates are the curves with the rounds that measured them.
type Estimates struct {
	Curves []*Curve
	// Short is the factor by which the rounds would have had to grow, if they could not. Otherwise it is at most 1.
	Short  float64
	rounds []round
}

// round has a point for each curve, whose weight is zero if it is of no use.
type round struct {
	Run
	points        []point
	weights, aims []float64
}

// Measure runs rounds for the curves that were found, until each has the standard error that
// is wanted of the logarithm of its load, or the meter allows no more.
func Measure(meter Meter, curves []*Curve, wanted float64) (*Estimates, error) {
	const (
		// With a hundred independent losses or more, the log-odds are close to normal.
		firstError = 0.1
		// A longer round would hang too much on the slope, since it starts from a rougher estimate.
		largestGrowth = 8
		// Aiming past the mark makes the stop planned, and not lucky.
		margin     = 1.15
		mostRounds = 20
	)
	e, standardError := &Estimates{Curves: curves}, firstError
	isFound := func(c *Curve) bool { return c.State == Found }
	isLost := func(c *Curve) bool { return isFound(c) && math.IsInf(c.variance, 1) }
	for information := 0.0; slices.ContainsFunc(curves, isFound); {
		run, err := e.runRound(meter, standardError)
		if err != nil {
			return nil, err
		}
		information += 1 / square(run.Planned)
		if e.Short = 0; wanted == 0 {
			e.Short = math.Inf(1)
		}
		for _, c := range curves {
			if isFound(c) {
				e.estimate(c)
				e.Short = max(e.Short, c.variance/square(wanted))
			}
		}
		if e.Short <= 1 || run.Last || len(e.rounds) == mostRounds {
			break
		}
		growth := min(margin*e.Short-1, largestGrowth)
		if slices.ContainsFunc(curves, isLost) {
			growth = 1
		}
		standardError = min(1/math.Sqrt(information*growth), firstError)
	}
	for _, c := range curves {
		if isLost(c) {
			c.giveUp()
		}
	}
	return e, nil
}

func (e *Estimates) runRound(meter Meter, standardError float64) (Run, error) {
	// Further from the target, and not by chance, the curve cannot be taken as straight.
	const straight, byChance = 0.3, 3
	order := Order{make([]float64, len(e.Curves)), e.Curves[0].target, standardError, Measuring}
	for k, c := range e.Curves {
		if c.State == Found {
			order.Loads[k] = c.Load()
		}
	}
	run, err := meter(order)
	if err != nil {
		return run, err
	}
	r := round{run, make([]point, len(e.Curves)), make([]float64, len(e.Curves)), make([]float64, len(e.Curves))}
	for k, c := range e.Curves {
		if c.State != Found {
			continue
		}
		// Weights that came from the observed errors would favour the rounds that saw more losses.
		if p, known := c.note(c.x, run.Readings[k]); known && math.Abs(p.y) < straight+byChance*p.error {
			r.points[k], r.weights[k], r.aims[k] = p, 1/square(run.Planned), c.aim
		} else if known {
			c.x, c.aim = c.allowed(p.x-p.y/c.slope), math.Hypot(p.error, p.y*c.slopeError/c.slope)/c.slope
			for _, earlier := range e.rounds { // which led here
				earlier.weights[k] = 0
			}
		}
	}
	e.rounds = append(e.rounds, r)
	return run, nil
}

// estimate draws a line with the curve's slope through the weighted mean of its rounds.
func (e *Estimates) estimate(c *Curve) {
	total := 0.0
	for _, r := range e.rounds {
		total += r.weights[c.rival]
	}
	if total == 0 {
		c.variance = math.Inf(1)
		return
	}
	var x, y, parts, partsSquared float64
	c.weights, c.offset = c.weights[:0], 0
	for _, r := range e.rounds {
		p, weight := r.points[c.rival], r.weights[c.rival]/total
		if c.weights = append(c.weights, weight); weight > 0 {
			part := square(weight * p.error)
			x, y, c.offset = x+weight*p.x, y+weight*p.y, c.offset+weight*r.aims[c.rival]
			parts, partsSquared = parts+part, partsSquared+square(part)/float64(r.Readings[c.rival].Replications-1)
		}
	}
	c.x, c.freedom = c.allowed(x-y/c.slope), square(parts)/partsSquared // Welch and Satterthwaite
	c.variance = e.covariance(c, c)
	c.aim = math.Sqrt(c.variance)
}

func (e *Estimates) covariance(a, b *Curve) (sum float64) {
	if a.State != Found || b.State != Found {
		return 0
	}
	alike := 0.0 // the correlation of the rounds
	for i, r := range e.rounds {
		between := 1.0
		if a != b {
			between = correlation(r.Readings[a.rival], r.Readings[b.rival])
		}
		sum += between * a.weights[i] * r.points[a.rival].error / a.slope * b.weights[i] * r.points[b.rival].error / b.slope
		alike += between * a.weights[i]
	}
	if a != b {
		alike *= (correlation(a.sides[0], b.sides[0]) + correlation(a.sides[1], b.sides[1])) / 2
	}
	// A slope's error counts by the usual offset, since the one that was seen would widen just those intervals that miss.
	return sum + alike*(a.offset*a.slopeError/a.slope)*(b.offset*b.slopeError/b.slope)
}

// Error is the standard error of the logarithm of a rival's load, with its degrees of freedom.
// A load that was not [Found] counts as exact.
func (e *Estimates) Error(rival int) (standardError, freedom float64) {
	if c := e.Curves[rival]; c.State == Found {
		return math.Sqrt(c.variance), c.freedom
	}
	return 0, math.Inf(1)
}

// ErrorBetween is the same for the logarithm of the ratio of two rivals' loads.
func (e *Estimates) ErrorBetween(a, b int) (standardError, freedom float64) {
	first, firstFreedom := e.Error(a)
	second, secondFreedom := e.Error(b)
	// Rivals that never parted show no variance, yet could part in a longer run. The variance of y is the share of one cluster of losses.
	const unseenClusters = 2
	unseen := unseenClusters * min(square(first)*e.Curves[a].slope, square(second)*e.Curves[b].slope)
	return math.Sqrt(max(square(first)+square(second)-2*e.covariance(e.Curves[a], e.Curves[b]), square(unseen))), min(firstFreedom, secondFreedom)
}

func square(x float64) float64 { return x * x }
