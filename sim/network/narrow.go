package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// narrow is [instant] for a simple network with short routes. It takes the same
// steps from the same random numbers, but with no loop over hops and no branch
// between arrival and departure, which the processor could not predict.
type narrow struct {
	fibres
	routes []shortRoute
	calls  []narrowCall
	active int
	// heldTime is fibres.busyTime by pair, for what has come and gone since the last Drain.
	heldTime []float64
}

// shortRoute repeats its last fibre to fill the places left over.
type shortRoute [4]uint16

type narrowCall struct {
	pair       int
	wavelength uint64 // as a bit; none if blocked
}

// newShortRoutes returns nil where narrow does not apply.
func newShortRoutes(c *Config) []shortRoute {
	if !c.simple() || c.Routes.Longest > len(shortRoute{}) || c.Routes.Fibres > 1<<16 {
		return nil
	}
	table := make([]shortRoute, len(c.Routes.Pairs))
	var route []int32
	for pair := range table {
		route = c.Routes.Append(route[:0], pair, 0)
		for hop := range table[pair] {
			table[pair][hop] = uint16(route[min(hop, len(route)-1)])
		}
	}
	return table
}

func newNarrow(c *Config, pairs random.Alias, routes []shortRoute, seed random.Seed) *narrow {
	return &narrow{fibres: newFibres(c, pairs, seed), routes: routes, heldTime: make([]float64, len(routes))}
}

func (s *narrow) Step(words []uint64) int {
	// Entries past the active calls are scratch.
	if spare := s.active + len(words) + 1 - len(s.calls); spare > 0 {
		s.calls = append(s.calls, make([]narrowCall, spare)...)
	}
	active, time, drawn := s.active, s.time, engine.Flag(s.Assignment == Random)
	for _, word := range words {
		stay := 1 / (s.Erlangs + float64(active))
		time += s.HoldingMean * stay
		arrival := -engine.Flag(random.Unit(word)*(s.Erlangs+float64(active)) < s.Erlangs)
		// A new call is made up in any case, just past the list. A departure takes one from within it instead.
		s.calls[active] = narrowCall{pair: s.pairs.Draw(random.Again(word))}
		i, _ := random.Pick(random.Again(word), active)
		i += arrival & (active - i)
		call := &s.calls[i]
		r := &s.routes[call.pair]
		a, b, c, d := &s.idle[r[0]], &s.idle[r[1]], &s.idle[r[2]], &s.idle[r[3]]
		candidates := *a & *b & *c & *d & uint64(arrival)
		taken := candidates & -candidates
		if arrival&drawn != 0 {
			taken = s.randomBit(candidates)
		}
		change := taken | call.wavelength
		*a, *b, *c, *d = *a^change, *b^change, *c^change, *d^change
		admitted := engine.Flag(taken != 0)
		s.heldTime[call.pair] += time * float64(engine.Flag(call.wavelength != 0)-admitted)
		s.ended[call.pair][admitted*connected] -= arrival
		call.wavelength = taken
		*call = s.calls[active-1-arrival]
		active -= 2*arrival + 1
	}
	arrivals := (len(words) + active - s.active) / 2
	s.active, s.time = active, time
	return arrivals
}

func (s *narrow) Drain(tally []float64) {
	for pair, route := range s.routes {
		for hop, fibre := range route {
			if hop == 0 || fibre != route[hop-1] {
				s.busyTime[fibre] += s.heldTime[pair]
			}
		}
	}
	clear(s.heldTime)
	s.fibres.Drain(tally)
}
