package node

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	refinedTolerance = 1e-5 // on each cause of loss, relative to their sum
	maxRounds        = 100
	usualRounds      = 8

	// Within a round, each view settles its own means.
	stepTolerance = 1e-8
	maxSteps      = 1000
)

// Refined solves the chain of one output fibre against three other views of the
// switch, in turn, until they agree:
//
//   - one wavelength, whose input channels cannot collide with themselves;
//   - the pool, whose demand rises and falls with the packets in the switch;
//   - one conversion range, which converted packets help to fill.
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
	f := newFibre(s)
	windows, err := newWindows(f)
	if err != nil {
		return Result{}, err
	}
	views := []func(context.Context) error{f.updateAvoidance, newPool(f).update, windows.update}
	if err := f.solve(ctx); err != nil {
		return Result{}, err
	}
	for range maxRounds {
		last := f.result()
		for _, update := range views {
			if err := update(ctx); err != nil {
				return Result{}, err
			}
			if err := f.solve(ctx); err != nil {
				return Result{}, err
			}
		}
		r := f.result()
		change := max(math.Abs(r.FibreFull-last.FibreFull), math.Abs(r.RangeFull-last.RangeFull), math.Abs(r.PoolEmpty-last.PoolEmpty))
		if change <= refinedTolerance*r.Blocking+tiny {
			return r, nil
		}
	}
	return Result{}, fmt.Errorf("%w: blocking is near %.3g after %d rounds", markov.ErrNoConvergence, f.result().Blocking, maxRounds)
}

// checkWork refuses a view whose rounds would pass the solver's limit.
func checkWork(what string, perRound float64) error {
	if work := usualRounds * perRound; work > markov.MaxWork {
		return fmt.Errorf("%w: %s need %.2g operations; the limit is %.2g", markov.ErrTooLarge, what, work, markov.MaxWork)
	}
	return nil
}
