package network

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func bound(t *testing.T, n Network) float64 {
	t.Helper()
	b, err := CutBound(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestCutBoundReferenceValues(t *testing.T) {
	near(t, "one way", bound(t, build(t, "nsfnet", 16, 260, 0)), 0.07941313315, 1e-9)
	near(t, "both ways", bound(t, reroute(t, build(t, "nsfnet22", 40, 260, 0), routes.Options{BothWays: true})), 0.000527021332, 1e-8)
	if b := bound(t, build(t, "nsfnet", 16, 0, 0)); b != 0 {
		t.Errorf("%g without load", b)
	}
}

// uneven draws the demands, and each link's wavelengths and fibres.
func uneven(t *testing.T, name string, erlangs float64, r *rand.Rand) Network {
	n := build(t, name, 0, erlangs, 0)
	var demands []topology.Demand
	for _, d := range n.Routes.Pairs {
		if d.Weight = r.ExpFloat64(); r.IntN(3) > 0 {
			demands = append(demands, d)
		}
	}
	n.Wavelengths, n.LinkCounts = 1, true
	for i := range n.Routes.Network.Links {
		n.Routes.Network.Links[i].Wavelengths, n.Routes.Network.Links[i].Fibres = 4+r.IntN(5), 1+r.IntN(2)
	}
	return reroute(t, n, routes.Options{BothWays: r.IntN(2) == 0}, demands...)
}

func TestCutBoundIsTheWorstOfAllCuts(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20 {
		n := uneven(t, "torus:3x3", 10*math.Pow(100, r.Float64()), r)
		links, want := n.Routes.Network.Links, 0.0
		for set := range 1 << 9 {
			var from [2]float64
			for pair, d := range n.Routes.Pairs {
				if side := set >> d.From & 1; side != set>>d.To&1 {
					from[side] += n.offered(pair)
				}
			}
			channels := 0
			for _, link := range links {
				channels += (set>>link.A ^ set>>link.B) & 1 * link.Wavelengths * link.Fibres
			}
			if n.Routes.Fibres == len(links) {
				from = [2]float64{from[0] + from[1]}
			}
			want = max(want, from[0]*erlangB(t, channels, from[0])+from[1]*erlangB(t, channels, from[1]))
		}
		near(t, "bound", bound(t, n), want/n.Erlangs, 1e-9)
	}
}

func TestTheSearchFindsTheWorstCut(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, name := range []string{"nsfnet", "cost239", "ring:15", "torus:4x4"} {
		for _, erlangs := range []float64{20, 200, 2000} {
			n := uneven(t, name, erlangs, r)
			found := newCut(n).search(t.Context(), len(n.Routes.Network.Nodes))
			near(t, name, math.Exp(found), math.Exp(newCut(n).enumerate()), 1e-9)
		}
	}
	// The worst cut halves a ring: 15×15 of its 30×29 pairs cross each way, over two fibres.
	near(t, "ring:30", bound(t, build(t, "ring:30", 8, 58, 0)), 2*15*erlangB(t, 16, 15)/58, 1e-9)
}
