package markov

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// restore puts the removed states back, first to last, and normalizes. Weights
// can span far more than a float64's range, so each level has its own power of
// two.
func restore(levels []removedLevel, states int) [][]float64 {
	all := make([]float64, states)
	weights := make([][]float64, len(levels))
	exponents := make([]int, len(levels))
	window := []float64{1}
	exponent := 0
	for level, removed := range levels {
		pending := removed.states
		if level == 0 {
			pending = pending[1:]
		}
		inflows := removed.inflows
		for _, state := range pending {
			rest := len(inflows) - state.inflows
			flow := 0.0
			for _, in := range inflows[rest:] {
				flow += window[in.from] * in.rate
			}
			inflows = inflows[:rest]
			if math.Abs(flow) > 0x1p64*math.Abs(state.outRate) {
				shift := math.Ilogb(flow) - math.Ilogb(state.outRate)
				scale(window, -shift)
				flow = math.Ldexp(flow, -shift)
				exponent += shift
			}
			window = append(window, flow/state.outRate)
		}
		n := len(removed.states)
		window = window[:copy(window, window[len(window)-n:])]
		if top := floats.Norm(window, math.Inf(1)); top > 0 {
			shift := math.Ilogb(top)
			scale(window, -shift)
			exponent += shift
		}
		weights[level], exponents[level] = all[:n:n], exponent
		copy(all, window)
		all = all[n:]
	}

	top, total := slices.Max(exponents), 0.0
	for level, w := range weights {
		scale(w, exponents[level]-top)
		total += floats.Sum(w)
	}
	for _, w := range weights {
		floats.Scale(1/total, w)
	}
	return weights
}

// scale multiplies x by 2^exponent, which need not fit a float64.
func scale(x []float64, exponent int) {
	for i, v := range x {
		x[i] = math.Ldexp(v, exponent)
	}
}
