package network

import (
	"errors"
	"io"
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// expectMeasures replays requests that are in order of time. It takes a measure's scope as all, unless that follows its name.
func expectMeasures(t *testing.T, c Config, requests *flexgrid.Requests, list []asked, want map[string]float64) {
	t.Helper()
	c.Erlangs, c.HoldingMean, c.Assignment = 1, 1, FirstFit
	m, err := checkedMesh(c, requests)
	if err != nil {
		t.Fatal(err)
	}
	var arrivals []Arrival
	for _, a := range list {
		arrivals = append(arrivals, a.on(c.Routes))
	}
	tracer, tally := enginesOf(m).newTracer(testSeed), make([]float64, m.tallies())
	for tracer.requestsFrom().source = listed(arrivals); err == nil; {
		_, _, err = tracer.settleNext()
	}
	if !errors.Is(err, io.EOF) {
		t.Fatal(err)
	}
	tracer.(engine.Counter).Drain(tally)
	got := map[string]float64{}
	for _, measure := range m.measures() {
		got[measure.Metric+" "+measure.Scope] = measure.Part.Sum(tally) / measure.Whole.Sum(tally)
	}
	for name, value := range want {
		found, exists := got[name]
		if !exists {
			found, exists = got[name+" all"]
		}
		if !exists || !(math.Abs(found-value) < 1e-12) {
			t.Errorf("with delay %g, %s is %g, want %g", c.LinkDelay, name, found, value)
		}
	}
}

// The link from 0 to 1 is out of reach, and the way round is 300 km. That has room for sizes 1 and 2, and then not for 4.
func TestAFlexibleGridsMeasuresOnPaper(t *testing.T) {
	requests := &flexgrid.Requests{Sizes: inSlots(1, 2, 4).Sizes, SlotWidth: 1, Modulations: []flexgrid.Modulation{{Bits: 1, ReachKm: 1000}}}
	ring := func(paths int) *routes.Table {
		return routedWith(t, "ring:3", func(n *topology.Network) {
			for i, link := range n.Links {
				n.Links[i].Km = []float64{1: 5000, 2: 100, 3: 200}[link.A+link.B]
			}
		}, nil, routes.Options{Paths: paths})
	}
	list := []asked{stay(0, 0, 1, 1), stay(10, 0, 1, 2), stay(20, 0, 1, 4)}
	for _, delay := range []float64{0, 1} {
		want := map[string]float64{
			"blocking": 1.0 / 3, "bandwidth_blocking": 4.0 / 7, "no_capacity": 1.0 / 3, "out_of_reach": 0, "attempts": 2, "hops": 2, "km": 300, "width": 1.5,
		}
		if delay > 0 {
			want["setup_delay"] = 4 // no PROBE goes where the signal would not reach
		}
		expectMeasures(t, Config{Routes: ring(2), Wavelengths: 4, LinkDelay: delay}, requests, list, want)
		expectMeasures(t, Config{Routes: ring(1), Wavelengths: 4, LinkDelay: delay}, requests, list, map[string]float64{"out_of_reach": 1, "attempts": 1})
	}
}

// The first request is overtaken between its PROBE and its RESV, and the third finds the fibre full.
func TestAPairsCausesOnPaper(t *testing.T) {
	c := Config{Routes: routed(t, "line:3", routes.Options{Paths: 1}), Wavelengths: 1, LinkDelay: 1}
	nodes := c.Routes.Network.Nodes
	near, far := " pair:"+nodes[0].Name+">"+nodes[1].Name, " pair:"+nodes[0].Name+">"+nodes[2].Name
	expectMeasures(t, c, nil, []asked{stay(0, 0, 2, 1), stay(0.5, 0, 1, 1), stay(9, 0, 1, 1)}, map[string]float64{
		"backward_blocking" + far: 1, "forward_blocking" + far: 0, "backward_blocking" + near: 0, "forward_blocking" + near: 0.5,
	})
}

// The second request finds the wavelength busy, and has it after one backoff.
func TestSetUpDelayOnPaper(t *testing.T) {
	for _, delay := range []float64{0, 1} {
		c := Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 1, LinkDelay: delay, Retries: 1, RetryDelay: 5}
		backoff := random.Exp.Periods(c.RetryDelay, testSeed.Stream("retries")).Next()
		expectMeasures(t, c, nil, []asked{{holding: 1e-9, to: 1}, {to: 1}}, map[string]float64{"setup_delay": (3*2*delay + backoff) / 2, "attempts": 1.5})
	}
}
