package node

import (
	"cmp"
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
//
// Periods of other shapes enter each view as a share of off periods that take no time.
// Under a hot spot there are two such fibres, which meet in the pool.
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
	kinds := fibres{newFibre(s, s.Fibres, 1/float64(s.Fibres))}
	if s.HotSpot == 1 {
		kinds = fibres{newFibre(s, 1, 1)}
	} else if s.HotSpot > 0 {
		kinds = fibres{newFibre(s, 1, s.HotSpot), newFibre(s, s.Fibres-1, (1-s.HotSpot)/float64(s.Fibres-1))}
	}
	views, err := kinds.views()
	if err == nil {
		err = kinds.solve(ctx)
	}
	if err != nil {
		return Result{}, err
	}
	for range maxRounds {
		last := kinds.result()
		for _, f := range kinds {
			f.updateShelter()
		}
		for _, update := range views {
			if err := update(ctx); err != nil {
				return Result{}, err
			}
			if err := kinds.solve(ctx); err != nil {
				return Result{}, err
			}
		}
		r := kinds.result()
		change := max(math.Abs(r.FibreFull-last.FibreFull), math.Abs(r.RangeFull-last.RangeFull), math.Abs(r.PoolEmpty-last.PoolEmpty))
		if change <= refinedTolerance*r.Blocking+tiny {
			return kinds.shaped(ctx)
		}
	}
	return Result{}, fmt.Errorf("%w: blocking is near %.3g after %d rounds", markov.ErrNoConvergence, kinds.result().Blocking, maxRounds)
}

// fibres has one of each kind: the hot one and a cold one, or one for all.
type fibres []*fibre

func (kinds fibres) views() (views []func(context.Context) error, err error) {
	var members []member
	var ranges []func(context.Context) error
	for _, f := range kinds {
		windows, err := newWindows(f)
		if err != nil {
			return nil, err
		}
		views, ranges, members = append(views, f.updateAvoidance), append(ranges, windows.update), append(members, member{f, f.count})
		if f.PerLink {
			views = append(views, newPool(f.Converters/f.Fibres, member{f, 1}).update)
		}
	}
	if !kinds[0].PerLink {
		views = append(views, newPool(kinds[0].Converters, members...).update)
	}
	return append(views, ranges...), nil
}

// shaped is the result with the last effect of the periods' shapes.
func (kinds fibres) shaped(ctx context.Context) (Result, error) {
	for _, f := range kinds {
		if err := f.setBriefReturns(ctx); err != nil {
			return Result{}, err
		}
	}
	return kinds.result(), nil
}

func (kinds fibres) solve(ctx context.Context) (err error) {
	for _, f := range kinds {
		err = cmp.Or(err, f.solve(ctx))
	}
	return err
}

func (kinds fibres) result() Result {
	var fibreFull, rangeFull, poolEmpty, converted float64
	for _, f := range kinds {
		a, b, c, d := f.outcomes()
		fibreFull, rangeFull, poolEmpty, converted = fibreFull+f.traffic()*a, rangeFull+f.traffic()*b, poolEmpty+f.traffic()*c, converted+f.traffic()*d
	}
	r := kinds[0].Switch.result(fibreFull, rangeFull, poolEmpty, converted)
	if kinds[0].HotSpot > 0 {
		r.Hot = kinds[0].result().Blocking
	}
	if len(kinds) > 1 {
		r.Other = kinds[1].result().Blocking
	}
	return r
}

// checkWork refuses a view whose rounds would pass the solver's limit.
func checkWork(what string, perRound float64) error {
	if work := usualRounds * perRound; work > markov.MaxWork {
		return fmt.Errorf("%w: %s need %.2g operations; the limit is %.2g", markov.ErrTooLarge, what, work, markov.MaxWork)
	}
	return nil
}
