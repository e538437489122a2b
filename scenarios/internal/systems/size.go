package systems

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

const useFewerPairs = "give demands for fewer pairs, or take a smaller network"

// checkRoom refuses a network whose pairs would not fit into the available bytes. Nil demands are uniform.
func checkRoom(n *topology.Network, demands []topology.Demand, available float64) error {
	const bytesPerPair = 1500 // a run of line:1000 peaks at 1,400, from its routes and tallies to its printed table
	pairs := len(demands)
	if demands == nil {
		pairs = len(n.Nodes) * (len(n.Nodes) - 1)
	}
	if needed := float64(pairs) * bytesPerPair; needed > available {
		return fmt.Errorf("the routes and results of %d pairs would take about %.2g GB of memory, and the limit here is %.2g GB; %s", pairs, needed/1e9, available/1e9, useFewerPairs)
	}
	return nil
}

// checkHops refuses routes that would take gigabytes to lay out, and minutes even to go through.
func checkHops(table *routes.Table) error {
	const mostHops = 1e9
	if table.ShortestHops > mostHops {
		return fmt.Errorf("the routes of %d pairs have %.2g hops in all, and the limit is %.0g; %s", len(table.Pairs), float64(table.ShortestHops), mostHops, useFewerPairs)
	}
	return nil
}
