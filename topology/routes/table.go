// Package routes finds the fixed routes of a network's demands, for both the
// simulator and the models.
//
// A route is a list of fibres. Fibre 2i is link i from A to B, and fibre 2i+1
// is the way back. Of equally short routes, the one whose list of node names is
// smallest comes first.
package routes

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/topology"
)

const (
	// MaxPaths is the most paths that a pair may ask for.
	MaxPaths = 64

	// maxAlternateWork bounds pairs × paths × links, and with it the time to
	// find alternates and the memory to list them.
	maxAlternateWork = 100_000_000

	// maxListedHops is the size up to which single routes are listed in full.
	// Copying a list beats walking a tree while the lists stay in cache.
	maxListedHops = 1 << 18
)

// Options choose the routes.
type Options struct {
	ByLength bool // shortest in kilometres, not in hops
	Paths    int  // loop-free paths per pair, shortest first; 0 means 1
}

// Table holds the routes of every pair that has traffic. It is safe for
// concurrent use.
type Table struct {
	Pairs   []topology.Demand // connected pairs only; the weights sum to 1
	Fibres  int
	Longest int // most hops of any path
	Notes   []string

	// Either routes are listed in full: pair p has paths firstPath[p] up to
	// firstPath[p+1], and path q has hops[firstHop[q]:firstHop[q+1]].
	firstPath, firstHop, hops []int32

	// Or they are walked: next[to][at] leads from node at towards node to.
	next [][]step
}

// New routes the demands over n. Nil demands mean equal traffic between all
// ordered pairs. Pairs with no path between them are dropped, with a note.
func New(ctx context.Context, n *topology.Network, demands []topology.Demand, o Options) (*Table, error) {
	paths := max(o.Paths, 1)
	if o.Paths < 0 || o.Paths > MaxPaths {
		return nil, fmt.Errorf("paths must be from 1 to the limit of %d, not %d", MaxPaths, o.Paths)
	}
	t := &Table{Fibres: 2 * len(n.Links)}
	if o.ByLength {
		if err := t.checkLengths(n); err != nil {
			return nil, err
		}
	}
	g := newGraph(n, o.ByLength)
	if err := t.choosePairs(n, g.parts(), demands); err != nil {
		return nil, err
	}
	if paths > 1 && len(t.Pairs) > maxAlternateWork/(paths*len(n.Links)) {
		return nil, fmt.Errorf("%d pairs × %d paths × %d links is over the limit of %d for alternate paths; ask for fewer paths, or give demands for fewer pairs",
			len(t.Pairs), paths, len(n.Links), maxAlternateWork)
	}

	trees := make([]*tree, len(n.Nodes))
	t.next = make([][]step, len(n.Nodes))
	totalHops := 0
	for _, pair := range t.Pairs {
		if trees[pair.To] == nil {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			trees[pair.To] = g.treeTo(pair.To)
			t.next[pair.To] = trees[pair.To].next
		}
		hops := int(trees[pair.To].hops[pair.From])
		t.Longest = max(t.Longest, hops)
		totalHops += hops
	}
	if paths > 1 || totalHops <= maxListedHops {
		if err := t.list(ctx, g, trees, paths); err != nil {
			return nil, err
		}
	}
	return t, nil
}

func (t *Table) checkLengths(n *topology.Network) error {
	unknown := 0
	for _, l := range n.Links {
		if !l.Measured {
			unknown++
		}
	}
	if unknown == len(n.Links) {
		return fmt.Errorf("routing by length needs link lengths or coordinates, and %s has neither; route by hops", n.Name)
	}
	if unknown > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("routing takes the mean length for links whose length is unknown: %d of %d", unknown, len(n.Links)))
	}
	return nil
}

// choosePairs keeps the demands whose ends are in the same part of the network.
func (t *Table) choosePairs(n *topology.Network, part []int, demands []topology.Demand) error {
	if demands == nil {
		t.Pairs = uniform(len(n.Nodes))
	} else {
		t.Pairs = slices.DeleteFunc(slices.Clone(demands), func(d topology.Demand) bool {
			return d.From == d.To || d.Weight <= 0
		})
	}
	asked, offered := len(t.Pairs), totalWeight(t.Pairs)
	t.Pairs = slices.DeleteFunc(t.Pairs, func(d topology.Demand) bool { return part[d.From] != part[d.To] })
	if len(t.Pairs) == 0 {
		return errors.New("no demand is between two connected nodes")
	}
	kept := totalWeight(t.Pairs)
	if dropped := asked - len(t.Pairs); dropped > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("dropped %d of %d pairs (%.3g%% of the demand) that no path connects; the other pairs share all the traffic",
			dropped, asked, 100*(offered-kept)/offered))
	}
	for i := range t.Pairs {
		t.Pairs[i].Weight /= kept
	}
	return nil
}

func uniform(nodes int) []topology.Demand {
	pairs := make([]topology.Demand, 0, nodes*(nodes-1))
	for from := range nodes {
		for to := range nodes {
			if from != to {
				pairs = append(pairs, topology.Demand{From: from, To: to, Weight: 1})
			}
		}
	}
	return pairs
}

func totalWeight(demands []topology.Demand) float64 {
	total := 0.0
	for _, d := range demands {
		total += d.Weight
	}
	return total
}

// list replaces the trees by explicit lists of up to k paths per pair.
func (t *Table) list(ctx context.Context, g *graph, trees []*tree, k int) error {
	finder := newFinder(g)
	t.firstPath, t.firstHop, t.next = []int32{0}, []int32{0}, nil
	for _, pair := range t.Pairs {
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, path := range finder.shortest(int32(pair.From), trees[pair.To], k) {
			t.hops = append(t.hops, path...)
			t.firstHop = append(t.firstHop, int32(len(t.hops)))
			t.Longest = max(t.Longest, len(path))
		}
		t.firstPath = append(t.firstPath, int32(len(t.firstHop)-1))
	}
	return nil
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
		p := &t.Pairs[pair]
		return walk(dst, t.next[p.To], int32(p.From), int32(p.To))
	}
	q := int(t.firstPath[pair]) + path
	return append(dst, t.hops[t.firstHop[q]:t.firstHop[q+1]]...)
}
