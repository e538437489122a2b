// Package calendar is the event kernel: a fixed set of slots, each with at most
// one pending event, in a tournament tree. It is hand-written because a general
// heap costs five times as much per event.
//
// Ties: of events at the same time, the one in the lowest slot comes first.
//
// The clock: events are set by their delays. Every few events per slot the
// origin moves to the present, so the last event of a run is timed as finely as
// the first.
package calendar

import (
	"math"
	"math/bits"
)

// An entry is the bits of a non-negative time, whose lowest bits are replaced by
// the slot. One integer comparison then orders by time and breaks ties.
const never = math.MaxUint64

// Calendar holds the pending events.
type Calendar struct {
	tree        []uint64 // tree[1] is the earliest entry; the second half holds the slots
	slotMask    uint64
	origin, now float64 // now counts from the origin
	untilRebase int
}

// New returns an empty calendar.
func New(slots int) *Calendar {
	c := &Calendar{}
	c.rebase(powerOfTwo(slots))
	return c
}

func powerOfTwo(atLeast int) int { return 1 << bits.Len(uint(max(atLeast, 2)-1)) }

// rebaseInterval is in events. Moving the origin visits every slot, so this keeps it to a few percent of the work.
func rebaseInterval(slots int) int { return 8*slots + 1024 }

// Resolution is the coarsest step of the clock, if events come at the given mean gap.
func Resolution(slots int, gap float64) float64 {
	slots = powerOfTwo(slots)
	return float64(rebaseInterval(slots)) * gap * float64(slots) * 0x1p-52
}

// Now is the time since the calendar was made.
func (c *Calendar) Now() float64 { return c.origin + c.now }

// Schedule sets the slot's event to come after the delay, in place of any other.
func (c *Calendar) Schedule(slot int, delay float64) { c.set(slot, c.entry(slot, c.now+delay)) }

// ScheduleBoth is Schedule on two calendars of one size, with the two walks up their trees overlapping.
func ScheduleBoth(a, b *Calendar, slotOfA, slotOfB int, delayOfA, delayOfB float64) {
	x, y := a.entry(slotOfA, a.now+delayOfA), b.entry(slotOfB, b.now+delayOfB)
	first := a.tree
	second := b.tree[:len(first)]
	for i, j := uint(len(first)/2+slotOfA), uint(len(first)/2+slotOfB); i > 1; i, j = i/2, j/2 {
		first[i], second[j] = x, y
		x, y = min(x, first[i^1]), min(y, second[j^1])
	}
	first[1], second[1] = x, y
}

// Cancel leaves the slot without an event.
func (c *Calendar) Cancel(slot int) { c.set(slot, never) }

// Next moves the clock to the earliest event and returns its slot and the time
// that has passed. The caller must then schedule or cancel that slot.
func (c *Calendar) Next() (slot int, gap float64) {
	c.Tick()
	return c.Earliest()
}

// Tick and then [Calendar.Earliest] are Next, in halves that are small enough to be inlined.
func (c *Calendar) Tick() {
	if c.untilRebase--; c.untilRebase < 0 {
		c.rebase(len(c.tree) / 2)
	}
}

// Earliest is the second half of Next.
func (c *Calendar) Earliest() (slot int, gap float64) { return c.advance(c.tree[1]) }

func (c *Calendar) advance(entry uint64) (slot int, gap float64) {
	time := math.Float64frombits(entry &^ c.slotMask)
	gap, c.now = time-c.now, time
	return int(entry & c.slotMask), gap
}

func (c *Calendar) slots() int { return len(c.tree) / 2 }

// entry rounds to the nearest time that leaves room for the slot.
func (c *Calendar) entry(slot int, time float64) uint64 {
	return (math.Float64bits(time)+c.slotMask/2)&^c.slotMask | uint64(slot)
}

func (c *Calendar) set(slot int, entry uint64) {
	tree := c.tree
	i := uint(len(tree)/2 + slot)
	for ; i > 1; i /= 2 {
		tree[i] = entry
		entry = min(entry, tree[i^1])
	}
	tree[1] = entry
}

// rebase makes the present time zero, and the number of slots a given power of two.
func (c *Calendar) rebase(slots int) {
	old := *c
	if slots != old.slots() {
		c.tree = make([]uint64, 2*slots)
	}
	c.slotMask, c.origin, c.now, c.untilRebase = uint64(slots-1), c.Now(), 0, rebaseInterval(slots)
	for slot := range slots {
		entry := uint64(never)
		if slot < old.slots() {
			entry = c.carryOver(&old, old.tree[old.slots()+slot])
		}
		c.tree[slots+slot] = entry
	}
	for i := slots - 1; i > 0; i-- {
		c.tree[i] = min(c.tree[2*i], c.tree[2*i+1])
	}
}

func (c *Calendar) carryOver(old *Calendar, entry uint64) uint64 {
	if entry == never {
		return never
	}
	return c.entry(int(entry&old.slotMask), math.Float64frombits(entry&^old.slotMask)-old.now)
}
