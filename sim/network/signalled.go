package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// signalled sets connections up by PROBE and RESV, and down by RELEASE. A flight
// has one message under way at a time. All kinds of message take the same few
// operations, since the processor could not predict which is next.
type signalled[S set] struct {
	spectrum[S]
	traffic
	*scripts
	rounds  rounds
	flights []flight[S] // by slot
	places  []place
	// again lists the requests that failed in this round and go on.
	again []resumed
	// detailed says that a decision needs more than the slots that PROBE found idle everywhere.
	detailed bool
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
	path int32
	*details[S]
}

// details is what a flight keeps by hop. It stays with the slot.
type details[S set] struct {
	seen    []S
	starts  []int16
	scratch path
	route   *route
}

type resumed struct {
	attempt
	path int32
	sent float64 // from the source
}

func newSignalled[S set](g *grid[S], scripts *scripts, seed random.Seed) *signalled[S] {
	s := &signalled[S]{
		spectrum: newSpectrum(g, seed), traffic: newTraffic(g.mesh, seed), scripts: scripts,
		rounds:   rounds{length: scripts.round, calendar: calendar.NewOpen(calendar.NoUsualDelay)},
		detailed: g.flexible || g.converter != nil || g.Reserve > 0 || g.Placement != nil,
	}
	s.rounds.nextArrival = s.gaps.Next()
	return s
}

// Advance counts a request when its outcome is known.
func (s *signalled[S]) Advance(arrivals int) {
	for arrivals > 0 {
		if s.rounds.done == len(s.rounds.due) {
			s.nextRound()
		}
		arrivals = s.deliver(arrivals, len(s.rounds.due))
	}
}

func (s *signalled[S]) nextRound() {
	r := &s.rounds
	s.park()
	// A pair's requests are as Poisson at the end of their first fibre as at its start, so they begin there.
	for r.turn(); r.nextArrival < r.length; r.nextArrival += s.gaps.Next() {
		a := attempt{request: s.draw(s.sources.Uint64()), length: s.length()}
		r.gathered = append(r.gathered, r.event(r.nextArrival, s.launch(&a, s.firstUsable(a.request))))
	}
	r.sort()
}

// launch makes a PROBE, and returns its slot.
func (s *signalled[S]) launch(a *attempt, id int32) (slot int) {
	slot = s.rounds.calendar.Take()
	s.launchIn(slot, a, id)
	return slot
}

func (s *signalled[S]) launchIn(slot int, a *attempt, id int32) {
	for slot >= len(s.flights) {
		s.flights = append(s.flights, flight[S]{details: &details[S]{}})
	}
	f := &s.flights[slot]
	p := s.path(id, &f.scratch)
	f.slots, f.fibres, f.step, f.width = s.below[s.band], p.fibres, s.first[len(p.fibres)], int16(s.width(p, a.size))
	f.attempt, f.path, f.route = *a, id, p.route
	if s.detailed && len(f.seen) < len(f.fibres) {
		f.seen, f.starts = make([]S, len(f.fibres)), make([]int16, len(f.fibres))
	}
}

// deliver handles the round's messages up to the end given, or until enough
// requests have ended, and returns how many are left.
func (s *signalled[S]) deliver(arrivals, end int) int {
	r := &s.rounds
	onward, stopped := r.onward[:len(r.due)], r.stopped[:len(r.due)]
	sent, i, start := len(r.onward), r.done, s.time-r.lastDone
	due, flights, steps, idles, busyTime := r.due[:end], s.flights, s.steps, s.idle, s.busyTime
	firstStopped, unusual := i-sent, s.spare != nil || s.uneven
	// A flight has one message in a round, so where each goes can be looked up beforehand, all at once.
	s.places = slices.Grow(s.places[:0], len(due))
	places := s.places[:len(due)]
	for k := i; k < len(due); k++ {
		f := &flights[due[k].slot()]
		places[k] = place{f.step, f.fibres[steps[f.step].hop]}
	}
	for ; i < len(due) && arrivals > 0; i++ {
		e := due[i]
		// It is written to both lists, and counted in one.
		onward[sent], stopped[i-sent] = e, e
		f := &flights[e.slot()]
		st, fibre := &steps[places[i].step], places[i].fibre
		idle := &idles[fibre]
		if s.detailed || st.chooses {
			if result := s.decide(f, st, idle); result != connected {
				arrivals -= s.fail(f, st, result, r.timeOf(e))
				continue
			}
		}
		taken := uint64(0)
		for w := range len(f.slots) {
			taken |= f.slots[w] &^ (*idle)[w]
		}
		if taken&st.takes != 0 {
			arrivals -= s.fail(f, st, backwardBlocked, r.timeOf(e))
			continue
		}
		for w := range len(f.slots) {
			f.slots[w] &= (*idle)[w] | st.gives
			(*idle)[w] ^= f.slots[w] & (st.takes | st.gives)
		}
		busyTime[fibre] -= (start + r.timeOf(e)) * float64(int(st.change)*int(f.width))
		f.step, f.rest = f.step+1, untimed
		goesOn := int(st.onward)
		if unusual {
			goesOn &= s.passUnusually(f, st)
		}
		sent, arrivals = sent+goesOn, arrivals-int(st.connects)
	}
	for _, e := range stopped[firstStopped : i-sent] {
		if f := &flights[e.slot()]; f.rest == untimed {
			st := &steps[f.step-1]
			s.connect(f.request, int(st.connects))
			s.setup += f.waited * float64(st.connects)
			f.rest = s.delays[f.fibres[st.over]]*float64(st.trips) + f.length*float64(st.connects)
		}
	}
	if i > r.done {
		r.done, r.lastDone = i, r.timeOf(r.due[i-1])
	}
	r.onward, r.stopped, s.time = onward[:sent], stopped[:i-sent], start+r.lastDone
	return arrivals
}

// untimed is the rest of a flight that has passed a fibre, until it is known to stop there.
const untimed = -1

// passUnusually counts slots one by one if need be, and returns 1 if the next link takes just one round.
func (s *signalled[S]) passUnusually(f *flight[S], st *step) int {
	if s.spare != nil && st.change != 0 {
		s.recount(f.fibres[st.hop], int(f.start), int(f.width), int(st.change))
	}
	return engine.Flag(s.delays[f.fibres[st.over]] == s.round)
}

// park sends the flights that have stopped to the calendar, or ends them.
func (s *signalled[S]) park() {
	r := &s.rounds
	// Sorting them first takes no branch; telling them apart as they come would.
	resting := 0
	for i, e := range r.stopped {
		r.stopped[i], r.stopped[resting] = r.stopped[resting], e
		resting += engine.Flag(s.flights[e.slot()].rest > 0)
	}
	for _, e := range r.stopped[:resting] {
		r.wake(e.slot(), r.timeOf(e)+s.flights[e.slot()].rest)
	}
	for _, e := range r.stopped[resting:] {
		r.calendar.Return(e.slot())
	}
	for i := range s.again {
		a := &s.again[i]
		slot := s.launch(&a.attempt, a.path)
		r.wake(slot, a.sent+s.delays[s.flights[slot].fibres[0]])
	}
	s.again = s.again[:0]
}
