package tandem

import (
	"context"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/stream"
)

// carried is the refined model of a cut-through path. A link then holds nearly
// all that the links before it hold, so a burst that finds one of them full
// would nearly always have been lost here too.
func (p Path) carried(ctx context.Context) (Result, error) {
	r := p.withFirstLink()
	if p.Local.Load == 0 {
		return r, nil
	}
	m := merged{p.Cross.process(), p.Local.process(), p.Links - 1, p.Wavelengths}
	if err := m.chain().Check(1 + p.Links/4); err != nil { // the cost of a link grows as the cube of its number
		return Result{}, p.tooLarge("refined")
	}
	lostBefore, passed := p.Cross.Load*r.EndToEnd, p.Cross.Load*(1-r.EndToEnd)
	for m.locals = 1; m.locals < p.Links; m.locals++ {
		lost, admitted, crossLost, err := m.solve(ctx)
		if err != nil {
			return Result{}, err
		}
		r.Links[m.locals], r.EndToEnd = min(1, max(0, lost-lostBefore)/(passed+p.Local.Load)), crossLost
		lostBefore, passed = lost, admitted
	}
	return r, nil
}

// merged is one link that is offered the cross stream and some local ones. Its
// phase is twice the local streams that are off, plus 1 if the cross stream is.
type merged struct {
	cross, local        stream.IPP
	locals, wavelengths int
}

func (m merged) rate(phase int) float64 {
	return float64(1-phase%2)*m.cross.Rate + float64(m.locals-phase/2)*m.local.Rate
}

func (m merged) chain() markov.Chain {
	phases := 2
	if m.local.OnToOff > 0 {
		phases *= m.locals + 1
	}
	return markov.Chain{
		Levels: m.wavelengths + 1,
		Phases: func(int) int { return phases },
		Transitions: func(busy, phase int, add func(busy, phase int, rate float64)) {
			add(busy-1, phase, float64(busy))
			add(min(busy+1, m.wavelengths), phase, m.rate(phase))
			add(busy, phase^1, [2]float64{m.cross.OnToOff, m.cross.OffToOn}[phase%2])
			add(busy, phase+2, float64(m.locals-phase/2)*m.local.OnToOff)
			add(busy, phase-2, float64(phase/2)*m.local.OffToOn)
		},
	}
}

// solve returns the rates of lost and of admitted bursts, and the lost share of the cross ones.
func (m merged) solve(ctx context.Context) (lost, admitted, crossLost float64, err error) {
	pi, err := markov.Solve(ctx, m.chain())
	if err != nil {
		return 0, 0, 0, err
	}
	on, _ := m.cross.Shares()
	for busy, shares := range pi {
		for phase, share := range shares {
			if busy < m.wavelengths {
				admitted += share * m.rate(phase)
			} else {
				lost += share * m.rate(phase)
				crossLost += share * float64(1-phase%2) / on
			}
		}
	}
	return lost, admitted, min(1, crossLost), nil
}
