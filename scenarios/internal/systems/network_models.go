package systems

import (
	"context"
	"fmt"
	"strconv"

	"github.com/lambdaloss/lambdaloss/analytic/network"
)

func (k *networkKeys) models(r mesh) []Model {
	// Last fit mirrors first fit, where all links have the same wavelengths.
	packed := k.assignment.is("first_fit") || k.assignment.is("last_fit") && !r.LinkCounts
	n := network.Network{
		Routes: r.table, Delays: r.delays, Wavelengths: r.Wavelengths, Erlangs: r.Erlangs, HoldingMean: r.HoldingMean, FirstFit: packed, LinkCounts: r.LinkCounts,
	}
	model := func(name string, solve func(context.Context, network.Network) (network.Result, error)) Model {
		// Lone fibres are Erlang's system, with the signalling added to the holding time.
		lone, general := r.table.Longest == 1, name == "refined" && !r.delayed()
		// Blocking in a loss network hardly depends on the holding time's shape, and the models use only its mean.
		standing := claimFor(lone && (!general || !r.LinkCounts), append(k.inOrder(r),
			k.assignment.being("random").or((r.Conversion || lone) && r.Placement == nil || general && packed), k.paths.being("1").or(lone || general),
			k.convertersAt.being("none").or(r.Conversion || lone), setting{"wavelengths=" + strconv.Itoa(r.Wavelengths), !r.LinkCounts || general}, r.singleFibres())...)
		return newModel(name, standing, func(ctx context.Context, s *Sheet) error {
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
		}).ignoring(k.pathChoice, k.reserve, k.holding, k.holding.all).taking(k.assignment, fmt.Sprint("packed ", packed))
	}
	if k.converts.get() {
		return []Model{model("erlang-fixed-point", network.ErlangFixedPoint)}
	}
	return []Model{model("refined", network.Refined), model("reduced-load", network.ReducedLoad)}
}
