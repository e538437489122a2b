package sim

// Network is all of a network, as a [PlacementPolicy] sees it with instant set-up. It is
// one replication's, and stays valid as long as that lasts. Nothing in it may be changed.
type Network struct {
	Fibres []Fibre
	// Pairs are those with demand.
	Pairs []Pair
	// Usage counts, for every slot, the fibres that hold it now.
	Usage []int
	// FreeBits gives the slots that are idle now on one of Fibres, in words as for [Path.StartBits].
	FreeBits func(fibre int) []uint64
	// Paths gives those of one of Pairs, in order. Their widths and starts are always for the present request's size.
	Paths func(pair int) []Path
}

// Fibre is one direction of a link, or the link where connections hold it both ways.
type Fibre struct {
	// Index is its place among the network's Fibres.
	Index          int
	Source, Target string
	Km             float64
	Slots          int
	// Neighbours are the other fibres that share a node with it, in rising order.
	Neighbours []int
}

// Pair is a source and a target with demand.
type Pair struct {
	Source, Target string
	// Weight is its share of all requests.
	Weight float64
}
