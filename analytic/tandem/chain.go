package tandem

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	// Lower than the other models' limit, as Chain is tried beside every simulation.
	chainNanoseconds = 3e9
)

// Chain solves the Markov chain of the whole path, and is exact. All but short,
// narrow paths are refused with [analytic.ErrTooLarge].
func Chain(ctx context.Context, p Path) (Result, error) {
	const model = "chain"
	if err := p.check(model); err != nil {
		return Result{}, err
	}
	if r, ok := p.trivial(); ok {
		return r, nil
	}
	phases := p.Cross.phases() * math.Pow(p.Local.phases(), float64(p.Links-1))
	cost := sectionCost(p.Links, p.Wavelengths, phases)
	// There is a matrix for every set of full links and number of other bursts.
	matrices := math.Exp2(float64(p.Links)) * (1 + float64(p.Links*(p.Wavelengths-1))/2)
	if float64(p.Links)*cost.solve+matrices*cost.matrixTime > chainNanoseconds ||
		cost.vectors+matrices*cost.matrixBytes > markov.MaxBytes {
		return Result{}, p.tooLarge(model)
	}
	r, err := p.chain(ctx)
	if err != nil {
		return Result{}, fmt.Errorf("%s: %w", model, err)
	}
	return r, nil
}

func (p Path) chain(ctx context.Context) (Result, error) {
	sources := []source{{IPP: p.Cross.process()}}
	for range p.Links - 1 {
		sources = append(sources, source{IPP: p.Local.process()})
	}
	s := newSection(p.Links, p.Wavelengths, sources)
	pi, err := s.stationary(ctx)
	if err != nil {
		return Result{}, err
	}
	r := p.withFirstLink()
	entry := s.admit(pi)
	for link := 1; link < p.Links; link++ {
		r.Links[link] = s.blocking(pi, link)
		leaving, err := s.leave(ctx, pi, entry, link-1)
		if err != nil {
			return Result{}, err
		}
		var lost float64
		entry, lost = s.handOver(leaving, link-1)
		r.EndToEnd = min(1, r.EndToEnd+lost)
	}
	return r, nil
}

// withFirstLink is the result as far as the first link.
func (p Path) withFirstLink() Result {
	r := Result{Links: make([]float64, p.Links), EndToEnd: p.firstLink().Blocking}
	r.Links[0] = r.EndToEnd
	return r
}

// trivial answers for a path on which nothing happens past the first link.
func (p Path) trivial() (Result, bool) {
	if p.Links > 1 && p.Cross.Load+p.Local.Load > 0 {
		return Result{}, false
	}
	return p.withFirstLink(), true
}

func (s Stream) phases() float64 {
	if s.process().OnToOff > 0 {
		return 2
	}
	return 1
}

// cost is what a section takes, in nanoseconds and bytes.
type cost struct {
	solve, vectors          float64
	matrixTime, matrixBytes float64 // for each matrix of sojourns
}

func sectionCost(links, wavelengths int, phases float64) cost {
	cells := math.Pow(float64(wavelengths)+1, float64(links))
	perCell := float64(links)*(6+1.2*phases) + phases*(2+0.5*phases)
	return cost{
		solve:       typicalSweeps(wavelengths) * cells * perCell,
		vectors:     cells * (24 + 4*8*phases),
		matrixTime:  phases * phases * (4 + phases),
		matrixBytes: 8 * phases * phases,
	}
}
