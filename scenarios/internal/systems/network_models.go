package systems

import (
	"context"
	"errors"
	"fmt"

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
		standing := claimFor(lone, append(k.inOrder(r),
			k.assignment.being("random").or((r.Conversion || lone) && r.Placement == nil || general && packed), k.paths.being("1").or(lone || general),
			k.convertersAt.being("none").or(r.Conversion || lone), r.singleFibres().or(r.Conversion || lone), k.repack.being("no").or(lone))...)
		return newModel(name, standing, func(ctx context.Context, s *Sheet) error {
			n := n
			n.Unlimited = s.forced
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
			return s.explain(err)
		}).ignoring(k.pathChoice, k.reserve, k.repack, k.holding, k.holding.all).taking(k.assignment, fmt.Sprint("packed ", packed))
	}
	models := []Model{model("refined", network.Refined), model("reduced-load", network.ReducedLoad)}
	if k.converts.get() {
		models = []Model{model("erlang-fixed-point", network.ErlangFixedPoint)}
	}
	if r.Retries == 0 {
		models = append(models, k.cutBound(n))
	}
	return models
}

func (k *networkKeys) cutBound(n network.Network) Model {
	return newModel("cut-bound", claim{bound: true}, func(ctx context.Context, s *Sheet) error {
		n := n
		n.Unlimited = s.forced
		least, err := network.CutBound(ctx, n)
		s.add("blocking", "all", least)
		return s.explain(err)
	}).ignoring(k.pathChoice, k.reserve, k.repack, k.holding, k.holding.all, k.assignment, k.converts, k.convertersAt, k.linkDelay)
}

// explain adds the way out to the error of a mesh's model that would be slow.
func (s *Sheet) explain(err error) error {
	if errors.Is(err, network.ErrTooSlow) {
		return fmt.Errorf("%w; --models %s solves it all the same", err, s.Model)
	}
	return err
}
