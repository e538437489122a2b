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
	states   sim.SourceStates
	busyAxis sim.Axis
}

var dumpingAxis = sim.NewAxis(3, 4)

func newChain(c Config, states sim.SourceStates, busyAxis sim.Axis) *chain {
	busy := min(int(float64(c.Sources)*c.OnShare), c.Servers)
	return &chain{counts: newCounts(c), on: busy, busy: busy, servers: c.Servers, cleared: sim.Flag(c.Cleared), states: states, busyAxis: busyAxis}
}

// Step has no branch on a random outcome: half of those would be mispredicted.
func (c *chain) Step(words []uint64) int {
	on, busy, arrived, lost := c.on, c.busy, 0, 0
	time, timeFull := c.time, c.timeFull
	arrivals := c.states.Arrival
	stays := c.states.Stay[:len(arrivals)]
	for _, word := range words {
		full := sim.Flag(busy == c.servers)
		time += stays[on]
		timeFull += stays[on] * float64(full)
		ending, _ := random.Pick(random.Again(word), on)
		served := sim.Flag(ending < busy)
		// Each count falls as for a departure, and an arrival makes up the difference.
		arrival := arrivals[on].Mask(word)
		on += arrival&(2-full&c.cleared) - 1
		busy += arrival&(served+1-full) - served
		arrived -= arrival
		lost += arrival & full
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
