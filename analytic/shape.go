package analytic

import "github.com/lambdaloss/lambdaloss/analytic/internal/period"

// Shape is the distribution of a period, whatever its mean. The zero value is the exponential.
type Shape period.Shape

func shape(s period.Shape, err error) (Shape, error) { return Shape(s), err }

// Deterministic is the shape of a fixed period.
func Deterministic() Shape { return Shape(period.Deterministic()) }

// Gamma returns the gamma distribution with that shape parameter.
func Gamma(k float64) (Shape, error) { return shape(period.Gamma(k)) }

// Lognormal returns the one with that coefficient of variation.
func Lognormal(cv float64) (Shape, error) { return shape(period.Lognormal(cv)) }

// Hyperexponential returns the one of two balanced phases with that squared coefficient of variation.
func Hyperexponential(scv float64) (Shape, error) { return shape(period.Hyperexponential(scv)) }

// Pareto returns the one with that tail index, which must be above 1.
func Pareto(index float64) (Shape, error) { return shape(period.Pareto(index)) }

// Empirical returns the shape of measured durations. Nil weights make them all alike.
func Empirical(durations, weights []float64) (Shape, error) {
	return shape(period.Empirical(durations, weights))
}
