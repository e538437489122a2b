package mesh

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// tiny keeps a divisor from zero.
const tiny = 1e-300

// packing is the refined model of a mesh with instant set-up. A rule finds how often each stream
// meets no room on its path, and the overflow between paths then gives each stream its load.
// docs/systems/elastic-models.md derives it.
type packing struct {
	*layout
	tree *tree
	// By stream. A stream that is offered some erlangs carries those that are not blocked.
	offered, blocked, carried []float64
	// thresholds is what a standard normal variable passes as often as the stream is blocked.
	thresholds []float64
	// blame says, by path and hop, how much that fibre has to do with its losses.
	blame [][]float64
	// costs is, by path and hop, what the fibre takes off the logarithm of the chance that a request fits.
	costs [][]float64
	// swung is, by path, the share of its failures' variance that the load explains. The rest is luck.
	swung []float64
	// surplus is, by fibre, the variance of the offered slots beyond that of Poisson traffic.
	surplus []float64
}

// A rule is a way to place requests.
type rule interface {
	// block updates blocked, thresholds and the reasons for them, from the loads.
	block(context.Context)
	// carry updates carried from the new loads, and returns the share of it that was amiss.
	carry() (residual float64)
	// unknowns are what one round leaves for the next.
	unknowns() [][]float64
}

func newPacking(t *Traffic) *packing {
	m := &packing{layout: newLayout(t), surplus: make([]float64, len(t.Slots))}
	m.tree = newTree(m.layout)
	allocate(len(t.Streams), &m.offered, &m.blocked, &m.carried, &m.thresholds)
	allocate(len(t.Paths), &m.swung)
	m.blame, m.costs = m.byHop(), m.byHop()
	for _, c := range t.Classes {
		if len(c.Streams) > 0 {
			m.offered[c.Streams[0]] += c.Erlangs
		}
	}
	return m
}

// Solve models first fit, or random assignment.
func Solve(ctx context.Context, model string, t *Traffic, random bool) (Solution, error) {
	const mostRounds = 300
	m := newPacking(t)
	if err := m.cost(random).Admit(t.Unlimited); err != nil {
		return Solution{}, err
	}
	var placing rule
	if random {
		placing = newScattering(m)
	} else {
		placing = newFirstFit(m)
	}
	paths := newAlternates(m)
	steps := newStepper(append(placing.unknowns(), m.offered, m.surplus, paths.spill.data))
	var losses history
	for range mostRounds {
		steps.begin()
		if placing.block(ctx); ctx.Err() != nil {
			return Solution{}, ctx.Err()
		}
		blocking := paths.update()
		lost := t.lostShare(blocking)
		if !FiniteAmount(lost) {
			break
		}
		residual := placing.carry()
		size := steps.end(residual)
		// Most of the unknowns' change is in details that blocking hardly feels.
		if losses.add(lost); losses.settled(max(residual, size/5)) {
			return Solution{blocking, t.Utilization(m.carried)}, nil
		}
	}
	return Solution{}, fmt.Errorf("%s: the loads of the paths do not settle: %w", model, markov.ErrNoConvergence)
}

func (t *Traffic) lostShare(blocking []float64) float64 {
	var lost, offered float64
	for c, class := range t.Classes {
		lost, offered = lost+class.Erlangs*blocking[c], offered+class.Erlangs
	}
	return lost / (offered + tiny)
}

// cost has the nanoseconds that profiles show for each part of a round.
func (m *packing) cost(random bool) Cost {
	var hops, widths, widest, overflow float64
	for _, path := range m.Paths {
		hops += float64(len(path))
	}
	for _, s := range m.Streams {
		widths, widest = widths+float64(s.Width), max(widest, float64(s.Width))
	}
	for _, c := range m.Classes {
		tries := float64(len(c.Streams))
		overflow += tries * (60 + tries*(4+tries/8))
	}
	fibres, places, slots := float64(m.fibres), float64(m.places), float64(slices.Max(m.Slots))
	paths, streams := float64(len(m.Paths)), float64(len(m.Streams))
	perRound := overflow + hops*(20+5*paths/float64(len(m.pairs))) + 40*fibres*fibres
	bytes := 8*(IterateVectors+3)*(fibres*fibres+2*streams) + 24*hops
	if random {
		const rounds = 12
		return Cost{rounds * (perRound + streams*(400+25*hops/(paths+tiny))), bytes + 40*widest*places}
	}
	perSlot := 45*paths + 9*streams + 1.5*widths + 100*places + fibres*(100+slots/max(widest, 1))
	if widest <= 1 {
		const rounds = 10
		return Cost{rounds * (perRound + slots*perSlot), bytes + 24*slots*places}
	}
	rounds := 7 + slots/50 // a change takes some sweeps to cross the band
	if 4*m.busiest() < slots {
		rounds = 3 // nothing overflows
	}
	return Cost{rounds * (perRound + slots*perSlot), bytes + 8*(IterateVectors+3)*slots*places + 40*widest*paths}
}

// busiest is the most slots that the streams offer to a fibre.
func (m *packing) busiest() float64 {
	byBranch, byPlace := make([]float64, len(m.tree.branches)), make([]float64, m.places)
	for i, s := range m.Streams {
		byBranch[m.tree.whole[s.Path]] += m.offered[i] * float64(s.Width)
	}
	m.tree.spread(byPlace, byBranch)
	return slices.Max(byPlace)
}

// riordan gives the peakedness of what a Poisson load loses at the group of servers that
// loses that much of it, and the group's mean idle servers. It interpolates between whole groups.
func riordan(load, lost float64) (peakedness, idle float64) {
	const largest = 1e6
	if !(lost < load && load < largest) {
		return 1, 0
	}
	// Erlang's recursion for the load over what is lost of it needs no division.
	target, perLoad := load/max(lost, 1e-280), 1/load
	servers, before, inverse := 1.0, 1.0, 1+perLoad
	for inverse < target {
		servers++
		before, inverse = inverse, 1+inverse*(servers*perLoad)
	}
	part := math.Log(target/before) / math.Log(min(inverse, 1e300)/before)
	idleBelow, idleAbove := servers-1-load+load/before, servers-load+load/inverse
	below, above := 1-load/before+load/(1+idleBelow), 1-load/inverse+load/(1+idleAbove)
	return max(1, below+part*(above-below)), max(0, idleBelow+part*(idleAbove-idleBelow))
}
