package network

import (
	"math"
	"slices"
)

// itineraries lists, for each length of route, what a request's messages do at each fibre that they reach.
type itineraries struct {
	first []int32 // by hops
	steps []step
	// round is the shortest delay. A link without any gets a trace of one, so that
	// nothing causes an event in its own round.
	round  float64
	delays []float64
	uneven bool
}

// step is a message's arrival at the far end of one fibre. Stretches on which a
// message changes nothing, such as all of a P_NACK or R_NACK, have none.
type step struct {
	// A reservation takes the slots and a release gives them: each is all ones or zero.
	takes, gives uint64
	// The message is at hop, and next travels the fibre at over, so many times.
	hop, over int32
	trips     uint8
	// change is 1 for a reservation and -1 for a release.
	change int8
	// The destination chooses, and the reservation on the first fibre connects. The
	// next step of all others, but for the last release, is one link onward.
	chooses          bool
	connects, onward uint8
}

func newItineraries(m *mesh) *itineraries {
	s := &itineraries{first: make([]int32, m.Routes.Longest+1)}
	trace := 0x1p-40 * slices.Max(m.delays) // far below any effect, yet not lost in a sum with the longest
	for _, delay := range m.delays {
		s.delays = append(s.delays, max(delay, trace))
	}
	s.round = slices.Min(s.delays)
	s.uneven = s.round != slices.Max(s.delays)
	for last := range int32(m.Routes.Longest) {
		s.first[last+1] = int32(len(s.steps))
		for hop := range last {
			s.steps = append(s.steps, step{hop: hop, over: hop + 1, trips: 1, onward: 1})
		}
		for hop := last; hop > 0; hop-- {
			s.steps = append(s.steps, step{takes: math.MaxUint64, change: 1, hop: hop, over: hop, trips: 1, onward: 1, chooses: hop == last})
		}
		s.steps = append(s.steps, step{takes: math.MaxUint64, change: 1, trips: 2, connects: 1, chooses: last == 0})
		for hop := range last {
			s.steps = append(s.steps, step{gives: math.MaxUint64, change: -1, hop: hop, over: hop + 1, trips: 1, onward: 1})
		}
		s.steps = append(s.steps, step{gives: math.MaxUint64, change: -1, hop: last})
	}
	return s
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
