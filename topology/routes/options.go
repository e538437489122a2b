package routes

// MaxPaths is the most paths that a pair may ask for.
const MaxPaths = 128

// Options choose the routes.
type Options struct {
	ByLength bool // shortest in kilometres, not in hops

	// Paths is the most loop-free paths for a pair, shortest first. 0 means 1,
	// or all that PathFile lists.
	Paths int

	// ShorterTies lets the other of hops and length decide between equally short
	// paths, and reads the digits in node names as numbers.
	ShorterTies bool

	// BothWays gives a link one spectrum for both directions. The two directions
	// of a pair then share the paths found from the node whose name comes first.
	BothWays bool

	// PathFile lists paths to take in place of the shortest: see
	// [topology.Network.ReadPaths]. A pair that it lacks takes the paths of the
	// other direction backwards, or else the shortest, with a note.
	PathFile string
}
