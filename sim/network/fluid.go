package network

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// fluid is the demand spread over the paths as a steady flow that shuns the fullest fibres.
// It foretells, from the configuration alone, where a good policy will put its traffic.
// Flows are in slots, for one erlang in all.
type fluid struct {
	*mesh
	// flows and fullness are by fibre. Fullness is flow over capacity, as a share of the highest.
	flows, fullness []float64
	// reliance is the mean cost of the paths over each fibre, as a share of that over all.
	reliance []float64
	// turns has, for each fibre, the flows that keep their slots from it to another, either way.
	turns [][]turn
	// widthShares is the share of each width among the connections on a fibre, and meanWidth its mean.
	widthShares []float64
	meanWidth   float64
	// byCost has each pair's paths in their own range of numbers, the cheapest first.
	byCost []int32

	erlangs, costs []float64 // by path
	meanWidths     []float64 // by reach, of the sizes that fit; 0 if none does
	scratch        path
}

type turn struct {
	to   int32
	flow float64
}

func newFluid(m *mesh) *fluid {
	// The flows have then settled to about a percent.
	const rounds = 30
	paths := m.firstPath[len(m.Routes.Pairs)]
	f := &fluid{
		mesh: m, flows: make([]float64, m.Routes.Fibres), fullness: make([]float64, m.Routes.Fibres),
		erlangs: make([]float64, paths), costs: make([]float64, paths), meanWidths: make([]float64, len(m.reaches)),
	}
	for reach := range m.reaches {
		f.eachWidth(reach, func(width int, share float64) { f.meanWidths[reach] += share * float64(width) })
	}
	// The method of successive averages. With one path a pair there is nothing to settle.
	for round := 0; round == 0 || round < rounds && int(paths) > len(m.Routes.Pairs); round++ {
		f.reroute(2 / float64(round+2))
	}
	f.surveyFibres()
	f.surveyWidths()
	f.sortPaths()
	return f
}

// eachWidth visits the sizes that fit at a reach, with their shares among those.
func (f *fluid) eachWidth(reach int, visit func(width int, share float64)) {
	widths, total := f.widths[reach*len(f.sizeValues):], 0.0
	fits := func(size int) bool { return widths[size] > 0 && int(widths[size]) <= f.band }
	for i, size := range f.requests.Sizes {
		if fits(i) {
			total += size.Weight
		}
	}
	for i, size := range f.requests.Sizes {
		if fits(i) && size.Weight > 0 {
			visit(int(widths[i]), size.Weight/total)
		}
	}
}

func (f *fluid) reachOf(p *path) int { return int(p.widths) / len(f.sizeValues) }

// reroute moves a part of each pair's flow to the paths that are now the cheapest.
func (f *fluid) reroute(part float64) {
	const (
		steepness = 5 // a fibre with a fifth less than the fullest costs 1/e as much
		choosy    = 6 // a path that costs 12% more gets half as much
	)
	tolls := make([]float64, len(f.flows))
	for fibre, fullness := range f.fullness {
		tolls[fibre] = math.Exp(steepness * fullness)
	}
	clear(f.flows)
	var shares []float64
	for pair, demand := range f.Routes.Pairs {
		first, end, total := f.firstPath[pair], f.firstPath[pair+1], 0.0
		shares = shares[:0]
		for id := first; id < end; id++ {
			f.costs[id] = f.cost(f.path(id, &f.scratch), tolls)
			shares = append(shares, math.Pow(f.costs[id], -choosy))
			total += shares[id-first]
		}
		for id := first; id < end && total > 0; id++ {
			f.erlangs[id] += part * (demand.Weight*shares[id-first]/total - f.erlangs[id])
			p := f.path(id, &f.scratch)
			flow := f.erlangs[id] * f.meanWidths[f.reachOf(p)]
			for _, fibre := range p.fibres {
				f.flows[fibre] += flow
			}
		}
	}
	for fibre, flow := range f.flows {
		f.fullness[fibre] = flow / float64(f.capacity(fibre))
	}
	if most := slices.Max(f.fullness); most > 0 {
		for fibre := range f.fullness {
			f.fullness[fibre] /= most
		}
	}
}

// cost is infinite for a path that is out of reach.
func (f *fluid) cost(p *path, tolls []float64) (cost float64) {
	for _, fibre := range p.fibres {
		cost += tolls[fibre] * f.meanWidths[f.reachOf(p)]
	}
	return cmp.Or(cost, math.Inf(1))
}

func (f *fluid) surveyFibres() {
	f.turns, f.reliance = make([][]turn, len(f.flows)), make([]float64, len(f.flows))
	var hops, costs float64
	f.eachFlow(func(p *path, erlangs, cost float64) {
		hops, costs = hops+erlangs*float64(len(p.fibres)), costs+erlangs*float64(len(p.fibres))*cost
		flow := erlangs * f.meanWidths[f.reachOf(p)]
		for _, segment := range p.segments {
			fibres := segment.of(p.route)
			for hop, fibre := range fibres {
				if f.reliance[fibre] += flow / f.flows[fibre] * cost; hop > 0 {
					f.addTurn(fibres[hop-1], fibre, flow)
					f.addTurn(fibre, fibres[hop-1], flow)
				}
			}
		}
	})
	if costs > 0 {
		floats.Scale(hops/costs, f.reliance)
	}
}

func (f *fluid) surveyWidths() {
	byReach := make([]float64, len(f.reaches))
	f.eachFlow(func(p *path, erlangs, _ float64) { byReach[f.reachOf(p)] += erlangs * float64(len(p.fibres)) })
	f.widthShares = make([]float64, f.band+1)
	total := floats.Sum(byReach)
	for reach, connections := range byReach {
		if connections > 0 {
			f.eachWidth(reach, func(width int, share float64) { f.widthShares[width] += share * connections / total })
			f.meanWidth += f.meanWidths[reach] * connections / total
		}
	}
	f.meanWidth = max(f.meanWidth, 1) // also where nothing fits
}

// eachFlow visits the paths that carry something.
func (f *fluid) eachFlow(visit func(p *path, erlangs, cost float64)) {
	for id, erlangs := range f.erlangs {
		if erlangs > 0 {
			visit(f.path(int32(id), &f.scratch), erlangs, f.costs[id])
		}
	}
}

func (f *fluid) sortPaths() {
	f.byCost = make([]int32, len(f.costs))
	for id := range f.byCost {
		f.byCost[id] = int32(id)
	}
	for pair := range f.Routes.Pairs {
		slices.SortStableFunc(f.byCost[f.firstPath[pair]:f.firstPath[pair+1]], func(a, b int32) int { return cmp.Compare(f.costs[a], f.costs[b]) })
	}
}

func (f *fluid) addTurn(from, to int32, flow float64) {
	i := slices.IndexFunc(f.turns[from], func(t turn) bool { return t.to == to })
	if i < 0 {
		i, f.turns[from] = len(f.turns[from]), append(f.turns[from], turn{to: to})
	}
	f.turns[from][i].flow += flow
}
