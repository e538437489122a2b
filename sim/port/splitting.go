package port

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain is a port with exponential periods, on its way to being full.
type chain struct {
	engine.Memoryless
	counts
	state

	servers  int
	cleared  int // 1 or 0
	steps    []step
	busyAxis engine.Axis
}

// state counts the sources that are on, and those of them that hold a server.
type state struct{ on, busy int }

// step is what a step needs when a number of sources are on.
type step struct {
	arrival random.Chance
	oneEnd  uint64 // the chance that a given source ends next
	stay    float64
	// flip has the bits in which the sources on after an arrival differ from those
	// after a departure, which takes one operation to apply.
	flip int
}

func newSteps(c Config) []step {
	sources, steps := engine.NewSourceStates(c.Sources, c.offMean()), make([]step, c.Sources+1)
	for on, arrival := range sources.Arrival {
		// The arrivals take what rounding leaves, so that the ranges meet exactly.
		certain := random.NewChance(1)
		oneEnd := uint64(certain-arrival) / uint64(max(on, 1))
		arrival = certain - random.Chance(uint64(on)*oneEnd)
		if on == c.Sources { // no source is left to arrive, so the ends take it
			arrival, oneEnd = 0, oneEnd+uint64(engine.Flag(arrival > 0))
		}
		afterArrival := on + 1 - engine.Flag(c.Cleared && on == c.Servers)
		steps[on] = step{arrival, oneEnd, sources.Stay[on], (on - 1) ^ afterArrival}
	}
	return steps
}

var dumpingAxis = engine.NewAxis(3, 4)

func newChain(c Config, steps []step, busyAxis engine.Axis) *chain {
	busy := min(int(float64(c.Sources)*c.OnShare), c.Servers)
	return &chain{counts: newCounts(c), state: state{busy, busy}, servers: c.Servers, cleared: engine.Flag(c.Cleared), steps: steps, busyAxis: busyAxis}
}

// Step has no branch on a random outcome: half of those would be mispredicted.
func (c *chain) Step(words []uint64) int {
	on, busy, lost := c.on, c.busy, 0
	time, timeFull, steps := c.time, c.timeFull, c.steps
	for _, word := range words {
		s := &steps[on]
		full := engine.Flag(busy == c.servers)
		time += s.stay
		timeFull += s.stay * float64(full)
		// Arrivals take the low words, and the ends of served packets the high ones.
		served := engine.Flag(^word>>1 < uint64(busy)*s.oneEnd)
		arrival := s.arrival.Mask(word)
		blocked := arrival & full
		on = (on - 1) ^ arrival&s.flip
		busy -= arrival + blocked + served
		lost += blocked
	}
	// Every step is an arrival or an end, and the sources on are their balance.
	arrived := (len(words) + on - c.on + lost*c.cleared) / 2
	c.on, c.busy, c.time, c.timeFull = on, busy, time, timeFull
	c.arrived += arrived
	c.lost += lost
	return arrived
}

func (c *chain) Cell() int { return dumpingAxis.Extend(c.busyAxis.Extend(0, c.busy), c.on-c.busy) }

func (c *chain) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[chain](other)
	to.state = c.state
	return to
}

func markovCause(c Config) engine.Cause {
	steps, busy := newSteps(c), engine.NewAxis(min(c.Servers, c.Sources), 4096)
	return engine.Cause{
		Name: "a full port", Cells: busy.Bins * dumpingAxis.Bins, Owns: []int{lostPackets},
		Start: func(random.Seed) engine.Splittable { return newChain(c, steps, busy) },
	}
}
