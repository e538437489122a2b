// Package network simulates connections in a mesh, on a fixed or a flexible grid.
// They are set up at once, or by destination-initiated reservation with its
// delays (Alparslan, Arakawa and Murata). A wavelength is a slot of width one, so
// both grids share the two engines.
package network

import (
	"errors"
	"fmt"
	"sync"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// New returns a fixed-grid network as a system. Its metrics are blocking,
// forward_blocking and backward_blocking, for all and for each pair; setup_delay;
// each fibre's utilization; and refused, under a placement policy.
func New(c Config) (*sim.System, error) {
	if c.Conversion { // any idle wavelength will do
		c.Assignment, c.Plugin = FirstFit, nil
	}
	return build(c, flexgrid.Requests{Sizes: []flexgrid.Size{{Value: 1, Weight: 1}}, InSlots: true}, false)
}

// NewElastic returns a flexible-grid network as a system. Its metrics are blocking,
// for all, each size and each pair; bandwidth_blocking; the causes out_of_reach,
// no_capacity and fragmented; each fibre's utilization; and where they apply
// backward_blocking, refused and setup_delay.
func NewElastic(c Config, requests flexgrid.Requests) (*sim.System, error) {
	return build(c, requests, true)
}

func build(c Config, requests flexgrid.Requests, flexible bool) (*sim.System, error) {
	if err := errors.Join(c.Check(), requests.Check()); err != nil {
		return nil, fmt.Errorf("network: %w", err)
	}
	return (*sim.System)(describe(newMesh(c, requests, flexible)).Seal()), nil
}

func describe(m *mesh) *engine.System {
	s := &engine.System{
		Tallies:     m.tallies(),
		Measures:    m.measures(),
		Memory:      m.Erlangs * (m.holding().Memory() + m.longestSetup()/m.HoldingMean/2),
		Blur:        calendar.Resolution(2, 1/m.Erlangs),
		Slowest:     "lightpaths",
		NoJump:      "it needs link_delay=0, exponential holding times with no cutoff, and no retries",
		NoSplitting: m.whyNoSplitting(),
		Cost:        (1 + float64(m.Retries)/4) * max(float64(m.Routes.Longest)/64, 1),
		Foreign:     m.Plugin != nil || m.Placement != nil,
	}
	switch words := bitset.Words(m.band); {
	case words == 1:
		addEngines[[1]uint64](s, m)
	case words == 2:
		addEngines[[2]uint64](s, m)
	case words <= 6:
		addEngines[[6]uint64](s, m)
	default:
		addEngines[[16]uint64](s, m)
	}
	return s
}

func addEngines[S set](s *engine.System, m *mesh) {
	g, t := newGrid[S](m), sync.OnceValue(func() *terrain { return newTerrain(m) })
	var causes []engine.Cause
	s.Calendar = func(seed random.Seed) engine.Replica { return newTimed(g, seed) }
	switch {
	case m.delayed:
		scripts := newScripts(m)
		s.Calendar = func(seed random.Seed) engine.Replica { return newSignalled(g, scripts, seed) }
		causes = signalledCauses(g, scripts, t)
	case m.Retries == 0 && m.holding().Memoryless() && m.HoldingCutoff == 0:
		s.Jump = func(seed random.Seed) engine.Chain { return newChain(g, seed) }
		causes = []engine.Cause{markovCause(g, t)}
	default:
		causes = []engine.Cause{agedCause(g, t)}
	}
	if s.NoSplitting == "" {
		s.Causes = causes
	}
}
