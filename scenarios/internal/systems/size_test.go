package systems

import (
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func TestNetworksThatAreTooLargeAreRefused(t *testing.T) {
	line, err := topology.Load("line:2000")
	if err != nil {
		t.Fatal(err)
	}
	if err := checkRoom(line, nil, 4e9); err == nil || !strings.Contains(err.Error(), "3998000 pairs would take about 6 GB") {
		t.Errorf("got %v for all pairs", err)
	}
	if err := checkRoom(line, make([]topology.Demand, 1000), 4e9); err != nil {
		t.Errorf("got %v for a few pairs", err)
	}
	// A line of n nodes has (n³ − n)/3 hops.
	for _, r := range build(t, "network topology=line:10").setup.files.routed {
		if r.table.ShortestHops != 330 {
			t.Errorf("got %d hops", r.table.ShortestHops)
		}
	}
	if err := checkHops(&routes.Table{ShortestHops: (8e9 - 2000) / 3}); err == nil || !strings.Contains(err.Error(), "2.7e+09 hops") {
		t.Errorf("got %v for the hops of line:2000", err)
	}
}
