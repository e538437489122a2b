package elastic

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// KaufmanRoberts solves the reduced-load fixed point in which each fibre is an
// independent multirate loss system, and a pair's paths fail independently. Any
// idle slots will do, adjacent or not, so it ignores Assignment and its blocking
// is too low. It is exact on lone links whose requests are all as wide, if the policy keeps them aligned.
func KaufmanRoberts(ctx context.Context, n Network) (Result, error) {
	const model = "kaufman-roberts"
	if err := n.check(); err != nil {
		return Result{}, err
	}
	m := kaufmanRoberts{demand: newDemand(n, mesh.Pooled(n.Routes, mesh.Counts(n.Routes, n.Slots, n.LinkCounts)))}
	hops := 0.0
	for _, s := range m.Streams {
		m.widths = append(m.widths, s.Width)
		hops += float64(len(m.Paths[s.Path]))
	}
	slices.Sort(m.widths)
	m.widths = slices.Compact(m.widths)

	const rounds = 30
	fibres, most := float64(n.Routes.Fibres), float64(slices.Max(m.Traffic.Slots))
	if err := n.admit(rounds*(10*hops+fibres*most*float64(10+2*len(m.widths))), 8*most); err != nil {
		return Result{}, err
	}
	// The unknowns are the erlangs offered to each fibre, by width. Each starts
	// from all that could ever be offered.
	x := make([]float64, n.Routes.Fibres*len(m.widths))
	for _, class := range m.Classes {
		for _, i := range class.Streams {
			for _, f := range m.Paths[m.Streams[i].Path] {
				x[m.index(f, m.Streams[i].Width)] += class.Erlangs / float64(len(class.Streams))
			}
		}
	}
	if err := mesh.Iterate(ctx, model, 1e-9, x, m.step); err != nil {
		return Result{}, err
	}
	m.solveLone(m.solution, true)
	return m.result(m.solution), nil
}

type kaufmanRoberts struct {
	*demand
	widths   []int // distinct, ascending
	solution mesh.Solution
}

func (m *kaufmanRoberts) index(fibre int32, width int) int {
	at, _ := slices.BinarySearch(m.widths, width)
	return int(fibre)*len(m.widths) + at
}

func (m *kaufmanRoberts) step(offered, next []float64) {
	full, open := make([]float64, len(offered)), make([]float64, len(offered))
	for f, slots := range m.Traffic.Slots {
		first := f * len(m.widths)
		busy := occupancy(slots, m.widths, offered[first:])
		for i, width := range m.widths {
			room := max(0, slots-width+1)
			open[first+i], full[first+i] = floats.Sum(busy[:room]), floats.Sum(busy[room:])
		}
	}

	blocked, passed := make([]float64, len(m.Streams)), make([]float64, len(m.Streams))
	for i, s := range m.Streams {
		passed[i] = 1
		for _, f := range m.Paths[s.Path] {
			at := m.index(f, s.Width)
			blocked[i] += passed[i] * full[at]
			passed[i] *= open[at]
		}
	}
	carried := make([]float64, len(m.Streams))
	m.solution.Blocking = make([]float64, len(m.Classes))
	for c, class := range m.Classes {
		left := 1.0
		for _, i := range class.Streams {
			carried[i] += class.Erlangs * left * passed[i]
			left *= blocked[i]
		}
		m.solution.Blocking[c] = left
	}
	m.solution.Utilization = m.Utilization(carried)
	for i, s := range m.Streams {
		for _, f := range m.Paths[s.Path] {
			if at := m.index(f, s.Width); open[at] > 0 {
				next[at] += carried[i] / open[at]
			}
		}
	}
}

// occupancy is the distribution of a fibre's busy slots, by the recursion of
// Kaufman and of Roberts: n·p(n) = Σ erlangs·width·p(n − width).
func occupancy(slots int, widths []int, erlangs []float64) []float64 {
	const huge = 1e100
	busy := make([]float64, slots+1)
	busy[0] = 1
	for n := 1; n <= slots; n++ {
		for i, width := range widths {
			if width <= n {
				busy[n] += erlangs[i] * float64(width) * busy[n-width]
			}
		}
		if busy[n] /= float64(n); busy[n] > huge {
			floats.Scale(1/busy[n], busy[:n+1])
		}
	}
	markov.Normalize(busy)
	return busy
}
