// Package routes finds the fixed routes of a network's demands, for both the
// simulator and the models.
//
// A route is a list of fibres. Fibre 2i is link i from A to B, and fibre 2i+1
// is the way back. With [Options.BothWays], fibre i is link i. Of equally short
// routes, the one whose list of node names is smallest comes first.
package routes

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/topology"
)

// Table holds the routes of every pair that has traffic. It is safe for
// concurrent use.
type Table struct {
	Network *topology.Network
	Pairs   []topology.Demand // connected, ordered pairs; the weights sum to 1
	Fibres  int
	Longest int    // most hops of any path
	SHA256  string // of the path file, if there is one
	Notes   []string

	// ShortestHops is the sum over the pairs that have no given paths, of the hops of their first.
	ShortestHops int64

	Revision int // of the path file's reading: see [topology.Network]

	options  Options
	bothWays bool
	rank     []int32 // by node, its place in the order of names

	// Either routes are listed in full: pair p has paths firstPath[p] up to
	// firstPath[p+1], and path q has hops[firstHop[q]:firstHop[q+1]].
	firstPath, firstHop, hops []int32

	// Or they are walked: next[to][at] leads from node at towards node to.
	next [][]step
}

// Paths returns how many paths Pairs[pair] has: at least one, and fewer than
// were asked for if the network has no more.
func (t *Table) Paths(pair int) int {
	if t.next != nil {
		return 1
	}
	return int(t.firstPath[pair+1] - t.firstPath[pair])
}

// Append appends to dst the fibres of a path of Pairs[pair], from the source
// on. It does not allocate if dst has room for Longest more.
func (t *Table) Append(dst []int32, pair, path int) []int32 {
	if t.next != nil {
		e, turned := t.searched(t.Pairs[pair])
		start := len(dst)
		dst = walk(dst, t.next[e.to], int32(e.from), int32(e.to))
		t.renumber(dst[start:], turned)
		return dst
	}
	q := int(t.firstPath[pair]) + path
	return append(dst, t.hops[t.firstHop[q]:t.firstHop[q+1]]...)
}

// searched returns the ends between which a pair's paths are found, and whether
// they are the pair's own turned round.
func (t *Table) searched(pair topology.Demand) (e ends, turned bool) {
	if t.bothWays && t.rank[pair.To] < t.rank[pair.From] {
		return ends{pair.To, pair.From}, true
	}
	return ends{pair.From, pair.To}, false
}

// renumber turns a path as it was found into the table's fibres, in place.
func (t *Table) renumber(path []int32, turned bool) {
	if !t.bothWays {
		return
	}
	for i := range path {
		path[i] /= 2
	}
	if turned {
		slices.Reverse(path)
	}
}

// Link returns the link that a fibre belongs to.
func (t *Table) Link(fibre int) topology.Link {
	if t.bothWays {
		return t.Network.Links[fibre]
	}
	return t.Network.Links[fibre/2]
}

// Ends returns the nodes that a fibre leaves and reaches. With
// [Options.BothWays] they are its link's A and B.
func (t *Table) Ends(fibre int) (from, to int) {
	l := t.Link(fibre)
	if !t.bothWays && fibre%2 == 1 {
		return l.B, l.A
	}
	return l.A, l.B
}

// Nodes returns the nodes of a path of Pairs[pair], from the source on.
func (t *Table) Nodes(pair, path int) []int {
	nodes := []int{t.Pairs[pair].From}
	for i, fibre := range t.Append(nil, pair, path) {
		l := t.Link(int(fibre))
		nodes = append(nodes, l.A+l.B-nodes[i])
	}
	return nodes
}

// Km returns the length of a path of Pairs[pair], summed in whole millimetres.
func (t *Table) Km(pair, path int) float64 {
	var total int64
	for _, fibre := range t.Append(make([]int32, 0, 32), pair, path) {
		total += millimetres(t.Link(int(fibre)))
	}
	return float64(total) / 1e6
}
