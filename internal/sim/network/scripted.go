package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/sim/calendar"
)

// scripted is [signalling] for a simple network with equal delays. It takes the
// same steps from the same random numbers, but reads them from a script per pair,
// so that it need not branch on the kind of message or on the hop.
type scripted struct {
	*signalling
	*scripts
	flights []flight // by slot
}

// flight is a call's message: its place in the script, and its wavelengths as bits.
type flight struct {
	step, pair  int32
	wavelengths uint64
	length      float64
}

type scripts struct {
	first []int32 // by pair
	steps []step
}

// step is a message's arrival at one fibre.
type step struct {
	// A reservation takes the wavelength and a release gives it: each is all ones or zero.
	takes, gives int8
	// The destination chooses, the reservation on the first fibre connects, and all
	// steps but the last release go onward.
	chooses, connects bool
	onward            uint8
	fibre, hop, hops  int32
}

// newScripts returns nil where scripted does not apply.
func newScripts(c *Config) *scripts {
	const mostHops = 1 << 20
	if delay := c.Delays[0]; !c.simple() || delay == 0 || slices.Min(c.Delays) != slices.Max(c.Delays) || len(c.Routes.Pairs)*c.Routes.Longest > mostHops {
		return nil
	}
	s := &scripts{}
	for pair := range c.Routes.Pairs {
		s.first = append(s.first, int32(len(s.steps)))
		route := c.Routes.Append(nil, pair, 0)
		last := len(route) - 1
		add := func(hop int, st step) {
			st.fibre, st.hop, st.hops, st.onward = route[hop], int32(hop), int32(len(route)), 1
			s.steps = append(s.steps, st)
		}
		for hop := range last {
			add(hop, step{})
		}
		for hop := last; hop >= 0; hop-- {
			add(hop, step{takes: -1, chooses: hop == last, connects: hop == 0})
		}
		for hop := range route {
			add(hop, step{gives: -1})
		}
		s.steps[len(s.steps)-1].onward = 0
	}
	return s
}

func (s *scripted) Advance(arrivals int) {
	for delay := s.Delays[0]; arrivals > 0; {
		slot, gap := s.calendar.Next()
		s.time += gap
		if slot == calendar.Source {
			slot = s.launch()
		}
		f := &s.flights[slot]
		st := &s.steps[f.step]
		idle := &s.idle[st.fibre]
		found := *idle & f.wavelengths
		if st.chooses {
			found = s.assignBit(found)
		}
		takes, gives := uint64(st.takes), uint64(st.gives)
		if found|^takes == 0 {
			s.refuse(slot, st)
			arrivals--
			continue
		}
		f.wavelengths = found | f.wavelengths&gives
		*idle ^= f.wavelengths & (takes | gives)
		s.busyTime[st.fibre] += s.time * float64(st.takes-st.gives)
		f.step++
		if st.connects {
			s.ended[f.pair][connected]++
			s.setup += 2 * delay * float64(st.hops)
			s.calendar.Schedule(slot, 2*delay+f.length)
			arrivals--
		} else {
			s.calendar.Forward(slot, int(st.onward))
		}
	}
}

func (s *scripted) launch() (slot int) {
	slot = s.calendar.Take()
	for slot >= len(s.flights) {
		s.flights = append(s.flights, flight{})
	}
	r := s.nextRequest()
	s.flights[slot] = flight{s.first[r.pair], int32(r.pair), s.all[0], r.length}
	return slot
}

// refuse ends a request. What it has reserved is released from the next hop on,
// once the refusal has been to the source.
func (s *scripted) refuse(slot int, st *step) {
	f := &s.flights[slot]
	if st.chooses {
		s.ended[f.pair][forwardBlocked]++
		s.calendar.Return(slot)
		return
	}
	s.ended[f.pair][backwardBlocked]++
	f.step += 2*st.hop + 2
	s.calendar.Schedule(slot, float64(2*st.hop+3)*s.Delays[0])
}
