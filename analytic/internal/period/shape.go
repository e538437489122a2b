// Package period describes the distributions of on and off periods to the models.
package period

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// Shape is a distribution with mean 1. The zero value is the exponential.
type Shape struct{ outlasts func(s float64) float64 }

// Memoryless reports whether the shape is exponential.
func Memoryless(shape Shape) bool { return shape.outlasts == nil }

// Outlasts is 1 − E[exp(−sT)], the chance that a period outlasts an exponential
// time of rate s. Unlike the transform itself, it stays accurate for small s.
func Outlasts(shape Shape, s float64) float64 {
	if Memoryless(shape) {
		return s / (1 + s)
	}
	return shape.outlasts(s)
}

// mostParameter is far past any shape of use, and keeps the transforms finite.
const mostParameter = 1e6

func check(name string, value, above float64) error {
	if !(value >= above+1/mostParameter && value <= mostParameter) {
		return fmt.Errorf("analytic: the %s is %g; it must be from %.7g to %g", name, value, above+1/mostParameter, mostParameter)
	}
	return nil
}

// Gamma is exponential at shape 1.
func Gamma(shape float64) (Shape, error) {
	if err := check("gamma shape", shape, 0); err != nil || shape == 1 {
		return Shape{}, err
	}
	return Shape{func(s float64) float64 { return -math.Expm1(-shape * math.Log1p(s/shape)) }}, nil
}

// Hyperexponential has two phases that each give half of the mean.
func Hyperexponential(scv float64) (Shape, error) {
	if scv == 1 {
		return Shape{}, nil
	}
	if !(scv > 1 && scv <= mostParameter) {
		return Shape{}, fmt.Errorf("analytic: the SCV is %g; it must be from 1 to %g", scv, mostParameter)
	}
	long := 1 / ((scv + 1) * (1 + math.Sqrt((scv-1)/(scv+1))))
	short := 1 - long
	return Shape{
		outlasts: func(s float64) float64 { return short*s/(s+2*short) + long*s/(s+2*long) },
	}, nil
}

// Deterministic is always 1.
func Deterministic() Shape { return discrete([]float64{1}, []float64{1}) }

// Lognormal has the given coefficient of variation.
func Lognormal(cv float64) (Shape, error) {
	if err := check("coefficient of variation", cv, 0); err != nil {
		return Shape{}, err
	}
	sigma := math.Sqrt(math.Log1p(cv * cv))
	scores, weights := legendre(-8, 8+sigma) // the mean comes from scores around sigma
	for i, score := range scores {
		scores[i], weights[i] = math.Exp(sigma*score), weights[i]*distuv.UnitNormal.Prob(score)
	}
	return Empirical(scores, weights)
}

// Pareto is of type I.
func Pareto(shape float64) (Shape, error) {
	if err := check("Pareto shape", shape, 1); err != nil {
		return Shape{}, err
	}
	// A period is least·exp(y/shape) with y exponential. The tail that is cut off
	// may hold much of the mean, but outlasts any time that matters here.
	least := (shape - 1) / shape
	lengths, weights := legendre(0, 40)
	for i, y := range lengths {
		lengths[i], weights[i] = least*math.Exp(y/shape), weights[i]*math.Exp(-y)
	}
	return discrete(lengths, weights), nil
}

func legendre(from, to float64) (nodes, weights []float64) {
	nodes, weights = make([]float64, 200), make([]float64, 200)
	quad.Legendre{}.FixedLocations(nodes, weights, from, to)
	return nodes, weights
}

// Empirical takes each length with its weight, or all alike if weights is nil.
func Empirical(lengths, weights []float64) (Shape, error) {
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(lengths))
	}
	if len(weights) != len(lengths) {
		return Shape{}, fmt.Errorf("analytic: %d lengths have %d weights", len(lengths), len(weights))
	}
	total := floats.Sum(weights)
	mean := floats.Dot(lengths, weights) / total
	if !(mean > 0) || math.IsInf(mean, 1) || floats.Min(lengths) < 0 || floats.Min(weights) < 0 {
		return Shape{}, fmt.Errorf("analytic: the lengths have mean %g; it must be finite and above 0, and no length or weight negative", mean)
	}
	// Lengths within about 1% of each other count as their mean, so that many cost no more than few.
	const binShift = 52 - 6
	sums := map[uint64][2]float64{}
	for i, length := range lengths {
		if bin := math.Float64bits(length/mean) >> binShift; weights[i] > 0 {
			sums[bin] = [2]float64{sums[bin][0] + weights[i]*length, sums[bin][1] + weights[i]}
		}
	}
	lengths, weights = nil, nil
	for _, bin := range slices.Sorted(maps.Keys(sums)) {
		lengths, weights = append(lengths, sums[bin][0]/sums[bin][1]/mean), append(weights, sums[bin][1]/total)
	}
	return discrete(lengths, weights), nil
}

func discrete(lengths, weights []float64) Shape {
	return Shape{outlasts: func(s float64) float64 {
		sum := 0.0
		for i, length := range lengths {
			sum -= weights[i] * math.Expm1(-s*length)
		}
		return min(sum, 1)
	}}
}
