package port

import (
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
)

// chain counts the sources that are on, and those of them that hold a server.
type chain struct {
	counts
	on, busy int

	servers  int
	cleared  int // 1 or 0
	states   []sim.SourceState
	busyAxis sim.Axis
}

var dumpingAxis = sim.NewAxis(3, 4)

func newChain(c Config, states []sim.SourceState, busyAxis sim.Axis) *chain {
	busy := min(int(float64(c.Sources)*c.OnShare), c.Servers)
	return &chain{counts: newCounts(c), on: busy, busy: busy, servers: c.Servers, cleared: sim.Flag(c.Cleared), states: states, busyAxis: busyAxis}
}

// Step has no branch on a random outcome: half of those would be mispredicted.
func (c *chain) Step(words []uint64) int {
	on, busy, arrived, lost := c.on, c.busy, 0, 0
	time, timeFull := c.time, c.timeFull
	for _, word := range words {
		state := &c.states[on]
		full := sim.Flag(busy == c.servers)
		time += state.Stay
		timeFull += state.Stay * float64(full)
		arrival := state.Arrival.Hit(word)
		ending, _ := random.Pick(random.Again(word), on)
		blocked := arrival & full
		busy += arrival - blocked - sim.Flag(ending < busy)&^arrival
		on += 2*arrival - 1 - blocked&c.cleared
		arrived += arrival
		lost += blocked
	}
	c.on, c.busy, c.time, c.timeFull = on, busy, time, timeFull
	c.arrived += arrived
	c.lost += lost
	return arrived
}

func (c *chain) Cell() int { return dumpingAxis.Extend(c.busyAxis.Extend(0, c.busy), c.on-c.busy) }

func (c *chain) CopyTo(other sim.Splittable) sim.Splittable {
	to := sim.OrNew[chain](other)
	to.on, to.busy = c.on, c.busy
	return to
}
