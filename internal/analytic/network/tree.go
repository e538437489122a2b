package network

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
