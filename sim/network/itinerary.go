package network

import (
	"math"
	"slices"
)

// itineraries lists, for each length of route, what a request's messages do at each fibre that they reach.
type itineraries struct {
	first []*step // by hops
	// round is the shortest delay, and tick one of its phases. A link without any delay
	// gets a trace of one, so that nothing causes an event in its own round.
	round, tick float64
	delays      []float64 // one way, by fibre
	uneven      bool
}

// step is a message's arrival at the far end of one fibre. Stretches on which a
// message changes nothing, such as all of a P_NACK or R_NACK, have none.
type step struct {
	// A reservation takes the slots and a release gives them: each is all ones or zero.
	takes, gives uint64
	// undo is the first release after a reservation that fails, or nil if there is nothing to release.
	next, undo *step
	// The step is at the fibre of hop, and the message comes over that of over.
	hop, over int32
	// change is 1 for a reservation and -1 for a release.
	change int8
	// chooses marks the destination, where PROBE turns into RESV.
	chooses bool
	then    sequel
}

// apply gives one word of a flight's slots, and of what is idle on the fibre, after the step.
func (st *step) apply(slots, idle uint64) (uint64, uint64) {
	slots &= idle | st.gives
	return slots, idle ^ slots&(st.takes|st.gives)
}

func newItineraries(m *mesh) *itineraries {
	s := &itineraries{first: make([]*step, m.Routes.Longest+1)}
	trace := 0x1p-40 * largest(&m.Config, m.delay) // far below any effect, yet not lost in a sum with the longest
	for fibre := range m.Routes.Fibres {
		s.delays = append(s.delays, max(m.delay(fibre), trace))
	}
	s.round = slices.Min(s.delays)
	s.tick, s.uneven = s.round/phases, s.round != slices.Max(s.delays)
	for hops := 1; hops < len(s.first); hops++ {
		s.first[hops] = newItinerary(int32(hops))
	}
	return s
}

// newItinerary returns the first step on a route.
func newItinerary(hops int32) *step {
	last := hops - 1
	steps := make([]step, last+2*hops)
	probes, reservations, releases := steps[:last], steps[last:][:hops], steps[last+hops:]
	for hop := range hops {
		releases[hop] = step{gives: math.MaxUint64, change: -1, hop: hop, over: hop}
		reservations[last-hop] = step{takes: math.MaxUint64, change: 1, hop: hop, over: min(hop+1, last), chooses: hop == last}
		if hop < last {
			probes[hop] = step{hop: hop, over: hop}
			reservations[last-hop].undo = &releases[hop+1]
		}
	}
	for i := range steps[1:] {
		steps[i].next = &steps[i+1]
	}
	reservations[last].then, releases[last].then = connects, ends
	return &steps[0]
}

// along is the one-way delay of some fibres.
func (s *itineraries) along(fibres []int32) float64 {
	if !s.uneven {
		return s.round * float64(len(fibres))
	}
	total := 0.0
	for _, fibre := range fibres {
		total += s.delays[fibre]
	}
	return total
}
