package tandem

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// The kinds of period: the gaps of both streams in both phases, and holding times by their bearing on the link.
const (
	localGap = 0
	crossGap = 2
	onTarget = iota + 2
	onPrevious
	elsewhere
)

// aged is a path with holding times of any shape, on its way to filling one link. The first
// slots are the streams' gaps, by link.
type aged struct {
	path
	approach *approach
	outlook  clocks.Axis
	clocks   clocks.Clocks
	bursts   []burst // by slot
	phases   []int8  // by link
	gaps     [2]gaps
	draws    *random.Stream
}

func age(c Config, link int, cause *engine.Cause) {
	const horizon = 0.5 // of a holding time
	a := newApproach(c, link, 100+300*engine.Flag(link > 1))
	staying, coming := clocks.NewLasting(c.holding(), 1, horizon, 1), clocks.NewLasting(c.holding(), 1, horizon, -0.6*float64(engine.Flag(!c.Carried)))
	outlook := clocks.NewAxis(staying.Variance(float64(c.Wavelengths)), max(min(8000/a.cells(), 16), 1))
	cause.Cells, cause.Cost = a.cells()*outlook.Bins, clocks.Cost(float64(c.Wavelengths)+float64(c.Links)*(1+c.load()))/3
	cause.Start = func(seed random.Seed) engine.Splittable {
		s := &aged{
			path: newPath(c), approach: a, outlook: outlook, bursts: make([]burst, c.Links), phases: make([]int8, c.Links),
			gaps: [2]gaps{c.Local.gaps(), c.Cross.gaps()}, draws: seed.Stream("phases"),
		}
		var kinds []clocks.Kind
		for _, g := range s.gaps {
			for _, rate := range g.rate {
				kinds = append(kinds, clocks.Kind{Periods: random.Exp.Periods(1/rate, seed.Child("gaps", len(kinds)).Stream("gaps"))})
			}
		}
		holding := c.holding().Periods(1, seed.Stream("holding"))
		s.clocks = clocks.New(c.Links, append(kinds, clocks.Kind{Periods: holding, Lasting: staying}, clocks.Kind{Periods: holding, Lasting: coming}, clocks.Kind{Periods: holding})...)
		for link := range c.Links {
			if g := &s.gaps[engine.Flag(link == 0)]; g.rate[short] > 0 {
				s.beginGap(link, g.startsLong)
			}
		}
		return s
	}
}

func (s *aged) beginGap(link int, isLong random.Chance) {
	s.phases[link] = int8(isLong.Hit(s.draws.Uint64()))
	s.clocks.Begin(link, localGap+crossGap*engine.Flag(link == 0)+int(s.phases[link]))
}

func (s *aged) hold(slot int) {
	kind := elsewhere
	if b, target := s.bursts[slot], int16(s.approach.target); b.first <= target && target < b.end {
		kind = onTarget
	} else if b.end == target {
		kind = onPrevious
	}
	s.clocks.Begin(slot, kind)
}

func (s *aged) Step(words []uint64) (arrivals int) {
	for range words {
		switch slot, _ := s.clocks.Next(); {
		case slot < s.Links:
			arrivals++
			s.beginGap(slot, s.gaps[engine.Flag(slot == 0)].isLong)
			if b := (burst{first: int16(slot), cross: slot == 0}); s.offer(&b) {
				if slot = s.clocks.Take(); slot == len(s.bursts) {
					s.bursts = append(s.bursts, b)
				}
				s.bursts[slot] = b
				s.hold(slot)
			}
		case s.finish(&s.bursts[slot]):
			s.hold(slot)
		default:
			s.clocks.Return(slot)
		}
	}
	return arrivals
}

func (s *aged) Cell() int {
	return s.outlook.Extend(s.approach.cell(s.links, func(link int) int { return int(s.phases[link]) }), &s.clocks)
}

func (s *aged) Redraw() { s.clocks.Redraw() }

func (s *aged) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[aged](other)
	to.bursts, to.phases = append(to.bursts[:0], s.bursts...), append(to.phases[:0], s.phases...)
	s.copyTo(&to.path)
	s.clocks.CopyTo(&to.clocks)
	return to
}
