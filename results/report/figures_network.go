package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

const (
	mostNetworkPanels = 4
	// Past these sizes a map is a blot.
	mostMapNodes, mostMapFibres = 1500, 10_000
)

// ranked is a pair with its place among a point's pairs.
type ranked struct {
	sample
	rank     int
	blocking float64
}

// worstFirst lists the pairs of a point by falling blocking.
func (r *report) worstFirst(p results.Point) []ranked {
	pairs := mapped(r.samples([]results.Point{p}, isPairBlocking), func(s sample) ranked { return ranked{s, 0, s.value()} })
	slices.SortFunc(pairs, func(a, b ranked) int {
		if a.blocking == b.blocking {
			return strings.Compare(a.Scope, b.Scope)
		}
		return cmp.Compare(b.blocking, a.blocking)
	})
	for i := range pairs {
		pairs[i].rank = i + 1
	}
	return pairs
}

func (r *report) pairs() study {
	points := spread(r.Points, mostNetworkPanels)
	s := study{
		name: "pairs", caption: "Blocking of each pair of nodes, from the worst down." + leftOut(len(points), len(r.Points), "points"),
		keys: append(slices.Clip(r.Sweep), rankKey), y: chart.Axis{Label: blockingAxis.Label, Zero: true}, mostPanels: mostNetworkPanels, apart: true,
	}
	most := 0
	for _, p := range points {
		pairs := r.worstFirst(p)
		most = max(most, len(pairs))
		for _, pair := range spread(pairs, mostPointsPerLine) {
			s.samples = append(s.samples, pair.with(rankKey, results.Value{Number: float64(pair.rank)}))
		}
	}
	s.caption += leftOut(mostPointsPerLine, most, "pairs")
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
			r.notices = append(r.notices, "A topology of "+text.Count(len(nodes), "node")+" and "+text.Count(len(fibres), "fibre")+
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
		"busier fibres are darker and thicker. Nodes are named where there is room." + guessed + leftOut(len(atlas.Maps), len(r.Points), "points"), atlas}}
}
