// Package port simulates one output of a packet switch, fed by on/off sources
// (Øverby, 2005).
package port

import (
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
	"github.com/lambdaloss/lambdaloss/internal/sim/replay"
)

// Config describes a port.
type Config struct {
	Sources, Servers int     // S and N
	OnShare          float64 // α, below one
	// Cleared sends a blocked source back to off at once. Otherwise it dumps its packet.
	Cleared bool
	On, Off random.Shape
}

const (
	lostPackets = iota
	packets
	fullTime
	totalTime
	lostTraffic
	offeredTraffic
	tallies
)

func (c Config) offMean() float64 { return (1 - c.OnShare) / c.OnShare }

// New describes the port to the estimator.
func New(c Config) *sim.System {
	s := &sim.System{
		Tallies: tallies,
		Measures: []sim.Measure{
			{Metric: "blocking", Scope: "all", Part: sim.Tally(lostPackets), Whole: sim.Tally(packets)},
			{Metric: "time_congestion", Scope: "all", Part: sim.Tally(fullTime), Whole: sim.Tally(totalTime), Kind: sim.TimeShare},
			{Metric: "traffic_congestion", Scope: "all", Part: sim.Tally(lostTraffic), Whole: sim.Tally(offeredTraffic)},
		},
		Slowest:  "packets",
		Lossless: c.Sources <= c.Servers,
		Calendar: func(seed random.Seed) sim.Replica { return newEvents(c, seed) },
		NoJump:   sim.NotExponential,
	}
	if c.OnShare > 0 {
		rate := float64(c.Sources) * c.OnShare
		if c.Cleared { // blocked sources come back sooner
			rate = max(rate, float64(c.Sources-c.Servers)/c.offMean())
		}
		s.Memory = rate * sim.SourceMemory(c.On, 1, c.Off, c.offMean())
		s.Blur = sim.SourceBlur(c.Sources, 1, c.offMean())
	}
	if c.On.Memoryless() && c.Off.Memoryless() {
		steps := newSteps(c)
		busy := sim.NewAxis(min(c.Servers, c.Sources), 4096)
		s.Jump = func(random.Seed) sim.Chain { return newChain(c, steps, busy) }
		s.Record, s.States = func() *replay.Table { return replay.Record(newChain(c, steps, busy), tallies) }, c.states()
		s.Causes = []sim.Cause{{
			Name: "a full port", Cells: busy.Bins * dumpingAxis.Bins, Owns: []int{lostPackets},
			Start: func(random.Seed) sim.Splittable { return newChain(c, steps, busy) },
		}}
	}
	return s
}

// counts is what both engines count.
type counts struct {
	arrived, lost  int
	time, timeFull float64
	// unseen is the share of a lost packet's length that is no lost traffic.
	// Traffic congestion is 1 - carried/(Sα), which would drown a small value in
	// noise. A source's time is its on and off periods, whose means are given, so
	// the same quantity is (1-α)·lost / (arrived - α·lost) when cleared, and
	// lost/arrived when dumped.
	unseen float64
}

func newCounts(c Config) counts { return counts{unseen: c.OnShare * float64(sim.Flag(c.Cleared))} }

func (c *counts) Drain(tally []float64) {
	arrived, lost := float64(c.arrived), float64(c.lost)
	tally[packets] += arrived
	tally[lostPackets] += lost
	tally[totalTime] += c.time
	tally[fullTime] += c.timeFull
	tally[offeredTraffic] += arrived - c.unseen*lost
	tally[lostTraffic] += (1 - c.unseen) * lost
	*c = counts{unseen: c.unseen}
}
