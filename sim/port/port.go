// Package port simulates one output of a packet switch, fed by on/off sources
// (Øverby, 2005).
package port

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// Config describes a port.
type Config struct {
	Sources, Servers int     // S and N
	OnShare          float64 // α, the share of time that a source is on; below one
	// Cleared sends a blocked source back to off at once. Otherwise it dumps its packet.
	Cleared bool
	On, Off sim.Shape
	// Groups, if set, are unequal sources. Sources and OnShare are then not read.
	Groups *[]Group
}

// Group is some sources that are alike. The packets of all groups have one mean length.
type Group struct {
	Sources int
	OnShare float64
}

func (g Group) offMean() float64 { return (1 - g.OnShare) / g.OnShare }

// port is a configuration whose sources are in groups, if only in one. Sources counts them all.
type port struct {
	Config
	groups []Group
}

func (p *port) on() random.Shape  { return random.Shape(p.On) }
func (p *port) off() random.Shape { return random.Shape(p.Off) }

// New returns the port as a system. Its metrics are blocking, for all and for each
// of any groups, time_congestion and traffic_congestion.
func New(c Config) (*sim.System, error) {
	p := newPort(c)
	if err := p.check(); err != nil {
		return nil, fmt.Errorf("port: %w", err)
	}
	return (*sim.System)(p.describe().Seal()), nil
}

func newPort(c Config) *port {
	if c.Groups == nil {
		return &port{c, []Group{{c.Sources, c.OnShare}}}
	}
	c.Sources = 0
	for _, g := range *c.Groups {
		c.Sources += g.Sources
	}
	return &port{c, slices.Clone(*c.Groups)}
}

func (p *port) check() error {
	const mostGroups = 1024 // each has a random stream of its own in every replication
	err := engine.Within("the number of groups", len(p.groups), 1, mostGroups)
	for _, g := range p.groups {
		err = cmp.Or(err, errors.Join(engine.Within("Sources", g.Sources, 1, engine.MostSources), engine.Load("OnShare", g.OnShare, engine.MostOnShare)),
			engine.Require((g.OnShare > 0) == (p.groups[0].OnShare > 0), "OnShare must be zero in all groups or in none"))
	}
	return errors.Join(cmp.Or(err, engine.Within("the sum of Sources", p.Sources, 1, engine.MostSources)),
		engine.Within("Servers", p.Servers, 1, engine.MostSources), engine.CheckPeriods(p.on(), p.off()))
}

func (p *port) describe() *engine.System {
	// A step of the chain visits every group, so with more the calendar is several times as fast.
	const mostChainGroups = 32
	s := &engine.System{
		Tallies:   lostOf(p.scopes()),
		Measures:  p.measures(),
		Slowest:   "packets",
		Lossless:  p.Sources <= p.Servers,
		Calendar:  func(seed random.Seed) engine.Replica { return timers.Replica(newSources(p, timers.Calendar, seed)) },
		Calendars: p.calendars,
		NoJump:    engine.NotExponential,
	}
	if p.groups[0].OnShare > 0 {
		s.Memory, s.ClockStep = p.timeScales()
	}
	exponential := p.on().Memoryless() && p.off().Memoryless()
	if exponential {
		s.NoJump = fmt.Sprintf("it takes at most %d groups of sources", mostChainGroups)
	}
	switch {
	case exponential && len(p.groups) == 1:
		s.Lanes, s.Causes = p.lanes, []engine.Cause{alikeCause(p)}
	case exponential && len(p.groups) <= mostChainGroups:
		s.Jump, s.Causes = func(random.Seed) engine.Chain { return newChain(p) }, []engine.Cause{markovCause(p)}
		s.Cost = p.chainCost()
	case p.Sources > engine.LargestSplitState:
		s.NoSplitting = engine.TooManySources
	default:
		s.Causes = []engine.Cause{timedCause(p)}
	}
	return s
}

// chainCost is the work of a step of the chain. Up to five groups, it counts as a small one.
func (p *port) chainCost() float64 {
	const groupsPerUnit = 4 // choosing among that many takes as long as the rest of a step
	return float64(len(p.groups)-1) / groupsPerUnit
}

// timeScales gives Memory and ClockStep of [engine.System].
func (p *port) timeScales() (memory, clockStep float64) {
	var offered, whileFull, slowest float64
	for _, g := range p.groups {
		offered += float64(g.Sources) * g.OnShare
		whileFull += float64(g.Sources) * float64(p.Sources-p.Servers) / float64(p.Sources) / g.offMean()
		slowest = max(slowest, engine.SourceMemory(p.on(), 1, p.off(), g.offMean()))
	}
	rate := offered
	if p.Cleared { // blocked sources come back sooner
		rate = max(offered, whileFull)
	}
	return rate * slowest, engine.SourceClockStep(p.Sources, 1, float64(p.Sources)/offered-1)
}
