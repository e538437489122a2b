package network

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// instant sets connections up and down at once. A [chain] or a calendar drives it.
type instant[S set] struct {
	spectrum[S]
	calls []call
	// later has a run for each call, with the starts of its later segments.
	later []int16
	// heldTime is counts.busyTime by path, which spares a loop over its fibres.
	heldTime []float64

	trial []int16 // the later starts on the path being tried
}

// call is what a connection holds. It holds nothing if its width is 0.
type call struct {
	path         int32
	start, width int16
}

func newInstant[S set](g *grid[S], seed random.Seed) instant[S] {
	return instant[S]{spectrum: newSpectrum(g, seed), heldTime: make([]float64, g.firstPath[len(g.Routes.Pairs)]), trial: make([]int16, g.segments-1)}
}

// grow makes room for that many calls.
func (s *instant[S]) grow(calls int) {
	if more := calls - len(s.calls); more > 0 {
		s.calls, s.later = append(s.calls, make([]call, more)...), append(s.later, make([]int16, more*len(s.trial))...)
	}
}

func (s *instant[S]) laterOf(call int) []int16 { return s.later[call*len(s.trial):][:len(s.trial)] }

// open tries to connect a request as the ith call, and returns the outcome.
func (s *instant[S]) open(i int, r request) outcome {
	c := &s.calls[i]
	c.width = 0
	if s.Placement != nil {
		return s.openByPolicy(i, r)
	}
	first, end, best := s.firstPath[r.pair], s.firstPath[r.pair+1], math.MinInt
	for id := first; id < end; id++ {
		p := s.path(id, &s.scratch)
		width := s.width(p, r.size)
		if width == 0 || s.Reserve > 0 && id > first && !s.hasIdle(p.fibres, width+s.Reserve) {
			continue
		}
		var idle S
		a, b, x, y := &s.idle[p.head[0]], &s.idle[p.head[1]], &s.idle[p.head[2]], &s.idle[p.head[3]]
		for w := range len(idle) {
			idle[w] = (*a)[w] & (*b)[w] & (*x)[w] & (*y)[w]
		}
		if p.long {
			s.narrow(&idle, p.segments[0].quads[1:])
		}
		score := 0
		if s.PathChoice == LeastLoaded {
			score = count(&idle)
		}
		start := s.assign(&idle, width, r.pair, p.route)
		if start < 0 || p.cut && !s.assignLater(p, width, r.pair, &score) {
			continue
		}
		if s.PathChoice == LowestSlot {
			score = -start
		}
		if score > best {
			if *c, best = (call{id, int16(start), int16(width)}), score; p.cut {
				copy(s.laterOf(i), s.trial)
			}
		}
		if s.PathChoice == InOrder {
			break
		}
	}
	if c.width == 0 {
		return s.cause(r)
	}
	s.flip(i, 1)
	return connected
}

func (s *spectrum[S]) narrow(idle *S, quads []quad) {
	for _, q := range quads {
		for _, fibre := range q {
			intersect(idle, &s.idle[fibre])
		}
	}
}

// assignLater assigns the segments after the first, and lowers room to the fewest slots idle in any.
func (s *instant[S]) assignLater(p *path, width int, pair int32, room *int) bool {
	for k, segment := range p.segments[1:] {
		idle := s.below[s.band]
		s.narrow(&idle, segment.quads)
		*room = min(*room, count(&idle))
		if s.trial[k] = int16(s.assignSegment(&idle, width, pair, p.route)); s.trial[k] < 0 {
			return false
		}
	}
	return true
}

func (s *instant[S]) hasIdle(fibres []int32, slots int) bool {
	for _, fibre := range fibres {
		if count(&s.idle[fibre]) < slots {
			return false
		}
	}
	return true
}

// cause says why a request fits nowhere.
func (s *instant[S]) cause(r request) outcome {
	if !s.flexible {
		return fragmented
	}
	cause, first := outOfReach, s.firstPath[r.pair]
	for id := first; id < s.firstPath[r.pair+1]; id++ {
		p := s.path(id, &s.scratch)
		if width := s.width(p, r.size); width > 0 {
			if cause = noCapacity; s.hasIdle(p.fibres, s.needed(int(id-first), width)) {
				return fragmented
			}
		}
	}
	return cause
}

func (s *instant[S]) openByPolicy(i int, r request) outcome {
	chosen, start := s.ask(s.show(r, s.firstPath[r.pair], s.firstPath[r.pair+1]))
	switch {
	case start == sim.Refuse:
		return refused
	case chosen == nil:
		return s.cause(r)
	}
	s.calls[i] = call{chosen.id, int16(start), int16(chosen.Width())}
	s.assignLater(chosen.path(), chosen.Width(), r.pair, new(int))
	copy(s.laterOf(i), s.trial)
	s.flip(i, 1)
	return connected
}

// flip reserves the ith call's slots for a change of 1, and releases them for -1.
func (s *instant[S]) flip(i, change int) {
	c := s.calls[i]
	p := s.path(c.path, &s.scratch)
	s.heldTime[c.path] -= s.time * float64(change*int(c.width))
	if p.long || p.cut || s.spare != nil {
		s.flipEach(p, i, change)
		return
	}
	// A repeated fibre is read each time before it is written, and so flips once.
	under, upTo := &s.below[c.start], &s.below[c.start+c.width]
	a, b, x, y := &s.idle[p.head[0]], &s.idle[p.head[1]], &s.idle[p.head[2]], &s.idle[p.head[3]]
	for w := range len(*a) {
		block := (*under)[w] ^ (*upTo)[w]
		(*a)[w], (*b)[w], (*x)[w], (*y)[w] = (*a)[w]^block, (*b)[w]^block, (*x)[w]^block, (*y)[w]^block
	}
}

func (s *instant[S]) flipEach(p *path, i, change int) {
	start, width := int(s.calls[i].start), int(s.calls[i].width)
	if width == 0 {
		return
	}
	for k, segment := range p.segments {
		if k > 0 {
			start = int(s.laterOf(i)[k-1])
		}
		block := s.block(start, width)
		for _, fibre := range p.fibres[segment.first:segment.end] {
			for w := range len(block) {
				s.idle[fibre][w] ^= block[w]
			}
			if s.spare != nil {
				s.recount(fibre, start, width, change)
			}
		}
	}
}

func (s *instant[S]) settle(r request, o outcome) {
	if o == connected {
		s.connect(r, 1)
	} else {
		s.lose(r, o)
	}
}

// Drain adds to the tallies what was counted since the last call.
func (s *instant[S]) Drain(tally []float64) {
	for id, heldTime := range s.heldTime {
		if heldTime != 0 {
			for _, fibre := range s.path(int32(id), &s.scratch).fibres {
				s.busyTime[fibre] += heldTime
			}
		}
	}
	clear(s.heldTime)
	s.spectrum.Drain(tally)
}
