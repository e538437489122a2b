package splitting

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// ladder gives each cell of a cause its level.
type ladder struct {
	levels []uint8
	top    uint8
	// effort is the steps taken per step of the main path.
	effort float64
	// complete says that the levels reach the cells where the losses happen.
	complete bool
}

// learnLadder finds levels by pilot runs alone. A survey ranks the cells by the
// losses that they lead to. Rounds of RESTART then measure how rare each rank
// is, and set a level wherever the probability has halved, so that every level
// gets about the same effort. Each round sees further than the last.
func learnLadder(ctx context.Context, system *engine.System, cause engine.Cause, warmUp int, seed random.Seed) ladder {
	const rounds, stepsPerSpan, mostSteps = 40, 2000, 20_000_000
	chain := cause.Start(seed)
	engine.Advance(ctx, engine.NewJumper(chain, seed.Child("warm-up", 0)), warmUp, func(int) {})
	typical := chain.CopyTo(nil)
	steps := int(min(max(stepsPerSpan*system.Memory, 300_000), mostSteps))

	l := ladder{levels: make([]uint8, cause.Cells)}
	pilot := func(round int) *restart {
		r := newRestart(ctx, typical.CopyTo(chain), l.levels, system.Tallies, seed.Child("round", round))
		r.occupancy, r.visits, r.maxSteps = make([]float64, cause.Cells), make([]float64, cause.Cells), steps
		r.run(math.MaxInt)
		l.effort = float64(r.steps) / max(floats.Sum(r.occupancy), 1)
		return r
	}
	r := pilot(0)
	s := newSurvey(ctx, chain, cause, system.Tallies, seed.Stream("survey"))
	prospects := s.prospects(r.occupancy)
	if floats.Max(prospects) == 0 {
		l.complete = r.tally[cause.Owns[0]] > 0
		return l
	}
	ranked := descending(prospects)
	// The first round that sees the losses knows little of their surroundings, so one more follows.
	for round, confirmed := 1, false; round <= rounds && steps <= mostSteps && !confirmed && ctx.Err() == nil; round++ {
		confirmed = l.complete
		before := l.top
		l.complete = l.space(ranked, prospects, r, s) || confirmed
		if !l.complete && l.top <= before { // the next step up is too rare for a round this short
			steps *= 4
		}
		r = pilot(round)
	}
	return l
}

// space sets the levels from a pilot round, and reports whether that round saw
// the losses well. Cells come ranked from the most promising down.
func (l *ladder) space(ranked []int, prospects []float64, r *restart, s *survey) bool {
	const enoughVisits, enoughLosses = 300, 100
	var losses, lossesSeen float64
	for cell, occupancy := range r.occupancy {
		losses += occupancy * s.lossRate(cell)
		lossesSeen += r.visits[cell] * s.lossRate(cell)
	}
	total, seenWell := floats.Sum(r.occupancy), lossesSeen >= enoughLosses
	// The top level begins where the round's knowledge ends. Nor does it pay to
	// double paths above the cells that hold half of the losses.
	var above, visitsAbove, lossesAbove float64
	top := 0
	for i, cell := range ranked {
		above += r.occupancy[cell]
		visitsAbove += r.visits[cell]
		lossesAbove += r.occupancy[cell] * s.lossRate(cell)
		l.levels[cell] = 0
		if prospects[cell] > 0 && above > 0 {
			l.levels[cell] = uint8(min(max(math.Log2(total/above), 0), highestLevel))
		}
		if visitsAbove < enoughVisits || seenWell && lossesAbove < losses/2 {
			top = i + 1
		}
	}
	l.top = l.levels[ranked[min(top, len(ranked)-1)]]
	for _, cell := range ranked[:top] {
		l.levels[cell] = l.top
	}
	for cell, steps := range s.steps {
		if steps == 0 {
			l.levels[cell] = uncharted
		}
	}
	return seenWell
}
