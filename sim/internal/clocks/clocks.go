// Package clocks times the periods of a system that splitting will copy. It knows the
// age of each, so that a copy can draw what remains anew, and so that levels can
// tell periods that will last from those about to end.
package clocks

import (
	"errors"
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Kind is a sort of period.
type Kind struct {
	*random.Periods
	// Longest, if not zero, has longer periods drawn again.
	Longest float64
}

// Draw returns a period that is not too long.
func (k *Kind) Draw() float64 { return k.Limit(k.Next()) }

// Limit returns a period that was drawn, or another if it is too long.
func (k *Kind) Limit(length float64) float64 {
	const mostDraws = 10_000_000 // a fraction of a second
	for draws := 0; k.Longest > 0 && length > k.Longest; draws++ {
		if draws == mostDraws {
			engine.Fail(errors.New("next to no holding time is under the cutoff"))
		}
		length = k.Next()
	}
	return length
}

// fixed marks a slot whose end is no secret, or that has none.
const fixed = -1

// Clocks has slots, each with at most one period under way.
type Clocks struct {
	kinds       []Kind
	origin, now float64 // now counts from the origin
	events      int
	began, ends []float64
	kindOf      []int32
	spare       []int32
}

// New returns clocks with some slots, which have no period yet.
func New(slots int, kinds ...Kind) Clocks {
	c := Clocks{kinds: kinds}
	for range slots {
		c.Take()
	}
	return c
}

// Take returns an unused slot.
func (c *Clocks) Take() int {
	if last := len(c.spare) - 1; last >= 0 {
		slot := c.spare[last]
		c.spare = c.spare[:last]
		return int(slot)
	}
	c.began, c.ends, c.kindOf = append(c.began, 0), append(c.ends, math.Inf(1)), append(c.kindOf, fixed)
	return len(c.ends) - 1
}

// Return gives a slot back.
func (c *Clocks) Return(slot int) {
	c.Wait(slot, math.Inf(1))
	c.spare = append(c.spare, int32(slot))
}

// Wait ends a slot's period after a delay, in copies too.
func (c *Clocks) Wait(slot int, delay float64) { c.ends[slot], c.kindOf[slot] = c.now+delay, fixed }

// Begin starts a period of a kind.
func (c *Clocks) Begin(slot, kind int) {
	c.began[slot], c.ends[slot], c.kindOf[slot] = c.now, c.now+c.kinds[kind].Draw(), int32(kind)
}

// Resume gives a slot a period that is under way, as at a random instant.
func (c *Clocks) Resume(slot, kind int) {
	age := c.kinds[kind].Remainder() // the two have one law
	c.began[slot], c.ends[slot], c.kindOf[slot] = c.now-age, c.now-age+c.kinds[kind].AtLeast(age), int32(kind)
}

// Next moves to the earliest end, and returns its slot and the time that has passed.
// The caller must then give that slot another period, or return it.
func (c *Clocks) Next() (slot int, gap float64) {
	const eventsPerOrigin = 1024 // as for the calendar, this keeps the times fine at next to no cost
	if c.events++; c.events > eventsPerOrigin {
		for i := range c.ends {
			c.began[i], c.ends[i] = c.began[i]-c.now, max(c.ends[i]-c.now, 0)
		}
		c.origin, c.now, c.events = c.Now(), 0, 0
	}
	earliest := math.Inf(1)
	for i, end := range c.ends {
		if end < earliest {
			slot, earliest = i, end
		}
	}
	earliest = max(earliest, c.now)
	gap, c.now = earliest-c.now, earliest
	return slot, gap
}

// Now is the time since the clocks were made.
func (c *Clocks) Now() float64 { return c.origin + c.now }

// Age is the time since a slot began its period.
func (c *Clocks) Age(slot int) float64 { return c.now - c.began[slot] }

// Redraw draws the rest of every period anew, given its age.
func (c *Clocks) Redraw() {
	// Keeping an end is as right as drawing it anew, so a cutoff that is hard to meet may be given up.
	const mostDraws = 100
	for i, kind := range c.kindOf {
		if kind == fixed {
			continue
		}
		k := &c.kinds[kind]
		for range mostDraws {
			if length := k.AtLeast(c.now - c.began[i]); k.Longest == 0 || length <= k.Longest {
				c.ends[i] = c.began[i] + length
				break
			}
		}
	}
}

// CopyTo gives the state to other clocks, which keep their own kinds.
func (c *Clocks) CopyTo(to *Clocks) {
	to.origin, to.now, to.events, to.spare = c.origin, c.now, c.events, append(to.spare[:0], c.spare...)
	to.began, to.ends, to.kindOf = append(to.began[:0], c.began...), append(to.ends[:0], c.ends...), append(to.kindOf[:0], c.kindOf...)
}

// Cost is the work of a step among that many periods, against a small Markov chain's.
// Each step looks at every period, and eight of those looks take as long as the chain's step.
func Cost(periods float64) float64 { return 2 + periods/8 }

// SharedBudget divides Cost in a system with several causes. Budgets count the work of all of them,
// and at the full cost three causes would each get too little to reach a rare loss.
const SharedBudget = 3
