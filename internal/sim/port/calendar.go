package port

import (
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/calendar"
	"github.com/lambdaloss/lambdaloss/internal/sim/random"
)

// events follows each source, with the end of its period in its calendar slot.
type events struct {
	counts
	calendar *calendar.Calendar
	on, off  *random.Periods
	sources  []source
	idle     int // servers
	cleared  bool
}

type source struct{ on, served bool }

func newEvents(c Config, seed random.Seed) *events {
	e := &events{
		counts: newCounts(c), calendar: calendar.New(c.Sources), sources: make([]source, c.Sources),
		on: c.On.Periods(1, seed.Stream("on")), off: c.Off.Periods(c.offMean(), seed.Stream("off")),
		idle: c.Servers, cleared: c.Cleared,
	}
	start := seed.Stream("start")
	for i := range e.sources {
		if start.Float64() < c.OnShare && e.turnOn(i) {
			e.calendar.Schedule(i, e.on.Remainder())
		} else {
			e.calendar.Schedule(i, e.off.Remainder())
		}
	}
	return e
}

// turnOn offers a source's packet, and reports whether the source is now on.
func (e *events) turnOn(i int) bool {
	served := e.idle > 0
	e.idle -= sim.Flag(served)
	e.arrived++
	e.lost += sim.Flag(!served)
	e.sources[i] = source{on: !e.cleared || served, served: served}
	return e.sources[i].on
}

func (e *events) Advance(arrivals int) {
	for end := e.arrived + arrivals; e.arrived < end; {
		i, gap := e.calendar.Next()
		e.time += gap
		e.timeFull += gap * float64(sim.Flag(e.idle == 0))
		if s := e.sources[i]; s.on {
			e.idle += sim.Flag(s.served)
			e.sources[i] = source{}
		} else if e.turnOn(i) {
			e.calendar.Schedule(i, e.on.Next())
			continue
		}
		e.calendar.Schedule(i, e.off.Next())
	}
}
