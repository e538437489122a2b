// Package formats parses topology and demand files. It reports what a file
// says, line by line; package topology then applies the rules that make a
// network of it.
package formats

// Limits on input, well above any published network.
const (
	MaxFileSize = 32 << 20
	MaxNodes    = 2000
	MaxLinks    = 20_000
	MaxKm       = 1e9 // keeps a route's length in millimetres within an int64

	maxNesting   = 64
	maxItems     = 1_000_000     // elements, attributes and values in XML, GML or JSON
	maxLinkLines = 10 * MaxLinks // room for parallel links and comments
)

// The messages for a file past a limit, which they take as their argument.
const (
	TooManyNodes = "the network has more than the limit of %d nodes"
	TooManyLinks = "the network has more than the limit of %d links"

	tooDeep      = "the file nests deeper than the limit of %d levels"
	tooManyItems = "the file has more than the limit of %d elements and values"
)

// Draft is a network as its file lists it, duplicates and all.
type Draft struct {
	Name, Format string
	Nodes        []Node
	Links        []Link
	Demands      []Demand
	Paths        []Path
	Notes        []string

	// Aliases gives the ids of nodes by other names that a demand file may use.
	Aliases map[string]string

	Directed bool // each link and demand record is meant to run one way
	Planar   bool // positions are not longitude and latitude
	Numbered bool // nodes may go by their position in the topology, from 0

	// Revised marks a reading that rests on a rule of revision 1: without it, the
	// file would be read in another way. See topology.Network.Revision.
	Revised bool
	// RevisedAgain is the same for revision 2.
	RevisedAgain bool
}

// Node is a node record. Links and demands refer to it by ID.
type Node struct {
	ID, Label string
	X, Y      float64
	Placed    bool
	Line      int
}

// Link is a link record.
type Link struct {
	From, To            string
	Km                  float64
	Measured            bool
	Wavelengths, Fibres int // 0 if not given
	Line                int
}

// Demand is a demand record.
type Demand struct {
	From, To string
	Value    float64
	BothWays bool // said so by the record itself
	Line     int
}

// Path is a path record: the nodes that it visits.
type Path struct {
	Nodes []string
	Line  int
}

// References yields every node that the demands and paths name, with its line.
func (d *Draft) References(yield func(name string, line int) bool) {
	for _, demand := range d.Demands {
		if !yield(demand.From, demand.Line) || !yield(demand.To, demand.Line) {
			return
		}
	}
	for _, path := range d.Paths {
		for _, name := range path.Nodes {
			if !yield(name, path.Line) {
				return
			}
		}
	}
}
