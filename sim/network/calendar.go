package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// timed drives instant set-up from a calendar, for any holding time and for retries.
type timed[S set] struct {
	instant[S]
	traffic
	calendar *calendar.Open
	attempts []attempt // by slot, as are the calls
}

// attempt is a request on its way through its paths and retries.
type attempt struct {
	request
	length, waited float64
	retries        int16
	cause          outcome // of this round's failures so far
}

func newTimed[S set](g *grid[S], seed random.Seed) *timed[S] {
	t := &timed[S]{instant: newInstant(g, seed), traffic: newTraffic(g.mesh, seed), calendar: calendar.NewOpen(calendar.NoUsualDelay)}
	t.calendar.ScheduleSource(t.gaps.Next())
	return t
}

// Advance counts a request when its outcome is known.
func (t *timed[S]) Advance(arrivals int) {
	for arrivals > 0 {
		slot, gap := t.calendar.Next()
		t.time += gap
		arrivals -= t.handle(slot)
	}
}

// handle carries out a slot's event, and returns how many requests that settles.
func (t *timed[S]) handle(slot int) int {
	if slot == calendar.Source {
		t.calendar.ScheduleSource(t.gaps.Next())
		slot = t.calendar.Take()
		for t.grow(slot + 1); slot >= len(t.attempts); {
			t.attempts = append(t.attempts, attempt{})
		}
		t.attempts[slot] = attempt{request: t.draw(t.sources.Uint64()), length: t.length()}
	} else if t.calls[slot].width > 0 {
		t.flip(slot, -1)
		t.calendar.Return(slot)
		return 0
	}
	a := &t.attempts[slot]
	result := t.open(slot, a.request)
	switch {
	case result == connected:
		t.setup += a.waited
		t.calendar.Schedule(slot, a.length)
	case int(a.retries) < t.Retries:
		pause := t.backoff.Next()
		a.retries, a.waited = a.retries+1, a.waited+pause
		t.calendar.Schedule(slot, pause)
		return 0
	default:
		t.calendar.Return(slot)
	}
	t.settle(a.request, result)
	return 1
}
