package network

import (
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
)

// narrow is [instant] for a simple network with short routes. It takes the same
// steps from the same random numbers, but with no loop over hops, whose end the
// processor cannot predict.
type narrow struct {
	fibres
	routes []shortRoute
	calls  []narrowCall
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

func (s *narrow) Step(words []uint64) (arrivals int) {
	idle, calls, time := s.idle, s.calls, s.time
	for _, word := range words {
		rate := s.Erlangs + float64(len(calls))
		time += s.HoldingMean / rate
		if random.Unit(word)*rate >= s.Erlangs {
			i, _ := random.Pick(random.Again(word), len(calls))
			ending := calls[i]
			calls[i] = calls[len(calls)-1]
			calls = calls[:len(calls)-1]
			r := &s.routes[ending.pair]
			idle[r[0]] |= ending.wavelength
			idle[r[1]] |= ending.wavelength
			idle[r[2]] |= ending.wavelength
			idle[r[3]] |= ending.wavelength
			s.heldTime[ending.pair] += time * float64(sim.Flag(ending.wavelength != 0))
			continue
		}
		arrivals++
		pair := s.pairs.Draw(random.Again(word))
		r := &s.routes[pair]
		wavelength := s.assignBit(idle[r[0]] & idle[r[1]] & idle[r[2]] & idle[r[3]])
		idle[r[0]] &^= wavelength
		idle[r[1]] &^= wavelength
		idle[r[2]] &^= wavelength
		idle[r[3]] &^= wavelength
		admitted := sim.Flag(wavelength != 0)
		s.heldTime[pair] -= time * float64(admitted)
		s.ended[pair][admitted*connected]++
		calls = append(calls, narrowCall{pair, wavelength})
	}
	s.calls, s.time = calls, time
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
