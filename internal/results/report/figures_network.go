package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/results/report/chart"
	"github.com/lambdaloss/lambdaloss/results"
)

const (
	mostNetworkPanels = 4
	// Past these sizes a map is a blot.
	mostMapNodes, mostMapFibres = 1500, 10_000
)

// worstFirst lists the pairs of a point by falling blocking.
func (r *report) worstFirst(p results.Point) []sample {
	pairs := r.samples([]results.Point{p}, isPairBlocking)
	slices.SortStableFunc(pairs, func(a, b sample) int { return cmp.Compare(b.value(), a.value()) })
	return pairs
}

func (r *report) pairs() study {
	points := spread(r.Points, mostNetworkPanels)
	s := study{
		name: "pairs", caption: "Blocking of each pair of nodes, from the worst down." + leftOut(len(points), len(r.Points), "points"),
		keys: append(slices.Clip(r.Sweep), rankKey), y: blockingAxis, mostPanels: mostNetworkPanels, apart: true,
	}
	for _, p := range points {
		for rank, pair := range r.worstFirst(p) {
			s.samples = append(s.samples, pair.with(rankKey, results.Value{Number: float64(rank + 1)}))
		}
	}
	return s
}

func (r *report) maps() []figure {
	points, atlas := spread(r.Points, mostNetworkPanels), chart.Atlas{Label: "Utilization of the fibre"}
	source, guessed := "modelled", ""
	for _, p := range points {
		fibres, nodes := r.samples([]results.Point{p}, isFibreUtilization), r.manifest.Maps[p.Params.Get("topology").Text]
		if len(fibres) == 0 || len(nodes) == 0 {
			continue
		}
		if len(nodes) > mostMapNodes || len(fibres) > mostMapFibres {
			r.notices = append(r.notices, "A topology of "+counted(len(nodes), "node")+" and "+counted(len(fibres), "fibre")+
				" is too large to map; the CSV file has each fibre's utilization.")
			continue
		}
		m, indices := chart.Map{Title: mapped(fibres[0].at, setting)}, map[string]int{}
		for i, node := range nodes {
			if m.Nodes, indices[node.Name] = append(m.Nodes, chart.Node(node)), i; !node.Placed {
				guessed = " Nodes without a position are placed by their distances in hops."
			}
		}
		for _, fibre := range fibres {
			from, to, _ := strings.Cut(strings.TrimPrefix(fibre.Scope, "link:"), ">")
			m.Arcs = append(m.Arcs, chart.Arc{From: indices[from], To: indices[to], Value: fibre.value()})
		}
		if atlas.Maps = append(atlas.Maps, m); isSimulated(fibres[0]) {
			source = "simulated"
		}
	}
	if len(atlas.Maps) == 0 {
		return nil
	}
	return []figure{{"map", "The " + source + " share of wavelengths in use. Each half of a link shows the fibre that leaves the node at its end; " +
		"busier fibres are darker and thicker." + guessed + leftOut(len(atlas.Maps), len(r.Points), "points"), atlas}}
}
