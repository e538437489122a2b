package hybrid

import (
	"bytes"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// aged is a switch with periods of any shape, on its way to being full.
type aged struct {
	sources
	clocks                clocks.Clocks
	circuitShare          float64
	busyAxis, circuitAxis engine.Axis
	outlook               clocks.Axis
}

func agedCause(c Config) engine.Cause {
	const horizon = 0.5 // of a holding time
	most, loads := min(c.Sources, c.Wavelengths), c.BurstLoad+c.CircuitLoad
	lasting := [activities]*clocks.Lasting{
		burst:   clocks.NewLasting(c.on(), 1/c.DurationRatio, horizon/c.DurationRatio, 1),
		circuit: clocks.NewLasting(c.on(), 1, horizon, 1),
		idle:    clocks.NewLasting(c.off(), 1/c.requestRate(), horizon*loads/c.requestRate(), -0.6),
	}
	busy := engine.NewAxis(most, 256)
	circuits := engine.NewAxis(most*engine.Flag(c.BurstLoad > 0 && c.CircuitLoad > 0), min(1024/busy.Bins, 33))
	outlook := clocks.NewAxis(lasting[circuit].Variance(float64(most))+lasting[idle].Variance(float64(c.Sources)), max(24/circuits.Bins, 5))
	return engine.Cause{
		Name: "a full switch", Cells: busy.Bins * circuits.Bins * outlook.Bins, Owns: []int{lostOfBoth}, Cost: clocks.Cost(float64(c.Sources)),
		Start: func(seed random.Seed) engine.Splittable {
			var kinds []clocks.Kind
			for activity, periods := range c.periods(seed) {
				kinds = append(kinds, clocks.Kind{Periods: periods, Lasting: lasting[activity]})
			}
			a := &aged{newSources(c, seed), clocks.New(c.Sources, kinds...), c.CircuitLoad / c.requestRate(), busy, circuits, outlook}
			a.start(c, seed, a.clocks.Resume)
			return a
		},
	}
}

func (a *aged) Step(words []uint64) (arrivals int) {
	for range words {
		i, gap := a.clocks.Next()
		arrivals += a.toggle(i, gap)
		a.clocks.Begin(i, int(a.activity[i]))
	}
	return arrivals
}

func (a *aged) Cell() int {
	return a.outlook.Extend(a.circuitAxis.Extend(a.busyAxis.Extend(0, a.busy), bytes.Count(a.activity, []byte{circuit})), &a.clocks)
}

func (a *aged) Redraw() { a.clocks.Redraw() }

func (a *aged) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[aged](other)
	to.activity, to.busy = append(to.activity[:0], a.activity...), a.busy
	a.clocks.CopyTo(&to.clocks)
	return to
}

func (a *aged) Drain(tally []float64) { a.drainByChance(tally, a.circuitShare) }
