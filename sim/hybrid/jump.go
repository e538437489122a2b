package hybrid

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/lanes"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain is a switch with exponential periods. It only counts the sources in each
// activity, and leaves what a request does to the rules.
type chain struct {
	output
	// The rates of one source.
	requestRate, circuitRate, burstEndRate float64
}

// usualCircuits is where a chain starts, since circuits are the slowest to settle.
func (c Config) usualCircuits() int {
	return min(int(float64(c.Sources)/(1+c.BurstLoad+c.CircuitLoad)*c.CircuitLoad), c.Wavelengths)
}

func newChain(c Config) *chain {
	s := &chain{newOutput(c), c.requestRate(), c.CircuitLoad, c.DurationRatio}
	s.doing = [activities]int{idle: c.Sources - c.usualCircuits(), circuit: c.usualCircuits()}
	return s
}

// Step lays the rates end to end, and drops a point on them: ends of circuits,
// requests for circuits, requests for bursts, ends of bursts served and frozen.
func (s *chain) Step(words []uint64) (arrivals int) {
	for _, word := range words {
		circuitEnds, idlers := float64(s.doing[circuit]), float64(s.doing[idle])
		requests := circuitEnds + idlers*s.requestRate
		total := requests + float64(s.doing[burst]+s.doing[frozen])*s.burstEndRate
		s.time += 1 / total
		s.carried += float64(s.busy()) / total
		switch point := random.Unit(word) * total; {
		case point < circuitEnds:
			s.move(circuit, idle)
		case point < requests:
			s.request(engine.Flag(point < circuitEnds+idlers*s.circuitRate))
			arrivals++
		case point < requests+float64(s.doing[burst])*s.burstEndRate:
			s.move(burst, idle)
		default:
			s.move(frozen, idle)
		}
	}
	return arrivals
}

// lanes is the chain without pre-emption, in vector registers.
func (c Config) lanes(seeds []random.Seed) engine.Group {
	s := lanes.Switch{
		Sources: c.Sources, Servers: c.Wavelengths, Request: c.requestRate(), CircuitRequest: c.CircuitLoad, BurstEnd: c.DurationRatio, Circuits: c.usualCircuits(),
	}
	return lanes.New(s, seeds, func(l lanes.Counts, tally []float64) {
		n := newCounts(c)
		n.arrived, n.full, n.time, n.carried = [classes]int{l.Bursts, l.Circuits}, [classes]int{l.LostBursts, l.LostCircuits}, l.Time, l.Carried
		n.Drain(tally)
	})
}
