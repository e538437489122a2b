package node

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/internal/analytic/markov"
)

const (
	refinedTolerance = 1e-6 // relative, on each cause of loss
	maxRounds        = 60
	usualRounds      = 6
)

// Refined solves three views of the switch in turn until they agree:
//
//   - one fibre, where an input channel cannot collide with its own packet;
//   - the pool, whose demand rises and falls with the packets in the switch;
//   - one conversion range, where the policy packs busy wavelengths together.
func Refined(ctx context.Context, s Switch) (Result, error) {
	if err := s.check(); err != nil {
		return Result{}, err
	}
	if s.PerLink && s.Converters%s.Fibres != 0 {
		return Result{}, fmt.Errorf("node: %d converters do not divide among %d fibres", s.Converters, s.Fibres)
	}
	if s.Load == 0 || (s.Fibres == 1 && !s.UniformWavelength) {
		return Result{}, nil // no two packets ever meet
	}
	f, windows := newFibre(s), newWindows(s)
	if err := checkWindows(windows); err != nil {
		return Result{}, err
	}
	var last Result
	for round := range maxRounds {
		if err := f.solve(ctx); err != nil {
			return Result{}, err
		}
		r := f.result()
		if round > 0 && settled(r.FibreFull, last.FibreFull, r.Blocking) &&
			settled(r.RangeFull, last.RangeFull, r.Blocking) && settled(r.PoolEmpty, last.PoolEmpty, r.Blocking) {
			return r, nil
		}
		last = r
		if err := solvePool(ctx, f); err != nil {
			return Result{}, err
		}
		if err := f.solve(ctx); err != nil {
			return Result{}, err
		}
		if err := solveWindows(ctx, f, windows); err != nil {
			return Result{}, err
		}
	}
	return Result{}, fmt.Errorf("%w: blocking is near %.3g after %d rounds", markov.ErrNoConvergence, last.Blocking, maxRounds)
}

func settled(now, before, scale float64) bool {
	return math.Abs(now-before) <= refinedTolerance*scale
}

// ratio is a/b, or 0 for a mean over states that never occur.
func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func clamp(p float64) float64 { return min(max(p, 0), 1) }

// fromLogs turns the logarithms of weights into probabilities, in place.
func fromLogs(weights []float64) {
	top := floats.Max(weights)
	for i, w := range weights {
		weights[i] = math.Exp(w - top)
	}
	normalize(weights)
}
