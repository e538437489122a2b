package routes

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/topology"
)

const (
	// maxAlternateWork bounds pairs × paths × links, and with it the time to
	// find alternates and the memory to list them.
	maxAlternateWork = 100_000_000

	// maxListedHops is the size up to which single routes are listed in full.
	// Copying a list beats walking a tree while the lists stay in cache.
	maxListedHops = 1 << 18

	// maxStandInHops keeps to 1 GB the routes that must be listed beside those of a path file.
	maxStandInHops = 1 << 28
)

// New routes the demands over n. Nil demands mean equal traffic between all
// ordered pairs. Pairs with no path between them are dropped, with a note.
func New(ctx context.Context, n *topology.Network, demands []topology.Demand, o Options) (*Table, error) {
	if o.Paths < 0 || o.Paths > MaxPaths {
		return nil, fmt.Errorf("paths must be from 1 to the limit of %d, not %d", MaxPaths, o.Paths)
	}
	if err := check(n, demands); err != nil {
		return nil, err
	}
	g := newGraph(n, o)
	t := &Table{Network: n, Fibres: 2 * len(n.Links), options: o, bothWays: o.BothWays, rank: g.rank}
	if o.BothWays {
		t.Fibres = len(n.Links)
	}
	if err := t.choosePairs(n, g.parts(), demands); err != nil {
		return nil, err
	}
	var given map[ends][][]int32
	if o.PathFile != "" {
		var err error
		if given, err = t.readPathFile(g, o.PathFile, cmp.Or(o.Paths, MaxPaths)); err != nil {
			return nil, err
		}
	}
	if o.Paths == 0 { // a pair that the file lacks gets as many paths as any that it has
		for _, paths := range given {
			o.Paths = max(o.Paths, len(paths))
		}
	}
	if err := t.search(ctx, g, o, given); err != nil {
		return nil, err
	}
	return t, nil
}

// FirstOfAllPairs returns the first path of every connected, ordered pair, with or without
// demand, as found by the table's own options.
func (t *Table) FirstOfAllPairs(ctx context.Context) (*Table, error) {
	o := t.options
	o.Paths = 1
	return New(ctx, t.Network, nil, o)
}

// search finds the paths of the pairs that have none given.
func (t *Table) search(ctx context.Context, g *graph, o Options, given map[ends][][]int32) error {
	trees := make([]*tree, len(g.out))
	t.next = make([][]step, len(g.out))
	paths, pairs := max(o.Paths, 1), 0
	for _, pair := range t.Pairs {
		e, _ := t.searched(pair)
		if given[e] != nil {
			continue
		}
		if trees[e.to] == nil {
			if err := ctx.Err(); err != nil {
				return err
			}
			trees[e.to] = g.treeTo(e.to)
			t.next[e.to] = trees[e.to].next
		}
		hops := int(trees[e.to].hops[e.from])
		t.Longest = max(t.Longest, hops)
		pairs, t.ShortestHops = pairs+1, t.ShortestHops+int64(hops)
	}
	if o.ByLength && pairs > 0 {
		if err := t.checkLengths(); err != nil {
			return err
		}
	}
	if links := len(t.Network.Links); paths > 1 && pairs > maxAlternateWork/(paths*links) {
		return fmt.Errorf("%d pairs × %d paths × %d links is over the limit of %d for alternate paths; ask for fewer paths, or give demands for fewer pairs",
			pairs, paths, links, maxAlternateWork)
	}
	if paths == 1 && given == nil && t.ShortestHops > maxListedHops {
		return nil
	}
	if t.ShortestHops > maxStandInHops {
		return fmt.Errorf("the path file lacks %d pairs, whose shortest paths have %d hops in all, and the limit is %d; give demands only for the pairs that it has",
			pairs, t.ShortestHops, maxStandInHops)
	}
	finder := newFinder(g)
	return t.list(ctx, func(e ends) [][]int32 {
		if given[e] != nil {
			return given[e]
		}
		return finder.shortest(int32(e.from), trees[e.to], paths)
	})
}

func (t *Table) checkLengths() error {
	n, unknown := t.Network, 0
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

// list replaces the trees by explicit lists of every pair's paths.
func (t *Table) list(ctx context.Context, between func(ends) [][]int32) error {
	t.firstPath, t.firstHop, t.next = []int32{0}, []int32{0}, nil
	for _, pair := range t.Pairs {
		if err := ctx.Err(); err != nil {
			return err
		}
		e, turned := t.searched(pair)
		for _, path := range between(e) {
			t.hops = append(t.hops, path...)
			t.renumber(t.hops[len(t.hops)-len(path):], turned)
			t.firstHop = append(t.firstHop, int32(len(t.hops)))
			t.Longest = max(t.Longest, len(path))
		}
		t.firstPath = append(t.firstPath, int32(len(t.firstHop)-1))
	}
	return nil
}
