package tandem

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// The kinds of period of a stream. Each sort has them all, and the holding time comes last.
const (
	gapKind    = 0 // plus the phase
	periodKind = 2 // plus the phase: an on period or an off one
	perSort    = 4
	holdKind   = sorts * perSort
)

// What the end of a timer brings.
const (
	nothing = iota
	burstEnds
	burstArrives
	streamSwitches
)

// traffic has a timer for each stream's next arrival, one for the period of each that is
// shaped, and one for each burst.
type traffic struct {
	path
	events  []event // by timer
	streams []stream
	laws    [sorts]law
	phases  *random.Stream
	unit    *random.Periods // exponential
	timers  timers.Timers
}

// event is what a timer is for. A stream's has the burst that it will send next.
type event struct {
	burst
	brings uint8
}

// stream is the state of the one that enters at a link.
type stream struct {
	// phase is short or long: that of the gap under way, or on and off for a shaped stream.
	phase    int
	gapTimer int
}

// law is how a sort of stream sends.
type law struct {
	gaps
	shaped bool
}

func newTraffic(c Config, scheduler timers.Scheduler, seed random.Seed) *traffic {
	t := &traffic{path: newPath(c), streams: make([]stream, c.Links), phases: seed.Stream("phases"), unit: random.Exp.Periods(1, seed.Stream("gaps"))}
	kinds := make([]timers.Kind, holdKind+1)
	kinds[holdKind].Periods = c.holding().Periods(1, seed.Stream("holding")).Stagger(c.load(), 1)
	for sort, s := range c.streams() {
		l, own := law{gaps: s.gaps()}, kinds[sort*perSort:]
		if c.shaped(s) {
			rate, onMean, offMean := s.periods()
			l = law{gaps{rate: [2]float64{short: rate}, startsLong: random.NewChance(1 - s.OnFraction)}, true}
			own[periodKind+short].Periods = c.on().Periods(onMean, seed.Child("periods", sort).Stream("on"))
			own[periodKind+long].Periods = c.off().Periods(offMean, seed.Child("periods", sort).Stream("off"))
		}
		for phase, rate := range l.rate {
			own[gapKind+phase].Periods = random.Exp.Periods(1/rate, seed.Child("gaps", 2*sort+phase).Stream("gaps"))
		}
		t.laws[sort] = l
	}
	t.timers = scheduler.Open(kinds...)
	for link := range c.Links {
		t.startStream(link)
	}
	return t
}

func (t *traffic) startStream(link int) {
	s, l, next := &t.streams[link], &t.laws[sortAt(link)], burst{first: int16(link), cross: link == 0}
	if l.rate[short] == 0 {
		return
	}
	s.phase, s.gapTimer = l.startsLong.Hit(t.phases.Uint64()), t.take(event{next, burstArrives})
	if l.shaped {
		t.timers.Resume(t.take(event{next, streamSwitches}), t.kind(link, periodKind))
	}
	t.awaitBurst(link)
}

func (t *traffic) take(e event) (timer int) {
	timer = t.timers.Take()
	for timer >= len(t.events) {
		t.events = append(t.events, event{})
	}
	t.events[timer] = e
	return timer
}

// kind is that of a stream's gap or period in its present phase.
func (t *traffic) kind(link, of int) int { return sortAt(link)*perSort + of + t.streams[link].phase }

// awaitBurst times a stream's next arrival. None comes while it is off.
func (t *traffic) awaitBurst(link int) {
	s := t.streams[link]
	if rate := t.laws[sortAt(link)].rate[s.phase]; rate > 0 {
		t.timers.StartDrawn(s.gapTimer, t.kind(link, gapKind), t.unit.Next()/rate)
	} else {
		t.timers.Cancel(s.gapTimer)
	}
}

func (t *traffic) Play(events, arrivals int) (arrived int) {
	for ; events > 0 && arrived < arrivals; events-- {
		timer, _ := t.timers.Next()
		switch e := &t.events[timer]; {
		case e.brings == burstArrives:
			t.arrive(e.burst)
			arrived++
		case e.brings == streamSwitches:
			link := int(e.first)
			t.streams[link].phase = short + long - t.streams[link].phase
			t.timers.Start(timer, t.kind(link, periodKind))
			t.awaitBurst(link)
		case t.finish(&e.burst):
			t.timers.Start(timer, holdKind)
		default:
			e.brings = nothing
			t.timers.Return(timer)
		}
	}
	return arrived
}

func (t *traffic) arrive(b burst) {
	link := int(b.first)
	if l := &t.laws[sortAt(link)]; !l.shaped {
		t.streams[link].phase = l.isLong.Hit(t.phases.Uint64())
	}
	t.awaitBurst(link)
	length := t.timers.Draw(holdKind)
	if t.offer(&b) {
		t.timers.StartDrawn(t.take(event{b, burstEnds}), holdKind, length)
	}
}

func (t *traffic) CopyState(to *traffic) {
	to.events, to.streams = append(to.events[:0], t.events...), append(to.streams[:0], t.streams...)
	t.copyState(&to.path)
}
