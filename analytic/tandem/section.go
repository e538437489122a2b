package tandem

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// section is the Markov chain of the links and the phases of their
// sources. A cell is one combination of the links' occupancies, numbered with
// the first link as the lowest digit. A vector has an entry per cell and phase.
type section struct {
	links, wavelengths int
	sources            []source // one per link
	phases, cells      int
	stride             []int // per link, the step in cell number for one more burst

	arrivals [][]float64 // per link, its source's rate by phase
	sojourns [][]float64 // per cell; equal matrices are shared
}

func newSection(links, wavelengths int, sources []source) *section {
	s := &section{links: links, wavelengths: wavelengths, sources: sources, phases: numberPhases(sources), cells: 1}
	for link := range links {
		s.stride = append(s.stride, s.cells)
		s.cells *= wavelengths + 1
		rates := make([]float64, s.phases)
		for phase := range rates {
			rates[phase] = sources[link].rate(phase)
		}
		s.arrivals = append(s.arrivals, rates)
	}

	type kind struct{ bursts, fullLinks int } // all that a cell's exit rates depend on
	known := map[kind][]float64{}
	scratch := make([]float64, s.phases*s.phases)
	s.sojourns = make([][]float64, s.cells)
	s.eachCell(func(cell int, busy []int) {
		var k kind
		for link, n := range busy {
			k.bursts += n
			if n == wavelengths {
				k.fullLinks |= 1 << link
			}
		}
		if known[k] == nil {
			exit := slices.Repeat([]float64{float64(k.bursts)}, s.phases)
			for link, n := range busy {
				if n < wavelengths {
					floats.Add(exit, s.arrivals[link])
				}
			}
			known[k] = sojourns(sources, exit, scratch)
		}
		s.sojourns[cell] = known[k]
	})
	return s
}

// eachCell visits the cells in order, with the busy wavelengths of each link.
func (s *section) eachCell(visit func(cell int, busy []int)) {
	busy := make([]int, s.links)
	for cell := range s.cells {
		visit(cell, busy)
		for link := range busy {
			if busy[link] < s.wavelengths {
				busy[link]++
				break
			}
			busy[link] = 0
		}
	}
}

func (s *section) newVector() []float64 { return make([]float64, s.cells*s.phases) }

// at is one cell's part of a vector.
func (s *section) at(vector []float64, cell int) []float64 { return vector[cell*s.phases:][:s.phases] }

// firstLink gives the stationary distribution of the first link's occupancy and
// the phase, which the later links do not affect.
func (s *section) firstLink(ctx context.Context) ([][]float64, error) {
	return markov.Solve(ctx, markov.Chain{
		Levels: s.wavelengths + 1,
		Phases: func(int) int { return s.phases },
		Transitions: func(busy, phase int, add func(busy, phase int, rate float64)) {
			add(busy-1, phase, float64(busy))
			add(min(busy+1, s.wavelengths), phase, s.arrivals[0][phase])
			for _, src := range s.sources {
				add(busy, phase^src.offMask, src.switching(phase))
			}
		},
	})
}

// guess is a start for the iteration: the first link's distribution, with
// independent Erlang links after it.
func (s *section) guess(first [][]float64) []float64 {
	x := s.newVector()
	load := 0.0
	for busy, shares := range first {
		copy(s.at(x, busy), shares)
		load += float64(busy) * floats.Sum(shares)
	}
	logs := make([]float64, s.wavelengths+1)
	for link := 1; link < s.links; link++ {
		load = min(load, float64(s.wavelengths)) + s.sources[link].Moments().Mean
		for busy := 1; busy < len(logs); busy++ {
			logs[busy] = logs[busy-1] + math.Log(load/float64(busy))
		}
		total, size := floats.LogSumExp(logs), s.stride[link]*s.phases
		for busy, weight := range slices.Backward(logs) {
			floats.ScaleTo(x[busy*size:][:size], math.Exp(weight-total), x[:size])
		}
	}
	return x
}

// blocking is the share of the arrivals at a link, not the section's first,
// that are lost under the stationary distribution pi.
func (s *section) blocking(pi []float64, link int) float64 {
	var lost, admitted float64
	s.eachCell(func(cell int, busy []int) {
		p := s.at(pi, cell)
		rate := floats.Dot(p, s.arrivals[link]) + floats.Sum(p)*float64(busy[link-1])
		if busy[link] == s.wavelengths {
			lost += rate
		} else {
			admitted += rate
		}
	})
	if lost == 0 {
		return 0
	}
	return lost / (lost + admitted)
}
