package network

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// splitSignals is signalled set-up on its way to a loss.
type splitSignals[S set] struct {
	*timedSignals[S]
	// importance is nil on the way to a collision, which can happen however many wavelengths are idle.
	importance *importance
	distances  distances[S]
	mostTries  int
	coming     []int // by fibre
}

// crowdBins is how many counts of the requests that are setting up the cells tell apart.
const crowdBins = 8

func signalledCauses[S set](g *grid[S], itineraries *itineraries, f func() *importance) []engine.Cause {
	const clocksShare = 3 // as in timedCause, but here every step looks at every flight
	start := func(f *importance, seed random.Seed) engine.Splittable {
		return &splitSignals[S]{timedSignals: newTimedSignals(g, itineraries, timers.Clocks, seed), importance: f, mostTries: g.mostPaths() * (g.Retries + 1)}
	}
	cost := clocks.Cost(g.Erlangs) / clocksShare
	causes := []engine.Cause{fullPaths(distanceBins*failureBins, g.stepCost()+cost, func(seed random.Seed) engine.Splittable { return start(f(), seed) })}
	if g.Conversion || !g.mayCollide() {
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

// mayCollide reports whether RESV can find its wavelength taken. A rival that goes on over the same next
// fibre cannot have it, since that is held for longer. So some paths must part, or meet a converter.
func (m *mesh) mayCollide() bool {
	const endOfPath = -1
	nextOf := map[int32]int32{}
	for _, p := range m.paths {
		for hop, fibre := range p.fibres {
			next := int32(endOfPath)
			if hop+1 < len(p.fibres) {
				next = p.fibres[hop+1]
			}
			if other, shared := nextOf[fibre]; p.cut || shared && other != next {
				return true
			}
			nextOf[fibre] = next
		}
	}
	return false
}

func (s *splitSignals[S]) Step(words []uint64) (arrivals int) {
	for range words {
		arrivals += s.next()
	}
	return arrivals
}

func (s *splitSignals[S]) Cell() int {
	crowd, failures, nearest := 0, 0, float32(math.MaxFloat32)
	for i, stage := range s.stages {
		if stage == settingUp {
			f := &s.flights[i]
			crowd++
			failures, nearest = max(failures, s.mostTries-1-s.triesLeft(f)), min(nearest, s.probeDistance(f))
		}
	}
	if s.importance == nil {
		return min(crowd, crowdBins-1)*failureBins + binFailures(failures, s.mostTries-1)
	}
	if s.mostTries == 1 {
		nearest = min(nearest, s.foreseen())
	}
	return max(s.distances.cell(s.importance, &s.spectrum), s.importance.cell(nearest))*failureBins + binFailures(failures, s.mostTries-1)
}

// triesLeft counts those after a flight's own.
func (s *splitSignals[S]) triesLeft(f *flight[S]) int {
	first, end := s.firstPath[f.pair], s.firstPath[f.pair+1]
	return (s.Retries-int(f.retries))*int(end-first) + int(end-1-f.path)
}

// foreseen is the nearest fibre's distance from being full, once the messages under way have arrived.
func (s *splitSignals[S]) foreseen() float32 {
	s.coming = append(s.coming[:0], make([]int, len(s.idle))...)
	for i, stage := range s.stages {
		if stage != settingUp && stage != releasing {
			continue
		}
		f := &s.flights[i]
		st, fibres, change := f.step, f.fibres, 1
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
	for fibre, slope := range s.importance.alone {
		if distance := slope[min(max(count(&s.idle[fibre])-s.coming[fibre], 0), len(slope)-1)]; distance < least {
			least = distance
		}
	}
	return least
}

// probeDistance is a PROBE's distance from failing on its last path. It may be doomed long after the fibres have recovered.
func (s *splitSignals[S]) probeDistance(f *flight[S]) float32 {
	st := f.step
	if s.importance == nil || st.hop == 0 || st.change != 0 && !st.chooses || f.path+1 < s.firstPath[f.pair+1] {
		return math.MaxFloat32
	}
	room := count(&f.slots)
	if s.detailed {
		room = s.band
		for _, hops := range f.route.segments {
			starts := s.startsSeen(f, segment{hops.first, min(hops.end, int(st.hop))})
			room = min(room, count(&starts))
		}
	}
	slope := s.importance.slopes[f.path][0]
	return slope[min(room, len(slope)-1)]
}

func (s *splitSignals[S]) Redraw() { s.timers.Clocks().Redraw() }

func (s *splitSignals[S]) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[splitSignals[S]](other)
	if to.timedSignals == nil {
		to.timedSignals = &timedSignals[S]{}
	}
	to.stages = append(to.stages[:0], s.stages...)
	for len(to.flights) < len(s.stages) {
		to.flights = append(to.flights, flight[S]{details: &details[S]{}})
	}
	for i, stage := range s.stages {
		if stage != unused {
			from, own := &s.flights[i], to.flights[i].details
			own.legs, own.seen = append(own.legs[:0], from.legs...), append(own.seen[:0], from.seen...)
			to.flights[i] = *from
			to.flights[i].details = own
		}
	}
	s.copyTo(&to.spectrum)
	s.timers.Clocks().CopyTo(to.timers.Clocks())
	s.distances.copyTo(&to.distances)
	return to
}
