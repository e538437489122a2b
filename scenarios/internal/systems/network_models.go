package systems

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/network"
)

func (k *networkKeys) models(r mesh) []Model {
	fewest, most := r.channels()
	// Last fit mirrors first fit, where all links have the same wavelengths.
	packed := k.assignment.is("first_fit") || k.assignment.is("last_fit") && fewest == most
	n := network.Network{
		Routes: r.table, Delays: r.delays, Wavelengths: r.Wavelengths, Erlangs: r.Erlangs, HoldingMean: r.HoldingMean, LinkCounts: r.LinkCounts,
		FirstFit: packed && !r.delayed(),
	}
	// Lone fibres are Erlang's system, with the signalling added to the holding time.
	lone := r.table.Longest == 1
	model := func(name string, solve func(context.Context, network.Network) (network.Result, error)) Model {
		n, general := n, name == "refined" && !r.delayed()
		if name == "refined" && r.mostPaths == 1 && fewest == most && !r.parallel && (!n.FirstFit || lone) {
			n.Retries, n.RetryDelay = r.Retries, r.RetryDelay
		}
		anyAssignment := (r.Conversion || lone) && r.Placement == nil && !r.seesWholeNetwork()
		// Blocking in a loss network hardly depends on the holding time's shape, but how soon a retry succeeds does.
		standing := claimFor(lone && r.Retries == 0, append(k.inOrder(r), k.retries.being("0").or(n.Retries > 0), k.holding.beingExponential().or(n.Retries == 0),
			k.assignment.being("random").or(anyAssignment || general && packed), k.paths.being("1").or(lone || general),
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
			if n.Retries == 0 { // it leaves out the waits
				s.add("setup_delay", "all", solved.SetupDelay)
			}
			for pair, b := range solved.Pairs {
				write(r.pairScopes[pair], b)
			}
			for fibre, utilization := range solved.Utilization {
				s.add("utilization", r.fibreScopes[fibre], utilization)
			}
			return s.explain(err)
		}).ignoring(k.pathChoice, k.reserve, k.repack, k.holding, k.holding.all).taking(k.assignment, fmt.Sprint("packed ", packed))
	}
	refined := model("refined", network.Refined).measuredFor(append(r.measuredSizes("wavelengths", 8, 128),
		k.retries.within(0, 5), setting{"link delays of up to a fifth of holding_mean", slices.Max(r.delays) <= r.HoldingMean/5})...,
	).farOff(func(blocking float64) string {
		if r.mostPaths > 1 && (blocking < 1e-4 || blocking < 1e-3 && !packed && r.mostPaths >= 5) { // see docs/accuracy.md
			return "can be over twice too low with alternate paths, where losses are this rare"
		}
		return ""
	})
	models := []Model{refined, model("reduced-load", network.ReducedLoad)}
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

// measuredSizes are the settings that the meshes' accuracy grids share.
func (m mesh) measuredSizes(channels string, least, greatest float64) []setting {
	fewest, most := m.channels()
	return []setting{
		within(channels, float64(most), least, greatest), within("paths", float64(m.mostPaths), 1, 10),
		{"up to 48 nodes", len(m.table.Network.Nodes) <= 48}, {"links that are all alike", fewest == most},
	}
}

// channels gives the fewest and the most wavelengths or slots of a fibre.
func (m mesh) channels() (fewest, most int) {
	if !m.LinkCounts {
		return m.Wavelengths, m.Wavelengths
	}
	fewest = mostSlots
	for _, link := range m.table.Network.Links {
		count := cmp.Or(link.Wavelengths, m.Wavelengths)
		fewest, most = min(fewest, count), max(most, count)
	}
	return fewest, most
}
