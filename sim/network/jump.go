package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain drives instant set-up as a Markov chain. A lost request stays in the list
// of calls, holding nothing, so that every policy meets the same traffic.
type chain[S set] struct {
	instant[S]
	active int // the first calls are under way
	states []chainState
}

// chainState is looked up, since working it out would delay the one branch that cannot be predicted.
type chainState struct {
	ending random.Chance // that a call ends before a request arrives
	stay   float64
}

func newChain[S set](g *grid[S], seed random.Seed) *chain[S] {
	return &chain[S]{instant: newInstant(g, seed)}
}

// reach extends the table of states to that many calls.
func (c *chain[S]) reach(calls int) {
	for active := float64(len(c.states)); len(c.states) <= calls; active++ {
		rate := active + c.Erlangs
		c.states = append(c.states, chainState{random.NewChance(active / rate), c.HoldingMean / rate})
	}
}

func (c *chain[S]) Step(words []uint64) int {
	c.grow(c.active + len(words))
	c.reach(c.active + len(words))
	active := c.active
	for _, word := range words {
		state := &c.states[active]
		c.time += state.stay
		if state.ending.Hit(word) == 1 {
			i, _ := random.Pick(random.Again(word), active)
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
