package network

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

func (n Network) hasAlternates() bool {
	for pair := range n.Routes.Pairs {
		if n.Routes.Paths(pair) > 1 {
			return true
		}
	}
	return false
}

// packed solves the model of flexible grids, in which a wavelength is a slot and every request is one wide.
func (n Network) packed(ctx context.Context, counts []int) (Result, error) {
	t := mesh.Traffic{Slots: counts, Unlimited: n.Unlimited}
	const bytesPerHop = 16
	if err := n.admit(0, bytesPerHop*n.hops()*float64(n.Routes.Paths(0))); err != nil {
		return Result{}, err
	}
	for pair := range n.Routes.Pairs {
		t.AddPair(n.Routes, pair, []float64{n.offered(pair)}, [][]int{slices.Repeat([]int{1}, n.Routes.Paths(pair))})
	}
	solved, err := mesh.Solve(ctx, "refined", &t, !n.FirstFit)
	if err != nil {
		return Result{}, err
	}
	r := n.newResult()
	for pair, blocking := range solved.Blocking {
		r.Pairs[pair].Forward = blocking
	}
	r.Utilization = solved.Utilization
	return r, nil
}
