// Package hybrid simulates a switch that carries bursts and circuits from on/off
// sources. A blocked burst freezes its source; a blocked circuit does not.
// Time is in mean circuit lengths.
package hybrid

import (
	"errors"
	"fmt"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/lanes"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// Config describes a hybrid switch.
type Config struct {
	Sources, Wavelengths   int     // M and K
	BurstLoad, CircuitLoad float64 // ρb and ρc, in erlangs per idle source
	DurationRatio          float64 // μb/μc, mean circuit length over mean burst length
	On, Off                sim.Shape
}

// The classes of traffic.
const (
	burst = iota
	circuit
	classes
)

const (
	lostOfBoth = iota
	offeredWork
	carriedWork
	totalTime
	lostOfClass
	arrivedOfClass = lostOfClass + classes
	tallies        = arrivedOfClass + classes
)

func (c Config) burstRate() float64   { return c.BurstLoad * c.DurationRatio }
func (c Config) requestRate() float64 { return c.burstRate() + c.CircuitLoad }

func (c Config) on() random.Shape  { return random.Shape(c.On) }
func (c Config) off() random.Shape { return random.Shape(c.Off) }

// New returns the switch as a system. Its metrics are blocking, for all and for
// each class that has load, offered_load and carried_load.
func New(c Config) (*sim.System, error) {
	if err := errors.Join(
		engine.Within("Sources", c.Sources, 1, engine.MostSources), engine.Within("Wavelengths", c.Wavelengths, 1, engine.MostSources),
		engine.Load("BurstLoad", c.BurstLoad, 1e12), engine.Load("CircuitLoad", c.CircuitLoad, 1e12),
		engine.Within("DurationRatio", c.DurationRatio, 1e-6, 1e6), engine.CheckPeriods(c.on(), c.off()),
	); err != nil {
		return nil, fmt.Errorf("hybrid: %w", err)
	}
	return (*sim.System)(describe(c).Seal()), nil
}

func describe(c Config) *engine.System {
	s := &engine.System{
		Tallies:  tallies,
		Measures: c.measures(),
		Slowest:  "bursts",
		Lossless: c.Sources <= c.Wavelengths,
		Calendar: func(seed random.Seed) engine.Replica { return newEvents(c, seed) },
		NoJump:   engine.NotExponential,
	}
	if c.requestRate() > 0 {
		longest := float64(engine.Flag(c.BurstLoad > 0)) / c.DurationRatio
		if c.CircuitLoad > 0 && longest <= 1 {
			longest, s.Slowest = 1, "circuits"
		}
		// Sources are idle more often where circuits are turned away.
		idle := max(float64(c.Sources)/(1+c.BurstLoad+c.CircuitLoad), float64(c.Sources-c.Wavelengths)/(1+c.BurstLoad))
		s.Memory = idle * c.requestRate() * engine.SourceMemory(c.on(), longest, c.off(), 1/c.requestRate())
		s.Blur = engine.SourceBlur(c.Sources, newCounts(c).work, 1/c.requestRate())
	}
	switch {
	case c.on().Memoryless() && c.off().Memoryless():
		s.Lanes, s.Causes = c.lanes, []engine.Cause{markovCause(c)}
	case c.Sources > engine.LargestSplitState:
		s.NoSplitting = engine.TooManySources
	case c.requestRate() > 0:
		s.Causes = []engine.Cause{agedCause(c)}
	}
	return s
}

func (c Config) measures() []engine.Measure {
	measures := []engine.Measure{{Metric: "blocking", Scope: "all", Part: engine.Tally(lostOfBoth), Whole: engine.Tallies(arrivedOfClass, classes)}}
	for class, load := range [classes]float64{c.BurstLoad, c.CircuitLoad} {
		if load > 0 {
			measures = append(measures, engine.Measure{
				Metric: "blocking", Scope: [classes]string{"burst", "circuit"}[class],
				Part: engine.Tally(lostOfClass + class), Whole: engine.Tally(arrivedOfClass + class),
			})
		}
	}
	return append(measures,
		engine.Measure{Metric: "offered_load", Scope: "all", Part: engine.Tally(offeredWork), Whole: engine.Tally(totalTime), Kind: engine.Mean},
		engine.Measure{Metric: "carried_load", Scope: "all", Part: engine.Tally(carriedWork), Whole: engine.Tally(totalTime), Kind: engine.Mean})
}

// usualCircuits is where a chain starts, since circuits are the slowest to settle.
func (c Config) usualCircuits() int {
	return min(int(float64(c.Sources)/(1+c.BurstLoad+c.CircuitLoad)*c.CircuitLoad), c.Wavelengths)
}

func (c Config) lanes(seeds []random.Seed) engine.Group {
	s := lanes.Switch{
		Sources: c.Sources, Servers: c.Wavelengths, Request: c.requestRate(), CircuitRequest: c.CircuitLoad, BurstEnd: c.DurationRatio, Circuits: c.usualCircuits(),
	}
	return lanes.New(s, seeds, func(l lanes.Counts, tally []float64) {
		n := newCounts(c)
		n.arrived, n.lost, n.time, n.carried = [classes]int{l.Bursts, l.Circuits}, [classes]int{l.LostBursts, l.LostCircuits}, l.Time, l.Carried
		n.Drain(tally)
	})
}

// counts is what all engines count.
type counts struct {
	arrived, lost [classes]int
	time, carried float64
	// work is the mean length of a request of either class.
	work float64
}

func newCounts(c Config) counts { return counts{work: (c.BurstLoad + c.CircuitLoad) / c.requestRate()} }

func (c *counts) Drain(tally []float64) {
	for class := range classes {
		tally[arrivedOfClass+class] += float64(c.arrived[class])
		tally[lostOfClass+class] += float64(c.lost[class])
	}
	c.drainTotals(tally)
}

func (c *counts) drainTotals(tally []float64) {
	tally[lostOfBoth] += float64(c.lost[burst] + c.lost[circuit])
	tally[offeredWork] += c.work * float64(c.arrived[burst]+c.arrived[circuit])
	tally[carriedWork] += c.carried
	tally[totalTime] += c.time
	*c = counts{work: c.work}
}
