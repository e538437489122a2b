package network

import (
	"math"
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
	coming    []int // by fibre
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
	crowd, failures, nearest := 0, 0, float32(math.MaxFloat32)
	for slot, stage := range s.stages {
		if stage == settingUp {
			f := &s.flights[slot]
			paths := s.firstPath[f.pair+1] - s.firstPath[f.pair]
			crowd, failures = crowd+1, max(failures, s.mostTries-1-(s.Retries-int(f.retries))*int(paths)-int(s.firstPath[f.pair+1]-1-f.path))
			nearest = min(nearest, s.peril(f))
		}
	}
	if s.terrain == nil {
		return min(crowd, crowdBins-1)*failureBins + binFailures(failures, s.mostTries-1)
	}
	if s.mostTries == 1 {
		nearest = min(nearest, s.foreseen())
	}
	return max(s.bearing.cell(s.terrain, &s.spectrum), s.terrain.cell(nearest))*failureBins + binFailures(failures, s.mostTries-1)
}

// foreseen is the nearest fibre's distance from being full, once the messages under way have arrived.
func (s *agedSignals[S]) foreseen() float32 {
	s.coming = append(s.coming[:0], make([]int, len(s.idle))...)
	for slot, stage := range s.stages {
		if stage == unused || stage == ending && !s.clocks.IsFixed(slot) || stage == confirming {
			continue
		}
		f := &s.flights[slot]
		st, fibres, change := &s.steps[f.step], f.fibres, 1
		if st.change < 0 {
			fibres, change = fibres[st.hop:], -1
		} else if st.change > 0 {
			fibres = fibres[:st.hop+1]
		}
		for _, fibre := range fibres {
			s.coming[fibre] += change
		}
	}
	least := float32(math.MaxFloat32)
	for fibre, slope := range s.terrain.alone {
		if distance := slope[min(max(count(&s.idle[fibre])-s.coming[fibre], 0), len(slope)-1)]; distance < least {
			least = distance
		}
	}
	return least
}

// peril is a PROBE's distance from failing on its last path. It may be doomed long after the fibres have recovered.
func (s *agedSignals[S]) peril(f *flight[S]) float32 {
	st := &s.steps[f.step]
	if s.terrain == nil || st.hop == 0 || st.change != 0 && !st.chooses || f.path+1 < s.firstPath[f.pair+1] {
		return math.MaxFloat32
	}
	room := count(&f.slots)
	if s.detailed {
		room = s.band
		for _, segment := range f.route.segments {
			common := s.common(f.seen[min(segment.first, int(st.hop)):min(segment.end, int(st.hop))])
			room = min(room, count(&common))
		}
	}
	slope := s.terrain.slopes[f.path][0]
	return slope[min(room, len(slope)-1)]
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
