package network

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/topology"
)

func TestARetryAtOnceChangesNothing(t *testing.T) {
	n := build(t, "ring:6", 12, 50, 0)
	want := solve(t, Refined, n).Overall.Total
	n.Retries = 3
	near(t, "blocking", solve(t, Refined, n).Overall.Total, want, 5*refinedTolerance)
}

// After a long wait the attempts are Poisson, so a link's blocking B solves B = Erlang(A·(1 + B + B²)).
func TestLateRetriesAreFreshRequests(t *testing.T) {
	const wavelengths, erlangs = 10, 7
	each := 0.0
	for range 200 {
		each = erlangB(t, wavelengths, erlangs*(1+each+each*each))
	}
	n := build(t, "line:2", wavelengths, 2*erlangs, 0)
	n.Retries, n.RetryDelay = 2, 1e6
	near(t, "blocking", solve(t, Refined, n).Overall.Total, each*each*each, 0.01)
}

// At a light load a retry fails if the one lightpath that was in its way outlasts the wait.
func TestARetryMeetsTheSameLightpath(t *testing.T) {
	const erlangs = 1e-4
	for _, holdsPerWait := range []float64{0.1, 1, 10} {
		n := build(t, "line:4", 1, erlangs, 0, topology.Demand{From: 0, To: 3, Weight: 1})
		n.Retries, n.RetryDelay = 2, 0.1/holdsPerWait
		outlasts := holdsPerWait / (1 + holdsPerWait)
		near(t, "blocking", solve(t, Refined, n).Overall.Total, erlangs*outlasts*outlasts, 0.02)
	}
}

// The truths are simulated, and good to 4%.
func TestRetriesFollowTheSimulator(t *testing.T) {
	for _, c := range []struct {
		topology                    string
		wavelengths, retries        int
		erlangs, delay, wait, truth float64
	}{
		{"nsfnet", 47, 4, 560, 0, 0.79, 0.0114},
		{"cost239", 16, 2, 422, 0.00035, 0.0038, 0.196},
	} {
		n := build(t, c.topology, c.wavelengths, c.erlangs, c.delay)
		n.Retries, n.RetryDelay = c.retries, c.wait
		near(t, c.topology, solve(t, Refined, n).Overall.Total, c.truth, 0.15)
	}
}
