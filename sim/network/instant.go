package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// instant is the jump engine, for set-up without delay. A blocked request stays
// in the list of calls, holding nothing, so that every policy meets the same traffic.
type instant struct {
	fibres
	calls      []lightpath // the first active are under way
	active     int
	candidates bitset.Set
}

func newInstant(c *Config, pairs random.Alias, seed random.Seed) *instant {
	return &instant{fibres: newFibres(c, pairs, seed), candidates: bitset.Full(c.Wavelengths)}
}

func (s *instant) Step(words []uint64) (arrivals int) {
	for _, word := range words {
		rate := s.Erlangs + float64(s.active)
		s.time += s.HoldingMean / rate
		if random.Unit(word)*rate < s.Erlangs {
			arrivals++
			s.connect(s.pairs.Draw(random.Again(word)))
			continue
		}
		i, _ := random.Pick(random.Again(word), s.active)
		s.active--
		s.calls[i], s.calls[s.active] = s.calls[s.active], s.calls[i]
		ending := &s.calls[s.active]
		for hop, fibre := range ending.route {
			s.release(fibre, int(ending.held[hop]))
		}
	}
	return arrivals
}

func (s *instant) connect(pair int) {
	if s.active == len(s.calls) {
		s.calls = append(s.calls, lightpath{})
	}
	l := &s.calls[s.active]
	s.active++
	for path := range s.Routes.Paths(pair) {
		l.follow(s.Config, pair, path)
		copy(s.candidates, s.all)
		for _, fibre := range l.route {
			s.probe(s.candidates, fibre)
		}
		if chosen := s.assign(s.candidates, pair, len(l.route)); chosen >= 0 {
			for hop, fibre := range l.route {
				wavelength := s.obtainable(fibre, chosen)
				s.reserve(fibre, wavelength)
				l.held[hop] = int16(wavelength)
			}
			s.ended[pair][connected]++
			return
		}
	}
	l.route = l.route[:0]
	s.ended[pair][forwardBlocked]++
}
