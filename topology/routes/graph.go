package routes

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/topology"
)

// The searches are written here because gonum's break ties at random, and its
// all-pairs result is far larger than one step per node and destination.

// step is a fibre and the node that it leads to.
type step struct{ fibre, node int32 }

// graph has a fibre each way for every link, whatever the table's numbering.
type graph struct {
	out  [][]step // by node, in the order of the names that they lead to
	rank []int32  // by node, its place in the order of names
	head []int32  // by fibre, the node it leads to
	cost []cost   // by fibre

	queue queue // reused by every search
}

func newGraph(n *topology.Network, o Options) *graph {
	g := &graph{out: make([][]step, len(n.Nodes)), rank: o.ranks(n.Nodes)}
	for i, l := range n.Links {
		g.out[l.A] = append(g.out[l.A], step{int32(2 * i), int32(l.B)})
		g.out[l.B] = append(g.out[l.B], step{int32(2*i + 1), int32(l.A)})
		g.head = append(g.head, int32(l.B), int32(l.A))
		g.cost = append(g.cost, o.cost(l), o.cost(l))
	}
	for _, steps := range g.out {
		slices.SortStableFunc(steps, func(a, b step) int { return g.byName(a.fibre, b.fibre) })
	}
	return g
}

// byName compares two fibres by the names of the nodes that they lead to.
func (g *graph) byName(a, b int32) int { return int(g.rank[g.head[a]] - g.rank[g.head[b]]) }

// fibresAlong returns the fibres between nodes that are known to be linked.
func (g *graph) fibresAlong(nodes []int) []int32 {
	path := make([]int32, len(nodes)-1)
	for i := range path {
		steps := g.out[nodes[i]]
		path[i] = steps[slices.IndexFunc(steps, func(s step) bool { return int(s.node) == nodes[i+1] })].fibre
	}
	return path
}

// parts gives the nodes of each connected part a common label.
func (g *graph) parts() []int {
	part := make([]int, len(g.out))
	var spread func(node int32, label int)
	spread = func(node int32, label int) {
		if part[node] != 0 {
			return
		}
		part[node] = label
		for _, s := range g.out[node] {
			spread(s.node, label)
		}
	}
	for node := range part {
		spread(int32(node), node+1)
	}
	return part
}

// tree holds the best route from every node to its root. The rest of a best
// route is itself a best route, so one step per node describes them all.
type tree struct {
	root     int32
	next     []step
	distance []cost
	hops     []int32
}

func newTree(nodes int) *tree {
	return &tree{next: make([]step, nodes), distance: make([]cost, nodes), hops: make([]int32, nodes)}
}

func (g *graph) treeTo(root int) *tree {
	t := newTree(len(g.out))
	g.grow(t, int32(root), make([]bool, len(g.out)))
	return t
}

// grow fills t by Dijkstra's algorithm, outwards from root and around the barred nodes.
func (g *graph) grow(t *tree, root int32, barred []bool) {
	for i := range t.distance {
		t.distance[i] = unreachable
	}
	t.root, t.distance[root], t.hops[root] = root, cost{}, 0
	g.queue.push(reached{node: root})
	for len(g.queue) > 0 {
		at := g.queue.pop()
		if t.distance[at.node].less(at.distance) {
			continue
		}
		for _, s := range g.out[at.node] {
			distance, known := at.distance.plus(g.cost[s.fibre]), t.distance[s.node]
			if barred[s.node] || known.less(distance) || distance == known && g.rank[at.node] > g.rank[t.next[s.node].node] {
				continue
			}
			t.next[s.node] = step{s.fibre ^ 1, at.node}
			t.distance[s.node], t.hops[s.node] = distance, t.hops[at.node]+1
			if distance != known {
				g.queue.push(reached{distance, s.node})
			}
		}
	}
}

// walk appends the fibres that next leads along from one node to another.
func walk(dst []int32, next []step, from, to int32) []int32 {
	for from != to {
		s := next[from]
		dst = append(dst, s.fibre)
		from = s.node
	}
	return dst
}
