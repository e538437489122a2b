package splitting

import (
	"context"
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// restart runs one cause by RESTART (Villén-Altamirano and Villén-Altamirano).
// A path that rises to a level is doubled, and the copy ends when it falls below
// that level again. What happens at level k counts with weight 2^-k, which is
// unbiased whatever the levels are.
type restart struct {
	ctx     context.Context
	chain   engine.Splittable
	levels  []uint8 // by cell
	words   *random.Stream
	saved   []engine.Splittable // by level
	pending []float64
	tally   []float64

	steps    int
	maxSteps int
	// occupancy, in a pilot, sums the weighted steps in each cell, and visits counts them.
	occupancy, visits []float64
}

func newRestart(ctx context.Context, chain engine.Splittable, levels []uint8, tallies int, seed random.Seed) *restart {
	return &restart{
		ctx: ctx, chain: chain, levels: levels, words: seed.Stream("jumps"), maxSteps: math.MaxInt,
		saved: make([]engine.Splittable, highestLevel+1), pending: make([]float64, tallies), tally: make([]float64, tallies),
	}
}

// run follows the main path for some arrivals. Each rise is doubled by the stretch
// that makes it: the copies of earlier rises cover the level where this one starts.
func (r *restart) run(arrivals int) {
	cell := r.chain.Cell()
	r.follow(cell, 0, r.level(cell, 0), arrivals)
}

// follow simulates a path from its cell, with all its copies, until it falls below the level
// at which it was born or has had the given arrivals. The path has been doubled for
// the levels up to reached.
func (r *restart) follow(cell, born, reached, arrivals int) {
	for level := r.level(cell, reached); level >= born && r.steps < r.maxSteps; {
		for reached < level {
			reached++
			r.saved[reached] = r.chain.CopyTo(r.saved[reached])
			r.chain.Redraw()
			r.follow(cell, reached, reached, math.MaxInt)
			r.saved[reached].CopyTo(r.chain)
		}
		if reached = level; arrivals == 0 {
			return
		}
		weight := weights[level]
		for level == reached && arrivals > 0 && r.steps < r.maxSteps {
			if r.occupancy != nil {
				r.occupancy[cell] += weight
				r.visits[cell]++
			}
			arrivals -= r.chain.Step(r.words.Words(1))
			if r.steps++; r.steps%stepsPerLook == 0 && r.ctx.Err() != nil {
				r.maxSteps = 0
			}
			cell = r.chain.Cell()
			level = r.level(cell, reached)
		}
		r.chain.Drain(r.pending)
		for i, count := range r.pending {
			r.tally[i] += weight * count
			r.pending[i] = 0
		}
	}
}

const (
	stepsPerLook = 1024 // for a cancellation: a few milliseconds at most
	highestLevel = 254
	unsurveyed   = 255 // a cell that the survey never found leaves a path's level as it is
)

func (r *restart) level(cell, current int) int {
	if r.levels[cell] == unsurveyed {
		return current
	}
	return int(r.levels[cell])
}

var weights = func() (w [highestLevel + 1]float64) {
	for level := range w {
		w[level] = math.Ldexp(1, -level)
	}
	return w
}()
