package markov

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Normalize divides weights by their sum, unless that is zero, and returns it.
// It divides, since the reciprocal of a tiny sum could overflow.
func Normalize(weights []float64) float64 {
	sum := floats.Sum(weights)
	if sum > 0 {
		for i := range weights {
			weights[i] /= sum
		}
	}
	return sum
}

// FromLogs turns the logarithms of weights into probabilities, in place.
func FromLogs(weights []float64) {
	top := floats.Max(weights)
	for i, w := range weights {
		weights[i] = math.Exp(w - top)
	}
	Normalize(weights)
}
