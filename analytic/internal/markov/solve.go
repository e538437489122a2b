package markov

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Solve returns the stationary probabilities, indexed by level and then phase.
//
// It removes states from the last to the first (Grassmann, Taksar and Heyman,
// Operations Research 33, 1985). That takes no subtraction, so even the tiniest
// probability is accurate relative to itself, which gonum's LU factorization
// cannot promise. Zeros are skipped: a chain solves fastest when the states that
// lead up a level have the lowest phases.
func Solve(ctx context.Context, c Chain) ([][]float64, error) {
	if c.Levels < 1 {
		return nil, errors.New("markov: a chain needs at least one level")
	}
	if err := c.Check(1); err != nil {
		return nil, err
	}
	r := reduction{chain: c, levels: make([]removedLevel, c.Levels)}
	r.add = r.addRate
	states := 0
	for level := range r.levels {
		n := c.Phases(level)
		if n < 1 {
			return nil, fmt.Errorf("markov: level %d has no states", level)
		}
		states += n
	}
	all := make([]removedState, states)
	for level := range r.levels {
		n := c.Phases(level)
		r.levels[level].states, all = all[:n], all[n:]
	}
	for level := c.Levels - 1; level >= 0; level-- {
		if err := r.load(level); err != nil {
			return nil, err
		}
		if err := r.remove(ctx); err != nil {
			return nil, err
		}
	}
	return restore(r.levels, states), nil
}

// A removedState keeps the balance equation that held when it was removed.
type removedState struct {
	outRate float64
	inflows int // how many of the level's inflows are this state's
}

type inflow struct {
	from int // index in the window
	rate float64
}

type removedLevel struct {
	states  []removedState
	inflows []inflow // in order of removal
}

// A reduction works in a window: the dense matrix of rates among the level
// being removed and the level below it, whose states come first.
type reduction struct {
	chain  Chain
	levels []removedLevel

	level, below, size int // the level being removed; states below it; states in the window
	rates, spare       []float64
	inflows            []inflow

	add                  func(level, phase int, rate float64) // addRate, bound once
	fromLevel, fromPhase int
	err                  error
}

// load moves the window down to level, keeping the rates that paths through
// the removed levels have added among its states.
func (r *reduction) load(level int) error {
	old, oldSize := r.rates, r.size
	phases := len(r.levels[level].states)
	r.level, r.below = level, 0
	if level > 0 {
		r.below = len(r.levels[level-1].states)
	}
	r.size = r.below + phases
	r.rates, r.spare = slices.Grow(r.spare[:0], r.size*r.size)[:r.size*r.size], old
	clear(r.rates)
	if oldSize > 0 {
		for phase := range phases {
			copy(r.row(r.below + phase)[r.below:], old[phase*oldSize:])
		}
	}
	for r.fromLevel = max(level-1, 0); r.fromLevel <= level; r.fromLevel++ {
		for r.fromPhase = range r.levels[r.fromLevel].states {
			r.chain.Transitions(r.fromLevel, r.fromPhase, r.add)
		}
	}
	return r.err
}

func (r *reduction) addRate(level, phase int, rate float64) {
	if rate == 0 {
		return
	}
	if !r.chain.allows(rate) ||
		level < max(r.fromLevel-1, 0) || level > min(r.fromLevel+1, len(r.levels)-1) ||
		phase < 0 || phase >= len(r.levels[level].states) {
		r.err = fmt.Errorf("markov: invalid transition from (%d, %d) to (%d, %d) at rate %g", r.fromLevel, r.fromPhase, level, phase, rate)
		return
	}
	if max(level, r.fromLevel) == r.level { // the rest belong to another window
		r.row(r.index(r.fromLevel, r.fromPhase))[r.index(level, phase)] += rate
	}
}

func (r *reduction) index(level, phase int) int {
	if level == r.level {
		return r.below + phase
	}
	return phase
}

func (r *reduction) row(state int) []float64 {
	return r.rates[state*r.size : (state+1)*r.size]
}

// remove takes out the window's upper level, passing each state's inflows on to
// wherever it leads. State (0, 0) stays.
func (r *reduction) remove(ctx context.Context) error {
	removed := &r.levels[r.level]
	r.inflows = r.inflows[:0]
	for state := r.size - 1; state >= max(r.below, 1); state-- {
		phase := state - r.below
		if phase%32 == 0 || state == 1 {
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		exits := r.row(state)[:state]
		outRate := floats.Sum(exits)
		if !r.chain.allows(outRate) {
			return fmt.Errorf("%w: state (%d, %d) leads back to the first state at rate %g", ErrNoConvergence, r.level, phase, outRate)
		}
		for i, rate := range exits {
			if rate != 0 {
				exits[i] = rate / outRate
			}
		}
		downAt, down := trimZeros(exits[:r.below])
		acrossAt, across := trimZeros(exits[r.below:])
		before := len(r.inflows)
		for from := range state {
			row := r.row(from)
			if rate := row[state]; rate != 0 {
				r.inflows = append(r.inflows, inflow{from, rate})
				floats.AddScaled(row[downAt:][:len(down)], rate, down)
				floats.AddScaled(row[r.below+acrossAt:][:len(across)], rate, across)
			}
		}
		removed.states[phase] = removedState{outRate, len(r.inflows) - before}
	}
	removed.inflows = slices.Clone(r.inflows)
	return nil
}

// trimZeros returns x without the zeros at its ends, and where that part starts.
func trimZeros(x []float64) (int, []float64) {
	start, end := 0, len(x)
	for start < end && x[start] == 0 {
		start++
	}
	for start < end && x[end-1] == 0 {
		end--
	}
	return start, x[start:end]
}
