package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// rounds keeps messages in order of time, at half the cost of a calendar.
//
// Time goes in rounds of the shortest link delay. Nothing that happens in a round
// causes another event in it, so its events are gathered and sorted beforehand. A
// message that goes onward over such a link keeps its phase, and so its order, in
// the next round. Longer waits go through a calendar.
type rounds struct {
	length float64
	// due holds this round's events, of which the first done have happened. Those
	// go on into onward, or else into stopped.
	due, onward, stopped, gathered []event
	done                           int

	calendar *calendar.Open
	// Times count from the round's start.
	clock, nextArrival, lastDone float64
}

// event is a phase, as a fraction of the round in 39 bits, followed by a slot.
type event uint64

const (
	slotBits  = 24
	phases    = 1 << (63 - slotBits)
	endOfList = ^event(0)
)

func (e event) slot() int { return int(e % (1 << slotBits)) }

func (r *rounds) timeOf(e event) float64 { return float64(int64(e>>slotBits)) / phases * r.length }

func (r *rounds) event(time float64, slot int) event {
	return event(int64(time/r.length*phases))<<slotBits | event(slot)
}

// wake gives a slot an event in a later round.
func (r *rounds) wake(slot int, time float64) { r.calendar.Schedule(slot, max(time-r.clock, 0)) }

// turn starts the next round that has an event. The caller then gathers its new requests.
func (r *rounds) turn() {
	shift := r.length
	if len(r.onward) == 0 {
		shift = min(r.nextArrival, r.clock+r.calendar.Wait())
	}
	r.clock, r.nextArrival, r.lastDone = r.clock-shift, r.nextArrival-shift, r.lastDone-shift
	r.gathered = r.gathered[:0]
}

// sort joins the new requests, what the calendar has for this round, and the messages sent onward.
func (r *rounds) sort() {
	gathered, requests := r.gathered, len(r.gathered)
	gathered = append(gathered, endOfList)
	for r.clock+r.calendar.Wait() < r.length {
		slot, gap := r.calendar.Next()
		r.clock += gap
		gathered = append(gathered, r.event(max(r.clock, 0), slot))
	}
	gathered = append(gathered, endOfList)
	r.gathered = gathered

	sent := len(r.onward)
	lists := append(merge(append(r.onward, endOfList), r.gathered, requests), endOfList)
	r.due, r.done = merge(r.due[:0], lists, sent), 0
	r.onward, r.stopped = lists[:0], slices.Grow(r.stopped[:0], len(r.due))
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
