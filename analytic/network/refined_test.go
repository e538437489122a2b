package network

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// The truths are from 6e7 simulated requests each, and good to about 0.2%.
func TestRefinedHalvesTheErrorOnReferenceRuns(t *testing.T) {
	var paper, refined float64
	for _, c := range []struct{ erlangs, delay, truth float64 }{
		{60, 0.01, 0.0639815},
		{150, 0.01, 0.245956},
		{150, 0, 0.064022},
	} {
		n := build(t, "nsfnet", 16, c.erlangs, c.delay)
		got := solve(t, Refined, n).Overall.Total
		near(t, "blocking", got, c.truth, 0.03)
		refined += math.Abs(got/c.truth - 1)
		paper += math.Abs(solve(t, ReducedLoad, n).Overall.Total/c.truth - 1)
	}
	if refined > paper/2 {
		t.Errorf("summed errors: refined %g, reduced-load %g", refined, paper)
	}
}

// All fibres of a lone route are in the same state, so they act as one.
func TestRefinedLoneRouteIsErlangB(t *testing.T) {
	for _, c := range []struct {
		wavelengths int
		erlangs     float64
	}{{1, 0.5}, {8, 4}, {32, 3}, {256, 120}} {
		want, err := analytic.ErlangB(c.wavelengths, c.erlangs)
		if err != nil {
			t.Fatal(err)
		}
		n := build(t, "line:4", c.wavelengths, c.erlangs, 0, topology.Demand{From: 0, To: 3, Weight: 1})
		near(t, "blocking", solve(t, Refined, n).Overall.Total, want, 1e-6)
	}
}

// One wavelength on two fibres has a product form, which the coupling can match.
func TestRefinedOnOneWavelength(t *testing.T) {
	const a = 0.25 // erlangs per pair
	total := (1+a)*(1+a) + a
	n := build(t, "line:3", 1, 6*a, 0)
	for pair, b := range solve(t, Refined, n).Pairs {
		want := 1 - (1+a)/total
		if len(n.Routes.Append(nil, pair, 0)) == 2 {
			want = 1 - 1/total
		}
		near(t, "blocking", b.Total, want, 1e-4)
	}
}

// The rivals here share the middle of the long route, where it does not begin.
// A wavelength that it chose is free on both of the rival's fibres, and at a
// vanishing load the rival picks it with probability 1/W.
func TestRefinedRivalJoinsMidway(t *testing.T) {
	n := build(t, "line:5", 4, 2e-6, 1e-6, topology.Demand{From: 0, To: 4, Weight: 1}, topology.Demand{From: 1, To: 3, Weight: 1})
	near(t, "backward blocking", solve(t, Refined, n).Pairs[0].Backward, 1e-6/0.1*2e-6/4, 1e-4)
}

func TestRaceWithExponentialHoldsIsATwoStateChain(t *testing.T) {
	const rate, hold, window = 0.7, 1.3, 0.9
	want := rate / (rate + 1/hold) * (1 - math.Exp(-(rate+1/hold)*window))
	near(t, "lost", race{fresh: rate, stale: rate, forget: 1, hold: hold}.lost(window), want, 1e-12)
}

func TestHopperConservesProbabilityAndTransposes(t *testing.T) {
	const states = 7
	first, second := make([]float64, states), make([]float64, states)
	birthDeath(first, []float64{0, 2, 2, 2, 2, 2, 2}, 1)
	birthDeath(second, []float64{0, 1, 2, 3, 4, 4, 4}, 1)
	var c coupling
	newCoupler(states).fit(&c, first, second, 0.4, 0.4*utilization(first)/utilization(second))

	pool := tables{states: states}
	before, after, valueBefore, valueAfter := pool.get(states), pool.get(states), pool.get(states), pool.get(states)
	for idle := range int32(states) {
		for listed := range idle + 1 {
			before.at(idle)[listed] = first[idle] / float64(idle+1)
			valueAfter.at(idle)[listed] = 2 + math.Sin(float64(3*idle+listed))
		}
	}
	h := newHopper(states)
	h.forward(after, before, c)
	for idle, want := range second {
		near(t, "second margin", floats.Sum(after.at(int32(idle))), want, 1e-4)
	}
	want := floats.Dot(after.data, valueAfter.data)
	h.backward(valueBefore, valueAfter, c)
	near(t, "expectation", floats.Dot(before.data, valueBefore.data), want, 1e-12)
}

// Two opposite routes that hold their links both ways are one lone route.
func TestRefinedJoinsOppositeRoutesOnASharedSpectrum(t *testing.T) {
	n := build(t, "line:4", 8, 4, 0)
	demands := []topology.Demand{{From: 0, To: 3, Weight: 1}, {From: 3, To: 0, Weight: 1}}
	table, routeErr := routes.New(t.Context(), n.Routes.Network, demands, routes.Options{BothWays: true})
	want, err := analytic.ErlangB(8, 4)
	if err := errors.Join(routeErr, err); err != nil {
		t.Fatal(err)
	}
	n.Routes, n.Delays = table, make([]float64, table.Fibres)
	near(t, "blocking", solve(t, Refined, n).Overall.Total, want, refinedTolerance)
}

// On wide fibres only some numbers of through paths are followed. Both fibres must keep their distributions.
func TestASampledCouplingKeepsTheMargins(t *testing.T) {
	const states = 129
	idle := make([]float64, states)
	birthDeath(idle, slices.Repeat([]float64{100}, states), 1)
	var c coupling
	if newCoupler(states).fit(&c, idle, idle, 0.3, 0.3); len(c.counts) > states/5 {
		t.Errorf("it follows %d numbers", len(c.counts))
	}
	pool := tables{states: states}
	before, after := pool.get(states), pool.get(states)
	for j, p := range idle {
		before.at(int32(j))[j] = p
	}
	newHopper(states).forward(after, before, c)
	listed := 0.0
	for j := range int32(states) {
		if listed += mean(after.at(j)); idle[j] > 1e-4 {
			near(t, "second margin", floats.Sum(after.at(j)), idle[j], 2e-3)
		}
	}
	// To first order in the swings, the second fibre's own paths lie at random beside the through ones.
	near(t, "mean list", listed, mean(idle)*mean(idle)/(states-1-0.3*(states-1-mean(idle))), 0.05)
}
