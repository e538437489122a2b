package network

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// instant is the rules of connections that are set up and down at once. It knows
// nothing of time: timers, a Markov [chain] or a [Stepper] say what happens next.
type instant[S set] struct {
	spectrum[S]
	// calls are numbered by whoever drives the rules.
	calls []call
	// legs has a run for each call, with an entry for each hop. The runs are empty
	// without converters and cores, since a call then lies alike on all its fibres.
	legs  []leg
	trial []leg // such a run, for the path being tried
	// policy is nil under the built-in path choice.
	policy    policy
	repacking repacking[S]
}

// call is a request and what it holds, which is nothing if its width is 0.
type call struct {
	request
	path         int32
	start, width int16
}

// start readies the rules in place, since a policy keeps a pointer to them.
func (s *instant[S]) start(g *grid[S], seed random.Seed) {
	s.spectrum, s.trial = newSpectrum(g, seed), make([]leg, g.legsPerCall())
	if g.newPolicy != nil {
		s.policy = g.newPolicy(s.overview())
	}
}

// grow makes room for that many calls.
func (s *instant[S]) grow(calls int) {
	if more := calls - len(s.calls); more > 0 {
		s.calls, s.legs = append(s.calls, make([]call, more)...), append(s.legs, make([]leg, more*len(s.trial))...)
	}
}

func (s *instant[S]) legsOf(call int) []leg { return s.legs[call*len(s.trial):][:len(s.trial)] }

// open tries to connect a request as the ith call, and may move the others for it.
func (s *instant[S]) open(i int, r request) outcome {
	result := s.openByRules(i, r)
	if s.Repack && (result == noCapacity || result == fragmented) && s.repack(i) {
		return connected
	}
	return result
}

// openByRules tries to connect a request as the ith call, by the point's own rules.
func (s *instant[S]) openByRules(i int, r request) outcome {
	if s.policy != nil {
		path, start := s.policy.place(r)
		return s.openAt(i, r, path, start)
	}
	if !s.find(i, r) {
		return s.cause(r)
	}
	s.hold(i)
	return connected
}

// openAt carries out a policy's decision. Segments after the first take first fit.
func (s *instant[S]) openAt(i int, r request, id int32, start int) outcome {
	s.calls[i] = call{request: r}
	switch start {
	case sim.Refuse:
		return refused
	case nowhere:
		return s.cause(r)
	}
	p := s.path(id, &s.scratch)
	width := s.width(p, r.size)
	s.calls[i] = call{r, id, int16(start), int16(width)}
	for _, segment := range p.segments[1:] {
		starts := s.startsAlong(segment.of(p.route), width)
		s.legsOf(i)[segment.first].start = int16(lowest(&starts))
	}
	s.hold(i)
	return connected
}

// find gives the ith call its place by the built-in rules, if there is one. It reserves nothing.
func (s *instant[S]) find(i int, r request) bool {
	c := &s.calls[i]
	*c = call{request: r}
	first, end, best := s.firstPath[r.pair], s.firstPath[r.pair+1], math.MinInt
	for id := first; id < end; id++ {
		p := s.path(id, &s.scratch)
		width := s.width(p, r.size)
		if width == 0 || s.Reserve > 0 && !s.hasIdle(p.fibres, s.needed(int(id-first), width)) {
			continue
		}
		var starts S
		if p.long || s.cores != nil {
			starts = s.startsAlong(p.segments[0].of(p.route), width)
		} else {
			a, b, x, y := &s.idle[p.head[0]], &s.idle[p.head[1]], &s.idle[p.head[2]], &s.idle[p.head[3]]
			for w := range len(starts) {
				starts[w] = (*a)[w] & (*b)[w] & (*x)[w] & (*y)[w]
			}
			keepStarts(&starts, width, s.widest)
		}
		start := s.assign(&starts, width, r.pair, p.route)
		if start == nowhere || p.cut && !s.assignLater(p, width, r.pair) {
			continue
		}
		if score := s.score(p, start, width); score > best {
			best = score
			c.path, c.start, c.width = id, int16(start), int16(width)
			if p.cut {
				copy(s.legsOf(i), s.trial)
			}
		}
		if s.PathChoice == InOrder {
			break
		}
	}
	return c.width > 0
}

// score ranks a path that has room, for the path choice. The highest wins.
func (s *instant[S]) score(p *path, start, width int) int {
	switch s.PathChoice {
	case LowestSlot:
		return -start
	case HighestSlot:
		return start + width
	case LeastLoaded:
		fewest := math.MaxInt
		for _, segment := range p.segments {
			idle := s.idleAlong(segment.of(p.route))
			fewest = min(fewest, count(&idle))
		}
		return fewest
	}
	return 0
}

// assignLater assigns the segments after the first, and reports whether all have room.
func (s *instant[S]) assignLater(p *path, width int, pair int32) bool {
	for _, segment := range p.segments[1:] {
		starts := s.startsAlong(segment.of(p.route), width)
		start := s.assign(&starts, width, pair, p.route)
		if start == nowhere {
			return false
		}
		s.trial[segment.first].start = int16(start)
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
		width := s.width(p, r.size)
		if width == 0 {
			continue
		}
		if s.hasIdle(p.fibres, s.needed(int(id-first), width)) {
			return fragmented
		}
		cause = noCapacity
	}
	return cause
}

// hold reserves the ith call's place.
func (s *instant[S]) hold(i int) { s.flip(i, 1) }

// release ends the ith call.
func (s *instant[S]) release(i int) {
	s.flip(i, -1)
	s.calls[i].width = 0
}

// flip reserves the ith call's slots for a change of 1, and frees them for -1.
func (s *instant[S]) flip(i, change int) {
	c := &s.calls[i]
	p := s.path(c.path, &s.scratch)
	s.byPath[c.path].heldTime -= s.time * float64(change*int(c.width))
	if p.long || p.cut || s.booked {
		s.flipEach(p, i, change)
		return
	}
	// A repeated fibre is read each time before it is written, and so flips once.
	under, upTo := &s.below[c.start], &s.below[c.start+c.width]
	a, b, x, y := &s.idle[p.head[0]], &s.idle[p.head[1]], &s.idle[p.head[2]], &s.idle[p.head[3]]
	for w := range len(*a) {
		run := (*under)[w] ^ (*upTo)[w]
		(*a)[w], (*b)[w], (*x)[w], (*y)[w] = (*a)[w]^run, (*b)[w]^run, (*x)[w]^run, (*y)[w]^run
	}
}

func (s *instant[S]) flipEach(p *path, i, change int) {
	start, width, legs := s.calls[i].start, int(s.calls[i].width), s.legsOf(i)
	if width == 0 {
		return
	}
	for _, segment := range p.segments {
		if segment.first > 0 {
			start = legs[segment.first].start
		}
		run := s.run(int(start), width)
		for hop := segment.first; hop < segment.end; hop++ {
			toggle(&s.idle[p.fibres[hop]], &run)
			if !s.booked {
				continue
			}
			l := &leg{}
			if s.cores != nil {
				l = &legs[hop]
			}
			l.start = start
			s.book(p.fibres[hop], l, width, change)
		}
	}
}

// fate is what a request does after it has tried its paths.
type fate uint8

const (
	holds fate = iota
	backsOff
	leaves
)

// settle counts the outcome of the ith call's try.
func (s *instant[S]) settle(i int, a *attempt, result outcome) fate {
	switch {
	case result == connected:
		c := &s.calls[i]
		s.carry(c.path, s.path(c.path, &s.scratch).widths+c.size, 1)
		s.setup += a.waited
		return holds
	case s.retry(a, result):
		return backsOff
	}
	return leaves
}

// copyCall appends the ith call to those of a copy.
func (s *instant[S]) copyCall(i int, to *instant[S]) {
	to.calls = append(to.calls, s.calls[i])
	if len(s.trial) > 0 {
		to.legs = append(to.legs, s.legsOf(i)...)
	}
}

// beginCopy gives a copy the spectrum, and no calls yet.
func (s *instant[S]) beginCopy(to *instant[S]) {
	s.copyTo(&to.spectrum)
	to.calls, to.legs = to.calls[:0], to.legs[:0]
	if to.trial == nil {
		to.trial = s.trial // only for its length
	}
}
