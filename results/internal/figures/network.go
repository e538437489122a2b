package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

const (
	mostNetworkPanels = 4
	// More pairs than this are drawn in groups.
	mostSinglePairs, pairGroups = 210, 30
	// Past these sizes a map is a blot.
	mostMapNodes, mostMapFibres = 1500, 10_000
)

// networkPoints chooses the few that get a panel. If not all rivals fit, it takes them side by side at the middle of the sweep.
func (a author) networkPoints() []results.Point {
	points := a.Points
	if a.rivals.key != "" && len(points) > mostNetworkPanels {
		others := without(a.Sweep, a.rivals.key)
		groups := lists.GroupBy(points, func(p results.Point) string { return a.Swept(&p).Only(others).String() })
		points = groups[len(groups)/2]
	}
	return lists.Spread(points, mostNetworkPanels)
}

func (a author) pairs() study {
	points := a.networkPoints()
	s := study{
		name: "pairs", caption: "Blocking of each pair of nodes, from the worst down.",
		keys: append(slices.Clip(a.Sweep), rankKey), y: chart.Axis{Label: blockingAxis.Label, Zero: true}, mostPanels: mostNetworkPanels, apart: true,
	}
	for i := range points {
		pairs := parts(&points[i], samples.IsPairBlocking)
		order, groups := (*results.Measure).Best, len(pairs)
		if len(pairs) > mostSinglePairs {
			order, groups, s.simulation = unbiasedOrder, pairGroups, "Simulation"
			s.caption = fmt.Sprintf("Blocking of the pairs of nodes, from the worst down. Where there are more than %d, each point is the mean of a %dth of them, "+
				"and has no interval; the pairs are then ordered by the first model, if there is one, since chance would order their estimates.", mostSinglePairs, pairGroups)
		}
		slices.SortStableFunc(pairs, func(a, b *results.Measure) int { return cmp.Compare(order(b), order(a)) })
		if len(points) == 1 && groups == len(pairs) && len(pairs) > 0 {
			s.caption += " The first is " + words.Scope(pairs[0].Scope) + "; the tables and the CSV file name the others."
		}
		for k := range groups {
			from, to := k*len(pairs)/groups, (k+1)*len(pairs)/groups
			group := sample{At: a.Swept(&points[i]), Measure: mean(pairs[from:to])}
			s.samples = append(s.samples, group.With(rankKey, results.Value{Number: float64((from + to + 1) / 2)}))
		}
	}
	s.caption = words.Sentences(s.caption, words.LeftOut(len(points), len(a.Points), "points"))
	return s
}

func parts(p *results.Point, choose func(*results.Measure) bool) []*results.Measure {
	var chosen []*results.Measure
	for k := range p.Measures {
		if choose(&p.Measures[k]) {
			chosen = append(chosen, &p.Measures[k])
		}
	}
	return chosen
}

func unbiasedOrder(m *results.Measure) float64 {
	if i := slices.IndexFunc(m.Models, func(m results.Model) bool { return m.Kind != results.Supplied && m.Kind != results.Bound }); i >= 0 {
		return m.Models[i].Value
	}
	return m.Best()
}

// mean averages measures, with those models that all of them have. It leaves out pairs that made no request.
func mean(all []*results.Measure) *results.Measure {
	if len(all) == 1 {
		return all[0]
	}
	if seen := lists.Filter(all, func(m *results.Measure) bool {
		i := m.Simulated
		return i == nil || i.Estimate > 0 || i.High < 1
	}); len(seen) > 0 {
		all = seen
	}
	average := func(value func(*results.Measure) float64) (sum float64) {
		for _, m := range all {
			sum += value(m)
		}
		return sum / float64(len(all))
	}
	group, estimate := &results.Measure{}, average((*results.Measure).Best)
	if all[0].Simulated != nil {
		group.Simulated = &results.Interval{Estimate: estimate, Low: estimate, High: estimate}
	}
	for _, model := range all[0].Models {
		if slices.ContainsFunc(all, func(m *results.Measure) bool { return m.Model(model.Name) == nil }) {
			continue
		}
		model.Value, model.Error, model.HalfWidth = average(func(m *results.Measure) float64 { return m.Model(model.Name).Value }), nil, 0
		if group.Simulated != nil && estimate > 0 {
			model.Error = new(model.Value/estimate - 1)
		}
		group.Models = append(group.Models, model)
	}
	return group
}

func (a author) maps() (figures []Figure, notices []string) {
	points, atlas := a.networkPoints(), chart.Atlas{Label: "Utilization"}
	source := "modelled"
	for i := range points {
		p := &points[i]
		fibres := parts(p, func(m *results.Measure) bool { return m.Metric == "utilization" && layout.OfNetworkPart(m.Scope) })
		nodes := a.Nodes[p.Params.Get("topology").Text]
		if len(fibres) == 0 || len(nodes) == 0 {
			continue
		}
		if len(nodes) > mostMapNodes || len(fibres) > mostMapFibres {
			notices = lists.AppendNew(notices, "A topology of "+text.Count(len(nodes), "node")+" and "+text.Count(len(fibres), "fibre")+
				" is too large to map; the CSV file has each fibre's utilization.")
			continue
		}
		m := mapOf(nodes, fibres, p.Params.Get("duplex").Text == "both_ways")
		if m.Title = a.title(a.Swept(p)); fibres[0].Simulated != nil {
			source = "simulated"
		}
		atlas.Maps = append(atlas.Maps, m)
	}
	if len(atlas.Maps) == 0 {
		return nil, notices
	}
	return []Figure{{"map", words.Sentences(
		"The "+source+" share of the spectrum in use. Where a link has a fibre each way, each half shows the one that leaves the node at its end.",
		"Busier fibres are darker and thicker. Nodes are named where there is room.", words.LeftOut(len(atlas.Maps), len(a.Points), "points"),
	), atlas}}, notices
}

// mapOf draws a link whole if both directions share its spectrum.
func mapOf(nodes []chart.Node, fibres []*results.Measure, shared bool) chart.Map {
	m, indices := chart.Map{Nodes: nodes}, map[string]int{}
	for i, node := range nodes {
		indices[node.Name] = i
	}
	for _, fibre := range fibres {
		from, to, _ := strings.Cut(strings.TrimPrefix(fibre.Scope, "link:"), ">")
		if m.Arcs = append(m.Arcs, chart.Arc{From: indices[from], To: indices[to], Value: fibre.Best()}); shared {
			m.Arcs = append(m.Arcs, chart.Arc{From: indices[to], To: indices[from], Value: fibre.Best()})
		}
	}
	return m
}
