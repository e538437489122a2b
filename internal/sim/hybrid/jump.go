package hybrid

import (
	"math/bits"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/sim"
)

// chain counts the sources in each activity.
type chain struct {
	counts
	state
	wavelengths int
	// Rates per source, as integers scaled so that no total passes 2^62.
	request, circuitRequest, burstEnd, circuitEnd uint64
	scale                                         float64
	busyAxis, circuitAxis                         sim.Axis
}

type state struct{ idle, bursts, frozen, circuits int }

func (c Config) axes() (busy, circuits sim.Axis) {
	most := min(c.Sources, c.Wavelengths)
	busy = sim.NewAxis(most, 2048)
	return busy, sim.NewAxis(most, max(8192/busy.Bins, 4))
}

func (c Config) scale() float64 {
	return 0x1p62 / float64(c.Sources) / max(c.requestRate(), c.DurationRatio, 1)
}

// ratesFit reports whether every rate keeps six digits as an integer.
func (c Config) ratesFit() bool {
	return !slices.ContainsFunc([]float64{c.burstRate(), c.CircuitLoad, c.DurationRatio, 1}, func(rate float64) bool {
		return rate > 0 && rate*c.scale() < 1e6
	})
}

func newChain(c Config) *chain {
	scale := c.scale()
	idle := float64(c.Sources) / (1 + c.BurstLoad + c.CircuitLoad)
	circuits := min(int(idle*c.CircuitLoad), c.Wavelengths)
	s := &chain{
		counts: newCounts(c), state: state{idle: c.Sources - circuits, circuits: circuits}, wavelengths: c.Wavelengths, scale: scale,
		request: uint64(scale * c.requestRate()), circuitRequest: uint64(scale * c.CircuitLoad),
		burstEnd: uint64(scale * c.DurationRatio), circuitEnd: uint64(scale),
	}
	s.busyAxis, s.circuitAxis = c.axes()
	return s
}

// Step lays the rates end to end and drops a point on them. Events of circuits
// are rare as a rule, so they branch; those of bursts do not.
func (c *chain) Step(words []uint64) int {
	before := c.arrived[burst] + c.arrived[circuit]
	idle, bursts, frozen := c.idle, c.bursts, c.frozen
	time, carried := 0.0, 0.0
	for _, word := range words {
		requests := uint64(idle)*c.request + uint64(c.circuits)*c.circuitEnd
		servedEnds := requests + uint64(bursts)*c.burstEnd
		total := servedEnds + uint64(frozen)*c.burstEnd
		point, _ := bits.Mul64(word, total)
		busy := bursts + c.circuits
		stay := 1 / float64(int64(total))
		time += stay
		carried += stay * float64(busy)
		full := sim.Flag(busy == c.wavelengths)

		if circuitEnds := uint64(c.circuits) * c.circuitEnd; point < circuitEnds+uint64(idle)*c.circuitRequest {
			arrival := sim.Flag(point >= circuitEnds)
			change := arrival&^full - (1 - arrival)
			c.circuits += change
			idle -= change
			c.arrived[circuit] += arrival
			c.lost[circuit] += arrival & full
			continue
		}
		arrival, unfrozen := sim.Flag(point < requests), sim.Flag(point < servedEnds)
		blocked := arrival & full
		idle += 1 - 2*arrival
		bursts += 2*arrival - blocked - unfrozen
		frozen += blocked + unfrozen - 1
		c.arrived[burst] += arrival
		c.lost[burst] += blocked
	}
	c.idle, c.bursts, c.frozen = idle, bursts, frozen
	c.time += c.scale * time
	c.carried += c.scale * carried
	return c.arrived[burst] + c.arrived[circuit] - before
}

func (c *chain) Cell() int {
	return c.circuitAxis.Extend(c.busyAxis.Extend(0, c.bursts+c.circuits), c.circuits)
}

func (c *chain) CopyTo(other sim.Splittable) sim.Splittable {
	to := sim.OrNew[chain](other)
	to.state = c.state
	return to
}
