package network

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// whyNoSplitting returns "" if splitting applies.
func (m *mesh) whyNoSplitting() string {
	const mostPaths = 20_000 // beyond which a step costs more than a hundred plain ones
	switch {
	case m.paths == nil || len(m.paths) > mostPaths || m.Erlangs > engine.LargestSplitState:
		return fmt.Sprintf("it watches every path and copies every call, so it takes at most %d paths and %d erlangs", mostPaths, engine.LargestSplitState)
	case engine.HasState(m.Placement):
		return engine.Remembers
	case m.multicore:
		return "its levels do not follow links of several fibres"
	case m.flexible && m.delayed:
		return "on a flexible grid it needs link_delay=0"
	}
	return ""
}

// stepCost is the work of a step, against a small Markov chain's. It only shares
// out a budget of time, so rough rates will do.
func (m *mesh) stepCost() float64 {
	const (
		pairsPerStep    = 200 // that are searched for the nearest in the time of such a step
		pathsPerStep    = 20  // whose distances are worked out in that time
		perFlexiblePath = 3   // more, for finding its runs
	)
	hops := 0
	for i := range m.paths {
		hops += len(m.paths[i].fibres)
	}
	// An event changes a path's fibres, and each of those has its share of all paths.
	touched := float64(hops*hops) / float64(len(m.paths)*m.Routes.Fibres)
	return 1 + float64(len(m.Routes.Pairs))/pairsPerStep + touched/pathsPerStep*float64(1+perFlexiblePath*engine.Flag(m.flexible))
}

// fullPaths is the cause of all losses but those of collisions between requests.
func fullPaths(cells int, cost float64, start func(random.Seed) engine.Splittable) engine.Cause {
	return engine.Cause{Name: "full paths", Cells: cells, Cost: cost, Start: start, Owns: []int{steeredLosses}}
}

// splitChain is the Markov chain on its way to blocking some pair.
type splitChain[S set] struct {
	engine.Memoryless
	*chain[S]
	importance *importance
	distances  distances[S]
}

func markovCause[S set](g *grid[S], f func() *importance) engine.Cause {
	return fullPaths(distanceBins, g.stepCost(), func(seed random.Seed) engine.Splittable {
		c := newChain(g, seed)
		c.fast = nil // the steps come one at a time, and the rules' calls are copied
		return &splitChain[S]{chain: c, importance: f()}
	})
}

func (s *splitChain[S]) Cell() int { return s.distances.cell(s.importance, &s.spectrum) }

func (s *splitChain[S]) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[splitChain[S]](other)
	if to.chain == nil {
		to.chain = &chain[S]{}
	}
	s.beginCopy(&to.instant)
	to.active, to.order = s.active, to.order[:0]
	for i, call := range s.order[:s.active] {
		s.copyCall(int(call), &to.instant)
		to.order = append(to.order, int32(i))
	}
	s.distances.copyTo(&to.distances)
	return to
}

// failureBins is how many counts of a request's failed tries the cells tell apart.
const failureBins = 8

// binFailures keeps the last few counts apart, since they are the nearest to a loss.
func binFailures(failures, most int) int { return max(failures-max(most-(failureBins-1), 0), 0) }

// splitTimed is instant set-up with any holding time and retries, on its way to blocking some pair.
type splitTimed[S set] struct {
	*timed[S]
	importance *importance
	distances  distances[S]
}

func timedCause[S set](g *grid[S], f func() *importance) engine.Cause {
	const clocksShare = 8 // their stated cost is that of a switch, which also reads every age at every step
	return fullPaths(distanceBins*failureBins, g.stepCost()+clocks.Cost(g.Erlangs)/clocksShare, func(seed random.Seed) engine.Splittable {
		return &splitTimed[S]{timed: newTimed(g, timers.Clocks, seed), importance: f()}
	})
}

func (s *splitTimed[S]) Step(words []uint64) (arrivals int) {
	for range words {
		arrivals += s.next()
	}
	return arrivals
}

func (s *splitTimed[S]) Cell() int {
	failures := int16(0)
	for i := 0; i < len(s.attempts) && s.Retries > 0; i++ {
		failures = max(failures, s.attempts[i].retries)
	}
	return s.distances.cell(s.importance, &s.spectrum)*failureBins + binFailures(int(failures), s.Retries)
}

func (s *splitTimed[S]) Redraw() { s.timers.Clocks().Redraw() }

func (s *splitTimed[S]) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[splitTimed[S]](other)
	if to.timed == nil {
		to.timed = &timed[S]{}
	}
	s.beginCopy(&to.instant)
	to.attempts, to.calls, to.legs = append(to.attempts[:0], s.attempts...), append(to.calls, s.calls...), append(to.legs, s.legs...)
	s.timers.Clocks().CopyTo(to.timers.Clocks())
	s.distances.copyTo(&to.distances)
	return to
}
