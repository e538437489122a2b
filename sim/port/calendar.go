package port

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// What a source is doing. The upper bit is that of holding a server.
const (
	off = iota
	dumping
	served
	activities
)

// sources follows each source, for periods of any shape.
type sources struct {
	counts
	activity []uint8
	idle     int // servers
	dumps    int // 1, or 0 if blocked packets are cleared
}

func newSources(c Config) sources {
	return sources{counts: newCounts(c), activity: make([]uint8, c.Sources), idle: c.Servers, dumps: engine.Flag(!c.Cleared)}
}

// toggle ends a source's period, and returns what it does next. It has no branch, since none could be predicted.
func (s *sources) toggle(i int) int {
	was := int(s.activity[i])
	arrives, room := engine.Flag(was == off), engine.Flag(s.idle > 0)
	s.idle += was>>1 - arrives&room
	s.arrived += arrives
	s.lost += arrives &^ room
	next := -arrives & (room*served | s.dumps&^room)
	s.activity[i] = uint8(next)
	return next
}

func (s *sources) pass(time float64) {
	s.time += time
	s.timeFull += time * float64(engine.Flag(s.idle == 0))
}

// start turns each source on with its share, and has its first period timed.
func (s *sources) start(c Config, seed random.Seed, time func(source, activity int)) {
	start := seed.Stream("start")
	for i := range s.activity {
		if start.Float64() < c.OnShare {
			s.toggle(i)
		}
		time(i, int(s.activity[i]))
	}
}

func (c Config) periods(seed random.Seed) [activities]*random.Periods {
	on := c.on().Periods(1, seed.Stream("on"))
	return [activities]*random.Periods{off: c.off().Periods(c.offMean(), seed.Stream("off")), dumping: on, served: on}
}

// events keeps the end of each source's period in its calendar slot.
type events struct {
	sources
	calendar *calendar.Calendar
	periods  [activities]*random.Periods
}

func newEvents(c Config, seed random.Seed) *events {
	e := &events{newSources(c), calendar.New(c.Sources), c.periods(seed)}
	e.start(c, seed, func(i, activity int) { e.calendar.Schedule(i, e.periods[activity].Remainder()) })
	return e
}

func (e *events) Advance(arrivals int) {
	for end := e.arrived + arrivals; e.arrived < end; {
		i, gap := e.calendar.Next()
		e.pass(gap)
		e.calendar.Schedule(i, e.periods[e.toggle(i)].Next())
	}
}

// pair is one or two replicas. Each event waits for the last, so two take turns in little more than the time of one.
type pair []*events

func (c Config) calendars(seeds []random.Seed) engine.Group {
	var p pair
	for _, seed := range seeds {
		p = append(p, newEvents(c, seed))
	}
	return p
}

func (p pair) Advance(arrivals []int) {
	a, b := p[0], p[len(p)-1]
	endOfA, endOfB := a.arrived+arrivals[0], b.arrived+arrivals[len(p)-1]
	for a != b && a.arrived < endOfA && b.arrived < endOfB {
		i, gapOfA := a.calendar.Next()
		j, gapOfB := b.calendar.Next()
		a.pass(gapOfA)
		b.pass(gapOfB)
		calendar.ScheduleBoth(a.calendar, b.calendar, i, j, a.periods[a.toggle(i)].Next(), b.periods[b.toggle(j)].Next())
	}
	a.Advance(endOfA - a.arrived)
	b.Advance(endOfB - b.arrived)
}

func (p pair) Drain(lane int, tally []float64) { p[lane].Drain(tally) }
