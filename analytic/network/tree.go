package network

import (
	"cmp"
	"slices"
)

// A segment is a run of consecutive fibres. Routes that begin alike share
// their segments, so the work on a common beginning is done once.
type segment struct {
	parent int32 // the segment without its last fibre, or none
	fibre  int32 // the last fibre
	turn   int32 // the last two fibres, or none
	hops   int32
}

// A turn is a pair of fibres that some route takes one after the other.
type turn struct{ from, to int32 }

const none = -1

// tree holds every beginning of every route, parents before children.
type tree struct {
	segments []segment
	turns    []turn
	whole    []int32 // per pair, the segment that is its route

	segmentOf map[[2]int32]int32 // by parent and last fibre
	turnOf    map[turn]int32
}

func newTree(n Network) *tree {
	t := &tree{
		whole:     make([]int32, len(n.Routes.Pairs)),
		segmentOf: map[[2]int32]int32{},
		turnOf:    map[turn]int32{},
	}
	var route []int32
	for pair := range t.whole {
		route = n.Routes.Append(route[:0], pair, 0)
		at := int32(none)
		for _, fibre := range route {
			at = t.extend(at, fibre)
		}
		t.whole[pair] = at
	}
	return t
}

// extend returns the segment that is parent followed by fibre, adding it if new.
func (t *tree) extend(parent, fibre int32) int32 {
	key := [2]int32{parent, fibre}
	if id, ok := t.segmentOf[key]; ok {
		return id
	}
	s := segment{parent: parent, fibre: fibre, turn: none, hops: 1}
	if parent != none {
		s.hops += t.segments[parent].hops
		s.turn = t.turnBetween(t.segments[parent].fibre, fibre)
	}
	id := int32(len(t.segments))
	t.segments = append(t.segments, s)
	t.segmentOf[key] = id
	return id
}

func (t *tree) turnBetween(from, to int32) int32 {
	key := turn{from, to}
	id, ok := t.turnOf[key]
	if !ok {
		id = int32(len(t.turns))
		t.turns = append(t.turns, key)
		t.turnOf[key] = id
	}
	return id
}

// addTails adds every run of fibres within a route, and returns for each segment
// its tail: itself without the first fibre, or none. It gives up past limit
// segments.
func (t *tree) addTails(limit int) (tails []int32) {
	for id := 0; id < len(t.segments); id++ {
		if len(t.segments) > limit {
			return nil
		}
		tail := int32(none)
		if s := t.segments[id]; s.parent != none {
			tail = t.extend(tails[s.parent], s.fibre)
		}
		tails = append(tails, tail)
	}
	return tails
}

// mirrors gives for each segment the one with the same fibres in reverse, or none.
// There are such only where a link's two directions share one spectrum.
func (t *tree) mirrors(tails []int32) []int32 {
	mirrors, first := make([]int32, len(t.segments)), make([]int32, len(t.segments))
	for _, id := range t.sorted() {
		s := t.segments[id]
		if mirrors[id], first[id] = id, s.fibre; s.parent == none {
			continue
		}
		mirrors[id], first[id] = none, first[s.parent]
		if mirror, ok := t.segmentOf[[2]int32{mirrors[tails[id]], first[id]}]; ok && mirrors[tails[id]] != none {
			mirrors[id] = mirror
		}
	}
	return mirrors
}

// sorted lists the segments by length, and then by last fibre.
func (t *tree) sorted() []int32 {
	order := make([]int32, len(t.segments))
	for id := range order {
		order[id] = int32(id)
	}
	slices.SortStableFunc(order, t.compare)
	return order
}

func (t *tree) compare(a, b int32) int {
	s, u := t.segments[a], t.segments[b]
	return cmp.Or(cmp.Compare(s.hops, u.hops), cmp.Compare(s.fibre, u.fibre))
}

// roundTrips gives each segment's two-way delay (nD), which is how long
// signalling alone holds its last fibre.
func (t *tree) roundTrips(n Network) []float64 {
	trips := make([]float64, len(t.segments))
	for id, s := range t.segments {
		trips[id] = n.roundTrip(s.fibre)
		if s.parent != none {
			trips[id] += trips[s.parent]
		}
	}
	return trips
}
