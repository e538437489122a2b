package network

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// packs reports whether the network needs the model that it shares with flexible grids.
func (n Network) packs() bool {
	needed := n.FirstFit || n.LinkCounts
	for pair := 0; pair < len(n.Routes.Pairs) && !needed; pair++ {
		needed = n.Routes.Paths(pair) > 1
	}
	return (needed && n.Routes.Longest > 1 || n.LinkCounts) && slices.Max(n.Delays) == 0
}

// packed solves that model, in which a wavelength is a slot and every request is one wide.
func (n Network) packed(ctx context.Context, model string) (Result, error) {
	t := mesh.Traffic{Slots: mesh.Counts(n.Routes, n.Wavelengths, n.LinkCounts)}
	if err := n.admit(model, 0, 20*float64(n.Routes.Paths(0)*slices.Max(t.Slots))); err != nil {
		return Result{}, err
	}
	for pair := range n.Routes.Pairs {
		t.AddPair(n.Routes, pair, []float64{n.offered(pair)}, [][]int{slices.Repeat([]int{1}, n.Routes.Paths(pair))})
	}
	solved, err := mesh.Solve(ctx, model, &t, !n.FirstFit)
	if err != nil {
		return Result{}, err
	}
	r := n.newResult()
	for pair, blocking := range solved.Blocking {
		r.Pairs[pair].Forward = blocking
	}
	r.Utilization = solved.Utilization
	return n.summarize(r), nil
}
