// Package hybrid simulates a switch that carries bursts and circuits from on/off
// sources. A blocked burst freezes its source; a blocked circuit does not.
// Time is in mean circuit lengths.
package hybrid

import (
	"errors"
	"fmt"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// Config describes a hybrid switch.
type Config struct {
	Sources, Wavelengths   int     // M and K
	BurstLoad, CircuitLoad float64 // ρb and ρc, in erlangs per idle source
	DurationRatio          float64 // μb/μc, mean circuit length over mean burst length
	On, Off                sim.Shape
	// Preemptive lets a circuit that finds every wavelength busy take that of a burst, chosen at
	// random. The burst is lost, and its source is frozen for the rest of its length.
	Preemptive bool
}

// The classes of traffic.
const (
	burst = iota
	circuit
	classes
)

func (c Config) burstRate() float64   { return c.BurstLoad * c.DurationRatio }
func (c Config) requestRate() float64 { return c.burstRate() + c.CircuitLoad }

func (c Config) circuitShare() float64 { return c.CircuitLoad / c.requestRate() }

// meanLength is that of a request of either class.
func (c Config) meanLength() float64 { return (c.BurstLoad + c.CircuitLoad) / c.requestRate() }

// preempts reports whether pre-emption can happen.
func (c Config) preempts() bool { return c.Preemptive && c.BurstLoad > 0 && c.CircuitLoad > 0 }

func (c Config) on() random.Shape  { return random.Shape(c.On) }
func (c Config) off() random.Shape { return random.Shape(c.Off) }

// New returns the switch as a system. Its metrics are blocking, for all and for
// each class that has load, offered_load and carried_load; and preempted, under pre-emption.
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
		Tallies:  preemptedBursts + engine.Flag(c.Preemptive),
		Measures: c.measures(),
		Slowest:  "bursts",
		Lossless: c.Sources <= c.Wavelengths,
		Calendar: func(seed random.Seed) engine.Replica { return timers.Replica(newSources(c, timers.Calendar, seed)) },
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
		s.ClockStep = engine.SourceClockStep(c.Sources, c.meanLength(), 1/c.requestRate())
	}
	exponential := c.on().Memoryless() && c.off().Memoryless()
	switch {
	case exponential && c.preempts():
		s.Jump, s.Causes = func(random.Seed) engine.Chain { return newChain(c) }, splittingCauses(c, markovCause)
	case exponential:
		s.Lanes, s.Causes = c.lanes, splittingCauses(c, markovCause)
	case c.Sources > engine.LargestSplitState:
		s.NoSplitting = engine.TooManySources
	case c.requestRate() > 0:
		s.Causes = splittingCauses(c, timedCause)
	}
	return s
}
