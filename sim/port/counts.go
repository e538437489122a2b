package port

import (
	"strconv"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// The tallies. Each group that has a scope then has its lost packets and all its packets.
const (
	lostPackets = iota
	packets
	fullTime
	totalTime
	lostTraffic
	offeredTraffic
	firstGroup
)

func lostOf(group int) int    { return firstGroup + 2*group }
func packetsOf(group int) int { return lostOf(group) + 1 }

// scopes is the number of groups that have one.
func (p *port) scopes() int { return len(p.groups) * engine.Flag(p.Groups != nil) }

func (p *port) measures() []engine.Measure {
	measures := []engine.Measure{{Metric: "blocking", Scope: "all", Part: engine.Tally(lostPackets), Whole: engine.Tally(packets)}}
	for g := range p.scopes() {
		measures = append(measures, engine.Measure{Metric: "blocking", Scope: "group:" + strconv.Itoa(g+1), Part: engine.Tally(lostOf(g)), Whole: engine.Tally(packetsOf(g))})
	}
	return append(measures,
		engine.Measure{Metric: "time_congestion", Scope: "all", Part: engine.Tally(fullTime), Whole: engine.Tally(totalTime), Kind: engine.TimeShare},
		engine.Measure{Metric: "traffic_congestion", Scope: "all", Part: engine.Tally(lostTraffic), Whole: engine.Tally(offeredTraffic)})
}

// counts is what all engines count.
type counts struct {
	port           *port
	arrived        int
	byGroup        []groupCounts
	time, timeFull float64
}

type groupCounts struct{ arrived, lost int }

func newCounts(p *port) counts {
	// Replications on other cores write to theirs, so none may share a cache line.
	const perCacheLine = 4
	n := len(p.groups)
	return counts{port: p, byGroup: make([]groupCounts, n, (n+perCacheLine-1)/perCacheLine*perCacheLine)}
}

func (c *counts) count(group, arrived, lost int) {
	g := &c.byGroup[group]
	c.arrived += arrived
	g.arrived += arrived
	g.lost += lost
}

func (c *counts) Drain(tally []float64) {
	for g, n := range c.byGroup {
		arrived, lost := float64(n.arrived), float64(n.lost)
		tally[packets] += arrived
		tally[lostPackets] += lost
		// Traffic congestion is 1 - carried/(Sα), which would drown a small value in noise. A source's
		// time is its on and off periods, whose means are given, so the same quantity is
		// (1-α)·lost / (arrived - α·lost) when cleared, and lost/arrived when dumped.
		unseen := c.port.groups[g].OnShare * float64(engine.Flag(c.port.Cleared))
		tally[offeredTraffic] += arrived - unseen*lost
		tally[lostTraffic] += (1 - unseen) * lost
		if c.port.Groups != nil {
			tally[packetsOf(g)] += arrived
			tally[lostOf(g)] += lost
		}
		c.byGroup[g] = groupCounts{}
	}
	tally[totalTime] += c.time
	tally[fullTime] += c.timeFull
	c.arrived, c.time, c.timeFull = 0, 0, 0
}
