package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain drives instant set-up as a Markov chain. A lost request stays in the list
// of calls, holding nothing, so that every policy meets the same traffic.
type chain[S set] struct {
	instant[S]
	active int // the first calls are under way
}

func newChain[S set](g *grid[S], seed random.Seed) *chain[S] {
	return &chain[S]{instant: newInstant(g, seed)}
}

func (c *chain[S]) Step(words []uint64) int {
	c.grow(c.active + len(words))
	active := c.active
	for _, word := range words {
		// The rates laid end to end: one for the end of each call, and then the requests.
		rate := float64(active) + c.Erlangs
		c.time += c.HoldingMean / rate
		if i := int(random.Unit(word) * rate); i < active {
			c.flip(i, -1)
			active--
			if c.calls[i] = c.calls[active]; len(c.trial) > 0 {
				copy(c.laterOf(i), c.laterOf(active))
			}
		} else {
			r := c.draw(random.Again(word))
			c.settle(r, c.open(active, r))
			active++
		}
	}
	arrivals := (len(words) + active - c.active) / 2
	c.active = active
	return arrivals
}
