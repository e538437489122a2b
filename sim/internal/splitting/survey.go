package splitting

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// survey records how a chain moves between cells. It restarts from a kept state
// in every cell that it has found, so it sees rare cells as well as common ones.
type survey struct {
	steps, losses []float64 // by cell
	exits         [][]exit  // by cell
}

type exit struct {
	to    int
	count float64
}

func newSurvey(ctx context.Context, chain engine.Splittable, cause engine.Cause, tallies int, words *random.Stream) *survey {
	const (
		firstTrials = 64 // so that one sweep can push the frontier far
		longestStay = 32 // steps, after which a trial counts as staying in its cell
		// A thousand trials give a cell's main exits to a tenth. The limits are a moment's work, and about a second's.
		trialsPerCell, fewestTrials, mostTrials = 1000, 120_000, 2_000_000
	)
	s := &survey{make([]float64, cause.Cells), make([]float64, cause.Cells), make([][]exit, cause.Cells)}
	kept, tally := make([]engine.Splittable, cause.Cells), make([]float64, tallies)
	found := []int{chain.Cell()}
	kept[found[0]] = chain.CopyTo(nil)
	chain.Drain(tally)
	trial := func(from int) {
		kept[from].CopyTo(chain).Redraw()
		to := from
		for stay := 0; to == from && stay < longestStay; stay++ {
			chain.Step(words.Words(1))
			s.steps[from]++
			to = chain.Cell()
		}
		tally[cause.Owns[0]] = 0
		chain.Drain(tally)
		s.losses[from] += tally[cause.Owns[0]]
		s.count(from, to)
		if kept[to] == nil {
			found = append(found, to)
		}
		kept[to] = chain.CopyTo(kept[to])
	}
	for trials := 0; float64(trials)*pilotDivisor(cause) < float64(min(max(trialsPerCell*len(found), fewestTrials), mostTrials)) && ctx.Err() == nil; {
		for i := 0; i < len(found) && ctx.Err() == nil; i++ {
			repeats := 1 + engine.Flag(s.steps[found[i]] == 0)*firstTrials
			for range repeats {
				trial(found[i])
			}
			trials += repeats
		}
	}
	return s
}

func (s *survey) count(from, to int) {
	for i := range s.exits[from] {
		if s.exits[from][i].to == to {
			s.exits[from][i].count++
			return
		}
	}
	s.exits[from] = append(s.exits[from], exit{to, 1})
}

// lossRate is the losses per step in a cell.
func (s *survey) lossRate(cell int) float64 { return s.losses[cell] / max(s.steps[cell], 1) }

// importance gives, for each cell, the losses to expect before the chain is back
// home: in the most common cells, which hold half of the plain occupancy.
//
// That is a banded linear system. It is solved by eliminating cells without
// subtraction, since the values span many orders of magnitude.
func (s *survey) importance(occupancy []float64) []float64 {
	const leak = 1e-6 // lets no poorly sampled group of cells be a trap
	home, cells, band := commonest(occupancy), len(s.steps), 0
	for from, exits := range s.exits {
		for _, e := range exits {
			band = max(band, e.to-from, from-e.to)
		}
	}
	width := 2*band + 1
	flows := make([]float64, cells*width)
	// row(from, to, n) holds the flows from a cell to n cells, starting at to.
	row := func(from, to, n int) []float64 { return flows[from*width+band+to-from:][:n] }
	value, homeward, outflow := make([]float64, cells), make([]float64, cells), make([]float64, cells)
	for from, exits := range s.exits {
		homeward[from] = leak
		if !home[from] {
			value[from] = s.losses[from]
			for _, e := range exits {
				row(from, e.to, 1)[0] = e.count
			}
		}
	}
	for k := range cells {
		n := min(band, cells-1-k)
		onward := row(k, k+1, n)
		outflow[k] = homeward[k] + floats.Sum(onward)
		for from := k + 1; from <= k+n; from++ {
			if share := row(from, k, 1)[0] / outflow[k]; share > 0 {
				floats.AddScaled(row(from, k+1, n), share, onward)
				value[from] += share * value[k]
				homeward[from] += share * homeward[k]
			}
		}
	}
	for k := cells - 1; k >= 0; k-- {
		n := min(band, cells-1-k)
		value[k] = (value[k] + floats.Dot(row(k, k+1, n), value[k+1:][:n])) / outflow[k]
	}
	return value
}

func commonest(occupancy []float64) []bool {
	cells, home, left := descending(occupancy), make([]bool, len(occupancy)), floats.Sum(occupancy)/2
	for i := 0; left > 0; i++ {
		home[cells[i]] = true
		left -= occupancy[cells[i]]
	}
	return home
}

// descending lists the cells from the largest value to the smallest.
func descending(values []float64) []int {
	cells := make([]int, len(values))
	for cell := range cells {
		cells[cell] = cell
	}
	slices.SortStableFunc(cells, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return cells
}
