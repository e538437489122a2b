package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// scripted is [signalling] for a simple network with equal delays. It takes the
// same steps from the same random numbers, at half the cost, by avoiding branches.
//
// Time goes in rounds of one link delay. Nothing that happens in a round causes
// another event in it, so its events are gathered and sorted beforehand. A message
// that goes onward keeps its phase, and so its order, in the next round.
type scripted struct {
	fibres
	traffic
	*scripts
	delay float64

	// due holds this round's messages, of which the first done have arrived. Those
	// go on into onward, or else into stopped.
	due, onward, stopped, gathered []event
	done                           int

	// Calls wait in the calendar for more than a round. Times count from the round's start.
	calendar                     *calendar.Open
	flights                      []flight // by slot
	clock, nextArrival, lastDone float64
}

// flight is a call's message.
type flight struct {
	wavelengths uint64
	// rest is the time from the end of the set-up to the first release, or 0 if none is to come.
	rest       float64
	step, pair int32
}

// event is a phase, as a fraction of the round in 39 bits, followed by a slot.
type event uint64

const (
	slotBits  = 24
	phases    = 1 << (63 - slotBits)
	endOfList = ^event(0)
)

func (e event) slot() int      { return int(e % (1 << slotBits)) }
func (e event) phase() float64 { return float64(int64(e>>slotBits)) / phases }

func (s *scripted) event(time float64, slot int) event {
	return event(int64(time/s.delay*phases))<<slotBits | event(slot)
}

func newScripted(c *Config, pairs random.Alias, scripts *scripts, seed random.Seed) *scripted {
	s := &scripted{
		fibres: newFibres(c, pairs, seed), traffic: newTraffic(c, seed), scripts: scripts, delay: c.Delays[0],
		calendar: calendar.NewOpen(calendar.NoUsualDelay),
	}
	s.nextArrival = s.gaps.Next()
	return s
}

func (s *scripted) Advance(arrivals int) {
	for arrivals > 0 {
		if s.done == len(s.due) {
			s.nextRound()
		}
		arrivals = s.deliver(arrivals)
	}
}

// deliver handles the round's messages until enough requests have ended, and returns how many are left.
func (s *scripted) deliver(arrivals int) int {
	onward, stopped := s.onward[:len(s.due)], s.stopped[:len(s.due)]
	sent, i, start := len(s.onward), s.done, s.time-s.lastDone
	for ; i < len(s.due) && arrivals > 0; i++ {
		e := s.due[i]
		// It is written to both lists, and counted in one.
		onward[sent], stopped[i-sent] = e, e
		f := &s.flights[e.slot()]
		st := &s.steps[f.step]
		idle := &s.idle[st.fibre]
		found := *idle & f.wavelengths
		if st.chooses {
			found = s.assignBit(found)
		}
		if found|^st.takes == 0 {
			s.refuse(f, st)
			arrivals--
			continue
		}
		f.wavelengths = found | f.wavelengths&st.gives
		f.step++
		*idle ^= f.wavelengths & (st.takes | st.gives)
		s.busyTime[st.fibre] += (start + e.phase()*s.delay) * st.sign
		s.ended[f.pair][connected] += int(st.connects)
		s.setup += st.setup
		sent, arrivals = sent+int(st.onward), arrivals-int(st.connects)
	}
	if i > s.done {
		s.done, s.lastDone = i, s.due[i-1].phase()*s.delay
	}
	s.onward, s.stopped, s.time = onward[:sent], stopped[:i-sent], start+s.lastDone
	return arrivals
}

// refuse ends a request. What it has reserved is released from the next hop on,
// once the refusal has been to the source.
func (s *scripted) refuse(f *flight, st *step) {
	backward := engine.Flag(!st.chooses)
	s.ended[f.pair][forwardBlocked+backward]++
	f.step += 2*st.hop + 2
	f.rest = float64(backward) * float64(2*st.hop+3) * s.delay
}

// park sends the calls that have stopped to the calendar, or ends them.
func (s *scripted) park() {
	// Sorting them first takes no branch; telling them apart as they come would.
	resting := 0
	for i, e := range s.stopped {
		s.stopped[i], s.stopped[resting] = s.stopped[resting], e
		resting += engine.Flag(s.flights[e.slot()].rest > 0)
	}
	for _, e := range s.stopped[:resting] {
		f := &s.flights[e.slot()]
		s.calendar.Schedule(e.slot(), e.phase()*s.delay+f.rest-s.clock)
		f.rest = 0
	}
	for _, e := range s.stopped[resting:] {
		s.calendar.Return(e.slot())
	}
}

func (s *scripted) nextRound() {
	s.park()
	shift := s.delay
	if len(s.onward) == 0 { // skip to the next event
		shift = min(s.nextArrival, s.clock+s.calendar.Wait())
	}
	s.clock, s.nextArrival, s.lastDone = s.clock-shift, s.nextArrival-shift, s.lastDone-shift

	gathered := s.gathered[:0]
	for ; s.nextArrival < s.delay; s.nextArrival += s.gaps.Next() {
		slot, pair := s.calendar.Take(), s.pairs.Draw(s.sources.Uint64())
		for slot >= len(s.flights) {
			s.flights = append(s.flights, flight{})
		}
		s.flights[slot] = flight{s.all[0], 2*s.delay + s.lengths.Next(), s.first[pair], int32(pair)}
		gathered = append(gathered, s.event(s.nextArrival, slot))
	}
	requests := len(gathered)
	gathered = append(gathered, endOfList)
	for s.clock+s.calendar.Wait() < s.delay {
		slot, gap := s.calendar.Next()
		s.clock += gap
		gathered = append(gathered, s.event(max(s.clock, 0), slot))
	}
	gathered = append(gathered, endOfList)
	s.gathered = gathered

	sent := len(s.onward)
	lists := append(merge(append(s.onward, endOfList), s.gathered, requests), endOfList)
	s.due, s.done = merge(s.due[:0], lists, sent), 0
	s.onward, s.stopped = lists[:0], slices.Grow(s.stopped[:0], len(s.due))
}

// merge appends two sorted lists as one. They lie in a row, each followed by
// endOfList, and the first has the given length.
func merge(merged, lists []event, firstLength int) []event {
	start := len(merged)
	merged = slices.Grow(merged, len(lists))[:start+len(lists)-2]
	for k, i, j := start, 0, firstLength+1; k < len(merged); k++ {
		second := engine.Flag(lists[j] < lists[i])
		merged[k] = min(lists[i], lists[j])
		i, j = i+1-second, j+second
	}
	return merged
}
