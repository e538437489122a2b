package calendar

import "math"

// Open is a calendar whose slots come and go, for calls and bursts. Events with
// one usual delay, such as messages on equal links, come due in the order they
// were sent, so they bypass the tree in a queue. They keep that order in a tie.
// The slot [Source] bypasses it too.
type Open struct {
	tree       Calendar
	source     uint64
	usual      float64
	queue      []uint64 // a ring with room for every slot
	head, tail uint
	spare      []int
}

// Source is a slot that is never taken, for the stream of arrivals.
const Source = 0

// NoUsualDelay is for a calendar whose delays are all different.
const NoUsualDelay = -1

// NewOpen returns an empty calendar that is fastest for the usual delay.
func NewOpen(usual float64) *Open {
	c := &Open{usual: usual, source: never}
	c.rebase(2)
	return c
}

// Take returns an unused slot. Slots stay below [Open.Slots].
func (c *Open) Take() int {
	if len(c.spare) == 0 {
		c.rebase(2 * c.Slots())
	}
	slot := c.spare[len(c.spare)-1]
	c.spare = c.spare[:len(c.spare)-1]
	return slot
}

// Return gives back a slot that has no pending event.
func (c *Open) Return(slot int) { c.spare = append(c.spare, slot) }

// Slots is the number of slots, used or not.
func (c *Open) Slots() int { return c.tree.slots() }

// Wait is the time to the earliest event, and infinite if none is pending.
func (c *Open) Wait() float64 {
	entry := min(c.tree.tree[1], c.source)
	if c.head != c.tail {
		entry = min(entry, c.queue[c.head&uint(c.tree.slotMask)])
	}
	if entry == never {
		return math.Inf(1)
	}
	return math.Float64frombits(entry&^c.tree.slotMask) - c.tree.now
}

// ScheduleSource gives [Source] its next event.
func (c *Open) ScheduleSource(delay float64) { c.source = c.tree.entry(Source, c.tree.now+delay) }

// Schedule gives an event to a taken slot that has none.
func (c *Open) Schedule(slot int, delay float64) {
	if entry := c.tree.entry(slot, c.tree.now+delay); delay == c.usual {
		c.queue[c.tail&uint(c.tree.slotMask)] = entry
		c.tail++
	} else {
		c.tree.set(slot, entry)
	}
}

// ScheduleUnusual is Schedule for a delay that is not the usual one. It can be inlined.
func (c *Open) ScheduleUnusual(slot int, delay float64) { c.tree.Schedule(slot, delay) }

// Cancel leaves a slot without an event.
func (c *Open) Cancel(slot int) {
	if slot == Source {
		c.source = never
		return
	}
	c.tree.Cancel(slot)
	ring, kept := uint(c.tree.slotMask), c.head
	for i := c.head; i != c.tail; i++ {
		if entry := c.queue[i&ring]; int(entry&c.tree.slotMask) != slot {
			c.queue[kept&ring] = entry
			kept++
		}
	}
	c.tail = kept
}

// Now is the time since the calendar was made.
func (c *Open) Now() float64 { return c.tree.Now() }

// Next removes the earliest event and returns its slot and the time that has passed.
func (c *Open) Next() (slot int, gap float64) {
	if c.tree.untilRebase--; c.tree.untilRebase < 0 {
		c.rebase(c.Slots())
	}
	entry := min(c.tree.tree[1], c.source)
	if queued := c.queue[c.head&uint(c.tree.slotMask)]; c.head != c.tail && queued < entry {
		c.head++
		return c.tree.advance(queued)
	}
	if entry == c.source {
		c.source = never
	} else {
		c.tree.set(int(entry&c.tree.slotMask), never)
	}
	return c.tree.advance(entry)
}

func (c *Open) rebase(slots int) {
	old, oldQueue := c.tree, c.queue
	c.tree.rebase(slots)
	c.source = c.tree.carryOver(&old, c.source)
	if slots != old.slots() {
		c.queue = make([]uint64, slots)
	}
	for i := c.head; i != c.tail; i++ {
		c.queue[i&uint(c.tree.slotMask)] = c.tree.carryOver(&old, oldQueue[i&uint(old.slotMask)])
	}
	for slot := slots - 1; slot >= max(old.slots(), Source+1); slot-- {
		c.Return(slot)
	}
}
