package network

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// rounds drives signalling in a plain run, at a fraction of the cost of a timer for each message.
//
// Time goes in rounds of the shortest link delay. Nothing that happens in a round
// causes another event in it, so its messages are gathered and sorted beforehand. A
// message that goes onward over such a link keeps its phase, and so its order, in
// the next round. Longer waits go on a wheel, and the longest through a calendar.
type rounds[S set] struct {
	signalling[S]
	calendar *calendar.Open
	wheel    wheel
	// horizon is how far the wheel reaches. It is 0 where most rounds would be empty, and are skipped.
	horizon float64
	// due is what is left of this round's messages.
	due []message
	// These lists, and that of the messages that travel, are framed for [merge].
	requests, woken, joining, all []message
	// clock is the calendar's present. Times count from the round's start.
	clock, nextArrival float64
}

func newRounds[S set](g *grid[S], itineraries *itineraries, seed random.Seed) *rounds[S] {
	r := &rounds[S]{calendar: calendar.NewOpen(calendar.NoUsualDelay)}
	r.start(g, itineraries, seed)
	const fewestRequests = 0.25 // in a round, which with about five messages each leaves few rounds empty
	if g.Erlangs*r.round/g.HoldingMean >= fewestRequests {
		r.horizon = (wheelRounds - 1) * r.round
	}
	r.delivered[travels], r.requests, r.woken = []message{startOfList}, []message{startOfList}, []message{startOfList}
	r.nextArrival = r.round + r.periods[gap].Next() // the first turn ends this round
	return r
}

// Advance counts a request when its outcome is known.
func (r *rounds[S]) Advance(arrivals int) {
	for arrivals > 0 {
		for len(r.due) == 0 {
			r.park()
			r.turn()
		}
		n := min(arrivals, len(r.due)) // a message settles at most one request, so this never overshoots
		arrivals -= r.deliver(r.due[:n])
		r.due = r.due[n:]
	}
}

// Drain starts the time anew.
func (r *rounds[S]) Drain(tally []float64) {
	r.origin -= r.time
	r.signalling.Drain(tally)
}

// park sets aside the flights whose next step is not just one round later, and takes back those that have ended.
func (r *rounds[S]) park() {
	for _, then := range [...]sequel{connects, undoes} {
		for _, e := range r.delivered[then] {
			f := &r.flights[e.flight()]
			r.wake(e.flight(), r.timeOf(e)+f.pause+r.travel(f))
		}
		r.delivered[then] = r.delivered[then][:0]
	}
	if r.uneven {
		onward := r.delivered[travels][:1]
		for _, e := range r.delivered[travels][1:] {
			if delay := r.travel(&r.flights[e.flight()]); delay > r.round {
				r.wake(e.flight(), r.timeOf(e)+delay)
			} else {
				onward = append(onward, e)
			}
		}
		r.delivered[travels] = onward
	}
	for _, e := range r.delivered[ends] {
		r.calendar.Return(e.flight())
	}
	for i := range r.again {
		flight := r.calendar.Take()
		r.wake(flight, r.resume(flight, &r.again[i]))
	}
	r.delivered[ends], r.again = r.delivered[ends][:0], r.again[:0]
}

// wake gives a flight a message in a later round.
func (r *rounds[S]) wake(flight int, time float64) {
	if time >= r.horizon {
		r.calendar.Schedule(flight, max(time-r.clock, 0))
		return
	}
	ticks := int64(time / r.tick)
	r.wheel.add(ticks/phases, newMessage(ticks%phases, flight))
}

// turn starts the next round that has a message. It joins the new
// requests, what was set aside for that round, and the messages that travel.
func (r *rounds[S]) turn() {
	shift := r.round
	if r.horizon == 0 && len(r.delivered[travels]) == 1 { // only its frame
		shift = min(r.nextArrival, r.clock+r.calendar.Wait())
	}
	r.clock, r.nextArrival, r.origin = r.clock-shift, r.nextArrival-shift, r.origin+shift
	// A pair's requests are as Poisson at the end of their first fibre as at its start, so they begin there.
	r.requests = r.requests[:1]
	for phase := int64(-1); r.nextArrival < r.round; r.nextArrival += r.periods[gap].Next() {
		flight := r.calendar.Take()
		f := r.flight(flight)
		f.request = r.draw(r.sources.Uint64())
		f.length, f.waited, f.retries, f.cause = r.periods[holding].Draw(), 0, 0, outOfReach
		r.launch(f, r.firstUsable(f.request))
		// Each gets a phase of its own, or the numbers of their flights would upset the order.
		phase = max(phase+1, int64(r.nextArrival/r.tick))
		r.requests = append(r.requests, newMessage(phase, flight))
	}
	for r.clock+r.calendar.Wait() < r.round {
		flight, passed := r.calendar.Next()
		r.clock += passed
		r.wheel.add(1, newMessage(int64(max(r.clock, 0)/r.tick), flight))
	}
	if math.IsInf(r.calendar.Wait(), 1) {
		r.clock = 0 // or it would fall behind without limit, and grow coarse
	}
	r.woken = r.wheel.turn(r.woken[:1])
	r.requests, r.woken = append(r.requests, endOfList), append(r.woken, endOfList)
	travelling := r.delivered[travels]
	travelling = append(travelling, endOfList)
	r.joining = merge(r.joining, r.requests, r.woken)
	r.all = merge(r.all, r.joining, travelling)
	r.due, r.delivered[travels] = r.all[1:len(r.all)-1], travelling[:1]
}
