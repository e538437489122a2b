package tandem

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	refinedTolerance   = 1e-7
	refinedNanoseconds = 10e9
)

// Refined solves each two neighbouring links as one Markov chain, moving down
// the path a link at a time. What lies upstream of a pair enters as an arrival
// rate that depends on the state. It is exact on the first two links.
func Refined(ctx context.Context, p Path) (Result, error) {
	const model = "refined"
	if err := p.check(model); err != nil {
		return Result{}, err
	}
	if r, ok := p.trivial(); ok {
		return r, nil
	}
	if !p.pairsFit() {
		return Result{}, p.tooLarge(model)
	}
	r := p.withFirstLink()
	var before *boundary
	for link := 1; link < p.Links; link++ {
		after, err := p.solvePair(ctx, before)
		if err != nil {
			return Result{}, fmt.Errorf("%s, link %d: %w", model, link+1, err)
		}
		r.Links[link] = after.blocking
		r.EndToEnd = min(1, r.EndToEnd+after.crossLost)
		before = after
	}
	return r, nil
}

func (p Path) pairsFit() bool {
	phases := p.Cross.phases() * p.Local.phases()
	first := sectionCost(2, p.Wavelengths, phases, refinedTolerance)
	later := sectionCost(2, p.Wavelengths, phases*p.Local.phases(), refinedTolerance)
	cells := float64(p.Wavelengths+1) * float64(p.Wavelengths+1)
	// Each pair takes a solve for its distribution and one for the tagged burst.
	nanoseconds := 2*first.solve + float64(p.Links-2)*(2*later.solve+cells*later.matrixTime)
	return nanoseconds <= refinedNanoseconds && later.vectors+cells*later.matrixBytes <= markov.MaxBytes
}

// boundary is what a pair of links passes on about arrivals at its second link.
type boundary struct {
	blocking  float64
	crossLost float64 // share of all cross bursts that are lost here
	// By busy wavelengths, then by the phases of the cross and local sources.
	given [][4]arrivalsGiven
}

// arrivalsGiven describes the bursts handed to a link while it is in one state.
type arrivalsGiven struct {
	probability float64 // of the state
	rate        float64 // of all bursts
	crossRate   float64 // of cross bursts, per unit of cross load
}

// in picks the entry for a phase of some section that knows both sources.
func (b *boundary) in(busy, phase int, cross, local source) *arrivalsGiven {
	index := 0
	if cross.isOff(phase) {
		index |= 1
	}
	if local.isOff(phase) {
		index |= 2
	}
	return &b.given[busy][index]
}

// solvePair solves the pair whose first link has the boundary before, or the
// path's first pair if that is nil.
func (p Path) solvePair(ctx context.Context, before *boundary) (*boundary, error) {
	cross, local := p.Cross.process(), p.Local.process()
	var s *section
	var crossArrival func(busy, phase int) float64
	if before == nil {
		s = newSection(2, p.Wavelengths, []source{{IPP: cross}, {IPP: local, link: 1}}, nil)
		crossArrival = s.crossArrival
	} else {
		sources := []source{{IPP: cross, link: upstream}, {IPP: local}, {IPP: local, link: 1}}
		given := func(busy, phase int) *arrivalsGiven { return before.in(busy, phase, sources[0], sources[1]) }
		s = newSection(2, p.Wavelengths, sources, func(busy, phase int) float64 { return given(busy, phase).rate })
		crossArrival = func(busy, phase int) float64 { return given(busy, phase).crossRate }
	}
	pi, err := s.stationary(ctx, refinedTolerance)
	if err != nil {
		return nil, err
	}
	leaving, err := s.leave(ctx, pi, s.admit(pi, crossArrival), 0, refinedTolerance)
	if err != nil {
		return nil, err
	}
	return s.boundary(pi, leaving), nil
}

// boundary averages a pair's first link away. The conditional mean rates keep
// the distribution of the second link exactly as it is in the pair.
func (s *section) boundary(pi, leaving []float64) *boundary {
	b := &boundary{blocking: s.blocking(pi, 1), given: make([][4]arrivalsGiven, s.wavelengths+1)}
	_, b.crossLost = s.handOver(leaving, 0)
	cross, local := s.sources[0], s.sources[len(s.sources)-1]
	s.eachCell(func(cell int, busy []int) {
		for phase, p := range s.at(pi, cell) {
			g := b.in(busy[1], phase, cross, local)
			g.probability += p
			g.rate += p * float64(busy[0])
			g.crossRate += s.at(leaving, cell)[phase]
		}
	})
	for busy := range b.given {
		for i := range b.given[busy] {
			if g := &b.given[busy][i]; g.probability > 0 {
				g.rate /= g.probability
				g.crossRate /= g.probability
			}
		}
	}
	return b
}
