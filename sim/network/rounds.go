package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// rounds drives signalling in a plain run, at a fraction of the cost of a timer for each message.
//
// Time goes in rounds of the shortest link delay. Nothing that happens in a round
// causes another event in it, so its messages are gathered and sorted beforehand. A
// message that goes onward over such a link keeps its phase, and so its order, in
// the next round. Longer waits go through a calendar.
type rounds[S set] struct {
	signalling[S]
	gathered []message
	calendar *calendar.Open
	// Times count from the round's start.
	clock, nextArrival float64
}

const endOfList = ^message(0)

func newRounds[S set](g *grid[S], itineraries *itineraries, seed random.Seed) *rounds[S] {
	r := &rounds[S]{calendar: calendar.NewOpen(calendar.NoUsualDelay)}
	r.start(g, itineraries, seed)
	r.nextArrival = r.periods[gap].Next()
	return r
}

// Advance counts a request when its outcome is known.
func (r *rounds[S]) Advance(arrivals int) {
	for arrivals > 0 {
		if r.done == len(r.due) {
			r.park()
			r.turn()
			r.sort()
		}
		arrivals = r.deliver(arrivals)
	}
}

// park sends the flights that have stopped to the calendar, or ends them.
func (r *rounds[S]) park() {
	// Sorting them first takes no branch; telling them apart as they come would.
	resting := 0
	for i, e := range r.stopped {
		r.stopped[i], r.stopped[resting] = r.stopped[resting], e
		resting += engine.Flag(r.flights[e.flight()].rest > 0)
	}
	for _, e := range r.stopped[:resting] {
		r.wake(e.flight(), r.timeOf(e)+r.flights[e.flight()].rest)
	}
	for _, e := range r.stopped[resting:] {
		r.calendar.Return(e.flight())
	}
	for i := range r.again {
		a, flight := &r.again[i], r.calendar.Take()
		r.wake(flight, a.sent+r.launch(flight, &a.attempt, a.path))
	}
	r.stopped, r.again = r.stopped[:0], r.again[:0]
}

// wake gives a flight a message in a later round.
func (r *rounds[S]) wake(flight int, time float64) { r.calendar.Schedule(flight, max(time-r.clock, 0)) }

// turn starts the next round that has a message, and gathers its new requests.
func (r *rounds[S]) turn() {
	shift := r.round
	if len(r.onward) == 0 {
		shift = min(r.nextArrival, r.clock+r.calendar.Wait())
	}
	r.clock, r.nextArrival, r.lastDone = r.clock-shift, r.nextArrival-shift, r.lastDone-shift
	// A pair's requests are as Poisson at the end of their first fibre as at its start, so they begin there.
	for r.gathered = r.gathered[:0]; r.nextArrival < r.round; r.nextArrival += r.periods[gap].Next() {
		a, flight := attempt{request: r.draw(r.sources.Uint64()), length: r.periods[holding].Draw()}, r.calendar.Take()
		r.launch(flight, &a, r.firstUsable(a.request))
		r.gathered = append(r.gathered, r.message(r.nextArrival, flight))
	}
}

// sort joins the new requests, what the calendar has for this round, and the messages sent onward.
func (r *rounds[S]) sort() {
	gathered, requests := r.gathered, len(r.gathered)
	gathered = append(gathered, endOfList)
	for r.clock+r.calendar.Wait() < r.round {
		flight, passed := r.calendar.Next()
		r.clock += passed
		gathered = append(gathered, r.message(max(r.clock, 0), flight))
	}
	r.gathered = append(gathered, endOfList)

	sent := len(r.onward)
	lists := append(merge(append(r.onward, endOfList), r.gathered, requests), endOfList)
	r.due, r.done = merge(r.due[:0], lists, sent), 0
	r.onward, r.stopped = lists[:0], slices.Grow(r.stopped, len(r.due))
}

// merge appends two sorted lists as one. They lie in a row, each followed by
// endOfList, and the first has the given length.
func merge(merged, lists []message, firstLength int) []message {
	start := len(merged)
	merged = slices.Grow(merged, len(lists))[:start+len(lists)-2]
	for k, i, j := start, 0, firstLength+1; k < len(merged); k++ {
		second := engine.Flag(lists[j] < lists[i])
		merged[k] = min(lists[i], lists[j])
		i, j = i+1-second, j+second
	}
	return merged
}
