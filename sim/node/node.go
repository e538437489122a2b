// Package node simulates a whole packet switch whose wavelength converters are
// shared in pools (Akar, Karasan, Muretto and Raffaelli).
package node

import (
	"errors"
	"fmt"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// Policy is a built-in rule for choosing among the idle wavelengths in range.
type Policy int

// The built-in policies. Ties break at random.
const (
	Far Policy = iota
	Near
	Random
)

// Range says which wavelengths a converter reaches.
type Range int

// The conversion ranges.
const (
	Full        Range = iota // every wavelength
	Circular                 // Degree/2 on either side, around the band's ends
	Noncircular              // Degree/2 on either side, within the band
)

// Config describes a switch.
type Config struct {
	Fibres, Wavelengths, Converters int     // N, M and R
	Load                            float64 // ρ, the share of time that an input channel is on; below one
	Range                           Range
	Degree                          int // d, even; a limited range reaches half this far to either side
	Policy                          Policy
	// Plugin, if set, replaces Policy.
	Plugin sim.ConversionPolicy
	// Parameter and Parameters, which may be nil, are handed to the plug-in.
	Parameter  float64
	Parameters *sim.Parameters
	// HotSpot is the share of packets for the first output fibre, the others sharing
	// the rest equally. Zero means an even spread.
	HotSpot float64
	// PerLink gives each output fibre R/N of the converters.
	PerLink bool
	// UniformWavelength draws each packet's wavelength afresh.
	UniformWavelength bool
	On, Off           sim.Shape
}

func (c Config) channels() int    { return c.Fibres * c.Wavelengths }
func (c Config) offMean() float64 { return (1 - c.Load) / c.Load }

// shareOf is the share of the packets that go to an output fibre.
func (c Config) shareOf(fibre int) float64 {
	switch {
	case c.HotSpot == 0:
		return 1 / float64(c.Fibres)
	case fibre == 0:
		return c.HotSpot
	}
	return (1 - c.HotSpot) / float64(c.Fibres-1)
}

// reach is how far a converter shifts, without the distances that no two wavelengths have.
func (c Config) reach() int {
	switch c.Range {
	case Circular:
		return min(c.Degree/2, c.Wavelengths/2)
	case Noncircular:
		return min(c.Degree/2, c.Wavelengths-1)
	}
	return c.Wavelengths - 1
}

// possible reports whether a cause of loss can occur at all.
func (c Config) possible(cause int) bool {
	collisions := c.Wavelengths > 1 && (c.Fibres > 1 || c.UniformWavelength)
	switch cause {
	case refused:
		return collisions && c.Plugin != nil
	case fibreFull:
		return c.Fibres > 1
	case rangeFull:
		return collisions && c.reach()*(1+engine.Flag(c.Range == Circular)) < c.Wavelengths-1
	}
	return collisions && c.reach() > 0 && c.Converters < c.channels()
}

func (c Config) on() random.Shape  { return random.Shape(c.On) }
func (c Config) off() random.Shape { return random.Shape(c.Off) }

// New returns the switch as a system. Its metrics are blocking, with a hot spot also for the hot
// fibre and the others; the causes fibre_full, range_full, pool_empty and a plug-in's refused;
// and converter_utilization.
func New(c Config) (*sim.System, error) {
	if err := errors.Join(
		engine.Within("Fibres", c.Fibres, 1, 1024), engine.Within("Wavelengths", c.Wavelengths, 1, engine.MostWavelengths),
		engine.Within("Converters", c.Converters, 0, engine.MostSources), engine.Load("Load", c.Load, engine.MostOnShare),
		engine.Within("Range", c.Range, Full, Noncircular), engine.Within("Policy", c.Policy, Far, Random),
		engine.Require(c.Range == Full || c.Degree >= 0 && c.Degree%2 == 0, "Degree must be even, and not negative"),
		engine.Require(!c.PerLink || c.Converters%max(c.Fibres, 1) == 0, "PerLink needs a multiple of Fibres converters"),
		engine.Within("HotSpot", c.HotSpot, 0, 1), engine.Require(c.HotSpot == 0 || c.Fibres > 1, "HotSpot needs two fibres or more"),
		engine.CheckPeriods(c.on(), c.off()),
	); err != nil {
		return nil, fmt.Errorf("node: %w", err)
	}
	return (*sim.System)(describe(c).Seal()), nil
}

func describe(c Config) *engine.System {
	s := &engine.System{
		Tallies:      c.layout().tallies(),
		Measures:     c.measures(),
		Slowest:      "packets",
		Lossless:     !c.possible(fibreFull) && !c.possible(rangeFull) && !c.possible(poolEmpty) && !c.possible(refused),
		Calendar:     func(seed random.Seed) engine.Replica { return timers.Replica(newInputs(c, timers.Calendar, seed)) },
		NoJump:       engine.NotExponential,
		CustomPolicy: c.Plugin != nil,
		// Past 65,536 channels, a switch does not fit the processor's caches.
		Cost: float64(c.channels()) / (1 << 16),
	}
	if c.Load > 0 {
		s.Memory = float64(c.channels()) * c.Load * engine.SourceMemory(c.on(), 1, c.off(), c.offMean())
		s.ClockStep = engine.SourceClockStep(c.channels(), 1, c.offMean())
	}
	if c.on().Memoryless() && c.off().Memoryless() {
		states := engine.NewSourceStates(c.channels(), c.offMean())
		s.Jump = func(seed random.Seed) engine.Chain { return newChain(c, states, seed) }
		s.Causes, s.NoSplitting = markovCauses(c, states)
	} else if c.Load > 0 {
		s.Causes, s.NoSplitting = timedCauses(c)
	}
	if engine.HasState(c.Plugin) {
		s.Causes, s.NoSplitting = nil, engine.Remembers
	}
	return s
}
