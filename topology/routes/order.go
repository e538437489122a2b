package routes

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/topology"
)

// cost orders paths before their names do: by hops or length, and then, with
// ShorterTies, by the other.
type cost struct{ first, second int64 }

var unreachable = cost{first: math.MaxInt64}

func (c cost) plus(d cost) cost { return cost{c.first + d.first, c.second + d.second} }

func (c cost) less(d cost) bool {
	return c.first < d.first || c.first == d.first && c.second < d.second
}

// millimetres are whole, which makes 0.1 + 0.2 km tie with 0.3.
func millimetres(l topology.Link) int64 { return int64(math.Round(l.Km * 1e6)) }

func (o Options) cost(l topology.Link) cost {
	// The floor keeps routes from circling on links of zero length.
	c := cost{1, max(1, millimetres(l))}
	if o.ByLength {
		c.first, c.second = c.second, c.first
	}
	if !o.ShorterTies {
		c.second = 0
	}
	return c
}

// ranks gives each node its place in the order of names.
func (o Options) ranks(nodes []topology.Node) []int32 {
	order := make([]int, len(nodes))
	for i := range order {
		order[i] = i
	}
	if o.ShorterTies {
		slices.SortStableFunc(order, func(a, b int) int { return compareWithNumbers(nodes[a].Name, nodes[b].Name) })
	}
	rank := make([]int32, len(nodes))
	for place, node := range order {
		rank[node] = int32(place)
	}
	return rank
}

// compareWithNumbers compares byte by byte, but runs of digits by their value.
func compareWithNumbers(a, b string) int {
	const digits = "0123456789"
	for a != "" && b != "" {
		restA, restB := strings.TrimLeft(a, digits), strings.TrimLeft(b, digits)
		x, y := strings.TrimLeft(a[:len(a)-len(restA)], "0"), strings.TrimLeft(b[:len(b)-len(restB)], "0")
		if len(restA) == len(a) || len(restB) == len(b) {
			x, y, restA, restB = a[:1], b[:1], a[1:], b[1:]
		}
		if order := cmp.Or(len(x)-len(y), strings.Compare(x, y)); order != 0 {
			return order
		}
		a, b = restA, restB
	}
	return len(a) - len(b)
}
