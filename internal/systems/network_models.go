package systems

import (
	"context"

	"github.com/lambdaloss/lambdaloss/analytic/network"
)

func (k *networkKeys) models(r mesh) []Model {
	n := network.Network{Routes: r.table, Delays: r.delays, Wavelengths: r.Wavelengths, Erlangs: r.Erlangs, HoldingMean: r.HoldingMean}
	// Lone fibres are Erlang's system, with the signalling added to the holding time.
	lone := r.table.Longest == 1
	// Blocking in a loss network hardly depends on the holding time's shape, and the models use only its mean.
	standing := claimFor(lone, append(k.inOrder(r),
		k.assignment.being("random").or((r.Conversion || lone) && r.Placement == nil), k.paths.being("1").or(lone),
		k.convertersAt.being("none").or(r.Conversion || lone), setting{"wavelengths=16", !r.LinkCounts}, r.singleFibres())...)
	model := func(name string, solve func(context.Context, network.Network) (network.Result, error)) Model {
		return Model{name, standing, func(ctx context.Context, s *Sheet) error {
			solved, err := solve(ctx, n)
			write := func(scope string, b network.Blocking) {
				s.add("blocking", scope, b.Total)
				s.add("forward_blocking", scope, b.Forward)
				s.add("backward_blocking", scope, b.Backward)
			}
			write("all", solved.Overall)
			s.add("setup_delay", "all", solved.SetupDelay)
			for pair, b := range solved.Pairs {
				write(r.pairScopes[pair], b)
			}
			for fibre, utilization := range solved.Utilization {
				s.add("utilization", r.fibreScopes[fibre], utilization)
			}
			return err
		}}
	}
	if k.converts.get() {
		return []Model{model("erlang-fixed-point", network.ErlangFixedPoint)}
	}
	return []Model{model("refined", network.Refined), model("reduced-load", network.ReducedLoad)}
}
