package network

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// ErlangFixedPoint solves the Erlang fixed point, for full conversion: each
// fibre is an independent Erlang system. Signalling adds to the fibres' loads,
// and a request is backward-blocked where a fibre that PROBE found open has
// filled by the time RESV comes back.
func ErlangFixedPoint(ctx context.Context, n Network) (Result, error) {
	const model = "erlang-fixed-point"
	if err := n.check(); err != nil {
		return Result{}, err
	}
	perHop := 20.0 // nanoseconds per round
	if slices.Max(n.Delays) > 0 {
		perHop = 55
	}
	perFibre := 40 * (float64(n.Wavelengths) + 1)
	if err := n.admit(model, typicalRounds*perFibre*float64(n.Routes.Fibres), typicalRounds*perHop); err != nil {
		return Result{}, err
	}
	m := erlangFixedPoint{Network: n, fibres: make([]erlangFibre, n.Routes.Fibres), result: n.newResult()}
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
	if err := mesh.Iterate(ctx, model, tolerance, x, m.step); err != nil {
		return Result{}, err
	}
	return n.summarize(m.result), nil
}

type erlangFixedPoint struct {
	Network
	fibres []erlangFibre
	result Result
}

// step reads the routes afresh each round, so that memory does not grow with
// their total length.
func (m *erlangFixedPoint) step(x, next []float64) {
	count := len(m.fibres)
	idle, scratch := make([]float64, m.Wavelengths+1), make([]float64, m.Wavelengths+1)
	for f := range m.fibres {
		m.fibres[f] = newErlangFibre(x[f], x[count+f], idle, scratch)
		m.result.Utilization[f] = utilization(idle)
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
