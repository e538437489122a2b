package network

import (
	"math"
	"slices"
)

// race is the threat to a chosen wavelength on a segment's last fibre but one,
// between the passing of PROBE and the return of RESV. The rivals are the
// routes on that fibre that do not go on over the segment's last.
type race struct {
	// The rate at which rivals seize the wavelength: just after PROBE, and once
	// the fibres have forgotten what PROBE saw, which they do at rate forget.
	fresh, stale, forget float64
	// How long a rival keeps it: for the fixed time of its signalling, and in all.
	fixed, hold float64
}

// races gives every segment's race.
//
// A rival that came over the same fibres chooses from the same short list, so it
// collides more often than one that shares a single fibre. A segment's race is
// therefore its tail's, corrected for the rivals that share the first fibre too.
func (m *refined) races(old flows) []race {
	races := make([]race, len(m.segments))
	for _, id := range m.shortest {
		s, r := m.segments[id], &races[id]
		if s.hops == 1 {
			continue
		}
		rivals := max(0, old.onLast[s.parent]-old.onPrevious[id])
		if s.hops == 2 {
			*r = m.turnRace(s.turn, old)
		} else {
			tail := m.tails[id]
			*r = races[tail]
			r.fresh -= rivals * m.probes[tail].collision
			r.stale -= ratio(rivals, m.probes[m.segments[tail].parent].listed, 0)
		}
		r.fresh += rivals * m.probes[id].collision
		r.stale += ratio(rivals, m.probes[s.parent].listed, 0)
	}
	return races
}

// turnRace gives the times of the race on a turn's first fibre.
func (m *refined) turnRace(turn int32, old flows) race {
	f := m.turns[turn].from
	rivals := old.fibres.rate[f] - old.turns.rate[turn]
	if rivals <= 1e-12*old.fibres.rate[f] { // none, but for rounding
		return race{}
	}
	fixed := max(0, old.fibres.signalling[f]-old.turns.signalling[turn]) / rivals
	return race{
		forget: float64(m.Wavelengths) / mean(m.idle.at(f)) / old.fibres.hold(f),
		fixed:  fixed,
		hold:   fixed + max(0, old.fibres.data[f]-old.turns.data[turn])/rivals,
	}
}

// lost is the probability that a rival holds the wavelength after the window.
func (r race) lost(window float64) float64 {
	age := r.forget * window
	if window == 0 || age == 0 {
		return 0
	}
	rate := max(0, r.stale-(r.fresh-r.stale)*math.Expm1(-age)/age) // mean over the window
	// No rival lets go within its fixed time. After that the probability bends
	// towards its stationary value, exactly so for exponential holds.
	early := -math.Expm1(-rate * min(window, r.fixed))
	gap := rate*r.hold/(1+rate*r.hold) - early
	if window <= r.fixed || gap <= 0 {
		return early
	}
	return early - gap*math.Expm1(-rate*(1-early)*(window-r.fixed)/gap)
}

// reserved is the rate at which the routes that begin with a segment reserve its
// last fibre.
type reserved struct {
	endsHere, goesOn float64
	windows          float64 // goesOn times the mean time since PROBE passed
}

// reserve follows every pair's RESV back to its source. It records the pairs'
// blocking, and everything in updated but the rates by state.
func (m *refined) reserve(attempts []float64, updated flows, races []race) []reserved {
	bySegment := make([]reserved, len(m.segments))
	for pair, last := range m.whole {
		offered, alive := attempts[pair], m.probes[last].passed
		b := Blocking{Forward: m.probes[last].blocked}
		bySegment[last].endsHere += offered * alive
		for id := last; ; id = m.segments[id].parent {
			s := m.segments[id]
			updated.onLast[id] += offered * alive
			updated.fibres.add(s.fibre, offered*alive, m.trips[id])
			if s.parent == none {
				break
			}
			window := m.trips[last] - m.trips[s.parent]
			lost := races[id].lost(window)
			b.Backward += alive * lost
			alive *= 1 - lost
			updated.onPrevious[id] += offered * alive
			updated.turns.add(s.turn, offered*alive, m.trips[s.parent])
			bySegment[s.parent].goesOn += offered * alive
			bySegment[s.parent].windows += offered * alive * window
		}
		for id := last; id != none; id = m.segments[id].parent {
			s := m.segments[id]
			updated.fibres.data[s.fibre] += offered * alive
			if s.turn != none {
				updated.turns.data[s.turn] += offered * alive
			}
		}
		m.result.Pairs[pair] = b
	}
	// From the routes that begin with a segment to all that contain it.
	for _, id := range slices.Backward(m.shortest) {
		if tail := m.tails[id]; tail != none {
			updated.onLast[tail] += updated.onLast[id]
			updated.onPrevious[tail] += updated.onPrevious[id]
		}
	}
	return bySegment
}

// add counts reservations that signalling holds for a round trip.
func (u usage) add(i int32, rate, trip float64) {
	u.rate[i] += rate
	u.signalling[i] += rate * trip
}
