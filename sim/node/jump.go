package node

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain keeps the channels that are on at the front of a list. Which channel
// turns on or off, and where its packet goes, never depends on the fabric, so
// every policy meets the same traffic.
type chain struct {
	fabric
	channels []channel
	on       int
	states   engine.SourceStates
}

func newChain(c Config, states engine.SourceStates, seed random.Seed) *chain {
	return &chain{fabric: newFabric(c, seed), channels: c.newChannels(), states: states}
}

// Step does the work of admit and release in one sequence without a branch, as
// the processor could not predict which is next. Only a collision branches.
func (c *chain) Step(words []uint64) int {
	on, arrived, channels, idle := c.on, 0, c.channels, c.idle
	drawsMore := c.uneven != nil || c.UniformWavelength
	for _, word := range words {
		c.pass(c.states.Stay[on])
		arrival := c.states.Arrival[on].Mask(word)
		// Either an off channel moves to the front part's end, or an on channel leaves from there.
		i, rest := random.Pick(random.Again(word), on+arrival&(len(channels)-2*on))
		edge := on - 1 - arrival
		i, on = i+arrival&on, edge-arrival
		in := channels[i]
		channels[i] = channels[edge]

		fibre, _ := random.Pick(rest, c.Fibres)
		wavelength := int(in.wavelength)
		if drawsMore {
			fibre, wavelength = c.destination(&in, rest, -arrival)
		}
		output := int(in.output) + arrival&(fibre*c.stride+wavelength-int(in.output))
		c.returnConverter(in.pool)
		channels[edge] = channel{output: int32(output), wavelength: in.wavelength}
		arrived -= arrival
		if bits, bit := &idle[uint(output)/64], uint64(1)<<(uint(output)%64); uint64(arrival)&bit&^*bits == 0 {
			*bits ^= bit
		} else {
			c.contend(&channels[edge], fibre, wavelength)
		}
	}
	c.on = on
	c.arrived += arrived
	return arrived
}
