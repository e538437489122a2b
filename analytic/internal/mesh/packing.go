package mesh

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// packing is the refined model of a mesh with instant set-up. A rule finds how often each stream
// meets no room on its path, and the overflow between paths then gives each stream its load.
// docs/systems/elastic-models.md derives it.
type packing struct {
	*layout
	// By stream. A stream that is offered some erlangs carries those that are not blocked.
	offered, blocked, carried []float64
	// blame says, by stream and hop, how much that fibre has to do with its losses.
	blame [][]float64
	// surplus is, by fibre, the variance of the offered slots beyond that of Poisson traffic.
	surplus []float64
}

// A rule updates blocked, carried and blame, and returns how far it was from agreeing with itself.
type rule interface {
	update(context.Context) (residual float64)
}

// damping is the share of a step that a round takes.
const damping = 0.5

// Solve models first fit, or random assignment.
func Solve(ctx context.Context, model string, t *Traffic, random bool) (Solution, error) {
	const tolerance, mostRounds = 2e-3, 400
	if err := t.cost(random).Admit(t.Unlimited); err != nil {
		return Solution{}, err
	}
	n := len(t.Streams)
	m := &packing{layout: newLayout(t), offered: make([]float64, n), blocked: make([]float64, n), carried: make([]float64, n), surplus: make([]float64, len(t.Slots))}
	for _, s := range t.Streams {
		m.blame = append(m.blame, make([]float64, len(t.Paths[s.Path])))
	}
	for _, c := range t.Classes {
		if len(c.Streams) > 0 {
			m.offered[c.Streams[0]] += c.Erlangs
		}
	}
	var placing rule = newScattering(m)
	if !random {
		placing = newFirstFit(m)
	}
	paths, last, calm := newAlternates(m), 0.0, 0
	for range mostRounds {
		residual := placing.update(ctx)
		if err := ctx.Err(); err != nil {
			return Solution{}, err
		}
		blocking, lost := paths.update(), 0.0
		for c, b := range blocking {
			lost += b * t.Classes[c].Erlangs
		}
		if !FiniteAmount(lost) {
			break
		}
		if calm++; math.Abs(lost-last) > tolerance*lost+1e-100 || residual > 2*tolerance {
			calm = 0
		}
		if last = lost; calm == 2 {
			return Solution{blocking, t.Utilization(m.carried)}, nil
		}
	}
	return Solution{}, fmt.Errorf("%s: the loads of the paths do not settle: %w", model, markov.ErrNoConvergence)
}

func (t *Traffic) cost(random bool) Cost {
	var hops, meetings float64
	for _, path := range t.Paths {
		hops += float64(len(path))
	}
	for _, c := range t.Classes {
		classHops := 0.0
		for _, i := range c.Streams {
			classHops += float64(len(t.Paths[t.Streams[i].Path]))
		}
		meetings += classHops*classHops + math.Pow(float64(len(c.Streams)), 3)
	}
	fibres, slots, streams := float64(len(t.Slots)), float64(slices.Max(t.Slots)), float64(len(t.Streams))
	perRound, bytes := 2*meetings+5*fibres*fibres, 16*fibres*fibres+200*streams
	if random {
		return Cost{30 * (perRound + 2000*streams), bytes}
	}
	return Cost{10 * (perRound + slots*(15*hops+20*streams+fibres*slots)), bytes + 40*slots*(float64(len(t.Paths))+4*fibres)}
}

// riordan gives the peakedness of what a Poisson load loses at the group of servers that
// loses that much of it, and the group's mean idle servers. It interpolates between whole groups.
func riordan(load, lost float64) (peakedness, idle float64) {
	const largest = 1e6
	if !(lost < load && load < largest) {
		return 1, 0
	}
	lost = max(lost, 1e-280)
	before := load
	for servers, peakednessBefore, idleBefore := 1.0, 1.0, 0.0; ; servers++ {
		now := load * before / (servers + before)
		idle = servers - load + now
		if peakedness = 1 - now + load/(1+idle); now <= lost {
			part := math.Log(before/lost) / math.Log(before/max(now, 1e-300))
			return peakednessBefore + part*(peakedness-peakednessBefore), idleBefore + part*(idle-idleBefore)
		}
		before, peakednessBefore, idleBefore = now, peakedness, idle
	}
}
