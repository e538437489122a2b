package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// timedSignals drives signalling by timers, one for each flight. It times the data
// apart from the messages, so that splitting's copies can draw it anew.
type timedSignals[S set] struct {
	signalling[S]
	timers timers.Timers
	stages []stage // by flight
}

type stage uint8

const (
	unused stage = iota
	settingUp
	confirming // RESV is on its way to the source, and the data to the first fibre
	sending
	releasing
)

func newTimedSignals[S set](g *grid[S], itineraries *itineraries, scheduler timers.Scheduler, seed random.Seed) *timedSignals[S] {
	t := &timedSignals[S]{stages: []stage{timers.Source: unused}}
	t.start(g, itineraries, seed)
	t.timers = scheduler.Open(t.periods...)
	t.periods[gap].Next() // a seed's released digits come from the second gap on
	t.timers.Start(timers.Source, gap)
	return t
}

// next carries out one event, and returns how many requests that settles.
func (t *timedSignals[S]) next() int {
	i, passed := t.timers.Next()
	t.time += passed
	switch {
	case i == timers.Source:
		t.timers.Start(timers.Source, gap)
		a := attempt{request: t.draw(t.sources.Uint64())}
		t.send(&a, t.firstUsable(a.request), 0)
	case t.stages[i] == confirming:
		t.stages[i] = sending
		t.timers.Start(i, holding)
	default:
		return t.pass(i)
	}
	return 0
}

func (t *timedSignals[S]) send(a *attempt, id int32, delay float64) {
	i := t.timers.Take()
	for i >= len(t.stages) {
		t.stages = append(t.stages, unused)
	}
	t.stages[i] = settingUp
	t.timers.After(i, delay+t.launch(i, a, id))
}

// pass delivers the ith flight's message as a round of its own, and returns 1 if that settles its request.
func (t *timedSignals[S]) pass(i int) (settled int) {
	f := &t.flights[i]
	t.mail = mail{due: append(t.due[:0], message(i)), onward: slices.Grow(t.onward[:0], 1), stopped: slices.Grow(t.stopped[:0], 1)}
	carried := t.byPath[f.path].carried
	settled = 1 - t.deliver(1)
	switch {
	case f.rest == 0:
		t.stages[i] = unused
	case t.byPath[f.path].carried > carried:
		t.stages[i] = confirming
	case t.steps[f.step].change < 0:
		t.stages[i] = releasing
	}
	switch f.rest {
	case 0:
		t.timers.Return(i)
	case untimed:
		t.timers.After(i, t.round)
	default:
		t.timers.After(i, f.rest)
	}
	for k := range t.again {
		t.send(&t.again[k].attempt, t.again[k].path, t.again[k].sent)
	}
	t.again = t.again[:0]
	return settled
}
