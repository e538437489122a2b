package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// agedSignals is signalled set-up that splitting can copy. It hands the messages over
// one at a time, and times the data apart from them, so that copies can redraw it.
type agedSignals[S set] struct {
	signalled[S]
	clocks clocks.Clocks
	stages []stage // by slot
	// terrain is nil on the way to a collision, which can happen however many wavelengths are idle.
	terrain   *terrain
	bearing   bearing[S]
	mostTries int
}

type stage uint8

const (
	unused stage = iota
	settingUp
	confirming // RESV is on its way to the source, and the data to the first fibre
	ending     // the data, and RELEASE
)

// crowdBins is how many counts of the requests that are setting up the cells tell apart.
const crowdBins = 8

func signalledCauses[S set](g *grid[S], scripts *scripts, t func() *terrain) []engine.Cause {
	mostPaths := 1
	for pair := range g.Routes.Pairs {
		mostPaths = max(mostPaths, g.Routes.Paths(pair))
	}
	start := func(t *terrain, seed random.Seed) engine.Splittable {
		s := &agedSignals[S]{signalled: *newSignalled(g, scripts, seed), terrain: t, mostTries: mostPaths * (g.Retries + 1), stages: make([]stage, 1)}
		s.clocks = s.traffic.clocks(g.mesh)
		return s
	}
	cost := clocks.Cost(g.Erlangs) / 3
	causes := []engine.Cause{g.fullPaths(distanceBins*failureBins, g.stepCost()+cost, func(seed random.Seed) engine.Splittable { return start(t(), seed) })}
	if g.Conversion || g.Routes.Longest == 1 {
		return causes
	}
	causes[0].Owns = []int{int(fragmented)}
	collisions := []int{int(backwardBlocked)}
	for pair := range g.Routes.Pairs {
		collisions = append(collisions, firstPair+pairOutcomes*pair+int(backwardBlocked-fragmented))
	}
	return append(causes, engine.Cause{
		Name: "collisions between requests", Cells: crowdBins * failureBins, Owns: collisions, Cost: cost,
		Start: func(seed random.Seed) engine.Splittable { return start(nil, seed) },
	})
}

func (s *agedSignals[S]) send(a *attempt, id int32, delay float64) {
	slot := s.clocks.Take()
	if slot == len(s.stages) {
		s.stages = append(s.stages, unused)
	}
	s.launchIn(slot, a, id)
	s.stages[slot] = settingUp
	s.clocks.Wait(slot, delay+s.delays[s.flights[slot].fibres[0]])
}

func (s *agedSignals[S]) Step(words []uint64) (arrivals int) {
	for range words {
		slot, gap := s.clocks.Next()
		switch s.time += gap; {
		case slot == 0:
			s.clocks.Begin(0, gapKind)
			a := attempt{request: s.draw(s.sources.Uint64())}
			s.send(&a, s.firstUsable(a.request), 0)
		case s.stages[slot] == confirming:
			s.stages[slot] = ending
			s.clocks.Begin(slot, holdingKind)
		default:
			arrivals += s.pass(slot)
		}
	}
	return arrivals
}

// pass delivers a slot's message as a round of its own, and returns 1 if that settles its request.
func (s *agedSignals[S]) pass(slot int) (settled int) {
	r, f := &s.rounds, &s.flights[slot]
	r.due, r.done, r.onward, r.stopped = append(r.due[:0], event(slot)), 0, slices.Grow(r.onward[:0], 1), slices.Grow(r.stopped[:0], 1)
	successes := s.byPair[f.pair][connected-fragmented]
	settled = 1 - s.deliver(1, 1)
	if f.rest == untimed {
		f.rest = s.round
	}
	if len(s.again) > 0 || settled > 0 {
		s.stages[slot] = ending
	}
	switch {
	case f.rest == 0:
		s.stages[slot] = unused
		s.clocks.Return(slot)
	case s.byPair[f.pair][connected-fragmented] > successes:
		s.stages[slot] = confirming
		fallthrough
	default:
		s.clocks.Wait(slot, f.rest)
	}
	for i := range s.again {
		s.send(&s.again[i].attempt, s.again[i].path, s.again[i].sent)
	}
	s.again = s.again[:0]
	return settled
}

func (s *agedSignals[S]) Cell() int {
	crowd, failures := 0, 0
	for slot, stage := range s.stages {
		if stage == settingUp {
			f := &s.flights[slot]
			paths := s.firstPath[f.pair+1] - s.firstPath[f.pair]
			crowd, failures = crowd+1, max(failures, s.mostTries-1-(s.Retries-int(f.retries))*int(paths)-int(s.firstPath[f.pair+1]-1-f.path))
		}
	}
	if s.terrain == nil {
		return min(crowd, crowdBins-1)*failureBins + binFailures(failures, s.mostTries-1)
	}
	return s.bearing.cell(s.terrain, &s.spectrum)*failureBins + binFailures(failures, s.mostTries-1)
}

func (s *agedSignals[S]) Redraw() { s.clocks.Redraw() }

func (s *agedSignals[S]) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[agedSignals[S]](other)
	to.stages = append(to.stages[:0], s.stages...)
	for len(to.flights) < len(s.stages) {
		to.flights = append(to.flights, flight[S]{details: &details[S]{}})
	}
	for slot, stage := range s.stages {
		if stage != unused {
			from, own := &s.flights[slot], to.flights[slot].details
			own.route, own.starts, own.seen = from.route, append(own.starts[:0], from.starts...), append(own.seen[:0], from.seen...)
			to.flights[slot] = *from
			to.flights[slot].details = own
		}
	}
	s.copyTo(&to.spectrum)
	s.clocks.CopyTo(&to.clocks)
	s.bearing.copyTo(&to.bearing)
	return to
}
