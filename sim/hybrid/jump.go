package hybrid

import (
	"math/bits"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// chain counts the sources in each activity.
type chain struct {
	counts
	state
	wavelengths int
	// Rates per source, as integers scaled so that no total passes 2^62.
	request, circuitRequest, burstEnd, circuitEnd uint64
	scale                                         float64
}

type state struct{ idle, bursts, frozen, circuits int }

func (c *chain) State() *state { return &c.state }

func (c Config) states() float64 {
	states, bursts, circuits := 0.0, engine.Flag(c.BurstLoad > 0), engine.Flag(c.CircuitLoad > 0)
	for busy := range min(c.Wavelengths, c.Sources) + 1 {
		mixes, frozen := 1+busy*bursts*circuits, (c.Sources-busy)*bursts
		states += float64(mixes) * float64(frozen+1)
	}
	return states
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
	return &chain{
		counts: newCounts(c), state: state{idle: c.Sources - circuits, circuits: circuits}, wavelengths: c.Wavelengths, scale: scale,
		request: uint64(scale * c.requestRate()), circuitRequest: uint64(scale * c.CircuitLoad),
		burstEnd: uint64(scale * c.DurationRatio), circuitEnd: uint64(scale),
	}
}

// Step lays the rates end to end, and drops a point on them: ends of circuits,
// requests for circuits, requests for bursts, ends of bursts served and frozen.
func (c *chain) Step(words []uint64) int {
	before := c.arrived[burst] + c.arrived[circuit]
	for len(words) > 0 {
		if words = c.stepBursts(words); len(words) > 0 {
			c.stepCircuit(words[0])
			words = words[1:]
		}
	}
	return c.arrived[burst] + c.arrived[circuit] - before
}

func (c *chain) rates() (circuitEnds, requests, total uint64) {
	circuitEnds = uint64(c.circuits) * c.circuitEnd
	requests = circuitEnds + uint64(c.idle)*c.request
	return circuitEnds, requests, requests + uint64(c.bursts+c.frozen)*c.burstEnd
}

// stepBursts runs without a branch up to the first event of a circuit, whose stay
// it counts, and returns the words from there on.
func (c *chain) stepBursts(words []uint64) []uint64 {
	circuitEnds, requests, total := c.rates()
	room, idle, bursts := c.wavelengths-c.circuits, c.idle, c.bursts
	time, carried, steps := 0.0, 0.0, len(words)
	for ; len(words) > 0; words = words[1:] {
		point, _ := bits.Mul64(words[0], total)
		stay := c.scale / float64(int64(total))
		time += stay
		carried += stay * float64(bursts)
		if point < circuitEnds+uint64(idle)*c.circuitRequest {
			break
		}
		arrival, full := int(int64(point-requests)>>63), engine.Flag(bursts == room)
		served := engine.Flag(point < requests+uint64(bursts)*c.burstEnd)
		// Each count moves as for a departure, and an arrival makes up the difference.
		total += c.request - c.burstEnd + uint64(arrival)&(2*(c.burstEnd-c.request))
		requests += c.request - uint64(arrival)&(2*c.request)
		idle += 2*arrival + 1
		bursts += arrival&(2-full) - served
		c.lost[burst] += arrival & full
	}
	c.arrived[burst] += (steps - len(words) + c.idle - idle) / 2 // the idle sources are the steps' balance
	c.frozen += c.idle + c.bursts - idle - bursts
	c.idle, c.bursts = idle, bursts
	c.time += time
	c.carried += carried + time*float64(c.circuits)
	return words
}

func (c *chain) stepCircuit(word uint64) {
	circuitEnds, _, total := c.rates()
	point, _ := bits.Mul64(word, total)
	arrival, full := engine.Flag(point >= circuitEnds), engine.Flag(c.bursts+c.circuits == c.wavelengths)
	change := arrival&^full - (1 - arrival)
	c.circuits += change
	c.idle -= change
	c.arrived[circuit] += arrival
	c.lost[circuit] += arrival & full
}
