package node

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// events follows each input channel, with the end of its period in its calendar slot.
type events struct {
	fabric
	calendar     *calendar.Calendar
	on, off      *random.Periods
	destinations *random.Stream
	channels     []channel
	isOn         []bool
}

func newEvents(c Config, seed random.Seed) *events {
	e := &events{
		fabric: newFabric(c, seed), calendar: calendar.New(c.channels()), channels: c.newChannels(), isOn: make([]bool, c.channels()),
		on: c.on().Periods(1, seed.Stream("on")), off: c.off().Periods(c.offMean(), seed.Stream("off")), destinations: seed.Stream("destinations"),
	}
	start := seed.Stream("start")
	for i := range e.channels {
		period := e.off
		if start.Float64() < c.Load {
			period = e.toggle(i)
		}
		e.calendar.Schedule(i, period.Remainder())
	}
	return e
}

// toggle turns a channel on or off, and returns the kind of period that begins.
func (e *events) toggle(i int) *random.Periods {
	in := &e.channels[i]
	if e.isOn[i] = !e.isOn[i]; !e.isOn[i] {
		e.release(in)
		return e.off
	}
	fibre, wavelength := e.destination(in, e.destinations.Uint64())
	e.admit(in, fibre, wavelength)
	return e.on
}

func (e *events) Advance(arrivals int) {
	for end := e.arrived + arrivals; e.arrived < end; {
		i, gap := e.calendar.Next()
		e.pass(gap)
		e.calendar.Schedule(i, e.toggle(i).Next())
	}
}
