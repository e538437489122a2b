package mesh

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// A swing is how the logarithm of a stream's room varies with the load.
type swing struct {
	variance float64
	shift    float64 // what its curvature takes off its mean
	power    float64 // the room falls as this power of a load's distance from full
	skew     float64 // the load is lognormal, with this deviation of its logarithm
}

// A risk is a stream's chance of finding no room. Each of its positions fits on its own, with a chance that swings.
type risk struct {
	room      float64 // at the mean load, minus the logarithm of the chance that none fits
	positions float64
	swing
}

// farthest bounds a threshold, which keeps its chance well within a float64.
const farthest = 30

// A point is a load and a stroke of bad luck in where the requests lie, both in standard deviations.
type point struct{ load, luck float64 }

// solve finds the likeliest point at which the stream fails, from a guess, by the iteration of Hasofer, Lind,
// Rackwitz and Fiessler. It returns the threshold that a standard normal variable passes as often, with
// Breitung's correction for the boundary's curvature; the rise of that chance as the logarithm of
// the room falls; and the share of that variable's variance which is the load's.
func (r risk) solve(at *point) (threshold, rise, swung float64) {
	const tolerance, mostRounds = 0.15, 30 // the threshold is off by far less than the point
	if !(r.room > 1e-200) {
		return -farthest, 0, 0
	}
	logUsual := math.Log(-math.Expm1(-r.room/r.positions)) + r.variance/(2*r.power) - r.shift
	reach := math.Sqrt(r.variance) / r.power
	var byLoad, bentByLoad, byLuck, bentByLuck, norm, needed float64
	for round := range mostRounds {
		// The stream fails if what the load leaves is less than what luck needs, both as roots of the usual fit.
		root := 1 / max(1-r.skew*at.load/3, 0.3)
		left := 1 - reach*(at.load*(root+root*root+root*root*root)/3-2*r.skew/3)
		byLoad, bentByLoad = reach*root*root*root*root, reach*r.skew*4/3*root*root*root*root*root

		tail := math.Erfc(at.luck/math.Sqrt2) / 2
		density, logTail := math.Exp(-at.luck*at.luck/2)/(math.Sqrt2*math.SqrtPi), math.Log(tail)
		if at.luck < -5 { // the tail has lost its digits
			logTail = -math.Erfc(-at.luck/math.Sqrt2) / 2
		}
		fits, hazard := -math.Expm1(logTail/r.positions), density/tail
		needed = math.Exp((math.Log(fits) - logUsual) / r.power)
		growth := (1 - fits) / fits * hazard / r.positions // of the logarithm of fits
		byLuck = needed * growth / r.power
		bentByLuck = byLuck * (growth/r.power + hazard - at.luck - growth - hazard/r.positions)

		norm = math.Sqrt(byLoad*byLoad + byLuck*byLuck)
		threshold = min(max((left-needed+byLoad*at.load+byLuck*at.luck)/norm, -farthest), farthest)
		step := point{threshold*byLoad/norm - at.load, threshold*byLuck/norm - at.luck}
		size, stride := math.Abs(step.load)+math.Abs(step.luck), 1.0
		if round > 3 { // it goes to and fro
			stride = 0.5
		}
		stride = min(stride, 3/size)
		if at.load, at.luck = at.load+stride*step.load, at.luck+stride*step.luck; size < tolerance {
			break
		}
	}
	swung = byLoad * byLoad / (norm * norm)
	curvature := -(bentByLuck*swung + bentByLoad*(1-swung)) / norm
	if x := max(threshold*curvature, -0.75); math.Abs(x) > 1e-9 {
		threshold += math.Log1p(x) / (2 * threshold)
	} else {
		threshold += curvature / 2
	}
	return threshold, math.Exp(-threshold*threshold/2) / (math.Sqrt2 * math.SqrtPi) * needed / (r.power * norm), swung
}

// thresholdOf is what a standard normal variable passes with a given chance.
func thresholdOf(chance float64) float64 {
	return -mathext.NormalQuantile(min(max(chance, 1e-300), 1-1e-16))
}
