package hybrid

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// steered is a chain on its way to a full switch. The circuits among the busy
// wavelengths say how long it will stay near there.
type steered struct {
	chain
	busyAxis, circuitAxis engine.Axis
	circuitShare          float64
}

func splittingCauses(c Config) []engine.Cause {
	most := min(c.Sources, c.Wavelengths)
	busy := engine.NewAxis(most, 2048)
	circuits := engine.NewAxis(most, max(8192/busy.Bins, 4))
	return []engine.Cause{{
		Name: "a full switch", Cells: busy.Bins * circuits.Bins, Owns: []int{lostOfBoth},
		Start: func(random.Seed) engine.Splittable {
			return &steered{*newChain(c), busy, circuits, c.CircuitLoad / c.requestRate()}
		},
	}}
}

func (s *steered) Cell() int {
	return s.circuitAxis.Extend(s.busyAxis.Extend(0, s.bursts+s.circuits), s.circuits)
}

func (s *steered) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[steered](other)
	to.state = s.state
	return to
}

// Drain counts each request towards both classes, by their chances. A request's
// class has no bearing on whether it is lost, so that keeps every mean. Counted
// whole, the rarer class would show too few heavy losses for a sound interval.
func (s *steered) Drain(tally []float64) {
	lost, arrived := float64(s.lost[burst]+s.lost[circuit]), float64(s.arrived[burst]+s.arrived[circuit])
	for class, share := range [classes]float64{1 - s.circuitShare, s.circuitShare} {
		tally[lostOfClass+class] += share * lost
		tally[arrivedOfClass+class] += share * arrived
	}
	s.drainTotals(tally)
}
