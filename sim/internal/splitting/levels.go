package splitting

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// causeLevels gives each cell of a cause its level.
type causeLevels struct {
	Levels []uint8
	Top    uint8
	// Effort is the steps taken per step of the main path.
	Effort float64
	// Complete says that the levels reach the cells where the losses happen.
	Complete bool
}

// learnLevels finds levels by pilot runs alone. A survey ranks the cells by the
// losses that they lead to. Rounds of RESTART then measure how rare each rank
// is, and set a level wherever the probability has halved, so that every level
// gets about the same effort. Each round sees further than the last.
func learnLevels(ctx context.Context, system *engine.System, cause engine.Cause, warmUp int, seed random.Seed) causeLevels {
	const (
		rounds       = 40         // each adds several levels, so these reach far below any blocking of interest
		stepsPerSpan = 2000       // so that a round sees the slowest periods turn over hundreds of times
		fewestSteps  = 150_000    // which visit the first eight levels often enough to place them
		mostWork     = 50_000_000 // a few seconds, in steps of a small chain
	)
	budget := int(mostWork / max(cause.Cost, 1))
	chain := cause.Start(seed)
	engine.Advance(ctx, engine.Alone{Replica: engine.NewJumper(chain, seed.Child("warm-up", 0))}, []int{warmUp}, stepsPerLook, func(int) {})
	typical := chain.CopyTo(nil)
	steps := min(int(max(stepsPerSpan*system.Memory, fewestSteps)/pilotDivisor(cause)), budget/10) // the first round leaves room for longer ones

	l := causeLevels{Levels: make([]uint8, cause.Cells)}
	pilot := func(round int) *restart {
		r := newRestart(ctx, typical.CopyTo(chain), l.Levels, system.Tallies, seed.Child("round", round))
		r.occupancy, r.visits, r.maxSteps = make([]float64, cause.Cells), make([]float64, cause.Cells), steps
		r.chain.Redraw()
		r.run(math.MaxInt)
		l.Effort = float64(r.steps) / max(floats.Sum(r.occupancy), 1)
		return r
	}
	r := pilot(0)
	s := newSurvey(ctx, chain, cause, system.Tallies, seed.Stream("survey"))
	importance := s.importance(r.occupancy)
	if floats.Max(importance) == 0 {
		l.Complete = r.tally[cause.Owns[0]] > 0
		return l
	}
	ranked := descending(importance)
	// The first round that sees the losses knows little of their surroundings, so one more follows.
	for round, confirmed := 1, false; round <= rounds && steps <= budget && !confirmed && ctx.Err() == nil; round++ {
		confirmed = l.Complete
		before := l.Top
		l.Complete = l.space(ranked, importance, r, s) || confirmed
		if !l.Complete && l.Top <= before { // the next step up is too rare for a round this short
			steps *= 4
		}
		r, budget = pilot(round), budget-steps
	}
	return l
}

// space sets the levels from a pilot round, and reports whether that round saw
// the losses well. Cells come ranked from the most promising down.
func (l *causeLevels) space(ranked []int, importance []float64, r *restart, s *survey) bool {
	// A level needs its probability only to well within a factor of two. Visits come in runs, so it takes more of those.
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
		l.Levels[cell] = 0
		if importance[cell] > 0 && above > 0 {
			l.Levels[cell] = uint8(min(max(math.Log2(total/above), 0), highestLevel))
		}
		if visitsAbove < enoughVisits || seenWell && lossesAbove < losses/2 {
			top = i + 1
		}
	}
	l.Top = l.Levels[ranked[min(top, len(ranked)-1)]]
	for _, cell := range ranked[:top] {
		l.Levels[cell] = l.Top
	}
	for cell, steps := range s.steps {
		if steps == 0 {
			l.Levels[cell] = unsurveyed
		}
	}
	return seenWell
}

// pilotDivisor is the factor by which pilots are shortened where steps are dear.
func pilotDivisor(cause engine.Cause) float64 {
	const most = 8 // a shorter pilot would place too few levels in a round
	return min(max(cause.Cost, 1), most)
}
