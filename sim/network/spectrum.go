package network

import (
	"math/rand/v2"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// spectrum is the state of the fibres and the counts, which instant set-up and signalling share.
//
// A link may have several fibres each way. Here those are the cores of one fibre,
// which has a slot idle while one of its cores has.
type spectrum[S set] struct {
	grid[S]
	counts
	idle []S // by fibre
	// cores is what is idle by fibre and core, and usage counts each slot's
	// reservations. Each is nil where nothing reads it.
	cores [][]S
	usage []int

	arrived              int
	decisions, sizeDraws *random.Stream
	assignment           sim.Assignment
	scratch              path
}

func newSpectrum[S set](g *grid[S], seed random.Seed) spectrum[S] {
	s := spectrum[S]{grid: *g, counts: newCounts(g.mesh), decisions: seed.Stream("decisions"), sizeDraws: seed.Stream("sizes")}
	s.idle = make([]S, g.Routes.Fibres)
	for fibre := range s.idle {
		s.idle[fibre] = g.below[g.slots(fibre)]
		if g.multicore {
			s.cores = append(s.cores, slices.Repeat(s.idle[fibre:fibre+1], g.parallel(fibre)))
		}
	}
	if g.countsUsage() {
		s.usage = make([]int, g.band)
	}
	s.assignment = sim.Assignment{Usage: s.usage, Rand: rand.New(s.decisions)}
	return s
}

// leg is where a connection lies on one fibre.
type leg struct{ start, core int16 }

// room is what a fibre offers to a width. The rooms along a segment are intersected,
// and [spectrum.fit] then gives the starts. With one core it is just what is idle.
func (s *spectrum[S]) room(fibre int32, width int) (room S) {
	if s.cores == nil {
		return s.idle[fibre]
	}
	for _, starts := range s.cores[fibre] {
		keepStarts(&starts, width, s.widest)
		unite(&room, &starts)
	}
	return room
}

// fit turns a room into the starts at which a width fits.
func (s *spectrum[S]) fit(room *S, width int) {
	if s.cores == nil {
		keepStarts(room, width, s.widest)
	}
}

// idleAlong is what is idle on all of some fibres.
func (s *spectrum[S]) idleAlong(fibres []int32) S {
	idle := s.below[s.band]
	for _, fibre := range fibres {
		intersect(&idle, &s.idle[fibre])
	}
	return idle
}

// startsAlong is where a width fits on all of some fibres.
func (s *spectrum[S]) startsAlong(fibres []int32, width int) S {
	starts := s.below[s.band]
	for _, fibre := range fibres {
		if s.cores == nil { // which spares a copy
			intersect(&starts, &s.idle[fibre])
			continue
		}
		room := s.room(fibre, width)
		intersect(&starts, &room)
	}
	s.fit(&starts, width)
	return starts
}

// startsOn is where a width fits in the first segment of a route, and is empty if it does not fit in all of them.
func (s *spectrum[S]) startsOn(r *route, width int) (starts S) {
	for i := len(r.segments) - 1; i >= 0 && width > 0; i-- {
		if starts = s.startsAlong(r.segments[i].of(r), width); isEmpty(&starts) {
			break
		}
	}
	return starts
}

// book keeps the usage and the cores, for a run that has just been reserved
// (a change of 1) or released (-1). A run takes the first core that has all of it idle.
func (s *spectrum[S]) book(fibre int32, l *leg, width, change int) {
	if s.usage != nil {
		for slot := range width {
			s.usage[int(l.start)+slot] += change
		}
	}
	if s.cores == nil {
		return
	}
	cores, run := s.cores[fibre], s.run(int(l.start), width)
	if change > 0 {
		for l.core = 0; !contains(&cores[l.core], &run); {
			l.core++
		}
	}
	toggle(&cores[l.core], &run)
	s.idle[fibre] = cores[0]
	for core := range cores[1:] {
		unite(&s.idle[fibre], &cores[1+core])
	}
}

// held counts the reservations on a fibre.
func (s *spectrum[S]) held(fibre int) int {
	if s.cores == nil {
		return s.slots(fibre) - count(&s.idle[fibre])
	}
	held := s.capacity(fibre)
	for core := range s.cores[fibre] {
		held -= count(&s.cores[fibre][core])
	}
	return held
}

// needed is how many idle slots each fibre of a pair's path must have for a width.
// That is the rule of trunk reservation, which a policy that chooses the path replaces.
func (m *mesh) needed(rank, width int) int {
	return width + m.Reserve*engine.Flag(rank > 0 && m.newPolicy == nil)
}

// Drain adds to the tallies what was counted since the last call.
func (s *spectrum[S]) Drain(tally []float64) {
	s.drainPaths(s.mesh, &s.scratch, tally)
	for fibre := range s.busyTime {
		s.busyTime[fibre] += float64(s.held(fibre)) * s.time
	}
	s.drain(s.mesh, tally)
}

// copyTo is for splitting, which takes no links of several fibres.
func (s *spectrum[S]) copyTo(to *spectrum[S]) {
	to.idle, to.arrived = append(to.idle[:0], s.idle...), s.arrived
	if s.usage != nil {
		to.usage = append(to.usage[:0], s.usage...)
	}
}
