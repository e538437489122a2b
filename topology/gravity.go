package topology

import (
	"errors"
	"io"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// Gravity returns demands in proportion to the product of their two nodes'
// weights. The file at path has a row of name and weight for each node. Without
// a path, a node's weight is its number of links.
func (n *Network) Gravity(path string) (Traffic, error) {
	if path != "" {
		file, err := text.ReadAny(path, formats.MaxFileSize)
		if err != nil {
			return Traffic{}, err
		}
		return n.parseWeights(file)
	}
	degrees := make([]float64, len(n.Nodes))
	for _, l := range n.Links {
		if min(l.A, l.B) < 0 || max(l.A, l.B) >= len(n.Nodes) {
			return Traffic{}, errors.New("a link ends at a node that the network lacks")
		}
		degrees[l.A]++
		degrees[l.B]++
	}
	if len(n.Links) == 0 {
		return Traffic{}, errors.New("the network has no links to weigh its nodes by")
	}
	demands := products(degrees)
	return Traffic{Demands: demands, Records: len(demands)}, nil
}

// GravityFrom is like [Network.Gravity], for the content of a file of weights. Errors call it by the name.
func (n *Network) GravityFrom(r io.Reader, name string) (Traffic, error) {
	file, err := text.ReadAnyFrom(r, name, formats.MaxFileSize)
	if err != nil {
		return Traffic{}, err
	}
	return n.parseWeights(file)
}

// The product of two weights is within the bounds of a demand.
const minWeight, maxWeight = 1e-50, 1e50

func (n *Network) parseWeights(file text.File) (Traffic, error) {
	nodes := newDirectory(n)
	draft, err := formats.ParseWeights(file, nodes.roster())
	if err != nil {
		return Traffic{}, err
	}
	index, notes, err := nodes.resolve(file, draft)
	if err != nil {
		return Traffic{}, err
	}
	weights, given := make([]float64, len(n.Nodes)), make([]bool, len(n.Nodes))
	for _, record := range draft.Demands {
		node := index[record.From]
		switch {
		case given[node]:
			return Traffic{}, file.Errorf(record.Line, "node %s has a weight already", text.Quote(record.From))
		case record.Value != 0 && (record.Value < minWeight || record.Value > maxWeight):
			return Traffic{}, file.Errorf(record.Line, "a weight must be 0 or from %g to %g, not %g", minWeight, maxWeight, record.Value)
		}
		weights[node], given[node] = record.Value, true
	}
	if missing := slices.Index(given, false); missing >= 0 {
		return Traffic{}, file.Errorf(file.LastLine(), "the file ends without a weight for %s; give 0 to a node without traffic", text.Quote(n.Nodes[missing].Name))
	}
	demands := products(weights)
	if demands == nil {
		return Traffic{}, file.Errorf(file.LastLine(), "fewer than two nodes have a weight above zero")
	}
	traffic := Traffic{Demands: demands, Records: len(demands), SHA256: file.SHA256, Notes: slices.Concat(draft.Notes, notes)}
	if draft.RevisedAgain { // the first revision changed no reading of weights
		traffic.Revision = revision(draft)
	}
	return traffic, nil
}

func products(weights []float64) (demands []Demand) {
	for from, a := range weights {
		for to, b := range weights {
			if from != to && a*b > 0 {
				demands = append(demands, Demand{from, to, a * b})
			}
		}
	}
	return demands
}
