package calendar

// Open is a calendar whose slots come and go, for calls and bursts. Events with
// one usual delay, such as messages on equal links, come due in the order they
// were sent, so they bypass the tree in a queue. They keep that order in a tie.
type Open struct {
	tree       Calendar
	usual      float64
	queue      []uint64 // a ring with room for every slot
	head, tail uint
	spare      []int
}

// NewOpen returns an empty calendar that is fastest for the usual delay.
func NewOpen(usual float64) *Open {
	c := &Open{usual: usual}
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

// Empty reports whether no event is pending.
func (c *Open) Empty() bool { return c.head == c.tail && c.tree.tree[1] == never }

// Schedule gives an event to a slot that has none.
func (c *Open) Schedule(slot int, delay float64) {
	entry := c.tree.entry(slot, c.tree.now+delay)
	if delay != c.usual {
		c.tree.set(slot, entry)
		return
	}
	c.queue[c.tail&uint(c.tree.slotMask)] = entry
	c.tail++
}

// Next removes the earliest event and returns its slot and the time that has passed.
func (c *Open) Next() (slot int, gap float64) {
	if c.tree.untilRebase--; c.tree.untilRebase < 0 {
		c.rebase(c.Slots())
	}
	entry := c.tree.tree[1]
	if queued := c.queue[c.head&uint(c.tree.slotMask)]; c.head != c.tail && queued < entry {
		c.head++
		return c.tree.advance(queued)
	}
	c.tree.set(int(entry&c.tree.slotMask), never)
	return c.tree.advance(entry)
}

func (c *Open) rebase(slots int) {
	old, oldQueue := c.tree, c.queue
	c.tree.rebase(slots)
	if slots != old.slots() {
		c.queue = make([]uint64, slots)
	}
	for i := c.head; i != c.tail; i++ {
		c.queue[i&uint(c.tree.slotMask)] = c.tree.carryOver(&old, oldQueue[i&uint(old.slotMask)])
	}
	for slot := slots - 1; slot >= old.slots(); slot-- {
		c.Return(slot)
	}
}
