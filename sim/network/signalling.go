package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// signalling is the rules of connections that are set up by PROBE and RESV, and down
// by RELEASE. A flight has one message under way at a time. All kinds of message take
// the same few operations, since the processor could not predict which is next.
//
// The rules are handed the messages that are due, and say how long each flight then
// rests. [rounds] keeps those times in a plain run, and [timedSignals] for splitting.
type signalling[S set] struct {
	spectrum[S]
	traffic
	*itineraries
	mail
	flights []flight[S] // numbered by whoever drives the rules
	places  []place
	// again lists the requests that have failed on a path and go on.
	again []resumed
	// placement is nil under the built-in rules.
	placement *placement
	// detailed says that a decision needs more than the slots that PROBE found idle everywhere.
	detailed bool
}

// mail is messages that can be delivered together, since none leads to another among them.
type mail struct {
	// due is in order of time, and the first done have been delivered. Those go
	// into onward if their next step is just one round later, and else into stopped.
	due, onward, stopped []message
	done                 int
	// lastDone is the time of the latest, from the start of its round.
	lastDone float64
}

// message is a phase, as a fraction of a round, followed by the number of a flight.
type message uint64

const (
	flightBits = 24 // for more flights than Config.Check allows
	phases     = 1 << (63 - flightBits)
)

func (e message) flight() int { return int(e % (1 << flightBits)) }

func (s *itineraries) timeOf(e message) float64 {
	return float64(int64(e>>flightBits)) / phases * s.round
}

func (s *itineraries) message(time float64, flight int) message {
	return message(int64(time/s.round*phases))<<flightBits | message(flight)
}

type place struct{ step, fibre int32 }

// flight is one try of one path.
type flight[S set] struct {
	// slots is what PROBE has found idle, and later what is reserved.
	slots        S
	fibres       []int32
	step         int32
	start, width int16
	// rest is the time from the message's stop to the next step, or 0 if none is to come.
	rest float64
	attempt
	path, widthEntry int32
	*details[S]
}

// details is what a flight keeps by hop. Its memory serves the next flight of that number.
type details[S set] struct {
	seen    []sight[S]
	legs    []leg
	scratch path
	route   *route
}

// sight is what PROBE saw of a fibre.
type sight[S set] struct{ idle, room S }

type resumed struct {
	attempt
	path int32
	sent float64 // from the source
}

// start readies the rules in place, since a policy keeps a pointer to them.
func (s *signalling[S]) start(g *grid[S], itineraries *itineraries, seed random.Seed) {
	s.spectrum, s.traffic, s.itineraries = newSpectrum(g, seed), newTraffic(g.mesh, seed), itineraries
	s.detailed = g.flexible || g.converter != nil || g.Reserve > 0 || g.Placement != nil
	if g.Placement != nil {
		s.placement = newPlacement(s.overview())
	}
}

// launch makes the ith flight a PROBE, and returns the time to the end of its first fibre.
func (s *signalling[S]) launch(i int, a *attempt, id int32) float64 {
	for i >= len(s.flights) {
		s.flights = append(s.flights, flight[S]{details: &details[S]{}})
	}
	f := &s.flights[i]
	p := s.path(id, &f.scratch)
	f.slots, f.fibres, f.step, f.width = s.below[s.band], p.fibres, s.first[len(p.fibres)], int16(s.width(p, a.size))
	f.attempt, f.path, f.widthEntry, f.route = *a, id, p.widths+a.size, p.route
	if (s.detailed || s.booked) && len(f.seen) < len(f.fibres) {
		f.seen, f.legs = make([]sight[S], len(f.fibres)), make([]leg, len(f.fibres))
	}
	return s.delays[f.fibres[0]]
}

// deliver hands over the messages that are due, or stops when enough requests are
// settled. It returns how many of those are left.
func (s *signalling[S]) deliver(arrivals int) int {
	onward, stopped := s.onward[:len(s.due)], s.stopped[:len(s.due)]
	sent, i, start := len(s.onward), s.done, s.time-s.lastDone
	due, flights, steps, idles, busyTime := s.due, s.flights, s.steps, s.idle, s.busyTime
	firstStopped, unusual := i-sent, s.booked || s.uneven
	// A flight has one message in a round, so where each goes can be looked up beforehand, all at once.
	s.places = slices.Grow(s.places[:0], len(due))
	places := s.places[:len(due)]
	for k := i; k < len(due); k++ {
		f := &flights[due[k].flight()]
		places[k] = place{f.step, f.fibres[steps[f.step].hop]}
	}
	for ; i < len(due) && arrivals > 0; i++ {
		e := due[i]
		// It is written to both lists, and counted in one.
		onward[sent], stopped[i-sent] = e, e
		f := &flights[e.flight()]
		st, fibre := &steps[places[i].step], places[i].fibre
		idle := &idles[fibre]
		if s.detailed || st.chooses {
			if result := s.decide(f, st, fibre); result != connected {
				arrivals -= s.fail(f, st, result, s.timeOf(e))
				continue
			}
		}
		taken := uint64(0)
		for w := range len(f.slots) {
			taken |= f.slots[w] &^ (*idle)[w]
		}
		if taken&st.takes != 0 {
			arrivals -= s.fail(f, st, backwardBlocked, s.timeOf(e))
			continue
		}
		for w := range len(f.slots) {
			f.slots[w] &= (*idle)[w] | st.gives
			(*idle)[w] ^= f.slots[w] & (st.takes | st.gives)
		}
		busyTime[fibre] -= (start + s.timeOf(e)) * float64(int(st.change)*int(f.width))
		f.step, f.rest = f.step+1, untimed
		goesOn := int(st.onward)
		if unusual {
			goesOn &= s.passUnusually(f, st)
		}
		sent, arrivals = sent+goesOn, arrivals-int(st.connects)
	}
	for _, e := range stopped[firstStopped : i-sent] {
		if f := &flights[e.flight()]; f.rest == untimed {
			st := &steps[f.step-1]
			s.carry(f.path, f.widthEntry, int(st.connects))
			s.setup += f.waited * float64(st.connects)
			f.rest = s.delays[f.fibres[st.over]]*float64(st.trips) + f.length*float64(st.connects)
		}
	}
	if i > s.done {
		s.done, s.lastDone = i, s.timeOf(due[i-1])
	}
	s.onward, s.stopped, s.time = onward[:sent], stopped[:i-sent], start+s.lastDone
	return arrivals
}

// untimed is the rest of a flight that has passed a fibre, until it is known to stop there.
const untimed = -1

// passUnusually books a change if need be, and returns 1 if the next link takes just one round.
func (s *signalling[S]) passUnusually(f *flight[S], st *step) int {
	if s.booked && st.change != 0 {
		l := &f.legs[st.hop]
		l.start = f.start
		s.book(f.fibres[st.hop], l, int(f.width), int(st.change))
	}
	return engine.Flag(s.delays[f.fibres[st.over]] == s.round)
}
