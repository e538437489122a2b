package tandem

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// events has a calendar slot for each stream's next arrival, and one for each burst.
type events struct {
	path
	calendar      *calendar.Open
	slots         []slot
	gaps          [2]gaps // local and cross
	phases        *random.Stream
	unit, holding *random.Periods
}

// slot is a burst under way, or the one that a stream will send next.
type slot struct {
	burst
	stream bool
}

func newEvents(c Config, seed random.Seed) *events {
	e := &events{
		path: newPath(c), calendar: calendar.NewOpen(calendar.NoUsualDelay), gaps: [2]gaps{c.Local.gaps(), c.Cross.gaps()}, phases: seed.Stream("phases"),
		unit: random.Exp.Periods(1, seed.Stream("gaps")), holding: c.holding().Periods(1, seed.Stream("holding")).Stagger(c.load(), 1),
	}
	for link := range c.Links {
		if g := &e.gaps[engine.Flag(link == 0)]; g.rate[short] > 0 {
			e.add(slot{burst{first: int16(link), cross: link == 0}, true}, e.gap(g, g.startsLong))
		}
	}
	return e
}

func (e *events) gap(g *gaps, isLong random.Chance) float64 {
	return e.unit.Next() / g.rate[isLong.Hit(e.phases.Uint64())]
}

func (e *events) add(s slot, delay float64) {
	i := e.calendar.Take()
	for i >= len(e.slots) {
		e.slots = append(e.slots, slot{})
	}
	e.slots[i] = s
	e.calendar.Schedule(i, delay)
}

func (e *events) Advance(arrivals int) {
	for arrivals > 0 {
		i, _ := e.calendar.Next()
		switch s := &e.slots[i]; {
		case s.stream:
			arrivals--
			g := &e.gaps[engine.Flag(s.cross)]
			e.calendar.Schedule(i, e.gap(g, g.isLong))
			if b, length := s.burst, e.holding.Next(); e.offer(&b) {
				e.add(slot{burst: b}, length)
			}
		case e.finish(&s.burst):
			e.calendar.Schedule(i, e.holding.Next())
		default:
			e.calendar.Return(i)
		}
	}
}
