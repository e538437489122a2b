package port

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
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
		on: c.on().Periods(1, seed.Stream("on")), off: c.off().Periods(c.offMean(), seed.Stream("off")),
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
	e.idle -= engine.Flag(served)
	e.arrived++
	e.lost += engine.Flag(!served)
	e.sources[i] = source{on: !e.cleared || served, served: served}
	return e.sources[i].on
}

func (e *events) Advance(arrivals int) {
	for end := e.arrived + arrivals; e.arrived < end; {
		i, gap := e.calendar.Next()
		e.time += gap
		e.timeFull += gap * float64(engine.Flag(e.idle == 0))
		if s := e.sources[i]; s.on {
			e.idle += engine.Flag(s.served)
			e.sources[i] = source{}
		} else if e.turnOn(i) {
			e.calendar.Schedule(i, e.on.Next())
			continue
		}
		e.calendar.Schedule(i, e.off.Next())
	}
}
