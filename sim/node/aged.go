package node

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// The kinds of period: off, on, and on with a bearing on the cause.
const (
	off = iota
	elsewhere
	bearing
)

// aged is a switch with periods of any shape, on its way to one cause.
type aged struct {
	inputs
	watch   watch
	clocks  clocks.Clocks
	outlook clocks.Axis
	sending int
}

func agedCauses(c Config) ([]engine.Cause, string) {
	const horizon = 0.5 // of a packet's length
	staying := clocks.NewLasting(c.on(), 1, horizon, 1)
	return splittingCauses(c, 17, func(a *approach, cause *engine.Cause) {
		returning := clocks.NewLasting(c.off(), c.offMean(), horizon, -1/float64(c.Fibres))
		outlook := clocks.NewAxis(staying.Variance(float64(a.main.Bins))+returning.Variance(float64(c.channels())), min(max(8192/cause.Cells, 1), 7))
		cause.Cells, cause.Cost = cause.Cells*outlook.Bins, clocks.Cost(float64(c.channels()))/3
		cause.Start = func(seed random.Seed) engine.Splittable {
			periods := c.periods(seed)
			s := &aged{inputs: newInputs(c, seed), outlook: outlook, clocks: clocks.New(c.channels(),
				clocks.Kind{Periods: periods[0], Lasting: returning}, clocks.Kind{Periods: periods[1]}, clocks.Kind{Periods: periods[1], Lasting: staying})}
			s.watch = newWatch(&s.fabric, a)
			s.start(seed, func(i int) {
				s.sending += engine.Flag(s.isOn[i])
				s.clocks.Resume(i, s.kind(i))
			})
			return s
		}
	})
}

func (s *aged) kind(i int) int {
	switch in := s.channels[i]; {
	case !s.isOn[i]:
		return off
	case s.watch.approach.ofPool && in.pool > 0, !s.watch.approach.ofPool && int(in.output) < s.stride:
		return bearing
	}
	return elsewhere
}

func (s *aged) Step(words []uint64) int {
	before := s.arrived
	for range words {
		i, gap := s.clocks.Next()
		s.pass(gap)
		s.toggle(i)
		s.sending += 2*engine.Flag(s.isOn[i]) - 1
		s.clocks.Begin(i, s.kind(i))
	}
	return s.arrived - before
}

func (s *aged) Cell() int { return s.outlook.Extend(s.watch.cell(s.sending), &s.clocks) }

func (s *aged) Redraw() { s.clocks.Redraw() }

func (s *aged) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[aged](other)
	to.channels, to.isOn, to.sending = append(to.channels[:0], s.channels...), append(to.isOn[:0], s.isOn...), s.sending
	s.copyTo(&to.fabric)
	s.clocks.CopyTo(&to.clocks)
	return to
}
