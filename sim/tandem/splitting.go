package tandem

import (
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// steered is a chain on its way to filling one link. What bears on that is the
// link, the bursts upstream that will reach it, and the streams that feed it.
type steered struct {
	chain
	target                                     int
	own, previous, earlier, crossGap, localGap engine.Axis
}

// newSteered spends a fixed number of cells, first on the link and then upstream.
func newSteered(c Config, link int) steered {
	const cells = 8000
	gapAxis := func(s Stream, feeds bool) engine.Axis {
		return engine.NewAxis(engine.Flag(feeds && s.Load > 0 && s.SCV > 1), 2)
	}
	s := steered{target: link, own: engine.NewAxis(c.Wavelengths, 1025), crossGap: gapAxis(c.Cross, true), localGap: gapAxis(c.Local, link > 0)}
	left := min(cells/s.own.Bins, 400) / s.crossGap.Bins / s.localGap.Bins
	upstream := c.Wavelengths * engine.Flag(!c.Carried)
	s.earlier = engine.NewAxis(upstream*engine.Flag(link > 1), int(math.Sqrt(float64(left))))
	s.previous = engine.NewAxis(upstream*engine.Flag(link > 0), left/s.earlier.Bins)
	return s
}

func splittingCauses(c Config) (causes []engine.Cause, whyNot string) {
	const mostLinks = 20
	if c.Links > mostLinks || c.Links*c.Wavelengths > engine.LargestSplitState {
		return nil, fmt.Sprintf("it copies the whole path for each link, so it takes at most %d links and %d wavelengths in all", mostLinks, engine.LargestSplitState)
	}
	for link := range c.Links {
		if link == 0 && c.Cross.Load == 0 && c.Links > 1 || link > 0 && c.Carried && c.Local.Load == 0 {
			continue // nothing can be lost there
		}
		s := newSteered(c, link)
		causes = append(causes, engine.Cause{
			Name:  fmt.Sprintf("a full link %d", link+1),
			Cells: s.own.Bins * s.previous.Bins * s.earlier.Bins * s.crossGap.Bins * s.localGap.Bins,
			Owns:  []int{c.lostAt(link), c.crossLostAt(link)},
			Start: func(seed random.Seed) engine.Splittable {
				started := s
				started.chain = *newChain(c, seed)
				return &started
			},
		})
	}
	return causes, ""
}

func (s *steered) Cell() int {
	previous, earlier := 0, 0
	for _, l := range s.links[:s.target] {
		previous, earlier = l.busy, earlier+previous
	}
	cell := s.earlier.Extend(s.previous.Extend(s.own.Extend(0, s.links[s.target].busy), previous), earlier)
	localPhase := engine.Flag(slices.Contains(s.locals[s.inShort:], int16(s.target)))
	return s.localGap.Extend(s.crossGap.Extend(cell, s.crossPhase), localPhase)
}

func (s *steered) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[steered](other)
	to.bursts, to.locals = append(to.bursts[:0], s.bursts...), append(to.locals[:0], s.locals...)
	to.inShort, to.crossPhase = s.inShort, s.crossPhase
	if to.links == nil {
		to.links = make([]link, len(s.links))
	}
	for i := range s.links {
		to.links[i].busy = s.links[i].busy
	}
	return to
}
