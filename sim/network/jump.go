package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// chain drives instant set-up as a Markov chain. A lost request stays among the
// calls, holding nothing, so that every policy meets the same traffic.
//
// Which request arrives or ends next then does not depend on the spectrum. So a
// first pass draws a block of such events without a branch, and a second carries them out.
type chain[S set] struct {
	instant[S]
	// order lists the numbers of the calls, of which the first active are under way.
	order  []int32
	active int
	states []chainState // by active
	events []chainEvent
	// fast is nil where the second pass is left to the rules.
	fast fastPass
}

// fastPass is a second pass that states the rules again, to the same digits, and keeps its own calls.
type fastPass interface {
	// run is told how many of the events are arrivals, and a number above that of every call.
	run(events []chainEvent, arrivals, calls int)
}

// chainState is looked up, since each event would otherwise wait for a division.
type chainState struct {
	ending random.Chance // that a call ends before a request arrives
	stay   float64
}

type chainEvent struct {
	time float64
	call int32
	// pair is that of a request that arrives. Its sign bit is set if the call ends instead.
	pair int32
}

func newChain[S set](g *grid[S], seed random.Seed) *chain[S] {
	c := &chain[S]{}
	c.start(g, seed)
	switch plain := g.plain(); {
	case plain == nil:
	case !g.flexible && g.band <= twoWords && len(g.paths) <= mostBoundRoutes:
		c.fast = newFixedPass(&c.spectrum)
	default:
		c.fast = &plainPass[S]{rules: &c.instant, plainMesh: plain}
	}
	return c
}

// reach makes room for that many calls under way.
func (c *chain[S]) reach(calls int) {
	for active := float64(len(c.states)); len(c.states) <= calls; active++ {
		rate := active + c.Erlangs
		c.states = append(c.states, chainState{random.NewChance(active / rate), c.HoldingMean / rate})
	}
	for len(c.order) < calls {
		c.order = append(c.order, int32(len(c.order)))
	}
}

func (c *chain[S]) Step(words []uint64) (arrivals int) {
	before := c.active
	c.reach(c.active + len(words))
	events := c.drawEvents(words)
	arrivals = (len(words) + c.active - before) / 2
	if c.fast != nil {
		c.fast.run(events, arrivals, len(c.order))
		c.time = events[len(events)-1].time
		return arrivals
	}
	c.grow(len(c.order))
	for _, e := range events {
		if c.time = e.time; e.pair < 0 {
			c.release(int(e.call))
		} else {
			a := attempt{request: c.requestFor(e.pair)}
			c.settle(int(e.call), &a, c.open(int(e.call), a.request))
		}
	}
	return arrivals
}

// drawEvents is the first pass.
func (c *chain[S]) drawEvents(words []uint64) []chainEvent {
	c.events = slices.Grow(c.events[:0], len(words))
	active, time, order, states, events := c.active, c.time, c.order, c.states, c.events[:len(words)]
	pairs := c.pairs
	for k, word := range words {
		state := &states[active]
		time += state.stay
		ends, again := state.ending.Mask(word), random.Again(word)
		// A call that ends changes places with the last under way. An arrival takes the one after that.
		place, _ := random.Pick(again, active)
		place, last := active+(place-active)&ends, active+ends
		call := order[place]
		order[place], order[last] = order[last], call
		active = last + 1 + ends
		events[k] = chainEvent{time, call, int32(pairs.Draw(again) | ends<<31)}
	}
	c.active = active
	return events
}
