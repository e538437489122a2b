package mesh

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	maxRounds = 500
	// An unknown that falls below this share of its starting value is held
	// to an absolute tolerance.
	negligible = 1e-6
	memory     = 6 // rounds that inform a step
	// IterateVectors is how many copies of the unknowns Iterate keeps.
	IterateVectors = 2*memory + 8
)

// Iterate solves x = f(x) for non-negative x, starting from the values in x, of
// which the zeros stay zero. step writes f(x) into next, which it receives
// zeroed; its last call is at the solution, where no unknown changes by more
// than the relative tolerance.
//
// Plain substitution oscillates on long routes, and enough damping to cure that
// makes it crawl, so the damped steps are combined by Anderson's method. Working
// in logarithms keeps the rates positive.
func Iterate(ctx context.Context, model string, tolerance float64, x []float64, step func(x, next []float64)) error {
	return IterateUntil(ctx, model, tolerance, x, func(x, next []float64) bool {
		step(x, next)
		return false
	})
}

// IterateUntil is [Iterate] with a step that may report that what matters has settled.
func IterateUntil(ctx context.Context, model string, tolerance float64, x []float64, step func(x, next []float64) (settled bool)) error {
	floor := make([]float64, len(x))
	for i, start := range x {
		if start > 0 {
			floor[i] = max(negligible*start, 1e-200) // clear of underflow
		}
	}
	next, logs, residual := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	mixer := newAnderson(0.7)
	worst := 0.0
	for range maxRounds {
		if err := ctx.Err(); err != nil {
			return err
		}
		clear(next)
		settled := step(x, next)
		worst = 0
		for i := range x {
			if floor[i] > 0 {
				logs[i] = math.Log(x[i] + floor[i])
				residual[i] = math.Log(next[i]+floor[i]) - logs[i]
				worst = max(worst, math.Abs(residual[i]))
			}
		}
		if worst <= tolerance || settled && FiniteAmount(worst) {
			return nil
		}
		if !FiniteAmount(worst) {
			return fmt.Errorf("%s: the rates overflow: %w", model, markov.ErrNoConvergence)
		}
		mixer.advance(logs, residual, worst)
		for i := range x {
			if floor[i] > 0 {
				x[i] = max(0, math.Exp(logs[i])-floor[i])
			}
		}
	}
	return fmt.Errorf("%s: rates still change by %.1g after %d rounds: %w", model, worst, maxRounds, markov.ErrNoConvergence)
}

// anderson picks the next point from the last few, as the combination whose
// residuals cancel best. That presumes a nearly linear map, so it takes plain
// damped steps while the residual is above trusted.
type anderson struct {
	damping, trusted float64
	best             float64 // smallest residual since the last stall
	stalled          int     // rounds since best improved

	point, residual  []float64   // of the last round
	moves, responses [][]float64 // differences between consecutive points, and their residuals
}

func newAnderson(damping float64) anderson {
	return anderson{damping: damping, trusted: math.Inf(1), best: math.Inf(1)}
}

// advance moves point to the next one to try. size is the largest residual.
func (a *anderson) advance(point, residual []float64, size float64) {
	if a.stalled++; size < a.best {
		a.best, a.stalled = size, 0
	} else if a.stalled > 2*memory {
		if floats.Dot(residual, a.residual) < 0 { // oscillating
			a.damping = max(a.damping/2, 0.02)
		} else { // drifting
			a.damping = min(a.damping*1.5, 1)
		}
		a.trusted, a.best, a.stalled = a.best/2, size, 0
	}
	switch {
	case size > a.trusted || a.point == nil:
		a.moves, a.responses = nil, nil
	case len(a.moves) == memory:
		a.moves, a.responses = slices.Delete(a.moves, 0, 1), slices.Delete(a.responses, 0, 1)
		fallthrough
	default:
		a.moves = append(a.moves, floats.SubTo(a.point, point, a.point))
		a.responses = append(a.responses, floats.SubTo(a.residual, residual, a.residual))
	}
	a.point, a.residual = slices.Clone(point), slices.Clone(residual)

	floats.AddScaled(point, a.damping, residual)
	for i, weight := range a.weights() {
		floats.AddScaled(point, -weight, a.moves[i])
		floats.AddScaled(point, -weight*a.damping, a.responses[i])
	}
	const longestStep = 2
	for i, from := range a.point {
		point[i] = min(from+longestStep, max(from-longestStep, point[i]))
	}
}

// weights fits the responses to the last residual by least squares. It returns
// nil, for a plain damped step, if they are too alike to tell apart.
func (a *anderson) weights() []float64 {
	n := len(a.responses)
	if n == 0 {
		return nil
	}
	const ridge = 1e-8
	gram, target := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil)
	for i, response := range a.responses {
		target.SetVec(i, floats.Dot(response, a.residual))
		for j := range i {
			gram.SetSym(i, j, floats.Dot(response, a.responses[j]))
		}
		gram.SetSym(i, i, (1+ridge)*floats.Dot(response, response))
	}
	var factors mat.Cholesky
	var weights mat.VecDense
	if !factors.Factorize(gram) || factors.SolveVecTo(&weights, target) != nil {
		return nil
	}
	return weights.RawVector().Data
}
