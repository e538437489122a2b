package node

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/fixedpoint"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// akarSolves is how many steps the fixed point usually takes.
const akarSolves = 6

// Akar is the model of Akar, Karasan, Muretto and Raffaelli, with its misprints
// corrected: a chain for one output fibre and one for the pool, each taking a
// single probability from the other. It ignores Policy, PerLink, HotSpot,
// UniformWavelength and Periods.
func Akar(ctx context.Context, s Switch) (Result, error) {
	if err := s.check(); err != nil || s.Load == 0 {
		return Result{}, err
	}
	m := s.Wavelengths
	fibre, pool := newGroup(s, m), newGroup(s, min(s.Converters, s.channels()))
	if err := fibre.chain(nil).Check(akarSolves); err != nil {
		return Result{}, err
	}
	rangeFull := s.scatteredRangeFull()
	var lostToFibre, lostToRange, toPool float64 // toPool is p_c
	poolEmpty, err := fixedpoint.Solve(ctx, func(poolEmpty float64) (float64, error) {
		seen, err := fibre.seenByArrivals(ctx, func(busy int) float64 {
			collides := float64(busy) / float64(m)
			return (1 - collides + collides*(1-rangeFull[busy])*(1-poolEmpty)) / float64(s.Fibres)
		})
		if err != nil {
			return 0, err
		}
		lostToFibre, lostToRange, toPool = seen[m], 0, 0
		for busy, share := range seen[:m] {
			collides := share * float64(busy) / float64(m)
			lostToRange += collides * rangeFull[busy]
			toPool += collides * (1 - rangeFull[busy])
		}
		if s.Converters >= s.channels() {
			return 0, nil
		}
		return pool.full(ctx, toPool, lostToFibre+lostToRange)
	})
	if err != nil {
		return Result{}, err
	}
	return s.result(lostToFibre, lostToRange, toPool*poolEmpty, toPool*(1-poolEmpty)), nil
}

// A group is a set of servers, wavelengths or converters, that the switch's input
// channels compete for. Its chain has the channels on (j) as level and the busy
// servers (i) as phase.
type group struct {
	channels, servers int
	perIdleChannel    float64
	fewestOn, mostOn  int
	fewestBusy        int
}

// negligible is the relative weight of the states that are left out.
const negligible = 1e-12

// newGroup keeps only the levels that can matter. The channels on are binomial;
// even given that all servers are busy, the other channels on are no more.
func newGroup(s Switch, servers int) group {
	g := group{channels: s.channels(), servers: servers, perIdleChannel: s.perIdleChannel()}
	g.fewestOn = int(float64(g.channels) * s.Load)
	for tail := 1.0; g.fewestOn > 0 && tail > negligible; g.fewestOn-- {
		tail *= float64(g.fewestOn) / (float64(g.channels-g.fewestOn+1) * g.perIdleChannel)
	}
	g.mostOn = servers + int(float64(g.channels-servers)*s.Load)
	for tail := 1.0; g.mostOn < g.channels && tail > negligible; g.mostOn++ {
		tail *= float64(g.channels-g.mostOn) * g.perIdleChannel / float64(g.mostOn-servers+1)
	}
	return g
}

// full is the chance that an arrival finds no server, if it asks for one with a fixed chance.
func (g group) full(ctx context.Context, asks, otherLosses float64) (float64, error) {
	// Until the servers fill, the group is Engset's system. Where that is next to never, so is the difference.
	c, err := analytic.Engset(g.channels, g.servers, g.perIdleChannel*asks/(1+g.perIdleChannel*(1-asks)))
	if err != nil || g.servers > 100 && c.Call < max(1e-9*otherLosses, 1e-15) {
		return c.Call, err
	}
	// The busy servers vary less than a Poisson count.
	offered := float64(g.channels) * asks * g.perIdleChannel / (1 + g.perIdleChannel)
	g.fewestBusy = min(int(offered), g.servers)
	for tail := 1.0; g.fewestBusy > 0 && tail > negligible; g.fewestBusy-- {
		tail *= float64(g.fewestBusy) / offered
	}
	g.fewestBusy = min(g.fewestBusy, g.fewestOn)
	if err := g.chain(nil).Check(akarSolves); err != nil {
		return 0, err
	}
	seen, err := g.seenByArrivals(ctx, func(int) float64 { return asks })
	if err != nil {
		return 0, err
	}
	return seen[g.servers], nil
}

// chain takes the chance that an arrival seizes a server, given the busy ones.
func (g group) chain(seizes func(busy int) float64) markov.Chain {
	return markov.Chain{
		Levels: g.mostOn - g.fewestOn + 1,
		Phases: func(level int) int { return min(g.servers, g.fewestOn+level) + 1 - g.fewestBusy },
		Transitions: func(level, phase int, add func(int, int, float64)) {
			on, busy := g.fewestOn+level, g.fewestBusy+phase
			if on < g.mostOn {
				arrivals, p := float64(g.channels-on)*g.perIdleChannel, 0.0
				if busy < g.servers {
					p = min(seizes(busy), 1)
				}
				add(level+1, phase+1, arrivals*p)
				add(level+1, phase, arrivals*(1-p))
			}
			below := max(level-1, 0)
			add(below, max(phase-1, 0), float64(busy))
			add(below, phase, float64(on-busy))
		},
	}
}

// seenByArrivals returns the distribution of busy servers that arrivals find.
func (g group) seenByArrivals(ctx context.Context, seizes func(busy int) float64) ([]float64, error) {
	p, err := markov.Solve(ctx, g.chain(seizes))
	if err != nil {
		return nil, err
	}
	seen := make([]float64, g.servers+1)
	for level, shares := range p {
		floats.AddScaled(seen[g.fewestBusy:][:len(shares)], float64(g.channels-g.fewestOn-level), shares)
	}
	markov.Normalize(seen)
	return seen, nil
}
