package node

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// inputs has a timer for each input channel, for periods of any shape. The kinds of period are off and on.
type inputs struct {
	fabric
	destinations *random.Stream
	channels     []channel
	isOn         []bool
	on           int
	timers       timers.Timers
}

// newInputs turns each channel on with its share.
func newInputs(c Config, scheduler timers.Scheduler, seed random.Seed) *inputs {
	s := &inputs{
		fabric: newFabric(c, seed), destinations: seed.Stream("destinations"), channels: c.newChannels(), isOn: make([]bool, c.channels()),
		timers: scheduler.Fixed(c.channels(),
			timers.Kind{Periods: c.off().Periods(c.offMean(), seed.Stream("off"))}, timers.Kind{Periods: c.on().Periods(1, seed.Stream("on"))}),
	}
	start := seed.Stream("start")
	for i := range s.channels {
		if start.Float64() < s.Load {
			s.toggle(i)
		}
		s.timers.Resume(i, engine.Flag(s.isOn[i]))
	}
	return s
}

// toggle turns a channel on or off.
func (s *inputs) toggle(i int) {
	in := &s.channels[i]
	s.isOn[i] = !s.isOn[i]
	if !s.isOn[i] {
		s.on--
		s.release(in)
		return
	}
	s.on++
	fibre, wavelength := s.destination(in, s.destinations.Uint64(), 1)
	s.admit(in, fibre, wavelength)
}

func (s *inputs) Play(events, arrivals int) int {
	before := s.arrived
	for ; events > 0 && s.arrived-before < arrivals; events-- {
		i, gap := s.timers.Next()
		s.pass(gap)
		s.toggle(i)
		s.timers.Start(i, engine.Flag(s.isOn[i]))
	}
	return s.arrived - before
}

func (s *inputs) CopyState(to *inputs) {
	to.channels, to.isOn, to.on = append(to.channels[:0], s.channels...), append(to.isOn[:0], s.isOn...), s.on
	s.copyState(&to.fabric)
}
