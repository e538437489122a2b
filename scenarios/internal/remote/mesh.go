package remote

import (
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// Mesh is a point of the network or the elastic system.
type Mesh struct {
	Config network.Config
	// Requests is nil on a fixed grid.
	Requests *flexgrid.Requests
	// Slots is how many a fibre has.
	Slots func(fibre int) int
	// Delayed says that set-up is not instant.
	Delayed bool
}

// outline is what the records of a mesh's requests are laid out by.
type outline struct {
	Mesh
	// band is the most slots of a fibre, and mostPaths the most paths of a pair.
	band, mostPaths int
	nodes           map[string]int
	pairs           map[[2]int]int // made when first needed
}

func newOutline(m Mesh) *outline {
	o, table := &outline{Mesh: m, nodes: map[string]int{}}, m.Config.Routes
	for fibre := range table.Fibres {
		o.band = max(o.band, m.Slots(fibre))
	}
	for pair := range table.Pairs {
		o.mostPaths = max(o.mostPaths, table.Paths(pair))
	}
	for i, node := range table.Network.Nodes {
		o.nodes[node.Name] = i
	}
	return o
}

func (o *outline) ends(r *sim.Request) (source, target int) {
	return o.nodes[r.Source], o.nodes[r.Target]
}

func (o *outline) names() (names []string) {
	for _, node := range o.Config.Routes.Network.Nodes {
		names = append(names, node.Name)
	}
	return names
}

// pair finds the demand from one node to another.
func (o *outline) pair(ends [2]int) (pair int, found bool) {
	if o.pairs == nil {
		o.pairs = map[[2]int]int{}
		for i, demand := range o.Config.Routes.Pairs {
			o.pairs[[2]int{demand.From, demand.To}] = i
		}
	}
	pair, found = o.pairs[ends]
	return pair, found
}
