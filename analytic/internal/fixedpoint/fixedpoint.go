// Package fixedpoint solves p = f(p) for a probability p.
package fixedpoint

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	tolerance = 1e-10 // relative
	maxSteps  = 200
)

// Solve returns a fixed point of a continuous f that maps [0, 1] into itself.
// The last call of f is at the point returned.
//
// Secant steps make it fast, since f may be a whole chain's solution, and a
// bracket makes it safe where plain substitution would oscillate. gonum has no
// scalar root finder.
func Solve(ctx context.Context, f func(p float64) (float64, error)) (float64, error) {
	low, high := 0.0, 1.0
	var p, lastP, lastGap float64
	for step := range maxSteps {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		next, err := f(p)
		if err != nil {
			return 0, err
		}
		gap := next - p
		switch {
		case math.IsNaN(gap):
			return 0, fmt.Errorf("%w: no value at %g", markov.ErrNoConvergence, p)
		case math.Abs(gap) <= tolerance*p || high-low <= 1e-15*p:
			return p, nil
		case gap > 0:
			low = p
		default:
			high = p
		}
		if step > 0 {
			next = p - gap/(gap-lastGap)*(p-lastP)
		}
		stalled := step > 1 && math.Abs(gap) > math.Abs(lastGap)/2
		if stalled || !(next >= low && next <= high) {
			next = (low + high) / 2
		}
		lastP, lastGap, p = p, gap, next
	}
	return 0, fmt.Errorf("%w: the fixed point is between %g and %g after %d steps", markov.ErrNoConvergence, low, high, maxSteps)
}
