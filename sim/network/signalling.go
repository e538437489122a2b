package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// signalling is the calendar engine. A call has one message under way at a time,
// which arrives at the downstream node of its hop. Stretches on which a message
// changes nothing, such as all of a P_NACK or R_NACK, are one delay.
type signalling struct {
	fibres
	calendar *calendar.Open
	calls    []*call // by slot
	traffic
	backoff *random.Periods
	settled int
}

// traffic is the streams that make the requests.
type traffic struct {
	sources       *random.Stream
	gaps, lengths *random.Periods
}

func newTraffic(c *Config, seed random.Seed) traffic {
	shortest, longest := c.HoldingMean+2*slices.Min(c.Delays), c.HoldingMean+slices.Max(c.Delays)*float64(c.Routes.Longest+1)
	return traffic{
		seed.Stream("pairs"), random.Exp.Periods(c.HoldingMean/c.Erlangs, seed.Stream("gaps")),
		c.holding().Periods(c.HoldingMean, seed.Stream("lengths")).Stagger(c.Erlangs*shortest/c.HoldingMean, longest),
	}
}

type message uint8

const (
	probe message = iota
	reserve
	release
)

type call struct {
	request
	lightpath
	message    message
	hop        int
	chosen     int
	candidates bitset.Set
}

// request is what a call keeps from one attempt to the next.
type request struct {
	pair, path, retries int
	length              float64 // drawn on arrival, so that every policy meets the same traffic
	waited              float64 // before this attempt
}

// over stands for the delay to the next message of a call that has none.
const over = -1

func newSignalling(c *Config, pairs random.Alias, seed random.Seed) *signalling {
	s := &signalling{
		fibres: newFibres(c, pairs, seed), traffic: newTraffic(c, seed), calendar: calendar.NewOpen(c.Delays[0]),
		backoff: random.Exp.Periods(c.RetryDelay, seed.Stream("retries")),
	}
	s.calendar.ScheduleSource(s.gaps.Next())
	return s
}

// Advance counts a request when its outcome is known.
func (s *signalling) Advance(arrivals int) {
	for end := s.settled + arrivals; s.settled < end; {
		slot, gap := s.calendar.Next()
		s.time += gap
		if slot == calendar.Source {
			// A pair's requests are as Poisson at the end of their first fibre as at
			// its start, so they begin there.
			var c *call
			slot, c = s.newCall()
			c.request = request{pair: s.pairs.Draw(s.sources.Uint64()), length: s.lengths.Next()}
			s.calendar.ScheduleSource(s.gaps.Next())
			s.sendProbe(c)
		}
		s.deliver(slot)
	}
}

// deliver handles a call's message and sends the next. One without delay is
// handled on the spot, and never meets the calendar.
func (s *signalling) deliver(slot int) {
	delay := 0.0
	for c := s.calls[slot]; delay == 0; {
		switch c.message {
		case probe:
			delay = s.onProbe(c)
		case reserve:
			delay = s.onReserve(c)
		case release:
			delay = s.onRelease(c)
		}
	}
	if delay == over {
		s.calendar.Return(slot)
	} else {
		s.calendar.Schedule(slot, delay)
	}
}

func (s *signalling) newCall() (slot int, c *call) {
	slot = s.calendar.Take()
	for slot >= len(s.calls) {
		s.calls = append(s.calls, &call{candidates: make(bitset.Set, s.words)})
	}
	return slot, s.calls[slot]
}

func (s *signalling) sendProbe(c *call) float64 {
	c.follow(s.Config, c.pair, c.path)
	c.message, c.hop = probe, 0
	copy(c.candidates, s.all)
	return s.Delays[c.route[0]]
}

func (s *signalling) onProbe(c *call) float64 {
	s.probe(c.candidates, c.route[c.hop])
	if c.hop+1 < len(c.route) {
		c.hop++
		return s.Delays[c.route[c.hop]]
	}
	if c.chosen = s.assign(c.candidates, c.pair, len(c.route)); c.chosen < 0 {
		return s.fail(c, forwardBlocked, s.delay(c.route))
	}
	c.message = reserve
	return s.onReserve(c)
}

func (s *signalling) onReserve(c *call) float64 {
	fibre := c.route[c.hop]
	wavelength := s.obtainable(fibre, c.chosen)
	if wavelength < 0 {
		toSource := s.delay(c.route[:c.hop+1])
		// The release has a call of its own, as the request may go on meanwhile.
		slot, undo := s.newCall()
		undo.follow(s.Config, c.pair, c.path)
		copy(undo.held, c.held[:len(c.route)])
		undo.message, undo.hop = release, c.hop+1
		s.calendar.Schedule(slot, 2*toSource+s.Delays[undo.route[undo.hop]])
		return s.fail(c, backwardBlocked, toSource)
	}
	s.reserve(fibre, wavelength)
	c.held[c.hop] = int16(wavelength)
	if c.hop > 0 {
		c.hop--
		return s.Delays[fibre]
	}
	s.settle(c, connected)
	s.setup += c.waited + 2*s.delay(c.route)
	c.message = release
	return 2*s.Delays[fibre] + c.length
}

func (s *signalling) onRelease(c *call) float64 {
	s.release(c.route[c.hop], int(c.held[c.hop]))
	if c.hop++; c.hop < len(c.route) {
		return s.Delays[c.route[c.hop]]
	}
	return over
}

// fail goes on with the next path, or a retry, once the refusal has reached the source.
func (s *signalling) fail(c *call, cause int, toSource float64) float64 {
	pause := 0.0
	if c.path++; c.path == s.Routes.Paths(c.pair) {
		if c.retries == s.Retries {
			s.settle(c, cause)
			return over
		}
		c.path, c.retries, pause = 0, c.retries+1, s.backoff.Next()
	}
	c.waited += 2*s.delay(c.route) + pause
	return toSource + pause + s.sendProbe(c)
}

func (s *signalling) settle(c *call, outcome int) {
	s.ended[c.pair][outcome]++
	s.settled++
}

func (s *signalling) delay(route []int32) float64 {
	total := 0.0
	for _, fibre := range route {
		total += s.Delays[fibre]
	}
	return total
}
