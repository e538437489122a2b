package routes

import (
	"math"

	"github.com/lambdaloss/lambdaloss/topology"
)

// The searches are written here because gonum's break ties at random, and its
// all-pairs result is far larger than one step per node and destination.

const unreachable = math.MaxInt64

// step is a fibre and the node that it leads to.
type step struct{ fibre, node int32 }

// graph relies on the canonical order of a network: of the fibres that leave a
// node, the lower-numbered leads to the smaller name. So routes from one node
// compare by their fibres as they do by their names.
type graph struct {
	out  [][]step // by node, in fibre order
	head []int32  // by fibre, the node it leads to
	cost []int64  // by fibre

	queue queue // reused by every search
}

func newGraph(n *topology.Network, byLength bool) *graph {
	g := &graph{out: make([][]step, len(n.Nodes))}
	for i, l := range n.Links {
		cost := int64(1)
		if byLength {
			// Whole millimetres make 0.1 + 0.2 tie with 0.3. The floor keeps
			// routes from circling on links of zero length.
			cost = max(1, int64(math.Round(l.Km*1e6)))
		}
		g.out[l.A] = append(g.out[l.A], step{int32(2 * i), int32(l.B)})
		g.out[l.B] = append(g.out[l.B], step{int32(2*i + 1), int32(l.A)})
		g.head = append(g.head, int32(l.B), int32(l.A))
		g.cost = append(g.cost, cost, cost)
	}
	return g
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
	distance []int64
	hops     []int32
}

func newTree(nodes int) *tree {
	return &tree{next: make([]step, nodes), distance: make([]int64, nodes), hops: make([]int32, nodes)}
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
	t.root, t.distance[root], t.hops[root] = root, 0, 0
	g.queue.push(reached{0, root})
	for len(g.queue) > 0 {
		at := g.queue.pop()
		if at.distance > t.distance[at.node] {
			continue
		}
		for _, s := range g.out[at.node] {
			distance, known := at.distance+g.cost[s.fibre], t.distance[s.node]
			if barred[s.node] || distance > known || distance == known && at.node > t.next[s.node].node {
				continue
			}
			t.next[s.node] = step{s.fibre ^ 1, at.node}
			t.distance[s.node], t.hops[s.node] = distance, t.hops[at.node]+1
			if distance < known {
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
