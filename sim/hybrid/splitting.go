package hybrid

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// steered is a switch with exponential periods, on its way to being full. The
// circuits among the busy wavelengths say how long it will stay near there.
type steered struct {
	engine.Memoryless
	counts
	state
	Config
	busyAxis, circuitAxis engine.Axis
}

// state counts the sources in each activity.
type state struct{ idle, bursts, frozen, circuits int }

func markovCause(c Config) engine.Cause {
	most := min(c.Sources, c.Wavelengths)
	busy := engine.NewAxis(most, 2048)
	circuits := engine.NewAxis(most, max(8192/busy.Bins, 4))
	return engine.Cause{
		Name: "a full switch", Cells: busy.Bins * circuits.Bins, Owns: []int{lostOfBoth},
		Start: func(random.Seed) engine.Splittable {
			start := state{idle: c.Sources - c.usualCircuits(), circuits: c.usualCircuits()}
			return &steered{counts: newCounts(c), state: start, Config: c, busyAxis: busy, circuitAxis: circuits}
		},
	}
}

// Step lays the rates end to end, and drops a point on them: ends of circuits,
// requests for circuits, requests for bursts, ends of bursts served and frozen.
func (s *steered) Step(words []uint64) (arrivals int) {
	for _, word := range words {
		circuitEnds, busy := float64(s.circuits), s.bursts+s.circuits
		requests := circuitEnds + float64(s.idle)*s.requestRate()
		total := requests + float64(s.bursts+s.frozen)*s.DurationRatio
		s.time += 1 / total
		s.carried += float64(busy) / total
		s.idle++
		switch point := random.Unit(word) * total; {
		case point < circuitEnds:
			s.circuits--
		case point < requests:
			s.idle--
			s.request(engine.Flag(point < circuitEnds+float64(s.idle)*s.CircuitLoad), engine.Flag(busy == s.Wavelengths))
			arrivals++
		case point < requests+float64(s.bursts)*s.DurationRatio:
			s.bursts--
		default:
			s.frozen--
		}
	}
	return arrivals
}

func (s *steered) request(class, lost int) {
	s.arrived[class]++
	s.lost[class] += lost
	s.idle -= 1 - class&lost
	s.circuits += class &^ lost
	s.bursts += (1 - class) &^ lost
	s.frozen += lost &^ class
}

func (s *steered) Cell() int {
	return s.circuitAxis.Extend(s.busyAxis.Extend(0, s.bursts+s.circuits), s.circuits)
}

func (s *steered) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[steered](other)
	to.state = s.state
	return to
}

func (s *steered) Drain(tally []float64) { s.drainByChance(tally, s.CircuitLoad/s.requestRate()) }

// drainByChance counts each request towards both classes, by their chances. A request's
// class has no bearing on whether it is lost, so that keeps every mean. Counted
// whole, the rarer class would show too few heavy losses for a sound interval.
func (c *counts) drainByChance(tally []float64, circuitShare float64) {
	lost, arrived := float64(c.lost[burst]+c.lost[circuit]), float64(c.arrived[burst]+c.arrived[circuit])
	for class, share := range [classes]float64{1 - circuitShare, circuitShare} {
		tally[lostOfClass+class] += share * lost
		tally[arrivedOfClass+class] += share * arrived
	}
	c.drainTotals(tally)
}
