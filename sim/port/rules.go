package port

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// What a source is doing. The upper bit is that of holding a server.
const (
	off = iota
	dumping
	served
	activities
)

// kind numbers the activities of all groups.
func kind(group, activity int) int { return group*activities + activity }

// servers is the port itself, whatever times its sources.
type servers struct {
	counts
	idle  int
	dumps int // 1, or 0 if blocked packets are cleared
}

func newServers(p *port) servers {
	return servers{counts: newCounts(p), idle: p.Servers, dumps: engine.Flag(!p.Cleared)}
}

// after ends a source's period, and returns what it does next. It has no branch, since none could be predicted.
func (s *servers) after(group, was int) int {
	arrives, room := engine.Flag(was == off), engine.Flag(s.idle > 0)
	s.idle += was>>1 - arrives&room
	s.count(group, arrives, arrives&^room)
	return -arrives & (room*served | s.dumps&^room)
}

func (s *servers) pass(time float64) {
	s.time += time
	s.timeFull += time * float64(engine.Flag(s.idle == 0))
}

// sources has a timer for each source, for periods of any shape.
type sources struct {
	servers
	each   []source
	kinds  []timers.Kind
	timers timers.Timers
}

type source struct{ group, activity uint16 }

// newSources turns each source on with its share.
func newSources(p *port, scheduler timers.Scheduler, seed random.Seed) *sources {
	s := &sources{servers: newServers(p), each: make([]source, 0, p.Sources)}
	on := timers.Kind{Periods: p.on().Periods(1, seed.Stream("on"))}
	for g, group := range p.groups {
		own := seed
		if g > 0 {
			own = seed.Child("group", g)
		}
		s.kinds = append(s.kinds, []timers.Kind{off: {Periods: p.off().Periods(group.offMean(), own.Stream("off"))}, dumping: on, served: on}...)
	}
	s.timers = scheduler.Fixed(p.Sources, s.kinds...)
	start := seed.Stream("start")
	for g, group := range p.groups {
		for range group.Sources {
			activity := off
			if start.Float64() < group.OnShare {
				activity = s.after(g, off)
			}
			s.timers.Resume(len(s.each), kind(g, activity))
			s.each = append(s.each, source{uint16(g), uint16(activity)})
		}
	}
	return s
}

// toggle ends a source's period, and returns the kind of its next.
func (s *sources) toggle(i int) int {
	source := &s.each[i]
	activity := s.after(int(source.group), int(source.activity))
	source.activity = uint16(activity)
	return kind(int(source.group), activity)
}

func (s *sources) Play(events, arrivals int) int {
	before := s.arrived
	for ; events > 0 && s.arrived-before < arrivals; events-- {
		i, gap := s.timers.Next()
		s.pass(gap)
		s.timers.Start(i, s.toggle(i))
	}
	return s.arrived - before
}

func (s *sources) CopyState(to *sources) { to.each, to.idle = append(to.each[:0], s.each...), s.idle }

// pair is one or two replicas. Each event waits for the last, so two take turns in little more than the time of one.
type pair []*sources

func (p *port) calendars(seeds []random.Seed) engine.Group {
	var both pair
	for _, seed := range seeds {
		both = append(both, newSources(p, timers.Calendar, seed))
	}
	return both
}

func (p pair) Advance(arrivals []int) {
	a, b := p[0], p[len(p)-1]
	endOfA, endOfB := a.arrived+arrivals[0], b.arrived+arrivals[len(p)-1]
	for a != b && a.arrived < endOfA && b.arrived < endOfB {
		i, gapOfA := a.timers.Next()
		j, gapOfB := b.timers.Next()
		a.pass(gapOfA)
		b.pass(gapOfB)
		timers.StartBoth(&a.timers, &b.timers, i, j, a.kinds[a.toggle(i)].Next(), b.kinds[b.toggle(j)].Next())
	}
	a.Play(math.MaxInt, endOfA-a.arrived)
	b.Play(math.MaxInt, endOfB-b.arrived)
}

func (p pair) Drain(lane int, tally []float64) { p[lane].Drain(tally) }
