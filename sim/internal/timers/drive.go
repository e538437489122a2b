package timers

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// Rules is a system's state, and what the end of each timer does to it.
type Rules interface {
	engine.Counter
	// Play goes on until that many timers have ended or arrivals have come, and returns the arrivals.
	// The loop is the system's own, so that an event costs no call through an interface.
	Play(events, arrivals int) int
}

// Replica drives rules through a plain run.
func Replica(r Rules) engine.Replica { return replica{r} }

type replica struct{ Rules }

func (r replica) Advance(arrivals int) { r.Play(math.MaxInt, arrivals) }

// Copyable is rules whose state can be copied.
type Copyable[R any] interface {
	*R
	Rules
	// CopyState gives away all that the future depends on but the timers, and none of the counts.
	// The receiver may be a zero value.
	CopyState(to *R)
}

// Splittable drives rules, whose timers are on clocks, under splitting. cell is that of [engine.Splittable].
func Splittable[R any, P Copyable[R]](rules P, t *Timers, cell func() int) engine.Splittable {
	return &splittable[R, P]{rules, t.Clocks(), cell}
}

type splittable[R any, P Copyable[R]] struct {
	rules  P
	clocks *clocks.Clocks
	cell   func() int
}

func (s *splittable[R, P]) Step(words []uint64) int { return s.rules.Play(len(words), math.MaxInt) }
func (s *splittable[R, P]) Drain(tally []float64)   { s.rules.Drain(tally) }
func (s *splittable[R, P]) Cell() int               { return s.cell() }
func (s *splittable[R, P]) Redraw()                 { s.clocks.Redraw() }

func (s *splittable[R, P]) CopyTo(other engine.Splittable) engine.Splittable {
	to, ok := other.(*splittable[R, P])
	if !ok {
		to = &splittable[R, P]{rules: new(R), clocks: new(clocks.Clocks)}
	}
	s.rules.CopyState(to.rules)
	s.clocks.CopyTo(to.clocks)
	return to
}
