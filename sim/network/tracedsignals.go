package network

import (
	"container/heap"
	"io"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// tracedSignals drives signalling for a [Trace], message by message.
type tracedSignals[S set] struct {
	signalling[S]
	feed
	agenda agenda
	spare  []int // numbers of flights
	// unsettled has the requests that are setting up, by number.
	unsettled map[int]Arrival
}

func (g *grid[S]) newTracer(seed random.Seed) tracer {
	if !g.delayed {
		return g.newStepper(seed)
	}
	t := &tracedSignals[S]{unsettled: map[int]Arrival{}}
	t.start(g.withSpareSize(), newItineraries(g.mesh), seed)
	t.feed = t.newFeed(&t.traffic)
	return t
}

func (t *tracedSignals[S]) settleNext() (a Arrival, d Decision, err error) {
	defer engine.Catch(&err)
	for d.Outcome == "" {
		if err := t.lookAhead(); err != nil {
			return a, d, err
		}
		switch {
		case t.ended && len(t.unsettled) == 0:
			return a, d, io.EOF
		case t.precedes(t.agenda):
			a, d = t.pass(heap.Pop(&t.agenda).(appointment))
		default:
			arrival, r := t.admitNext()
			t.time, t.unsettled[r.number] = arrival.Time, arrival
			t.send(&resumed{attempt: attempt{request: r, length: arrival.Holding}, path: t.firstUsable(r)})
		}
	}
	return a, d, nil
}

func (t *tracedSignals[S]) send(r *resumed) {
	i := len(t.flights)
	if last := len(t.spare) - 1; last >= 0 {
		i, t.spare = t.spare[last], t.spare[:last]
	}
	t.expect(i, t.resume(i, r))
}

func (t *tracedSignals[S]) expect(i int, delay float64) {
	rank := t.flights[i].number
	if t.flights[i].step.change < 0 {
		rank = releaseRank
	}
	heap.Push(&t.agenda, appointment{t.time + delay, rank, i})
}

// pass delivers a message. The decision is empty unless that settles its request.
func (t *tracedSignals[S]) pass(due appointment) (a Arrival, d Decision) {
	f := &t.flights[due.number]
	if t.time = due.time; due.rank != releaseRank {
		a = t.unsettled[f.number]
		t.fitSize(a.Size)
	}
	then, rest, settled := t.deliverNow(due.number)
	if settled {
		delete(t.unsettled, f.number)
		if d.Outcome = t.nameOf(f.cause); then == connects {
			d = t.carriedAs(f.pair, f.path, f.start, f.width)
		}
	}
	if then == ends {
		t.spare = append(t.spare, due.number)
	} else {
		t.expect(due.number, rest)
	}
	for k := range t.again {
		t.send(&t.again[k])
	}
	return a, d
}
