package node

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/fixedpoint"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// akarSolves is how many steps the fixed point usually takes.
const akarSolves = 6

// Akar is the model of Akar, Karasan, Muretto and Raffaelli, with its misprints
// corrected: a chain for one output fibre and one for the pool, each taking a
// single probability from the other. It ignores Policy, PerLink and
// UniformWavelength.
func Akar(ctx context.Context, s Switch) (Result, error) {
	if err := s.check(); err != nil || s.Load == 0 {
		return Result{}, err
	}
	m := s.Wavelengths
	fibre, pool := newGroup(s, m), newGroup(s, min(s.Converters, s.channels()))
	if s.Converters >= s.channels() {
		pool = newGroup(s, 0) // never solved
	}
	for _, g := range []group{fibre, pool} {
		if err := g.chain(nil).Check(akarSolves); err != nil {
			return Result{}, err
		}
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
		seen, err = pool.seenByArrivals(ctx, func(int) float64 { return toPool })
		if err != nil {
			return 0, err
		}
		return seen[s.Converters], nil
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
}

// newGroup keeps only the levels that can matter. The channels on are binomial;
// even given that all servers are busy, the other channels on are no more.
func newGroup(s Switch, servers int) group {
	g := group{channels: s.channels(), servers: servers, perIdleChannel: s.perIdleChannel()}
	const negligible = 1e-16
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

// chain takes the chance that an arrival seizes a server, given the busy ones.
func (g group) chain(seizes func(busy int) float64) markov.Chain {
	return markov.Chain{
		Levels: g.mostOn - g.fewestOn + 1,
		Phases: func(level int) int { return min(g.servers, g.fewestOn+level) + 1 },
		Transitions: func(level, busy int, add func(int, int, float64)) {
			on := g.fewestOn + level
			if on < g.mostOn {
				arrivals, p := float64(g.channels-on)*g.perIdleChannel, 0.0
				if busy < g.servers {
					p = min(seizes(busy), 1)
				}
				add(level+1, busy+1, arrivals*p)
				add(level+1, busy, arrivals*(1-p))
			}
			below := max(level-1, 0)
			add(below, busy-1, float64(busy))
			add(below, busy, float64(on-busy))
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
		floats.AddScaled(seen[:len(shares)], float64(g.channels-g.fewestOn-level), shares)
	}
	markov.Normalize(seen)
	return seen, nil
}
