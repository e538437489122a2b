package sim

import "github.com/lambdaloss/lambdaloss/sim/internal/random"

// Shape is the distribution of a period, apart from its mean. The zero shape is
// exponential. A parameter out of range is refused where the shape is used.
type Shape random.Shape

// Deterministic is the shape of periods that are all equally long.
func Deterministic() Shape { return Shape(random.NewShape(random.Deterministic, 0)) }

// Gamma has a shape parameter from 0.02 to 1,000.
func Gamma(shape float64) Shape { return Shape(random.NewShape(random.Gamma, shape)) }

// Lognormal has a coefficient of variation from 0.001 to 100.
func Lognormal(cv float64) Shape { return Shape(random.NewShape(random.Lognormal, cv)) }

// Hyperexponential has two phases with balanced means, and a squared coefficient
// of variation from 1 to 10,000.
func Hyperexponential(scv float64) Shape { return Shape(random.NewShape(random.Hyperexponential, scv)) }

// Pareto is of type I, with a tail index from 1.05 to 1,000.
func Pareto(index float64) Shape { return Shape(random.NewShape(random.Pareto, index)) }

// Empirical draws from measured durations, in constant time. Their unit does not
// matter, since they are rescaled. Nil weights make them all alike.
func Empirical(durations, weights []float64) (Shape, error) {
	shape, err := random.NewEmpirical(durations, weights)
	return Shape(shape), err
}

// UpTo gives the share of the periods that last at most a number of means, and their own mean, in means.
func (s Shape) UpTo(means float64) (share, mean float64) { return random.Shape(s).UpTo(means) }

// IsExponential reports whether the shape is exponential, under any name.
func (s Shape) IsExponential() bool { return random.Shape(s).Memoryless() }
