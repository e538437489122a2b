package node

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// tiny is a probability so near underflow that its digits cannot be trusted.
const tiny = 1e-250

// ratio is a/b, or 0 for a mean over states that never occur.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func clamp(p float64) float64 { return min(max(p, 0), 1) }

// A meanBalance gives the mean x[i], in each state of a birth-death chain, of a
// quantity that is gained and decays while the chain moves:
//
//	down·(x[i] − x[i−1]) + up·(x[i] − x[i+1]) + decay·x[i] = gain
type meanBalance struct{ lower, diagonal, upper, gain []float64 }

func newMeanBalance(states int) meanBalance {
	return meanBalance{make([]float64, states), make([]float64, states), make([]float64, states), make([]float64, states)}
}

func (b meanBalance) set(i int, down, up, decay, gain float64) {
	b.lower[i], b.diagonal[i], b.upper[i], b.gain[i] = -down, down+up+decay, -up, gain
}

func (b meanBalance) solve() ([]float64, error) {
	n := len(b.gain)
	var x mat.VecDense
	if err := mat.NewTridiag(n, b.lower[1:], b.diagonal, b.upper[:n-1]).SolveVecTo(&x, false, mat.NewVecDense(n, b.gain)); err != nil {
		return nil, fmt.Errorf("%w: %w", markov.ErrNoConvergence, err)
	}
	return x.RawVector().Data, nil
}
