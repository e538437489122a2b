package sim

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/internal/sim/random"
)

// Cause is one way to lose an arrival. Splitting steers towards each cause on its own.
type Cause struct {
	Name  string
	Cells int
	// Owns lists the tallies that count this cause's losses; the first counts all
	// of them. Tallies that no cause owns come from the first cause's run.
	Owns  []int
	Start func(random.Seed) Splittable
}

// Splittable is a chain whose state can be copied.
type Splittable interface {
	Chain
	// Cell summarises the state by what bears on the cause. The choice of cells
	// affects the speed and never the mean. One step should move between cells
	// with near numbers.
	Cell() int
	// CopyTo gives the state, without the counts, to a chain of the same cause.
	// Given nil, it makes a new chain that serves only to keep the state.
	CopyTo(other Splittable) Splittable
}

// OrNew gives CopyTo its target: other as its own type, or a new value for nil.
func OrNew[T any, P interface {
	*T
	Splittable
}](other Splittable) P {
	if chain, ok := other.(P); ok {
		return chain
	}
	return new(T)
}

// LargestSplitState is the most sources or bursts that a state may hold for
// copying it to pay.
const LargestSplitState = 4096

// Axis cuts a count into bins, as one coordinate of a cell.
type Axis struct{ Bins, shift int }

// NewAxis returns an axis for counts from 0 to most, in at most the given number of bins.
func NewAxis(most, bins int) Axis {
	shift := 0
	for most>>shift >= bins {
		shift++
	}
	return Axis{most>>shift + 1, shift}
}

// Extend appends this coordinate to a cell number. Larger counts go to the last bin.
func (a Axis) Extend(cell, count int) int { return cell*a.Bins + min(count>>a.shift, a.Bins-1) }

// restart runs one cause by RESTART (Villén-Altamirano and Villén-Altamirano).
// A path that rises to a level is doubled, and the copy ends when it falls below
// that level again. What happens at level k counts with weight 2^-k, which is
// unbiased whatever the levels are.
type restart struct {
	ctx     context.Context
	chain   Splittable
	levels  []uint8 // by cell
	words   *random.Stream
	saved   []Splittable // by level
	pending []float64
	tally   []float64

	steps    int
	maxSteps int
	// occupancy, in a pilot, sums the weighted steps in each cell, and visits counts them.
	occupancy, visits []float64
}

func newRestart(ctx context.Context, chain Splittable, levels []uint8, tallies int, seed random.Seed) *restart {
	return &restart{
		ctx: ctx, chain: chain, levels: levels, words: seed.Stream("jumps"), maxSteps: math.MaxInt,
		saved: make([]Splittable, highestLevel+1), pending: make([]float64, tallies), tally: make([]float64, tallies),
	}
}

// run follows the main path for some arrivals. Each rise is doubled by the stretch
// that makes it: the copies of earlier rises cover the level where this one starts.
func (r *restart) run(arrivals int) {
	r.follow(0, r.level(r.chain.Cell(), 0), arrivals)
}

// follow simulates a path born at a level, with all its copies, until it falls
// below that level or has had the given arrivals. The path has been doubled for
// the levels up to reached.
func (r *restart) follow(born, reached, arrivals int) {
	for cell := r.chain.Cell(); r.steps < r.maxSteps; {
		level := r.level(cell, reached)
		if level < born {
			return
		}
		for reached < level {
			reached++
			r.saved[reached] = r.chain.CopyTo(r.saved[reached])
			r.follow(reached, reached, math.MaxInt)
			r.saved[reached].CopyTo(r.chain)
		}
		if reached = level; arrivals == 0 {
			return
		}
		weight := weights[level]
		for ; r.level(cell, level) == level && arrivals > 0 && r.steps < r.maxSteps; cell = r.chain.Cell() {
			if r.occupancy != nil {
				r.occupancy[cell] += weight
				r.visits[cell]++
			}
			arrivals -= r.chain.Step(r.words.Words(1))
			if r.steps++; r.steps%(1<<16) == 0 && r.ctx.Err() != nil {
				r.maxSteps = 0
			}
		}
		r.chain.Drain(r.pending)
		for i, count := range r.pending {
			r.tally[i] += weight * count
			r.pending[i] = 0
		}
	}
}

const (
	highestLevel = 254
	uncharted    = 255 // a cell that the survey never found leaves a path's level as it is
)

func (r *restart) level(cell, current int) int {
	if r.levels[cell] == uncharted {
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

// splitter is the splitting engine: one RESTART run per cause.
type splitter struct {
	runs   []*restart
	owners []int // by tally
	warm   bool
}

// Advance doubles no paths during warm-up, which the first Drain ends.
func (s *splitter) Advance(arrivals int) {
	for _, r := range s.runs {
		if s.warm {
			r.run(arrivals)
		} else {
			jumper{r.chain, r.words}.Advance(arrivals)
			r.chain.Drain(r.tally)
		}
	}
}

func (s *splitter) Drain(tally []float64) {
	s.warm = true
	for i, owner := range s.owners {
		tally[i] += s.runs[owner].tally[i]
	}
	for _, r := range s.runs {
		clear(r.tally)
	}
}

// splittingArm learns levels for every cause. It warns of each cause that it
// could not reach.
func (e *experiment) splittingArm(ctx context.Context) (arm, []string, error) {
	const stepCost = 3 // a step taken alone, against one of a block
	system := e.arms[0].System
	warmUp, _ := e.warmUp()
	ladders := make([]ladder, len(system.Causes))
	err := e.Workers.Each(ctx, len(ladders), func(ctx context.Context, i int) error {
		ladders[i] = learnLadder(ctx, system, system.Causes[i], warmUp, e.Seed.Child("levels", i))
		return context.Cause(ctx)
	})
	a, owners := arm{System: system, engine: Splitting}, make([]int, system.Tallies)
	var warnings []string
	for i, cause := range system.Causes {
		a.cost += stepCost * ladders[i].effort
		for _, tally := range cause.Owns {
			owners[tally] = i
		}
		if !ladders[i].complete && !system.Lossless {
			warnings = append(warnings, fmt.Sprintf("splitting could not reach %s: such losses are too rare to find, and the estimate may lack them", cause.Name))
		}
	}
	a.start = func(ctx context.Context, seed random.Seed, _ int) Replica {
		s := &splitter{owners: owners}
		for i, cause := range system.Causes {
			own := seed.Child("cause", i)
			s.runs = append(s.runs, newRestart(ctx, cause.Start(own), ladders[i].levels, system.Tallies, own))
		}
		return s
	}
	return a, warnings, err
}
