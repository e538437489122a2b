package node

import (
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
)

// chain keeps the channels that are on at the front of a list. Which channel
// turns on or off, and where its packet goes, never depends on the fabric, so
// every policy meets the same traffic.
type chain struct {
	fabric
	channels []channel
	on       int
	states   []sim.SourceState
}

func newChain(c Config, states []sim.SourceState, seed random.Seed) *chain {
	return &chain{fabric: newFabric(c, seed), channels: c.newChannels(), states: states}
}

func (c *chain) Step(words []uint64) int {
	before, on, channels := c.arrived, c.on, c.channels
	for _, word := range words {
		state := &c.states[on]
		c.pass(state.Stay)
		if state.Arrival.Hit(word) == 1 {
			i, rest := random.Pick(random.Again(word), len(channels)-on)
			channels[on], channels[on+i] = channels[on+i], channels[on]
			fibre, wavelength := c.destination(&channels[on], rest)
			c.admit(&channels[on], fibre, wavelength)
			on++
		} else {
			i, _ := random.Pick(random.Again(word), on)
			on--
			channels[on], channels[i] = channels[i], channels[on]
			c.release(&channels[on])
		}
	}
	c.on = on
	return c.arrived - before
}
