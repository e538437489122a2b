package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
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
		r := t.draw(t.sources.Uint64())
		t.send(&resumed{attempt: attempt{request: r}, path: t.firstUsable(r)})
	case t.stages[i] == confirming:
		t.stages[i] = sending
		t.timers.Start(i, holding)
	default:
		return t.pass(i)
	}
	return 0
}

func (t *timedSignals[S]) send(r *resumed) {
	i := t.timers.Take()
	t.stages = atLeast(t.stages, i+1)
	t.stages[i] = settingUp
	t.timers.After(i, t.resume(i, r))
}

// pass delivers the ith flight's message, and returns 1 if that settles its request.
func (t *timedSignals[S]) pass(i int) int {
	then, rest, settled := t.deliverNow(i)
	switch {
	case then == ends:
		t.stages[i] = unused
	case then == connects:
		t.stages[i] = confirming
	case t.flights[i].step.change < 0:
		t.stages[i] = releasing
	}
	if then == ends {
		t.timers.Return(i)
	} else {
		t.timers.After(i, rest)
	}
	for k := range t.again {
		t.send(&t.again[k])
	}
	return engine.Flag(settled)
}
