package hybrid

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// events follows each source, with the end of its period in its calendar slot.
type events struct {
	counts
	calendar          *calendar.Calendar
	on                [classes]*random.Periods
	off               *random.Periods
	classes           *random.Stream
	isCircuit         random.Chance
	sources           []activity
	busy, wavelengths int
}

type activity uint8

const (
	idle activity = iota
	sending
	frozen
)

func newEvents(c Config, seed random.Seed) *events {
	e := &events{
		counts: newCounts(c), calendar: calendar.New(c.Sources), sources: make([]activity, c.Sources), wavelengths: c.Wavelengths,
		on:      [classes]*random.Periods{c.on().Periods(1/c.DurationRatio, seed.Stream("bursts")), c.on().Periods(1, seed.Stream("circuits"))},
		off:     c.off().Periods(1/c.requestRate(), seed.Stream("off")),
		classes: seed.Stream("classes"), isCircuit: random.NewChance(c.CircuitLoad / c.requestRate()),
	}
	start := seed.Stream("start")
	for i := range e.sources {
		period := e.off
		if u := start.Float64() * (1 + c.BurstLoad + c.CircuitLoad); u < c.BurstLoad+c.CircuitLoad {
			period = e.request(i, engine.Flag(u >= c.BurstLoad))
		}
		e.calendar.Schedule(i, period.Remainder())
	}
	return e
}

// request offers a source's burst or circuit, and returns the kind of period that begins.
func (e *events) request(i, class int) *random.Periods {
	e.arrived[class]++
	if e.busy < e.wavelengths {
		e.busy++
		e.sources[i] = sending
		return e.on[class]
	}
	e.lost[class]++
	if class == circuit {
		return e.off
	}
	e.sources[i] = frozen
	return e.on[burst]
}

func (e *events) Advance(arrivals int) {
	for arrivals > 0 {
		i, gap := e.calendar.Next()
		e.time += gap
		e.carried += gap * float64(e.busy)
		period := e.off
		if e.sources[i] == idle {
			period = e.request(i, e.isCircuit.Hit(e.classes.Uint64()))
			arrivals--
		} else {
			e.busy -= engine.Flag(e.sources[i] == sending)
			e.sources[i] = idle
		}
		e.calendar.Schedule(i, period.Next())
	}
}
