package port

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// aged is a port with periods of any shape, on its way to being full.
type aged struct {
	sources
	clocks  clocks.Clocks
	servers int
	busy    engine.Axis
	outlook clocks.Axis
}

func agedCause(c Config) engine.Cause {
	const horizon = 0.5 // about the time that a port takes to fill
	staying := clocks.NewLasting(c.on(), 1, horizon, 1)
	returning := clocks.NewLasting(c.off(), c.offMean(), horizon, -0.6)
	busy := engine.NewAxis(min(c.Servers, c.Sources), 512)
	outlook := clocks.NewAxis(staying.Variance(float64(c.Servers))+returning.Variance(float64(c.Sources)), 24)
	return engine.Cause{
		Name: "a full port", Cells: busy.Bins * outlook.Bins, Owns: []int{lostPackets}, Cost: clocks.Cost(float64(c.Sources)),
		Start: func(seed random.Seed) engine.Splittable {
			periods := c.periods(seed)
			a := &aged{sources: newSources(c), servers: c.Servers, busy: busy, outlook: outlook, clocks: clocks.New(c.Sources,
				clocks.Kind{Periods: periods[off], Lasting: returning}, clocks.Kind{Periods: periods[dumping]}, clocks.Kind{Periods: periods[served], Lasting: staying})}
			a.start(c, seed, a.clocks.Resume)
			return a
		},
	}
}

func (a *aged) Step(words []uint64) int {
	before := a.arrived
	for range words {
		i, gap := a.clocks.Next()
		a.pass(gap)
		a.clocks.Begin(i, a.toggle(i))
	}
	return a.arrived - before
}

func (a *aged) Cell() int { return a.outlook.Extend(a.busy.Extend(0, a.servers-a.idle), &a.clocks) }

func (a *aged) Redraw() { a.clocks.Redraw() }

func (a *aged) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[aged](other)
	to.activity, to.idle = append(to.activity[:0], a.activity...), a.idle
	a.clocks.CopyTo(&to.clocks)
	return to
}
