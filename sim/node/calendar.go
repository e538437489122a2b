package node

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// inputs follows each input channel, for periods of any shape.
type inputs struct {
	fabric
	destinations *random.Stream
	channels     []channel
	isOn         []bool
}

func newInputs(c Config, seed random.Seed) inputs {
	return inputs{newFabric(c, seed), seed.Stream("destinations"), c.newChannels(), make([]bool, c.channels())}
}

// start turns each channel on with its share, and has its first period timed.
func (s *inputs) start(seed random.Seed, time func(channel int)) {
	start := seed.Stream("start")
	for i := range s.channels {
		if start.Float64() < s.Load {
			s.toggle(i)
		}
		time(i)
	}
}

// toggle turns a channel on or off.
func (s *inputs) toggle(i int) {
	in := &s.channels[i]
	if s.isOn[i] = !s.isOn[i]; !s.isOn[i] {
		s.release(in)
		return
	}
	fibre, wavelength := s.destination(in, s.destinations.Uint64())
	s.admit(in, fibre, wavelength)
}

// periods are the off and the on periods.
func (c Config) periods(seed random.Seed) [2]*random.Periods {
	return [2]*random.Periods{c.off().Periods(c.offMean(), seed.Stream("off")), c.on().Periods(1, seed.Stream("on"))}
}

// events keeps the end of each channel's period in its calendar slot.
type events struct {
	inputs
	calendar *calendar.Calendar
	periods  [2]*random.Periods
}

func newEvents(c Config, seed random.Seed) *events {
	e := &events{newInputs(c, seed), calendar.New(c.channels()), c.periods(seed)}
	e.start(seed, func(i int) { e.calendar.Schedule(i, e.periods[engine.Flag(e.isOn[i])].Remainder()) })
	return e
}

func (e *events) Advance(arrivals int) {
	for end := e.arrived + arrivals; e.arrived < end; {
		i, gap := e.calendar.Next()
		e.pass(gap)
		e.toggle(i)
		e.calendar.Schedule(i, e.periods[engine.Flag(e.isOn[i])].Next())
	}
}
