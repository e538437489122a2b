// Package network simulates connections in a mesh, on a fixed or a flexible grid.
// They are set up at once, or by destination-initiated reservation with its
// delays (Alparslan, Arakawa and Murata). A wavelength is a slot of width one, so
// both grids share the two sets of rules.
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
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// New returns a fixed-grid network as a system. Its metrics are blocking,
// forward_blocking and backward_blocking, for all and for each pair; setup_delay;
// utilization, for all and each fibre; attempts; the mean hops and km of the connections
// carried; and refused, under a placement policy.
func New(c Config) (*sim.System, error) {
	return build(c, nil)
}

// NewElastic returns a flexible-grid network as a system. Its metrics are blocking,
// for all, each size and each pair; bandwidth_blocking; the causes out_of_reach,
// no_capacity and fragmented; utilization, for all and each fibre; attempts; the mean hops,
// km and width of the connections carried; and where they apply modulation_share,
// backward_blocking, refused and setup_delay.
func NewElastic(c Config, requests flexgrid.Requests) (*sim.System, error) {
	return build(c, &requests)
}

func build(c Config, requests *flexgrid.Requests) (*sim.System, error) {
	m, err := checkedMesh(c, requests)
	if err != nil {
		return nil, err
	}
	return (*sim.System)(describe(m).Seal()), nil
}

// checkedMesh lays out a flexible grid, or a fixed one if there are no requests.
func checkedMesh(c Config, requests *flexgrid.Requests) (*mesh, error) {
	flexible := requests != nil
	if !flexible {
		requests = &flexgrid.Requests{Sizes: []flexgrid.Size{{Value: 1, Weight: 1}}, InSlots: true}
	}
	if !flexible && c.Conversion && !c.seesWholeNetwork() { // any idle wavelength will do
		c.Assignment, c.Plugin = FirstFit, nil
	}
	if err := errors.Join(c.Check(), requests.Check()); err != nil {
		return nil, fmt.Errorf("network: %w", err)
	}
	m := newMesh(c, *requests, flexible)
	if err := m.choosePolicy(); err != nil {
		return nil, fmt.Errorf("network: %w", err)
	}
	return m, nil
}

func describe(m *mesh) *engine.System {
	s := &engine.System{
		Tallies:     m.tallies(),
		Measures:    m.measures(),
		Memory:      m.Erlangs * (m.holding().Memory() + m.longestSetup()/m.HoldingMean/2),
		ClockStep:   calendar.Resolution(2, 1/m.Erlangs),
		Slowest:     "lightpaths",
		NoJump:      "it needs link_delay=0, exponential holding times with no cutoff, and no retries",
		NoSplitting: m.whyNoSplitting(),
		// Measured roughly: a retry costs a quarter of a request, and 64 hops double the work.
		Cost:         (1 + float64(m.Retries)/4) * max(float64(m.Routes.Longest)/64, 1) * m.policyCost(),
		CustomPolicy: m.Plugin != nil || m.Placement != nil,
	}
	enginesOf(m).addTo(s)
	return s
}

// engines are a mesh's simulators, compiled for the shortest set that holds its band.
type engines interface {
	addTo(*engine.System)
	newStepper(random.Seed) stepping
	newTracer(random.Seed) tracer
}

func enginesOf(m *mesh) engines {
	switch words := bitset.Words(m.band); {
	case words == 1:
		return newGrid[[1]uint64](m)
	case words == 2:
		return newGrid[[2]uint64](m)
	case words <= 6: // the C band, of 320 to 384 slots
		return newGrid[[6]uint64](m)
	case words <= 16:
		return newGrid[[16]uint64](m)
	}
	return newGrid[[64]uint64](m)
}

func (g *grid[S]) addTo(s *engine.System) {
	importance := sync.OnceValue(func() *importance { return newImportance(g.mesh) })
	var causes []engine.Cause
	s.Calendar = func(seed random.Seed) engine.Replica { return newTimed(g, timers.Calendar, seed) }
	switch {
	case g.delayed:
		itineraries := newItineraries(g.mesh)
		s.Calendar = func(seed random.Seed) engine.Replica { return newRounds(g, itineraries, seed) }
		causes = signalledCauses(g, itineraries, importance)
	case g.Retries == 0 && g.holding().Memoryless() && g.HoldingCutoff == 0:
		s.Jump = func(seed random.Seed) engine.Chain { return newChain(g, seed) }
		causes = []engine.Cause{markovCause(g, importance)}
	default:
		causes = []engine.Cause{timedCause(g, importance)}
	}
	if s.NoSplitting == "" {
		s.Causes = causes
	}
}
