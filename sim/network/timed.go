package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// timed drives instant set-up by timers, for any holding time and for retries.
// A request keeps one timer, whose number is also that of its call.
type timed[S set] struct {
	instant[S]
	sources  *random.Stream
	timers   timers.Timers
	attempts []waiting
}

// waiting is a request with its latest backoff.
type waiting struct {
	attempt
	pause float64
}

func newTimed[S set](g *grid[S], scheduler timers.Scheduler, seed random.Seed) *timed[S] {
	traffic := newTraffic(g.mesh, seed)
	t := &timed[S]{sources: traffic.sources, timers: scheduler.Open(traffic.periods...)}
	t.start(g, seed)
	t.timers.Start(timers.Source, gap)
	return t
}

// Advance counts a request when its outcome is known.
func (t *timed[S]) Advance(arrivals int) {
	for arrivals > 0 {
		arrivals -= t.next()
	}
}

// next carries out one event, and returns how many requests that settles.
func (t *timed[S]) next() int {
	i, passed := t.timers.Next()
	t.time += passed
	switch {
	case i == timers.Source:
		i = t.arrive()
	case t.calls[i].width > 0:
		t.release(i)
		t.timers.Return(i)
		return 0
	default:
		t.attempts[i].waited += t.timers.Lasted(i, t.attempts[i].pause)
	}
	a := &t.attempts[i]
	switch t.settle(i, &a.attempt, t.open(i, a.request)) {
	case holds:
		t.timers.StartDrawn(i, holding, a.length)
	case backsOff:
		a.pause = t.timers.Draw(backoff)
		t.timers.StartDrawn(i, backoff, a.pause)
		return 0
	case leaves:
		t.timers.Return(i)
	}
	a.retries = 0 // for the timer's next request, and so that splitting sees none waiting
	return 1
}

func (t *timed[S]) arrive() (timer int) {
	t.timers.Start(timers.Source, gap)
	timer = t.timers.Take()
	for t.grow(timer + 1); timer >= len(t.attempts); {
		t.attempts = append(t.attempts, waiting{})
	}
	a := &t.attempts[timer]
	a.request = t.draw(t.sources.Uint64())
	a.length, a.waited = t.timers.Draw(holding), 0
	return timer
}
