// Package lanes runs the Markov chain of on/off sources on a group of servers, for
// many replications side by side in vector registers. Each lane has its own state and
// generator, so its results depend neither on the others nor on the instructions used.
//
// The generator is xoshiro256+ (Blackman and Vigna, 2021), whose upper bits pass
// BigCrush. A step takes 52 of them, so no probability is off by more than 2^-52.
package lanes

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

//go:generate go -C generate run . -out ../steps_amd64.s -pkg lanes

// Switch describes the chain. A blocked burst freezes its source for its length, and a
// blocked circuit does not. Time is in mean circuit lengths.
type Switch struct {
	Sources, Servers int
	// Request is the rate of an idle source, of which CircuitRequest is for circuits.
	Request, CircuitRequest float64
	BurstEnd                float64
	// Bursts and Circuits are being served at the start.
	Bursts, Circuits int
}

// Counts is what happened in a lane.
type Counts struct {
	Bursts, Circuits, LostBursts, LostCircuits int
	// Carried integrates the busy servers over time.
	Time, TimeFull, Carried float64
}

// A row has a number for each lane.
type row [engine.MostLanes]float64

// state is laid out for the kernels; generate/main.go lists the same rows. Counts are
// whole numbers, which floats hold exactly.
type state struct {
	generator [4][engine.MostLanes]uint64
	// short counts the sources that send a burst or are frozen.
	short, bursts, circuits                                row
	burstsSeen, burstsServed, circuitsSeen, circuitsServed row
	time, timeFull, carried                                row

	sources, servers, request, circuitRequest, burstEnd float64
}

// kernel takes some steps in the first lanes, and may do so in a few more.
type kernel func(s *state, lanes, steps int)

// form is the kernels for one set of instructions: one for all switches, and one that leaves
// circuits out. The zero form is plain Go.
type form struct{ mixed, burstsOnly kernel }

type group struct {
	state
	lanes int
	step  kernel
	drain func(Counts, []float64)
}

// New starts a lane for each seed. Drain adds a lane's counts to a system's tallies.
func New(s Switch, seeds []random.Seed, drain func(c Counts, tally []float64)) engine.Group {
	return newGroup(chosen(), s, seeds, drain)
}

func newGroup(f form, s Switch, seeds []random.Seed, drain func(Counts, []float64)) *group {
	g := &group{lanes: len(seeds), step: f.mixed, drain: drain, state: state{
		sources: float64(s.Sources), servers: float64(s.Servers), request: s.Request, circuitRequest: s.CircuitRequest, burstEnd: s.BurstEnd,
	}}
	if s.CircuitRequest == 0 {
		g.step = f.burstsOnly
	}
	if g.step == nil {
		g.step = plain{}.step
	}
	for lane, seed := range seeds {
		stream := seed.Stream("lane")
		for i := range g.generator {
			g.generator[i][lane] = stream.Uint64()
		}
		g.short[lane], g.bursts[lane], g.circuits[lane] = float64(s.Bursts), float64(s.Bursts), float64(s.Circuits)
	}
	return g
}

func (s *state) seen(lane int) int { return int(s.burstsSeen[lane] + s.circuitsSeen[lane]) }

// Advance steps all lanes together while none could pass its end, since a step has at
// most one arrival. Each then takes its last few steps alone.
func (g *group) Advance(arrivals []int) {
	var ends [engine.MostLanes]int
	for lane, n := range arrivals {
		ends[lane] = g.seen(lane) + n
	}
	for {
		steps := math.MaxInt
		for lane := range arrivals {
			steps = min(steps, ends[lane]-g.seen(lane))
		}
		if steps == 0 {
			break
		}
		g.step(&g.state, g.lanes, steps)
	}
	for lane := range arrivals {
		for g.seen(lane) < ends[lane] {
			g.stepAlone(lane, ends[lane]-g.seen(lane))
		}
	}
}

func (g *group) Drain(lane int, tally []float64) {
	take := func(r *row) (x float64) {
		x, r[lane] = r[lane], 0
		return x
	}
	c := Counts{Bursts: int(take(&g.burstsSeen)), Circuits: int(take(&g.circuitsSeen)), Time: take(&g.time), TimeFull: take(&g.timeFull), Carried: take(&g.carried)}
	c.LostBursts, c.LostCircuits = c.Bursts-int(take(&g.burstsServed)), c.Circuits-int(take(&g.circuitsServed))
	g.drain(c, tally)
}
