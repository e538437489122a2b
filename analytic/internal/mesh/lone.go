package mesh

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Lone reports, by fibre, whether it is a loss system of its own: each request that may take it
// takes no other. Only the first so many paths of a pair count.
func Lone(table *routes.Table, paths int) []bool {
	lone := slices.Repeat([]bool{true}, table.Fibres)
	var route []int32
	for pair := range table.Pairs {
		tried := min(paths, table.Paths(pair))
		for path := range tried {
			if route = table.Append(route[:0], pair, path); tried > 1 || len(route) > 1 {
				for _, f := range route {
					lone[f] = false
				}
			}
		}
	}
	return lone
}

// Erlang gives the shares of a Poisson load that a group of servers loses and carries. Each keeps its digits where it is tiny.
func Erlang(servers int, erlangs float64) (lost, carried float64) {
	const underflow = 1e-300
	lost = 1
	for n := 1.0; n <= float64(servers); n++ {
		if lost, carried = erlangs*lost/(n+erlangs*lost), n/(n+erlangs*lost); lost < underflow {
			return 0, 1
		}
	}
	return lost, carried
}
