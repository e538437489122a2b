// Package node simulates a whole packet switch whose wavelength converters are
// shared in pools (Akar, Karasan, Muretto and Raffaelli).
package node

import (
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
	plugin "github.com/lambdaloss/lambdaloss/sim"
)

// Policy is a built-in rule for choosing among the idle wavelengths in range.
type Policy int

// The built-in policies. Ties break at random.
const (
	Far Policy = iota
	Near
	Random
)

// Config describes a switch.
type Config struct {
	Fibres, Wavelengths, Converters int     // N, M and R
	Load                            float64 // ρ, below one
	// Reach is how far a converter shifts to either side: d/2, or M for full range.
	Reach    int
	Circular bool
	Policy   Policy
	// Plugin, if set, replaces Policy. It must return a candidate.
	Plugin plugin.ConversionPolicy
	// PerLink gives each output fibre R/N of the converters.
	PerLink bool
	// UniformWavelength draws each packet's wavelength afresh.
	UniformWavelength bool
	On, Off           random.Shape
}

// The first tallies are the causes of loss, in the order they are tested.
const (
	fibreFull = iota
	rangeFull
	poolEmpty
	packets
	converterTimeUsed
	converterTime
	tallies

	causes = packets
)

func (c Config) channels() int    { return c.Fibres * c.Wavelengths }
func (c Config) offMean() float64 { return (1 - c.Load) / c.Load }

// reach is Reach, without the distances that no two wavelengths have.
func (c Config) reach() int {
	if c.Circular {
		return min(c.Reach, c.Wavelengths/2)
	}
	return min(c.Reach, c.Wavelengths-1)
}

// possible reports whether a cause of loss can occur at all.
func (c Config) possible(cause int) bool {
	collisions := c.Wavelengths > 1 && (c.Fibres > 1 || c.UniformWavelength)
	switch cause {
	case fibreFull:
		return c.Fibres > 1
	case rangeFull:
		return collisions && c.reach()*(1+sim.Flag(c.Circular)) < c.Wavelengths-1
	}
	return collisions && c.reach() > 0 && c.Converters < c.channels()
}

// New describes the switch to the estimator.
func New(c Config) *sim.System {
	s := &sim.System{
		Tallies:  tallies,
		Measures: []sim.Measure{{Metric: "blocking", Scope: "all", Part: sim.Tallies(0, causes), Whole: sim.Tally(packets)}},
		Slowest:  "packets",
		Lossless: !c.possible(fibreFull) && !c.possible(rangeFull) && !c.possible(poolEmpty),
		Calendar: func(seed random.Seed) sim.Replica { return newEvents(c, seed) },
		NoJump:   sim.NotExponential,
	}
	for cause, metric := range [causes]string{"fibre_full", "range_full", "pool_empty"} {
		s.Measures = append(s.Measures, sim.Measure{Metric: metric, Scope: "all", Part: sim.Tally(cause), Whole: sim.Tally(packets)})
	}
	if c.Converters > 0 {
		s.Measures = append(s.Measures, sim.Measure{
			Metric: "converter_utilization", Scope: "all", Part: sim.Tally(converterTimeUsed), Whole: sim.Tally(converterTime), Kind: sim.TimeShare,
		})
	}
	if c.Load > 0 {
		s.Memory = float64(c.channels()) * c.Load * sim.SourceMemory(c.On, 1, c.Off, c.offMean())
		s.Blur = sim.SourceBlur(c.channels(), 1, c.offMean())
	}
	if c.On.Memoryless() && c.Off.Memoryless() {
		states := sim.NewSourceStates(c.channels(), c.offMean())
		s.Jump = func(seed random.Seed) sim.Chain { return newChain(c, states, seed) }
		s.Causes, s.NoSplitting = splittingCauses(c, states)
	}
	return s
}
