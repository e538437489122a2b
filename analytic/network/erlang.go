package network

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// ErlangFixedPoint solves the Erlang fixed point, for full conversion: each
// link is an independent Erlang system each way. Signalling adds to their loads,
// and a request is backward-blocked where a fibre that PROBE found open has
// filled by the time RESV comes back.
func ErlangFixedPoint(ctx context.Context, n Network) (Result, error) {
	return n.solve(ctx, 1, func(f fibres) (Result, error) { return n.erlangFixedPoint(ctx, mesh.Pooled(n.Routes, f.counts)) })
}

func (n Network) erlangFixedPoint(ctx context.Context, counts []int) (Result, error) {
	perHop := 20.0 // nanoseconds per round
	if n.delayed() {
		perHop = 55
	}
	perFibre := 40 * (float64(slices.Max(counts)) + 1)
	if err := n.admit(typicalRounds*(perFibre*float64(n.Routes.Fibres)+perHop*n.hops()), 0); err != nil {
		return Result{}, err
	}
	m := erlangFixedPoint{Network: n, counts: counts, fibres: make([]erlangFibre, n.Routes.Fibres), result: n.newResult()}
	// The unknowns are each fibre's offered load, then its reservation rate.
	x := make([]float64, 2*n.Routes.Fibres)
	var route []int32
	for pair := range n.Routes.Pairs {
		route = n.Routes.Append(route[:0], pair, 0)
		for _, f := range route {
			x[f] += n.offered(pair)
		}
	}
	copy(x[n.Routes.Fibres:], x)
	return m.result, mesh.Iterate(ctx, "erlang-fixed-point", tolerance, x, m.step)
}

type erlangFixedPoint struct {
	Network
	counts []int
	fibres []erlangFibre
	result Result
}

// step reads the routes afresh each round, so that memory does not grow with
// their total length.
func (m *erlangFixedPoint) step(x, next []float64) {
	count := len(m.fibres)
	idle, scratch := make([]float64, slices.Max(m.counts)+1), make([]float64, slices.Max(m.counts)+1)
	for f, wavelengths := range m.counts {
		m.fibres[f] = newErlangFibre(x[f], x[count+f], idle[:wavelengths+1], scratch)
		m.result.Utilization[f] = utilization(idle[:wavelengths+1])
	}

	load, rate := next[:count], next[count:]
	var route []int32
	for pair := range m.Routes.Pairs {
		route = m.Routes.Append(route[:0], pair, 0)
		var b Blocking
		alive, trip := 1.0, 0.0
		for _, f := range route {
			b.Forward += alive * m.fibres[f].full
			alive *= m.fibres[f].open
			trip += m.roundTrip(f)
		}
		offered, window := m.offered(pair), 0.0
		for _, f := range slices.Backward(route) {
			filled := m.fibres[f].fills(window)
			b.Backward += alive * filled
			alive *= 1 - filled
			rate[f] += offered * alive
			load[f] += offered * alive * (trip - window)
			window += m.roundTrip(f)
		}
		for _, f := range route {
			load[f] += offered * alive
		}
		m.result.Pairs[pair] = b
	}
	for f, fibre := range m.fibres { // from carried to offered
		load[f] /= fibre.open
		rate[f] /= fibre.open
	}
}
