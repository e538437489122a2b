package network

import (
	"math/rand/v2"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// spectrum is the state of the fibres and the counts, which both engines drive.
type spectrum[S set] struct {
	grid[S]
	counts
	idle []S // by fibre
	// spare counts, by fibre and slot, the parallel fibres that have it idle, and
	// usage counts each slot's reservations. Both are nil where nothing reads them.
	spare []int16
	usage []int

	decisions, sizeDraws *random.Stream
	assignment           sim.Assignment
	placement            placement[S]
	scratch              path
}

func newSpectrum[S set](g *grid[S], seed random.Seed) spectrum[S] {
	s := spectrum[S]{grid: *g, counts: newCounts(g.mesh), idle: make([]S, g.Routes.Fibres), decisions: seed.Stream("decisions"), sizeDraws: seed.Stream("sizes")}
	for fibre := range s.idle {
		s.idle[fibre] = g.below[g.slots(fibre)]
	}
	if largest(&g.Config, g.parallel) > 1 || g.Plugin != nil || g.Assignment == MostUsed || g.Assignment == LeastUsed {
		s.usage, s.spare = make([]int, g.band), make([]int16, len(s.idle)*g.band)
		for fibre := range s.idle {
			for slot := range g.slots(fibre) {
				s.spare[fibre*g.band+slot] = int16(g.parallel(fibre))
			}
		}
	}
	decide := rand.New(s.decisions)
	s.assignment, s.placement.request = sim.Assignment{Usage: s.usage, Rand: decide}, sim.Request{Parameter: g.Parameter, Rand: decide}
	return s
}

func (m *mesh) parallel(fibre int) int { return max(m.Routes.Link(fibre).Fibres, 1) }

// request is what arrives.
type request struct{ pair, size int32 }

func (s *spectrum[S]) draw(word uint64) request {
	r := request{pair: int32(s.pairs.Draw(word))}
	if len(s.sizes) > 1 {
		r.size = int32(s.sizes.Draw(s.sizeDraws.Uint64()))
	}
	return r
}

// recount reserves a run of slots on a fibre for a change of 1, and releases it
// for -1, where slots are counted one by one. It sets their bits from the counts.
func (s *spectrum[S]) recount(fibre int32, start, width, change int) {
	for slot := start; slot < start+width; slot++ {
		spare := &s.spare[int(fibre)*s.band+slot]
		*spare -= int16(change)
		s.usage[slot] += change
		put(&s.idle[fibre], slot, *spare > 0)
	}
}

// held counts the reservations on a fibre.
func (s *spectrum[S]) held(fibre int) int {
	if s.spare == nil {
		return s.slots(fibre) - count(&s.idle[fibre])
	}
	held := s.slots(fibre) * s.parallel(fibre)
	for _, spare := range s.spare[fibre*s.band:][:s.band] {
		held -= int(spare)
	}
	return held
}

// snapshot lists what is idle on each of some fibres.
func (s *spectrum[S]) snapshot(seen []S, fibres []int32) []S {
	seen = seen[:0]
	for _, fibre := range fibres {
		seen = append(seen, s.idle[fibre])
	}
	return seen
}

// common is what is idle in all of a snapshot.
func (g *grid[S]) common(seen []S) S {
	idle := g.below[g.band]
	for hop := range seen {
		intersect(&idle, &seen[hop])
	}
	return idle
}

// starts is where a width fits in the first segment of a route, as seen, and is
// empty if it does not fit in all of them.
func (g *grid[S]) starts(r *route, seen []S, width int) (starts S) {
	for i := len(r.segments) - 1; i >= 0 && width > 0; i-- {
		starts = g.common(seen[r.segments[i].first:r.segments[i].end])
		if keepStarts(&starts, width, g.widest); lowest(&starts) < 0 {
			break
		}
	}
	return starts
}

// needed is how many idle slots each fibre of a pair's path must have for a width.
func (m *mesh) needed(rank, width int) int {
	return width + m.Reserve*engine.Flag(rank > 0 && m.Placement == nil)
}

// Drain adds to the tallies what was counted since the last call.
func (s *spectrum[S]) Drain(tally []float64) {
	for fibre := range s.busyTime {
		s.busyTime[fibre] += float64(s.held(fibre)) * s.time
	}
	s.drain(s.mesh, tally)
}
