// Package hybrid simulates a switch that carries bursts and circuits from on/off
// sources. A blocked burst freezes its source; a blocked circuit does not.
// Time is in mean circuit lengths.
package hybrid

import (
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
	"github.com/lambdaloss/lambdaloss/internal/sim/replay"
)

// Config describes a hybrid switch.
type Config struct {
	Sources, Wavelengths   int     // M and K
	BurstLoad, CircuitLoad float64 // ρb and ρc
	DurationRatio          float64 // μb/μc
	On, Off                random.Shape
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

// New describes the switch to the estimator.
func New(c Config) *sim.System {
	s := &sim.System{
		Tallies:  tallies,
		Measures: c.measures(),
		Slowest:  "bursts",
		Lossless: c.Sources <= c.Wavelengths,
		Calendar: func(seed random.Seed) sim.Replica { return newEvents(c, seed) },
		NoJump:   sim.NotExponential,
	}
	if c.requestRate() > 0 {
		longest := float64(sim.Flag(c.BurstLoad > 0)) / c.DurationRatio
		if c.CircuitLoad > 0 && longest <= 1 {
			longest, s.Slowest = 1, "circuits"
		}
		// Sources are idle more often where circuits are turned away.
		idle := max(float64(c.Sources)/(1+c.BurstLoad+c.CircuitLoad), float64(c.Sources-c.Wavelengths)/(1+c.BurstLoad))
		s.Memory = idle * c.requestRate() * sim.SourceMemory(c.On, longest, c.Off, 1/c.requestRate())
		s.Blur = sim.SourceBlur(c.Sources, newCounts(c).work, 1/c.requestRate())
	}
	if !c.ratesFit() {
		s.NoJump = "its rates cannot lie that many orders of magnitude apart"
	} else if c.On.Memoryless() && c.Off.Memoryless() {
		s.Jump = func(random.Seed) sim.Chain { return newChain(c) }
		s.Record, s.States = func() *replay.Table { return replay.Record(newChain(c), tallies) }, c.states()
		s.Causes = splittingCauses(c)
	}
	return s
}

func (c Config) measures() []sim.Measure {
	measures := []sim.Measure{{Metric: "blocking", Scope: "all", Part: sim.Tally(lostOfBoth), Whole: sim.Tallies(arrivedOfClass, classes)}}
	for class, load := range [classes]float64{c.BurstLoad, c.CircuitLoad} {
		if load > 0 {
			measures = append(measures, sim.Measure{
				Metric: "blocking", Scope: [classes]string{"burst", "circuit"}[class],
				Part: sim.Tally(lostOfClass + class), Whole: sim.Tally(arrivedOfClass + class),
			})
		}
	}
	return append(measures,
		sim.Measure{Metric: "offered_load", Scope: "all", Part: sim.Tally(offeredWork), Whole: sim.Tally(totalTime), Kind: sim.Mean},
		sim.Measure{Metric: "carried_load", Scope: "all", Part: sim.Tally(carriedWork), Whole: sim.Tally(totalTime), Kind: sim.Mean})
}

// counts is what both engines count.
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
