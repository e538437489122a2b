package network

import "github.com/lambdaloss/lambdaloss/sim/internal/random"

// signalling is the rules of connections that are set up by PROBE and RESV, and down
// by RELEASE. A flight has one message under way at a time. All kinds of message take
// the same few operations, since the processor could not predict which is next.
//
// The rules are handed the messages that are due, and sort them by what follows. Their drivers keep
// the times: [rounds] in a plain run, [timedSignals] for splitting, and [tracedSignals] for a trace.
type signalling[S set] struct {
	spectrum[S]
	traffic
	itineraries
	flights []flight[S] // numbered by whoever drives the rules
	// origin is the time from which the phases of messages count.
	origin float64
	// delivered has the messages by their sequel, and again the requests that
	// have failed on a path and go on. The driver empties both.
	delivered [sequels][]message
	again     []resumed
	// placement is nil under the built-in rules.
	placement *placement
	// detailed says that a message needs more than the slots that PROBE found idle everywhere.
	detailed bool
}

// sequel is what follows the delivery of a message.
type sequel uint8

const (
	travels  sequel = iota // over one link, to its next step
	connects               // its request is carried, and RELEASE follows the data
	undoes                 // RESV has failed, and RELEASE frees what it had reserved
	ends
	sequels
)

// message is a phase, as a fraction of a round, followed by the number of a flight.
type message uint64

const (
	flightBits = 24 // for more flights than Config.Check allows
	phases     = 1 << (63 - flightBits)
)

func (e message) flight() int { return int(e % (1 << flightBits)) }

func (s *itineraries) timeOf(e message) float64 { return float64(int64(e>>flightBits)) * s.tick }

func newMessage(phase int64, flight int) message { return message(phase)<<flightBits | message(flight) }

// flight is one try of one path.
type flight[S set] struct {
	// slots is what PROBE has found idle, and later what is reserved.
	slots        S
	step         *step
	fibres       []int32
	start, width int16
	path         int32
	// pause is the time until RELEASE sets out, once the flight connects or undoes.
	pause float64
	attempt
	widthEntry int32
	route      *route
	*details[S]
}

// details is what a flight keeps by hop. Its memory serves the next flight of that number.
type details[S set] struct {
	seen    []sight[S]
	legs    []leg
	scratch path
}

// sight is what PROBE saw of a fibre.
type sight[S set] struct{ idle, room S }

type resumed struct {
	attempt
	path int32
	sent float64 // from the source, after the origin
}

// start readies the rules in place, since a policy keeps a pointer to them.
func (s *signalling[S]) start(g *grid[S], itineraries *itineraries, seed random.Seed) {
	s.spectrum, s.traffic, s.itineraries = newSpectrum(g, seed), newTraffic(g.mesh, seed), *itineraries
	s.detailed = g.flexible || g.converter != nil || g.Reserve > 0 || g.Placement != nil
	if g.Placement != nil {
		s.placement = newPlacement(s.overview())
	}
}

// flight returns the ith, for the driver to give it an attempt and launch it.
func (s *signalling[S]) flight(i int) *flight[S] {
	for i >= len(s.flights) {
		s.flights = append(s.flights, flight[S]{details: &details[S]{}})
	}
	return &s.flights[i]
}

// launch makes a flight a PROBE that leaves the source of a path.
func (s *signalling[S]) launch(f *flight[S], id int32) {
	var p *path
	if s.paths != nil { // which spares a look at the details
		p = &s.paths[id]
	} else {
		p = s.look(id, &f.scratch)
	}
	f.slots, f.step, f.fibres = s.below[s.band], s.first[len(p.fibres)], p.fibres
	f.path, f.route, f.widthEntry = id, p.route, p.widths+f.size
	f.width = s.widths[f.widthEntry]
	if (s.detailed || s.booked) && len(f.seen) < len(f.fibres) {
		f.seen, f.legs = make([]sight[S], len(f.fibres)), make([]leg, len(f.fibres))
	}
}

// resume launches the ith flight for a request that goes on, and returns the time of its first step.
func (s *signalling[S]) resume(i int, r *resumed) float64 {
	f := s.flight(i)
	f.attempt = r.attempt
	s.launch(f, r.path)
	return r.sent + s.travel(f)
}

// travel is the delay of the link that leads to a flight's next step.
func (s *signalling[S]) travel(f *flight[S]) float64 { return s.delays[f.fibres[f.step.over]] }

// deliver hands over messages in order of time, of which none may lead to
// another among them. It returns how many requests that settles.
func (s *signalling[S]) deliver(due []message) (settled int) {
	before, booked := len(s.delivered[connects]), s.booked
	for _, e := range due {
		f := &s.flights[e.flight()]
		if f.step.chooses || s.detailed {
			if result := s.decide(f); result != connected {
				settled += s.fail(e, result)
				continue
			}
		}
		st := f.step
		fibre := f.fibres[st.hop]
		idle := &s.idle[fibre]
		taken := f.slots[0] &^ (*idle)[0]
		for w := 1; w < len(f.slots); w++ {
			taken |= f.slots[w] &^ (*idle)[w]
		}
		if taken&st.takes != 0 {
			settled += s.fail(e, backwardBlocked)
			continue
		}
		f.slots[0], (*idle)[0] = st.apply(f.slots[0], (*idle)[0])
		for w := 1; w < len(f.slots); w++ {
			f.slots[w], (*idle)[w] = st.apply(f.slots[w], (*idle)[w])
		}
		s.busyTime[fibre] -= (s.origin + s.timeOf(e)) * float64(int(st.change)*int(f.width))
		f.step = st.next
		list := &s.delivered[st.then%sequels]
		*list = append(*list, e)
		if booked && st.change != 0 {
			f.legs[st.hop].start = f.start
			s.book(fibre, &f.legs[st.hop], int(f.width), int(st.change))
		}
	}
	for _, e := range s.delivered[connects][before:] {
		f := &s.flights[e.flight()]
		s.carry(f.path, f.widthEntry, 1)
		s.setup += f.waited
		f.pause = s.delays[f.fibres[0]] + f.length
	}
	s.time = s.origin + s.timeOf(due[len(due)-1])
	return settled + len(s.delivered[connects]) - before
}

// deliverNow delivers the ith flight's message by itself. It returns the time to the
// flight's next step, if it has one, and whether its request is settled.
func (s *signalling[S]) deliverNow(i int) (then sequel, rest float64, settled bool) {
	s.origin, s.again = s.time, s.again[:0]
	settled = s.deliver([]message{newMessage(0, i)}) > 0
	for len(s.delivered[then]) == 0 {
		then++
	}
	s.delivered[then] = s.delivered[then][:0]
	switch f := &s.flights[i]; then {
	case travels:
		rest = s.travel(f)
	case connects, undoes:
		rest = f.pause + s.travel(f)
	}
	return then, rest, settled
}
