package elastic

import (
	"context"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// Refined knows that a request needs adjacent slots, the same on every fibre, and that a pair's
// paths fail together. It is made for FirstFit, LastFit and Random, and takes the other rules for FirstFit.
func Refined(ctx context.Context, n Network) (Result, error) {
	const model = "refined"
	if err := n.check(); err != nil {
		return Result{}, err
	}
	if err := mesh.SingleFibres(model, n.Routes); err != nil {
		return Result{}, err
	}
	d := newDemand(n, mesh.Counts(n.Routes, n.Slots, n.LinkCounts))
	s, err := mesh.Solve(ctx, model, &d.Traffic, n.Assignment == Random)
	if err != nil {
		return Result{}, err
	}
	d.solveLone(s, n.Assignment != Random)
	return d.result(s), nil
}
