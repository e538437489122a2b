// Package topology loads optical networks and the traffic offered to them.
//
// [Load] takes a built-in name or a file in any of the common research formats.
// The result is in a canonical order, so one network gives the same simulation
// whichever format it came from. Whatever had to be merged, dropped or assumed
// on the way is listed in [Network.Notes].
package topology

import (
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

// Network is an undirected graph, with the demands that its file lists.
type Network struct {
	Name   string
	Format string // such as "built-in", "GML" or "SNDlib XML"
	SHA256 string // of the file; empty for a built-in network

	// Revision is 0, unless an earlier version of this package may have read the
	// same file in another way. Keep results under SHA256 and Revision together.
	Revision int

	Nodes   []Node   // sorted by name, byte by byte
	Links   []Link   // sorted by A, then B
	Demands []Demand // sorted by From, then To; nil if the file has none

	// DemandRecords counts the non-zero demands as the file lists them, before
	// any are merged or mirrored.
	DemandRecords int

	// Notes say what was merged, dropped or assumed. Show them to the user.
	Notes []string

	// A demand file may go by the order or the ids that the topology file gave its nodes.
	listed []int
	ids    map[string]int

	demandNotes []string // those of Notes that hold only while Demands are used
}

// Node is a switch. Its name is unique, never empty, and free of '>'.
type Node struct {
	Name   string
	X, Y   float64 // longitude and latitude, or a position in the plane
	Placed bool    // whether X and Y are known
}

// Link joins two different nodes, with a fibre each way unless Fibres says more.
type Link struct {
	A, B int // indices into Nodes, with A < B

	// Km is the length. If Measured is false, neither the file nor coordinates
	// gave one: Km is then the mean of the measured links, or 0 if there are none.
	Km       float64
	Measured bool

	// Wavelengths (slots, on a flexible grid) in each fibre, and Fibres each way.
	// 0 means that the file does not say.
	Wavelengths, Fibres int
}

// Demand is traffic in one direction. Only the ratios of weights matter.
type Demand struct {
	From, To int // indices into Nodes
	Weight   float64
}

// Components returns the number of connected parts. A node without links is one.
func (n *Network) Components() int {
	g := simple.NewUndirectedGraph()
	for i := range n.Nodes {
		g.AddNode(simple.Node(i))
	}
	for _, l := range n.Links {
		if l.A != l.B {
			g.SetEdge(simple.Edge{F: simple.Node(l.A), T: simple.Node(l.B)})
		}
	}
	return len(topo.ConnectedComponents(g))
}
