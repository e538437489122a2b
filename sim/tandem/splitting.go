package tandem

import (
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

const (
	// mostCells is for each link. A path has a survey for each, so they get a little less than engine.MostCells.
	mostCells = 8000
	// mostContext is the most cells for each count of the link's busy wavelengths: two
	// streams' phases, and ten bins for each of two counts upstream.
	mostContext = 400
)

// importance says how near a path is to filling one link. What bears on that is the
// link, the bursts upstream that will reach it, and the streams that feed it.
type importance struct {
	target                                         int
	own, previous, earlier, crossPhase, localPhase engine.Axis
}

// newImportance spends the cells first on the link, and then upstream.
func newImportance(c Config, link, context int) *importance {
	phaseAxis := func(s Stream, feeds bool) engine.Axis { return engine.NewAxis(engine.Flag(feeds && s.bursty()), 2) }
	f := &importance{
		target: link, own: engine.NewAxis(c.Wavelengths, engine.MostWavelengths+1), crossPhase: phaseAxis(c.Cross, true), localPhase: phaseAxis(c.Local, link > 0),
	}
	left := max(min(mostCells/f.own.Bins, context)/f.crossPhase.Bins/f.localPhase.Bins, 1)
	upstream := c.Wavelengths * engine.Flag(!c.Carried)
	f.earlier = engine.NewAxis(upstream*engine.Flag(link > 1), int(math.Sqrt(float64(left))))
	f.previous = engine.NewAxis(upstream*engine.Flag(link > 0), left/f.earlier.Bins)
	return f
}

func (f *importance) cells() int {
	return f.own.Bins * f.previous.Bins * f.earlier.Bins * f.crossPhase.Bins * f.localPhase.Bins
}

// cell takes the phases of the streams that enter at the first link and at the target.
func (f *importance) cell(links []link, crossPhase, localPhase int) int {
	previous, earlier := 0, 0
	for _, l := range links[:f.target] {
		previous, earlier = l.busy, earlier+previous
	}
	cell := f.earlier.Extend(f.previous.Extend(f.own.Extend(0, links[f.target].busy), previous), earlier)
	return f.localPhase.Extend(f.crossPhase.Extend(cell, crossPhase), localPhase)
}

func splittingCauses(c Config) (causes []engine.Cause, whyNot string) {
	const mostLinks = 20 // the work grows with their square
	if c.Links > mostLinks || c.Links*c.Wavelengths > engine.LargestSplitState {
		return nil, fmt.Sprintf("it copies the whole path for each link, so it takes at most %d links and %d wavelengths in all", mostLinks, engine.LargestSplitState)
	}
	build := timedCause
	if c.markov() {
		build = markovCause
	}
	for link := range c.Links {
		if link == 0 && c.Cross.Load == 0 && c.Links > 1 || link > 0 && (c.Carried || c.holding().Fixed()) && c.Local.Load == 0 {
			continue // nothing can be lost there
		}
		cause := build(c, link)
		cause.Name, cause.Owns = fmt.Sprintf("a full link %d", link+1), []int{c.lostAt(link), c.crossLostAt(link)}
		causes = append(causes, cause)
	}
	return causes, ""
}

// splitChain is the chain on its way to filling one link.
type splitChain struct {
	engine.Memoryless
	chain
	importance *importance
}

func markovCause(c Config, link int) engine.Cause {
	f := newImportance(c, link, mostContext)
	return engine.Cause{Cells: f.cells(), Start: func(seed random.Seed) engine.Splittable { return &splitChain{chain: *newChain(c, seed), importance: f} }}
}

func (s *splitChain) Cell() int {
	return s.importance.cell(s.links, s.crossPhase, engine.Flag(slices.Contains(s.locals[s.inShort:], int16(s.importance.target))))
}

func (s *splitChain) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[splitChain](other)
	to.bursts, to.locals = append(to.bursts[:0], s.bursts...), append(to.locals[:0], s.locals...)
	to.inShort, to.crossPhase = s.inShort, s.crossPhase
	s.copyState(&to.path)
	return to
}

// timedCause is for periods of any shape, whose ages then bear on the importance too.
func timedCause(c Config, link int) engine.Cause {
	const mostAgeBins = 16
	context := mostContext
	if link < 2 { // with one count upstream at most, there are cells to spare for the ages
		context /= 4
	}
	f := newImportance(c, link, context)
	scores, variance := newAgeScores(c, link)
	ages := clocks.NewAxis(variance, max(min(mostCells/f.cells(), mostAgeBins), 1))
	periods := float64(c.Wavelengths) + float64(c.Links)*(1+c.load())
	return engine.Cause{Cells: f.cells() * ages.Bins, Cost: clocks.Cost(periods) / clocks.SharedBudget, Start: func(seed random.Seed) engine.Splittable {
		t := newTraffic(c, timers.Clocks, seed)
		return timers.Splittable(t, &t.timers, func() int {
			return ages.Extend(f.cell(t.links, t.streams[0].phase, t.streams[link].phase), func() float64 { return scores.sum(t) })
		})
	}}
}

// ageScores weigh the periods that bear on a link.
type ageScores struct {
	target int16
	// Of the bursts on the link, and of those on the link before it.
	staying, coming *clocks.AgeScore
	// Of the periods of the cross stream and the link's own, by phase.
	streams [sorts][2]*clocks.AgeScore
}

func newAgeScores(c Config, link int) (a *ageScores, variance float64) {
	a = &ageScores{target: int16(link), staying: clocks.NewAgeScore(c.holding(), 1, clocks.Horizon, clocks.Holding)}
	if !c.Carried {
		a.coming = clocks.NewAgeScore(c.holding(), 1, clocks.Horizon, clocks.Withholding)
	}
	variance = a.staying.Variance(float64(c.Wavelengths))
	for sort, s := range c.streams() {
		if !c.shaped(s) || sort == local && link == 0 {
			continue
		}
		// A period that outlasts the near future brings or withholds the bursts of that time, or of one period if that is shorter.
		rate, onMean, offMean := s.periods()
		horizon := min(clocks.Horizon, onMean)
		weight := min(rate*horizon, float64(c.Wavelengths))
		a.streams[sort] = [2]*clocks.AgeScore{
			short: clocks.NewAgeScore(c.on(), onMean, horizon, weight), long: clocks.NewAgeScore(c.off(), offMean, clocks.Horizon, -weight),
		}
		variance += max(a.streams[sort][short].Variance(1), a.streams[sort][long].Variance(1))
	}
	return a, variance
}

func (a *ageScores) sum(t *traffic) (sum float64) {
	for timer, e := range t.events {
		var score *clocks.AgeScore
		switch {
		case e.brings == burstEnds && e.first <= a.target && a.target < e.end:
			score = a.staying
		case e.brings == burstEnds && e.end == a.target:
			score = a.coming
		case e.brings == streamSwitches && (e.cross || e.first == a.target):
			score = a.streams[sortAt(int(e.first))][t.streams[e.first].phase]
		default:
			continue
		}
		sum += score.At(t.timers.Clocks().Age(timer))
	}
	return sum
}
