package routes

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// check refuses what a caller who built the network or the demands may have got wrong.
func check(n *topology.Network, demands []topology.Demand) error {
	if n == nil {
		return errors.New("there is no network to route over")
	}
	isNode := func(i int) bool { return i >= 0 && i < len(n.Nodes) }
	for i, l := range n.Links {
		if !isNode(l.A) || !isNode(l.B) || l.A == l.B || !(l.Km >= 0 && l.Km <= formats.MaxKm) {
			return fmt.Errorf("link %d must join two of the %d nodes and be from 0 to %g km long, but is %+v", i, len(n.Nodes), formats.MaxKm, l)
		}
	}
	for i, d := range demands {
		if !isNode(d.From) || !isNode(d.To) || math.IsNaN(d.Weight) || math.IsInf(d.Weight, 0) {
			return fmt.Errorf("demand %d must join two of the %d nodes and have a finite weight, but is %+v", i, len(n.Nodes), d)
		}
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
