// Package port simulates one output of a packet switch, fed by on/off sources
// (Øverby, 2005).
package port

import (
	"errors"
	"fmt"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/lanes"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Config describes a port.
type Config struct {
	Sources, Servers int     // S and N
	OnShare          float64 // α, the share of time that a source is on; below one
	// Cleared sends a blocked source back to off at once. Otherwise it dumps its packet.
	Cleared bool
	On, Off sim.Shape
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

func (c Config) on() random.Shape  { return random.Shape(c.On) }
func (c Config) off() random.Shape { return random.Shape(c.Off) }

// New returns the port as a system. Its metrics are blocking, time_congestion and
// traffic_congestion.
func New(c Config) (*sim.System, error) {
	if err := errors.Join(
		engine.Within("Sources", c.Sources, 1, engine.MostSources), engine.Within("Servers", c.Servers, 1, engine.MostSources),
		engine.Load("OnShare", c.OnShare, engine.MostOnShare), engine.CheckPeriods(c.on(), c.off()),
	); err != nil {
		return nil, fmt.Errorf("port: %w", err)
	}
	return (*sim.System)(describe(c).Seal()), nil
}

func describe(c Config) *engine.System {
	s := &engine.System{
		Tallies: tallies,
		Measures: []engine.Measure{
			{Metric: "blocking", Scope: "all", Part: engine.Tally(lostPackets), Whole: engine.Tally(packets)},
			{Metric: "time_congestion", Scope: "all", Part: engine.Tally(fullTime), Whole: engine.Tally(totalTime), Kind: engine.TimeShare},
			{Metric: "traffic_congestion", Scope: "all", Part: engine.Tally(lostTraffic), Whole: engine.Tally(offeredTraffic)},
		},
		Slowest:   "packets",
		Lossless:  c.Sources <= c.Servers,
		Calendar:  func(seed random.Seed) engine.Replica { return newEvents(c, seed) },
		Calendars: c.calendars,
		NoJump:    engine.NotExponential,
	}
	if c.OnShare > 0 {
		rate := float64(c.Sources) * c.OnShare
		if c.Cleared { // blocked sources come back sooner
			rate = max(rate, float64(c.Sources-c.Servers)/c.offMean())
		}
		s.Memory = rate * engine.SourceMemory(c.on(), 1, c.off(), c.offMean())
		s.Blur = engine.SourceBlur(c.Sources, 1, c.offMean())
	}
	switch {
	case c.on().Memoryless() && c.off().Memoryless():
		s.Lanes, s.Causes = c.lanes, []engine.Cause{markovCause(c)}
	case c.Sources > engine.LargestSplitState:
		s.NoSplitting = engine.TooManySources
	default:
		s.Causes = []engine.Cause{agedCause(c)}
	}
	return s
}

// lanes runs the port as a switch of bursts, which freeze a blocked source, or of circuits, which do not.
func (c Config) lanes(seeds []random.Seed) engine.Group {
	s := lanes.Switch{Sources: c.Sources, Servers: c.Servers, Request: 1 / c.offMean(), BurstEnd: 1}
	busy := min(int(float64(c.Sources)*c.OnShare), c.Servers)
	if s.Bursts = busy; c.Cleared {
		s.CircuitRequest, s.Bursts, s.Circuits = s.Request, 0, busy
	}
	return lanes.New(s, seeds, func(l lanes.Counts, tally []float64) {
		n := newCounts(c)
		n.arrived, n.lost, n.time, n.timeFull = l.Bursts+l.Circuits, l.LostBursts+l.LostCircuits, l.Time, l.TimeFull
		n.Drain(tally)
	})
}

// counts is what all engines count.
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

func newCounts(c Config) counts { return counts{unseen: c.OnShare * float64(engine.Flag(c.Cleared))} }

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
