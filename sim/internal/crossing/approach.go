package crossing

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A run that locates sees some 50 independent losses, safely more than an interval needs.
	roughError = 0.14
	// A step down aims at a twentieth of the blocking, so that a wrong guess wastes little.
	longestDescent = 3
	// The first step changes the load by about a fifth.
	firstStride = 0.2
)

// Approach finds the neighbourhood of the crossing and the slope there, well enough
// for a standard error of the logarithm of the load. Zero asks for none in particular.
func (c *Curve) Approach(meter Meter, wanted float64) error {
	located, err := c.locate(meter)
	if located && err == nil {
		err = c.findSlope(meter, wanted)
	}
	if c.State != Found && err == nil {
		err = c.tryEnds(meter)
	}
	return err
}

// locate comes down from heavy loads, where losses are many and runs can be short.
func (c *Curve) locate(meter Meter) (located bool, _ error) {
	const mostRuns, firstBlocking, near = 30, 0.05, 1
	var points []point
	light, heavy := math.Inf(-1), math.Inf(1)
	aim, stride := max(logOdds(firstBlocking)-logOdds(c.target), 0), firstStride
	for range mostRuns {
		r, err := c.read(meter, Locating, c.x, aim, roughError)
		if err != nil {
			return false, err
		}
		p, known := c.note(c.x, r)
		if known {
			points = append(points, p)
		}
		switch {
		case r.Share > c.target && (known || r.Low > c.target):
			heavy = c.x
		case known || aim == 0 || r.High <= c.target:
			light = c.x
		case heavy <= c.most || c.x == c.most: // too few losses to say, and no use in raising the load
			aim = max(aim-longestDescent, 0)
			continue
		}
		nearest, slope := secant(points)
		if slope > 0 && math.Abs(nearest.y) < near {
			// A secant from far above is too flat, so a full step along it could overshoot.
			c.x, c.slope = c.allowed(nearest.x-nearest.y/slope/2), slope
			return true, nil
		}
		step := stride
		if heavy == c.x {
			step = -stride
		}
		switch {
		case known && slope > 0:
			step = min(max(nearest.x+(max(nearest.y-longestDescent, 0)-nearest.y)/slope-c.x, -4*stride), 4*stride)
			aim = max(p.y+slope*step, 0)
		case known:
			aim = max(p.y-1, 0)
		}
		if math.Abs(step) >= stride {
			stride *= 2
		}
		next := c.allowed(c.x + step)
		if !math.IsInf(heavy-light, 0) && (next <= light || next >= heavy) {
			next = (light + heavy) / 2
		}
		if known && math.Abs(p.y) < near && slope == 0 && (next == c.x || heavy-light < firstStride) {
			c.slope = 1 / firstStride // findSlope mends a poor guess
			return true, nil
		}
		if next == c.x {
			return false, nil
		}
		c.x = next
	}
	return false, nil
}

// secant returns the point nearest to the target, and the slope to the next that is clearly apart, or zero.
func secant(points []point) (nearest point, slope float64) {
	const clearly = 3 // standard errors
	slices.SortStableFunc(points, func(a, b point) int { return cmp.Compare(math.Abs(a.y), math.Abs(b.y)) })
	for _, p := range points {
		if nearest = points[0]; p.x != nearest.x && math.Abs(p.y-nearest.y) > clearly*math.Hypot(p.error, nearest.error) {
			return nearest, max((p.y-nearest.y)/(p.x-nearest.x), 0)
		}
	}
	return nearest, 0
}

// findSlope runs on both sides of the crossing. A central difference is not misled by curvature.
func (c *Curve) findSlope(meter Meter, wanted float64) error {
	const (
		mostTries = 8
		// A rise of fewer standard errors says too little of the slope.
		clearly = 3.5
		// Where losses are this common the curves bend more, and narrower sides cost little.
		commonLosses = 0.01
	)
	side := 0.5
	if c.target >= commonLosses {
		side /= 2
	}
	for try, blind := 0, false; try < mostTries; try++ {
		// That gives the slope to a seventh, and up to three times better where that costs under a quarter of the measuring.
		standardError := side / 5
		if wanted > 0 {
			standardError = min(standardError, max(3*wanted*c.slope, standardError/3))
		}
		var ends [2]point
		var known [2]bool
		for i, y := range []float64{-side, side} {
			x := c.allowed(c.x + y/c.slope)
			r, err := c.read(meter, Sloping, x, y, standardError)
			if err != nil {
				return err
			}
			ends[i], known[i] = c.note(x, r)
			c.sides[i] = r
		}
		if c.met == c.most || c.missed == c.least || blind && !known[0] && !known[1] {
			return nil
		}
		rise, riseError := ends[1].y-ends[0].y, math.Hypot(ends[0].error, ends[1].error)
		switch {
		case !known[0] && !known[1]:
			blind, c.slope = true, 2*c.slope
			if !math.IsInf(c.missed, 1) {
				c.x = (c.x + c.missed) / 2
			}
		case !known[0] || !known[1]: // too far apart, or both to one side
			seen := ends[slices.Index(known[:], true)]
			c.slope *= 2
			c.x = c.allowed(seen.x - seen.y/c.slope)
		case rise < clearly*riseError:
			c.slope /= 2
			c.x = c.allowed(c.x - min(max((ends[0].y+ends[1].y)/2, -side), side)/c.slope)
		default:
			c.slope = rise / (ends[1].x - ends[0].x)
			c.slopeError = c.slope * riseError / rise
			middle := (ends[0].y + ends[1].y) / 2
			c.x = c.allowed((ends[0].x+ends[1].x)/2 - middle/c.slope)
			if rise < max(4*side, 2*clearly*riseError) && math.Abs(middle) < rise/2 {
				c.State, c.aim = Found, math.Hypot(riseError/2, middle*riseError/rise)/c.slope
				return nil
			}
		}
	}
	return nil
}

// tryEnds settles what it can for a curve that was not seen to cross the target.
func (c *Curve) tryEnds(meter Meter) error {
	const standardError = 0.03 // tells the target from a floor that is a sixth higher
	if math.IsInf(c.met, 0) && c.missed > c.least {
		r, err := c.read(meter, Sloping, c.least, 0, standardError)
		if err != nil {
			return err
		}
		c.note(c.least, r)
	}
	c.giveUp()
	return nil
}

func (c *Curve) giveUp() {
	switch {
	case c.missed == c.least:
		c.State, c.x = Unreachable, c.least
	case c.met == c.most:
		c.State, c.x = Ample, c.most
	case math.IsInf(c.met, 0):
		c.State, c.x = Unsettled, min(c.x, c.missed)
	default:
		c.State, c.x = Bracketed, c.met
	}
}
