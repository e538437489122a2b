package systems

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/elastic"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

var elasticRules = map[network.Assignment]elastic.Assignment{
	network.FirstFit: elastic.FirstFit, network.LastFit: elastic.LastFit, network.BestFit: elastic.BestFit, network.ExactFit: elastic.ExactFit, network.Random: elastic.Random,
}

func (k *elasticKeys) models(m mesh, requests flexgrid.Requests, trueLoad float64) []Model {
	rule, known := elasticRules[m.Assignment]
	if m.ownPolicy() || m.seesWholeNetwork() {
		rule, known = elastic.FirstFit, false
	}
	n := elastic.Network{Routes: m.table, Slots: m.Wavelengths, LinkCounts: m.LinkCounts, Erlangs: trueLoad, Requests: requests, Assignment: rule}
	common := append(k.inOrder(m), k.retries.being("0"), k.linkDelay.being("0"), k.repack.being("no"))
	model := func(name string, exact bool, solve func(context.Context, elastic.Network) (elastic.Result, error), madeFor ...setting) Model {
		return newModel(name, claimFor(exact, append(madeFor, common...)...), func(ctx context.Context, s *Sheet) error {
			n := n
			n.Unlimited = s.forced
			r, err := solve(ctx, n)
			if err == nil {
				writeElastic(s, m, requests, r)
			}
			return s.explain(err)
		}).ignoring(k.pathChoice, k.reserve, k.repack).taking(k.assignment, fmt.Sprint("rule ", rule))
	}
	var models []Model
	if m.table.Longest == 1 && m.mostPaths == 1 && !m.parallel {
		models = append(models, model("chain", true, elastic.Chain, k.assignment.being("first_fit").or(known), k.holding.beingExponential(), k.holdingCutoff.being("none")))
	}
	if !m.parallel {
		fewest, most := m.channels()
		followed := known && (rule == elastic.Random || rule == elastic.LastFit && fewest == most)
		models = append(models, model("refined", false, elastic.Refined,
			k.assignment.being("first_fit").or(followed), k.converts.being("none").or(m.table.Longest == 1), k.convertersAt.being("none").or(m.table.Longest == 1),
		).measuredFor(m.measuredSizes("slots", 64, 320)...))
	}
	pooled := model("kaufman-roberts", false, elastic.KaufmanRoberts, k.assignment.being("first_fit").or(m.Placement == nil && !m.seesWholeNetwork()))
	return append(models, pooled.ignoring(k.assignment).farOff(func(blocking float64) string {
		const twiceTooLow = 0.03 // below this, in docs/accuracy.md
		if blocking < twiceTooLow && m.table.Longest > 1 && !m.Conversion {
			return "can be over twice too low at such a load, since it takes any idle slots to do"
		}
		return ""
	}))
}

func writeElastic(s *Sheet, m mesh, requests flexgrid.Requests, r elastic.Result) {
	s.add("blocking", "all", r.Blocking)
	s.add("bandwidth_blocking", "all", r.BandwidthBlocking)
	bands, bandOf := requests.Bands()
	lost, offered := make([]float64, len(bands)), make([]float64, len(bands))
	for i, size := range requests.Sizes {
		lost[bandOf[i]] += size.Weight * r.Sizes[i]
		offered[bandOf[i]] += size.Weight
	}
	for band, name := range bands {
		s.add("blocking", "size:"+name, lost[band]/offered[band])
	}
	for pair, blocking := range r.Pairs {
		s.add("blocking", m.pairScopes[pair], blocking)
	}
	for fibre, utilization := range r.Utilization {
		s.add("utilization", m.fibreScopes[fibre], utilization)
	}
}
