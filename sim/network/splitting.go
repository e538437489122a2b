package network

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// whyNoSplitting returns "" if splitting applies.
func (m *mesh) whyNoSplitting() string {
	const mostPaths = 20_000
	switch {
	case m.paths == nil || len(m.paths) > mostPaths || m.Erlangs > engine.LargestSplitState:
		return fmt.Sprintf("it watches every path and copies every call, so it takes at most %d paths and %d erlangs", mostPaths, engine.LargestSplitState)
	case largest(&m.Config, m.parallel) > 1:
		return "its levels do not follow links of several fibres"
	case m.flexible && m.delayed:
		return "on a flexible grid it needs link_delay=0"
	}
	return ""
}

// stepCost is that of looking at the paths that an event may touch.
func (m *mesh) stepCost() float64 {
	hops := 0
	for i := range m.paths {
		hops += len(m.paths[i].fibres)
	}
	const perFlexiblePath = 3 // more, for finding its runs
	return 1 + float64(len(m.Routes.Pairs))/200 + float64(hops*hops)/float64(len(m.paths)*m.Routes.Fibres)/20*float64(1+perFlexiblePath*engine.Flag(m.flexible))
}

// fullPaths is the cause of all losses but those of collisions between requests.
func (m *mesh) fullPaths(cells int, cost float64, start func(random.Seed) engine.Splittable) engine.Cause {
	return engine.Cause{Name: "full paths", Cells: cells, Cost: cost, Start: start, Owns: []int{steeredLosses}}
}

// steered is the Markov chain on its way to blocking some pair.
type steered[S set] struct {
	engine.Memoryless
	chain[S]
	terrain *terrain
	bearing bearing[S]
}

func markovCause[S set](g *grid[S], t func() *terrain) engine.Cause {
	return g.fullPaths(distanceBins, g.stepCost(), func(seed random.Seed) engine.Splittable { return &steered[S]{chain: *newChain(g, seed), terrain: t()} })
}

func (s *steered[S]) Cell() int { return s.bearing.cell(s.terrain, &s.spectrum) }

func (s *steered[S]) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[steered[S]](other)
	to.active = s.active
	s.copyCalls(&to.instant, s.active)
	s.bearing.copyTo(&to.bearing)
	return to
}

func (s *spectrum[S]) copyTo(to *spectrum[S]) {
	to.idle = append(to.idle[:0], s.idle...)
	if s.spare != nil {
		to.spare, to.usage = append(to.spare[:0], s.spare...), append(to.usage[:0], s.usage...)
	}
}

func (s *instant[S]) copyCalls(to *instant[S], calls int) {
	if s.copyTo(&to.spectrum); to.trial == nil {
		to.trial = s.trial // only for its length
	}
	to.calls, to.later = append(to.calls[:0], s.calls[:calls]...), append(to.later[:0], s.later[:calls*len(s.trial)]...)
}
