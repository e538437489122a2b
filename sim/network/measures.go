package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

func (m *mesh) measures() []engine.Measure {
	measures := make([]engine.Measure, 0, 16+len(m.bands)+3*len(m.Routes.Pairs)+m.Routes.Fibres)
	// share is that of n tallies, at an offset, in a run of them.
	share := func(metric, scope string, first, length, offset, n int) {
		measures = append(measures, engine.Measure{Metric: metric, Scope: scope, Part: engine.Tallies(first+offset, n), Whole: engine.Tallies(first, length)})
	}
	overall := func(metric string, from, to outcome) {
		share(metric, "all", 0, int(outcomes), int(from), int(to-from+1))
	}

	overall("blocking", outOfReach, refused)
	if m.flexible {
		share("bandwidth_blocking", "all", lostBandwidth, 2, 0, 1)
		overall("out_of_reach", outOfReach, outOfReach)
		overall("no_capacity", noCapacity, noCapacity)
		overall("fragmented", fragmented, fragmented)
	}
	if !m.flexible || m.delayed {
		overall("forward_blocking", outOfReach, fragmented)
		overall("backward_blocking", backwardBlocked, backwardBlocked)
	}
	if m.newPolicy != nil {
		overall("refused", refused, refused)
	}
	if !m.flexible || m.delayed || m.Retries > 0 {
		measures = append(measures, engine.Measure{
			Metric: "setup_delay", Scope: "all", Part: engine.Tally(setupTime), Whole: engine.Tally(int(connected)), Kind: engine.Mean, Range: m.setupRange,
		})
	}
	for band, name := range m.bands {
		if m.flexible {
			share("blocking", "size:"+name, m.firstBand()+2*band, 2, 0, 1)
		}
	}
	between := func(from, to int) string {
		return m.Routes.Network.Nodes[from].Name + ">" + m.Routes.Network.Nodes[to].Name
	}
	for i, pair := range m.Routes.Pairs {
		scope, first := "pair:"+between(pair.From, pair.To), firstPair+pairOutcomes*i
		share("blocking", scope, first, pairOutcomes, 0, pairOutcomes-1)
		if !m.flexible {
			share("forward_blocking", scope, first, pairOutcomes, 0, 1)
			share("backward_blocking", scope, first, pairOutcomes, 1, 1)
		}
	}
	for fibre := range m.Routes.Fibres {
		measures = append(measures, engine.Measure{
			Metric: "utilization", Scope: "link:" + between(m.Routes.Ends(fibre)),
			Part: engine.Tally(m.firstFibre() + fibre), Whole: engine.Tally(totalTime), Kind: engine.TimeShare,
		})
	}
	return append(measures, m.explanations()...)
}

// explanations are the measures that tell why one policy blocks less than another.
func (m *mesh) explanations() []engine.Measure {
	carried := engine.Tally(int(connected))
	measures := []engine.Measure{
		{Metric: "utilization", Scope: "all", Part: engine.Tally(busyShare), Whole: engine.Tally(totalTime), Kind: engine.TimeShare},
		{Metric: "attempts", Scope: "all", Part: engine.Tally(triedPaths), Whole: engine.Tallies(0, int(outcomes)), Kind: engine.Mean, Range: m.attemptsRange},
	}
	mean := func(metric string, tally int, values func() (least, most float64)) {
		measures = append(measures, engine.Measure{Metric: metric, Scope: "all", Part: engine.Tally(tally), Whole: carried, Kind: engine.Mean, Range: values})
	}
	mean("hops", carriedHops, m.overPaths(func(int32) float64 { return 1 }))
	if largest(&m.Config, func(fibre int) float64 { return m.Routes.Link(fibre).Km }) > 0 {
		mean("km", carriedKm, m.overPaths(func(fibre int32) float64 { return m.Routes.Link(int(fibre)).Km }))
	}
	if m.flexible {
		mean("width", carriedSlots, m.widthRange)
	}
	for i, name := range m.modulations {
		measures = append(measures, engine.Measure{Metric: "modulation_share", Scope: "modulation:" + name, Part: engine.Tally(m.firstModulation() + i), Whole: carried})
	}
	return measures
}

// nameModulations lists the modulations from the shortest reach on, and finds that of each width.
func (m *mesh) nameModulations() {
	m.modulationOf = make([]int, len(m.widths))
	for i, reach := range m.reaches {
		for size, value := range m.requests.Sizes {
			name := m.requests.Modulation(value.Value, reach)
			if name != "" && !slices.Contains(m.modulations, name) {
				m.modulations = append(m.modulations, name)
			}
			m.modulationOf[i*len(m.sizeValues)+size] = slices.Index(m.modulations, name)
		}
	}
}
