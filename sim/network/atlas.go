package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// newAtlas lists the fibres and the pairs for a policy.
func (m *mesh) newAtlas() (n sim.Network) {
	nodes := m.Routes.Network.Nodes
	at := make([][]int, len(nodes)) // the fibres at each node
	for fibre := range m.Routes.Fibres {
		from, to := m.Routes.Ends(fibre)
		at[from], at[to] = append(at[from], fibre), append(at[to], fibre)
	}
	for fibre := range m.Routes.Fibres {
		from, to := m.Routes.Ends(fibre)
		near := slices.DeleteFunc(slices.Concat(at[from], at[to]), func(other int) bool { return other == fibre })
		slices.Sort(near)
		n.Fibres = append(n.Fibres, sim.Fibre{
			Index: fibre, Source: nodes[from].Name, Target: nodes[to].Name, Km: m.Routes.Link(fibre).Km, Slots: m.slots(fibre), Neighbours: slices.Compact(near),
		})
	}
	total := 0.0
	for _, d := range m.Routes.Pairs {
		total += d.Weight
	}
	for _, d := range m.Routes.Pairs {
		n.Pairs = append(n.Pairs, sim.Pair{Source: nodes[d.From].Name, Target: nodes[d.To].Name, Weight: d.Weight / total})
	}
	return n
}

// wholeNetwork adds a replication's state to the atlas. A pair's paths are laid out when they are first asked for.
func (p *placement) wholeNetwork() *sim.Network {
	n, byPair := p.atlas(), map[int][]sim.Path{}
	n.Usage, n.FreeBits = p.usage, func(fibre int) []uint64 { return p.idle[fibre] }
	n.Paths = func(pair int) []sim.Path {
		if byPair[pair] == nil {
			for id := p.firstPath[pair]; id < p.firstPath[pair+1]; id++ {
				v := p.newView()
				v.pair, v.id = int32(pair), id
				byPair[pair] = append(byPair[pair], sim.Path(engine.NewPath(v)))
			}
		}
		return byPair[pair]
	}
	return &n
}
