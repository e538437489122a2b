// Package timers is all that a system's rules know of time. The rules start and
// cancel timers, and are told which ends next. Behind that stands a calendar in a
// plain run, or clocks that splitting can copy, so the rules are stated once for both.
//
// [Timers] is a struct and not an interface: its branch always goes one way, and
// lets the calendar's code be inlined behind it.
package timers

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
)

// Kind is a sort of period. Rules name one by its place in the list that made their timers.
type Kind = clocks.Kind

// Scheduler says what stands behind the timers.
type Scheduler uint8

// The schedulers.
const (
	Calendar Scheduler = iota // the fastest, for plain runs
	Clocks                    // can be copied and drawn anew, for splitting
)

// Source is a timer that open timers have from the start, for the stream of arrivals.
// It is never taken or returned, and costs a calendar less than the others.
const Source = calendar.Source

// Timers are numbered, and each has at most one period under way. Of those that
// end at the same time, the lowest comes first.
type Timers struct {
	// One of fixed and open is set, or else the clocks are in use.
	fixed  *calendar.Calendar
	open   *calendar.Open
	clocks clocks.Clocks
	kinds  []Kind
}

// Fixed returns the timers from 0 to n-1, one for each source of a system.
func (s Scheduler) Fixed(n int, kinds ...Kind) Timers {
	if s == Clocks {
		return onClocks(n, kinds)
	}
	return Timers{fixed: calendar.New(n), kinds: kinds}
}

// Open returns timers that come and go, as calls and messages do, and [Source].
func (s Scheduler) Open(kinds ...Kind) Timers {
	if s == Clocks {
		return onClocks(1, kinds)
	}
	return Timers{open: calendar.NewOpen(calendar.NoUsualDelay), kinds: kinds}
}

func onClocks(n int, kinds []Kind) Timers {
	for _, k := range kinds {
		if k.Periods != nil {
			k.Stagger(0, 0) // the rest of a period is drawn from its age, which must be true
		}
	}
	return Timers{clocks: clocks.New(n, kinds...), kinds: kinds}
}

func (t *Timers) onCalendar() bool { return t.fixed != nil || t.open != nil }

// Take returns an unused one of open timers. The numbers stay small, so they can index a slice.
func (t *Timers) Take() int {
	if t.open != nil {
		return t.open.Take()
	}
	return t.clocks.Take()
}

// Return gives back a timer that has ended or was cancelled.
func (t *Timers) Return(timer int) {
	if t.open != nil {
		t.open.Return(timer)
	} else {
		t.clocks.Return(timer)
	}
}

// Start begins a period of a kind, in place of any that the timer had.
func (t *Timers) Start(timer, kind int) {
	if !t.onCalendar() {
		t.clocks.Begin(timer, kind)
		return
	}
	k := &t.kinds[kind]
	length := k.Next()
	if k.Longest > 0 {
		length = k.Limit(length)
	}
	if t.fixed != nil { // which spares a call
		t.fixed.Schedule(timer, length)
	} else {
		t.StartDrawn(timer, kind, length)
	}
}

// StartBoth is StartDrawn on two fixed calendars of one size, in little more than the time of one.
func StartBoth(a, b *Timers, timerOfA, timerOfB int, lengthOfA, lengthOfB float64) {
	calendar.ScheduleBoth(a.fixed, b.fixed, timerOfA, timerOfB, lengthOfA, lengthOfB)
}

// Draw gives a period's length ahead of its start, so that every policy meets the same
// traffic. On clocks it is zero: what is known ahead would be the same in every copy.
func (t *Timers) Draw(kind int) float64 {
	if !t.onCalendar() {
		return 0
	}
	k := &t.kinds[kind]
	if k.Longest > 0 {
		return k.Draw()
	}
	return k.Next()
}

// StartDrawn is Start with a length that was drawn ahead, from the kind's law. Clocks draw their own.
func (t *Timers) StartDrawn(timer, kind int, length float64) {
	switch {
	case t.open != nil && timer == Source:
		t.open.ScheduleSource(length)
	case t.open != nil:
		t.open.ScheduleUnusual(timer, length)
	case t.fixed != nil:
		t.fixed.Schedule(timer, length)
	case kind == notRandom:
		t.clocks.Wait(timer, length)
	default:
		t.clocks.Begin(timer, kind)
	}
}

// Lasted is the length of a period from StartDrawn that has just ended. A copy may have drawn it anew.
func (t *Timers) Lasted(timer int, drawn float64) float64 {
	if t.onCalendar() {
		return drawn
	}
	return t.clocks.Age(timer)
}

// Resume is Start for a period that is already under way, as at a random instant.
func (t *Timers) Resume(timer, kind int) {
	if t.onCalendar() {
		t.After(timer, t.kinds[kind].Remainder())
	} else {
		t.clocks.Resume(timer, kind)
	}
}

// After ends a timer after a delay that is not random, such as a link's. Copies keep it.
func (t *Timers) After(timer int, delay float64) { t.StartDrawn(timer, notRandom, delay) }

// notRandom stands for the kind of such a delay.
const notRandom = -1

// Cancel leaves a timer without a period.
func (t *Timers) Cancel(timer int) {
	switch {
	case t.open != nil:
		t.open.Cancel(timer)
	case t.fixed != nil:
		t.fixed.Cancel(timer)
	default:
		t.clocks.Wait(timer, math.Inf(1))
	}
}

// Next moves to the earliest end, and returns its timer and the time that has passed.
// The rules must then start, cancel or return that timer.
func (t *Timers) Next() (timer int, gap float64) {
	if c := t.fixed; c != nil {
		c.Tick()
		return c.Earliest()
	}
	if t.open != nil {
		return t.open.Next()
	}
	return t.clocks.Next()
}

// Now is the time since the timers were made. It is coarser than the gaps, which suit sums better.
func (t *Timers) Now() float64 {
	switch {
	case t.open != nil:
		return t.open.Now()
	case t.fixed != nil:
		return t.fixed.Now()
	}
	return t.clocks.Now()
}

// Clocks is for splitting, which copies them, draws them anew and reads their ages. Rules have no use for it.
func (t *Timers) Clocks() *clocks.Clocks { return &t.clocks }
