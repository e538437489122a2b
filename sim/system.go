// Package sim simulates loss systems, and gives estimates with confidence intervals.
//
// A [System] comes from one of the packages under this one, such as sim/port, or
// from [NewSystem] for one of your own on the event [Kernel]. [Run] and [Compare]
// plan its warm-up and replications, share them among the cores, and decide when
// to stop. docs/statistics.md describes how.
//
// Nothing here imports an analytic model: that independence is what makes
// agreement evidence.
//
// # Policies
//
// The built-in systems take policies of your own, in their configuration or by
// name through scenarios.Load. Replications run in parallel, so a policy must be
// safe for concurrent use. For results to repeat, it must keep no state between
// calls, unless it is [Stateful], and take its random numbers from the request. A request and its slices
// are valid during the call only, and must not be changed. A policy that panics
// or makes an impossible choice ends the run with an error.
package sim

import "github.com/lambdaloss/lambdaloss/sim/internal/engine"

// System is something to simulate. It may be run any number of times, also at once.
type System engine.Handle

func open(systems []*System) []*engine.System {
	opened := make([]*engine.System, len(systems))
	for i, s := range systems {
		opened[i] = engine.Open((*engine.Handle)(s))
	}
	return opened
}
