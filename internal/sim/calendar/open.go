package calendar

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
	spare      []int // slots, of which the first unused are free
	unused     int
}

// Source is a slot that is never taken, for the stream of arrivals.
const Source = 0

// NewOpen returns an empty calendar that is fastest for the usual delay.
func NewOpen(usual float64) *Open {
	c := &Open{usual: usual, source: never}
	c.rebase(2)
	return c
}

// Take returns an unused slot. Slots stay below [Open.Slots].
func (c *Open) Take() int {
	if c.unused == 0 {
		c.rebase(2 * c.Slots())
	}
	c.unused--
	return c.spare[c.unused]
}

// Return gives back a slot that has no pending event.
func (c *Open) Return(slot int) {
	c.spare[c.unused] = slot
	c.unused++
}

// Slots is the number of slots, used or not.
func (c *Open) Slots() int { return c.tree.slots() }

// Empty reports whether no event is pending.
func (c *Open) Empty() bool { return c.head == c.tail && min(c.tree.tree[1], c.source) == never }

// ScheduleSource gives [Source] its next event.
func (c *Open) ScheduleSource(delay float64) { c.source = c.tree.entry(Source, c.tree.now+delay) }

// Forward gives a slot an event after the usual delay if onward is 1, and returns
// the slot if it is 0. It has no branch.
func (c *Open) Forward(slot, onward int) {
	c.queue[c.tail&uint(c.tree.slotMask)] = c.tree.entry(slot, c.tree.now+c.usual)
	c.tail += uint(onward)
	c.spare[c.unused] = slot
	c.unused += 1 - onward
}

// Schedule gives an event to a taken slot that has none.
func (c *Open) Schedule(slot int, delay float64) {
	if delay == c.usual {
		c.Forward(slot, 1)
	} else {
		c.tree.set(slot, c.tree.entry(slot, c.tree.now+delay))
	}
}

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
		c.queue, c.spare = make([]uint64, slots), make([]int, slots) // it grows only when none is free
	}
	for i := c.head; i != c.tail; i++ {
		c.queue[i&uint(c.tree.slotMask)] = c.tree.carryOver(&old, oldQueue[i&uint(old.slotMask)])
	}
	for slot := slots - 1; slot >= max(old.slots(), Source+1); slot-- {
		c.Return(slot)
	}
}
