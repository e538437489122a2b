package tandem

import (
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// approach says how near a path is to filling one link. What bears on that is the
// link, the bursts upstream that will reach it, and the streams that feed it.
type approach struct {
	target                                     int
	own, previous, earlier, crossGap, localGap engine.Axis
}

// newApproach spends a number of cells, first on the link and then upstream.
func newApproach(c Config, link, context int) *approach {
	const cells = 8000
	gapAxis := func(s Stream, feeds bool) engine.Axis {
		return engine.NewAxis(engine.Flag(feeds && s.Load > 0 && s.SCV > 1), 2)
	}
	a := &approach{target: link, own: engine.NewAxis(c.Wavelengths, 1025), crossGap: gapAxis(c.Cross, true), localGap: gapAxis(c.Local, link > 0)}
	left := max(min(cells/a.own.Bins, context)/a.crossGap.Bins/a.localGap.Bins, 1)
	upstream := c.Wavelengths * engine.Flag(!c.Carried)
	a.earlier = engine.NewAxis(upstream*engine.Flag(link > 1), int(math.Sqrt(float64(left))))
	a.previous = engine.NewAxis(upstream*engine.Flag(link > 0), left/a.earlier.Bins)
	return a
}

func (a *approach) cells() int {
	return a.own.Bins * a.previous.Bins * a.earlier.Bins * a.crossGap.Bins * a.localGap.Bins
}

// cell takes the phase of the stream that enters at each link.
func (a *approach) cell(links []link, phase func(link int) int) int {
	previous, earlier := 0, 0
	for _, l := range links[:a.target] {
		previous, earlier = l.busy, earlier+previous
	}
	cell := a.earlier.Extend(a.previous.Extend(a.own.Extend(0, links[a.target].busy), previous), earlier)
	return a.localGap.Extend(a.crossGap.Extend(cell, phase(0)), phase(a.target))
}

func splittingCauses(c Config) (causes []engine.Cause, whyNot string) {
	const mostLinks = 20
	if c.Links > mostLinks || c.Links*c.Wavelengths > engine.LargestSplitState {
		return nil, fmt.Sprintf("it copies the whole path for each link, so it takes at most %d links and %d wavelengths in all", mostLinks, engine.LargestSplitState)
	}
	for link := range c.Links {
		if link == 0 && c.Cross.Load == 0 && c.Links > 1 || link > 0 && (c.Carried || c.holding().Fixed()) && c.Local.Load == 0 {
			continue // nothing can be lost there
		}
		cause := engine.Cause{Name: fmt.Sprintf("a full link %d", link+1), Owns: []int{c.lostAt(link), c.crossLostAt(link)}}
		if c.holding().Memoryless() {
			a := newApproach(c, link, 400)
			cause.Cells, cause.Start = a.cells(), func(seed random.Seed) engine.Splittable { return &steered{chain: *newChain(c, seed), approach: a} }
		} else {
			age(c, link, &cause)
		}
		causes = append(causes, cause)
	}
	return causes, ""
}

// steered is a chain on its way to filling one link.
type steered struct {
	engine.Memoryless
	chain
	approach *approach
}

func (s *steered) Cell() int { return s.approach.cell(s.links, s.phase) }

func (s *steered) phase(link int) int {
	if link == 0 {
		return s.crossPhase
	}
	return engine.Flag(slices.Contains(s.locals[s.inShort:], int16(link)))
}

func (s *steered) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[steered](other)
	to.bursts, to.locals = append(to.bursts[:0], s.bursts...), append(to.locals[:0], s.locals...)
	to.inShort, to.crossPhase = s.inShort, s.crossPhase
	s.copyTo(&to.path)
	return to
}

func (p *path) copyTo(to *path) {
	if to.links == nil {
		to.links = make([]link, len(p.links))
	}
	for i := range p.links {
		to.links[i].busy = p.links[i].busy
	}
}
