package lanes

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// This file defines a step, and takes the last few of a lane. It rounds as the vector kernels do:
// each product is converted, which keeps a compiler from fusing it with a sum.

// occupancy is a lane's state.
type occupancy struct{ short, bursts, circuits float64 }

// The moves, in the order in which their rates are laid end to end for a point to drop on.
const (
	circuitEnd = iota
	circuitArrival
	burstArrival
	burstEnd
	thaw
	moves
)

// rates gives where the rate of each move ends.
func (s *state) rates(o occupancy) [moves]float64 {
	idle := s.sources - o.short - o.circuits
	requests := o.circuits + float64(idle*s.request)
	return [moves]float64{o.circuits, o.circuits + float64(idle*s.circuitRequest), requests, requests + float64(o.bursts*s.burstEnd), requests + float64(o.short*s.burstEnd)}
}

// point scales 52 random bits to the total rate.
func point(bits uint64, total float64) float64 {
	return float64(float64(int64(bits)) * 0x1p-52 * total)
}

func (s *state) room(o occupancy) float64 {
	return float64(engine.Flag(o.bursts+o.circuits < s.servers))
}

func (s *state) after(o occupancy, move int) occupancy {
	switch move {
	case circuitEnd:
		o.circuits--
	case circuitArrival:
		o.circuits += s.room(o)
	case burstArrival:
		o.short, o.bursts = o.short+1, o.bursts+s.room(o)
	case burstEnd:
		o.short, o.bursts = o.short-1, o.bursts-1
	default:
		o.short--
	}
	return o
}

// stays gives what a visit adds to the time, the time full and the carried work.
func (s *state) stays(o occupancy, total float64) [3]float64 {
	stay := 1 / total
	return [3]float64{stay, stay - float64(stay*s.room(o)), float64(stay * (o.bursts + o.circuits))}
}

// generator is xoshiro256+.
type generator struct{ a, b, c, d uint64 }

func (g generator) next() (after generator, bits uint64) {
	c, d := g.c^g.a, g.d^g.b
	return generator{g.a ^ d, g.b ^ c, c ^ g.b<<17, d<<45 | d>>19}, (g.a + g.d) >> 12
}

func (s *state) load(lane int) (generator, occupancy) {
	g := &s.generator
	return generator{g[0][lane], g[1][lane], g[2][lane], g[3][lane]}, occupancy{s.short[lane], s.bursts[lane], s.circuits[lane]}
}

func (s *state) store(lane int, g generator, o occupancy) {
	s.generator[0][lane], s.generator[1][lane], s.generator[2][lane], s.generator[3][lane] = g.a, g.b, g.c, g.d
	s.short[lane], s.bursts[lane], s.circuits[lane] = o.short, o.bursts, o.circuits
}

func (s *state) stepAlone(lane, steps int) {
	g, o := s.load(lane)
	for range steps {
		var bits uint64
		g, bits = g.next()
		rates, move := s.rates(o), 0
		for _, end := range rates[:thaw] {
			move += engine.Flag(point(bits, rates[thaw]) >= end)
		}
		stays := s.stays(o, rates[thaw])
		s.time[lane], s.timeFull[lane], s.carried[lane] = s.time[lane]+stays[0], s.timeFull[lane]+stays[1], s.carried[lane]+stays[2]
		switch move {
		case circuitArrival:
			s.circuitsSeen[lane], s.circuitsServed[lane] = s.circuitsSeen[lane]+1, s.circuitsServed[lane]+s.room(o)
		case burstArrival:
			s.burstsSeen[lane], s.burstsServed[lane] = s.burstsSeen[lane]+1, s.burstsServed[lane]+s.room(o)
		}
		o = s.after(o, move)
	}
	s.store(lane, g, o)
}
