package routes

import (
	"cmp"
	"slices"
	"sort"
)

// finder lists the k shortest loop-free paths by Yen's algorithm (Management
// Science 17(11), 1971). A branch is first priced on the destination's tree,
// which may lead back through its stem. That is a lower bound, so the costly
// search around the stem is needed only for a branch that comes first.
type finder struct {
	*graph
	onStem   []bool
	detour   *tree
	branches []branch // the best last
}

// branch stands for the paths that follow stem and then take none of the spent fibres.
type branch struct {
	stem, spent []int32
	stemCost    cost

	// The best of those paths, or a bound on it.
	turn int32 // the fibre after the stem
	cost cost
	path []int32 // nil until known to be loop-free
}

func newFinder(g *graph) *finder {
	return &finder{graph: g, onStem: make([]bool, len(g.out)), detour: newTree(len(g.out))}
}

// shortest returns up to k paths from a node to the root of t, best first.
func (f *finder) shortest(from int32, t *tree, k int) [][]int32 {
	best := branch{path: walk(nil, t.next, from, t.root)}
	paths := [][]int32{best.path}
	f.branches = f.branches[:0]
	for len(paths) < k {
		f.split(from, best, t)
		var found bool
		if best, found = f.takeBest(from, t); !found {
			break
		}
		paths = append(paths, best.path)
	}
	return paths
}

// split divides what is left of b, once its best path is taken, by the point
// at which a path leaves that one.
func (f *finder) split(from int32, b branch, t *tree) {
	at := f.markStem(from, b.stem)
	spent, stemCost := b.spent, b.stemCost
	for i := len(b.stem); i < len(b.path); i++ {
		fibre := b.path[i]
		child := branch{stem: b.path[:i], spent: b.path[i : i+1], stemCost: stemCost}
		if i == len(b.stem) {
			child.spent = append(slices.Clip(spent), fibre)
		}
		if f.chooseTurn(&child, at, t) {
			f.add(child)
		}
		at, stemCost = f.head[fibre], stemCost.plus(f.cost[fibre])
		f.onStem[at] = true
	}
}

func (f *finder) add(b branch) {
	at := sort.Search(len(f.branches), func(i int) bool { return f.before(&f.branches[i], &b) })
	f.branches = slices.Insert(f.branches, at, b)
}

// markStem marks the nodes of a stem, and no others, and returns its last.
func (f *finder) markStem(from int32, stem []int32) int32 {
	clear(f.onStem)
	at := from
	f.onStem[at] = true
	for _, fibre := range stem {
		at = f.head[fibre]
		f.onStem[at] = true
	}
	return at
}

// chooseTurn finds the best way onto t from the end of b's stem, if there is one.
func (f *finder) chooseTurn(b *branch, at int32, t *tree) bool {
	b.cost = unreachable
	for _, s := range f.out[at] {
		if f.onStem[s.node] || t.distance[s.node] == unreachable || slices.Contains(b.spent, s.fibre) {
			continue
		}
		if total := b.stemCost.plus(f.cost[s.fibre]).plus(t.distance[s.node]); total.less(b.cost) {
			b.turn, b.cost = s.fibre, total
		}
	}
	return b.cost != unreachable
}

// takeBest removes and returns the branch with the best loop-free path.
func (f *finder) takeBest(from int32, t *tree) (branch, bool) {
	for len(f.branches) > 0 {
		b := f.branches[len(f.branches)-1]
		f.branches = f.branches[:len(f.branches)-1]
		if b.path != nil {
			return b, true
		}

		at := f.markStem(from, b.stem)
		b.path = f.complete(b, t)
		if !slices.ContainsFunc(b.path[len(b.stem):], func(fibre int32) bool { return f.onStem[f.head[fibre]] }) {
			return b, true
		}
		f.grow(f.detour, t.root, f.onStem)
		if f.chooseTurn(&b, at, f.detour) {
			b.path = f.complete(b, f.detour)
			f.add(b)
		}
	}
	return branch{}, false
}

func (f *finder) complete(b branch, t *tree) []int32 {
	joins := f.head[b.turn]
	path := make([]int32, 0, len(b.stem)+1+int(t.hops[joins]))
	return walk(append(append(path, b.stem...), b.turn), t.next, joins, t.root)
}

// before orders branches by cost and then by names. No two share a path, so
// they differ by the turn of the shorter stem at the latest.
func (f *finder) before(b, other *branch) bool {
	if b.cost != other.cost {
		return b.cost.less(other.cost)
	}
	shared := min(len(b.stem), len(other.stem))
	return cmp.Or(slices.CompareFunc(b.stem[:shared], other.stem[:shared], f.byName), f.byName(b.fibre(shared), other.fibre(shared))) < 0
}

func (b *branch) fibre(hop int) int32 {
	if hop < len(b.stem) {
		return b.stem[hop]
	}
	return b.turn
}
