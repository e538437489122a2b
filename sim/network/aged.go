package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// The kinds of period. Slot 0 times the gaps between requests.
const (
	gapKind = iota
	holdingKind
	backoffKind
)

// failureBins is how many counts of a request's failed tries the cells tell apart.
const failureBins = 8

func (t *traffic) clocks(m *mesh) clocks.Clocks {
	lengths := t.lengths.Stagger(0, 0) // the ages must be true
	c := clocks.New(1, clocks.Kind{Periods: t.gaps}, clocks.Kind{Periods: lengths, Longest: m.HoldingMean * m.HoldingCutoff}, clocks.Kind{Periods: t.backoff})
	c.Begin(0, gapKind)
	return c
}

// aged is instant set-up with any holding time and retries, on its way to blocking some pair.
type aged[S set] struct {
	instant[S]
	sources  *random.Stream
	clocks   clocks.Clocks
	attempts []attempt // by slot; retries is 0 but while one waits
	terrain  *terrain
	bearing  bearing[S]
}

func agedCause[S set](g *grid[S], t func() *terrain) engine.Cause {
	return g.fullPaths(distanceBins*failureBins, g.stepCost()+clocks.Cost(g.Erlangs)/8, func(seed random.Seed) engine.Splittable {
		traffic := newTraffic(g.mesh, seed)
		return &aged[S]{instant: newInstant(g, seed), sources: traffic.sources, clocks: traffic.clocks(g.mesh), terrain: t()}
	})
}

func (s *aged[S]) Step(words []uint64) (arrivals int) {
	for range words {
		slot, gap := s.clocks.Next()
		if s.time += gap; slot == 0 {
			s.clocks.Begin(0, gapKind)
			slot = s.clocks.Take()
			for s.grow(slot + 1); slot >= len(s.attempts); {
				s.attempts = append(s.attempts, attempt{})
			}
			s.attempts[slot] = attempt{request: s.draw(s.sources.Uint64())}
		} else if s.calls[slot].width > 0 {
			s.flip(slot, -1)
			s.clocks.Return(slot)
			continue
		} else {
			s.attempts[slot].waited += s.clocks.Age(slot)
		}
		arrivals += s.try(slot, &s.attempts[slot])
	}
	return arrivals
}

// try returns 1 if it settles the request.
func (s *aged[S]) try(slot int, a *attempt) int {
	result := s.open(slot, a.request)
	switch {
	case result == connected:
		s.setup += a.waited
		s.clocks.Begin(slot, holdingKind)
	case int(a.retries) < s.Retries:
		a.retries++
		s.clocks.Begin(slot, backoffKind)
		return 0
	default:
		s.clocks.Return(slot)
	}
	a.retries = 0
	s.settle(a.request, result)
	return 1
}

func (s *aged[S]) Cell() int {
	failures := int16(0)
	for i := 0; i < len(s.attempts) && s.Retries > 0; i++ {
		failures = max(failures, s.attempts[i].retries)
	}
	return s.bearing.cell(s.terrain, &s.spectrum)*failureBins + binFailures(int(failures), s.Retries)
}

// binFailures keeps the last few counts apart, since they are the nearest to a loss.
func binFailures(failures, most int) int { return max(failures-max(most-(failureBins-1), 0), 0) }

func (s *aged[S]) Redraw() { s.clocks.Redraw() }

func (s *aged[S]) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[aged[S]](other)
	to.attempts = append(to.attempts[:0], s.attempts...)
	s.copyCalls(&to.instant, len(s.attempts))
	s.clocks.CopyTo(&to.clocks)
	s.bearing.copyTo(&to.bearing)
	return to
}
