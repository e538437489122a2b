package lanes

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// The plain kernels define a step. They round as the vector ones do: each product is
// converted, which keeps a compiler from fusing it with a sum. The lanes take turns,
// so that the processor has other work while one waits.
var plain = form{
	mixed:      func(s *state, lanes, steps int) { s.stepMixed(0, lanes, steps) },
	burstsOnly: (*state).stepBursts,
}

var zeroOrOne = [2]float64{0, 1}

// less is 1 or 0, without a branch. Numbers that are not negative order as their bits do.
func less(a, b float64) float64 { return zeroOrOne[(math.Float64bits(a)-math.Float64bits(b))>>63] }

func (s *state) uniform(lane int) float64 {
	g := &s.generator
	a, b, c, d := g[0][lane], g[1][lane], g[2][lane], g[3][lane]
	g[0][lane], g[1][lane], g[2][lane], g[3][lane] = a^d^b, b^c^a, c^a^b<<17, (d^b)<<45|(d^b)>>19
	return float64(int64((a+d)>>12)) * 0x1p-52
}

// stepMixed lays the rates end to end, and drops a point on them: ends of circuits,
// requests for circuits, requests for bursts, ends of bursts served and frozen.
func (s *state) stepMixed(first, end, steps int) {
	for range steps {
		for i := first; i < end; i++ {
			lane := i & (engine.MostLanes - 1)
			short, bursts, circuits := s.short[lane], s.bursts[lane], s.circuits[lane]
			idle, busy := s.sources-short-circuits, bursts+circuits
			requests := circuits + float64(idle*s.request)
			total := requests + float64(short*s.burstEnd)
			point, stay, room := float64(s.uniform(lane)*total), 1/total, less(busy, s.servers)

			circuitEnds, upToCircuit, upToBurst := less(point, circuits), less(point, circuits+float64(idle*s.circuitRequest)), less(point, requests)
			burstEnds := less(point, requests+float64(bursts*s.burstEnd)) - upToBurst
			circuit, burst := upToCircuit-circuitEnds, upToBurst-upToCircuit

			s.circuits[lane] = circuits - circuitEnds + circuit*room
			s.bursts[lane] = bursts - burstEnds + burst*room
			s.short[lane] = short - 1 + upToBurst + burst
			s.circuitsSeen[lane] += circuit
			s.circuitsServed[lane] += circuit * room
			s.burstsSeen[lane] += burst
			s.burstsServed[lane] += burst * room
			s.time[lane] += stay
			s.timeFull[lane] += stay - stay*room
			s.carried[lane] += float64(stay * busy)
		}
	}
}

func (s *state) stepBursts(lanes, steps int) {
	for range steps {
		for i := range lanes {
			lane := i & (engine.MostLanes - 1)
			short, bursts := s.short[lane], s.bursts[lane]
			requests := float64((s.sources - short) * s.request)
			total := requests + float64(short*s.burstEnd)
			point, stay, room := float64(s.uniform(lane)*total), 1/total, less(bursts, s.servers)
			burst := less(point, requests)

			s.bursts[lane] = bursts + burst - less(point, requests+float64(bursts*s.burstEnd)) + burst*room
			s.short[lane] = short - 1 + burst + burst
			s.burstsSeen[lane] += burst
			s.burstsServed[lane] += burst * room
			s.time[lane] += stay
			s.timeFull[lane] += stay - stay*room
			s.carried[lane] += float64(stay * bursts)
		}
	}
}
