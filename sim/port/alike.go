package port

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// alikeChain is splitChain for sources that are all alike, at two thirds of the cost.
// The number that are on then sets the chances of the next step, so it looks those up.
type alikeChain struct {
	engine.Memoryless
	servers
	on     int
	states engine.SourceStates
	// oneEnd is the chance that a given source ends next, by the number that are on.
	oneEnd   []uint64
	busyAxis engine.Axis
}

func alikeCause(p *port) engine.Cause {
	all := p.groups[0]
	states, oneEnd := engine.NewSourceStates(all.Sources, all.offMean()), make([]uint64, all.Sources+1)
	for on := 1; on <= all.Sources; on++ {
		// The arrivals take what rounding leaves, so that the ranges meet exactly.
		certain := uint64(random.NewChance(1))
		oneEnd[on] = (certain - uint64(states.Arrival[on])) / uint64(on)
		states.Arrival[on] = random.Chance(certain - uint64(on)*oneEnd[on])
	}
	// With all on, no source is left to arrive, so the ends take it.
	oneEnd[all.Sources] += uint64(engine.Flag(states.Arrival[all.Sources] > 0))
	states.Arrival[all.Sources] = 0
	busy := newImportance(p, chainBusyBins).busy
	return fullPort(busy.Bins*dumpingAxis.Bins, 0, func(random.Seed) engine.Splittable {
		c := &alikeChain{servers: newServers(p), on: all.usualBusy(p.Servers), states: states, oneEnd: oneEnd, busyAxis: busy}
		c.idle -= c.on
		return c
	})
}

func (c *alikeChain) busy() int { return c.port.Servers - c.idle }

func (c *alikeChain) Step(words []uint64) int {
	before := c.arrived
	for _, word := range words {
		c.pass(c.states.Stay[c.on])
		// Off periods end on the low words, and served packets on the high ones.
		wasOn := 1 - c.states.Arrival[c.on].Hit(word)
		wasServed := engine.Flag(^word>>1 < uint64(c.busy())*c.oneEnd[c.on])
		c.on += engine.Flag(c.after(0, wasOn+wasServed) != off) - wasOn
	}
	return c.arrived - before
}

func (c *alikeChain) Cell() int {
	return dumpingAxis.Extend(c.busyAxis.Extend(0, c.busy()), c.on-c.busy())
}

func (c *alikeChain) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[alikeChain](other)
	to.on, to.idle = c.on, c.idle
	return to
}
