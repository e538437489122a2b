package network

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func erlangB(t *testing.T, servers int, erlangs float64) float64 {
	t.Helper()
	blocking, err := analytic.ErlangB(servers, erlangs)
	if err != nil {
		t.Fatal(err)
	}
	return blocking
}

// reroute gives the network other routes, and the same delay on all fibres.
func reroute(t *testing.T, n Network, o routes.Options, demands ...topology.Demand) Network {
	t.Helper()
	table, err := routes.New(t.Context(), n.Routes.Network, demands, o)
	if err != nil {
		t.Fatal(err)
	}
	n.Routes, n.Delays = table, slices.Repeat(n.Delays[:1], table.Fibres)
	return n
}

func TestATriangleIsThreeErlangSystems(t *testing.T) {
	counts := []int{4, 8, 6}
	for _, c := range []struct {
		bothWays, firstFit bool
		delay              float64
		parallel           []int
	}{
		{bothWays: true, parallel: []int{1, 1, 1}},
		{bothWays: true, firstFit: true, parallel: []int{2, 1, 3}},
		{firstFit: true, parallel: []int{1, 1, 1}},
		{delay: 0.01, parallel: []int{2, 1, 3}},
	} {
		n := reroute(t, build(t, "ring:3", 16, 20, c.delay), routes.Options{BothWays: c.bothWays})
		n.LinkCounts, n.FirstFit = true, c.firstFit
		load, want := 20/float64(n.Routes.Fibres)*(1+2*c.delay/n.HoldingMean), 0.0
		for i, count := range counts {
			n.Routes.Network.Links[i].Wavelengths, n.Routes.Network.Links[i].Fibres = count, c.parallel[i]
			want += erlangB(t, count*c.parallel[i], load) / 3
		}
		for name, m := range models {
			r, servers := solve(t, m, n), counts[0]*c.parallel[0]
			near(t, fmt.Sprintf("%s, %+v", name, c), r.Overall.Total, want, 1e-12)
			near(t, name+" utilization", r.Utilization[0], load*(1-erlangB(t, servers, load))/float64(servers), 1e-12)
		}
	}
}

// The last link of the line is lone, and the route over the first two has 5 or 9 wavelengths.
func TestALoneLinkBesideOthers(t *testing.T) {
	for _, first := range []int{5, 9} {
		for _, delay := range []float64{0, 0.01} {
			n := build(t, "line:4", 16, 8, delay, topology.Demand{From: 0, To: 2, Weight: 1}, topology.Demand{From: 2, To: 3, Weight: 1})
			links := n.Routes.Network.Links
			n.LinkCounts, links[0].Wavelengths, links[1].Wavelengths, links[2].Wavelengths, links[2].Fibres = true, first, 9, 3, 2
			for name, m := range models {
				r := solve(t, m, n)
				near(t, name, r.Pairs[1].Total, erlangB(t, 6, 4*(1+20*delay)), 1e-12)
				if least := erlangB(t, first, 4); r.Pairs[0].Total < 0.7*least {
					t.Errorf("%s loses %g of the long route, which a link of %d alone would lose %g of", name, r.Pairs[0].Total, first, least)
				}
			}
		}
	}
}

func TestEqualLinkCountsAreTheKey(t *testing.T) {
	for name, m := range models {
		want, n := solve(t, m, build(t, "ring:5", 6, 20, 0)), build(t, "ring:5", 16, 20, 0)
		for i := range n.Routes.Network.Links {
			n.LinkCounts, n.Routes.Network.Links[i].Wavelengths = true, 6
		}
		near(t, name, solve(t, m, n).Overall.Total, want.Overall.Total, 1e-12)
	}
}

// A route of next to no load sees two independent links. It can use only the one wavelength that both have,
// which is idle on the wider as often as any of its three.
func TestReducedLoadOverUnevenLinks(t *testing.T) {
	for _, counts := range [][2]int{{1, 3}, {3, 1}} {
		n := build(t, "line:3", 16, 2, 0, topology.Demand{From: 0, To: 1, Weight: 1}, topology.Demand{From: 0, To: 2, Weight: 1e-12}, topology.Demand{From: 1, To: 2, Weight: 1})
		n.LinkCounts, n.Routes.Network.Links[0].Wavelengths, n.Routes.Network.Links[1].Wavelengths = true, counts[0], counts[1]
		narrow, wide := 1-erlangB(t, 1, 1), 1-erlangB(t, 3, 1)
		near(t, "reduced-load", solve(t, ReducedLoad, n).Pairs[1].Total, 1-narrow*(1-wide/3), 1e-7)
		near(t, "erlang-fixed-point", solve(t, ErlangFixedPoint, n).Pairs[1].Total, 1-narrow*wide, 1e-7)
	}
}

// One narrow link in a line of wide ones loses what it would alone, although no fibre is lone.
func TestANarrowLinkAmongWideOnes(t *testing.T) {
	for _, firstFit := range []bool{false, true} {
		for _, erlangs := range []float64{3, 6, 12} {
			n := build(t, "line:3", 64, erlangs, 0, topology.Demand{From: 0, To: 1, Weight: 1}, topology.Demand{From: 0, To: 2, Weight: 1e-6})
			n.LinkCounts, n.FirstFit, n.Routes.Network.Links[0].Wavelengths = true, firstFit, 12
			near(t, "blocking", solve(t, Refined, n).Overall.Total, erlangB(t, 12, erlangs), 0.02)
		}
	}
}
