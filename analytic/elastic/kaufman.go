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
	const model, tolerance = "kaufman-roberts", 1e-7
	if err := n.check(); err != nil {
		return Result{}, err
	}
	m := kaufmanRoberts{demand: newDemand(n, mesh.Pooled(n.Routes, mesh.Counts(n.Routes, n.Slots, n.LinkCounts)))}
	hops := 0.0
	for _, s := range m.Streams {
		if at, known := slices.BinarySearch(m.widths, s.Width); !known {
			m.widths = slices.Insert(m.widths, at, s.Width)
		}
		hops += float64(len(m.Paths[s.Path]))
	}

	const rounds = 30
	fibres, most := float64(n.Routes.Fibres), float64(slices.Max(m.Traffic.Slots))
	if err := n.admit(rounds*(10*hops+fibres*most*float64(10+2*len(m.widths))), 8*most); err != nil {
		return Result{}, err
	}
	m.prepare()
	// The unknowns are the erlangs offered to each fibre, by width. Each starts from its first
	// paths' load. The later paths add a little, since an unknown that starts at zero stays there.
	const later = 0.1
	x := make([]float64, n.Routes.Fibres*len(m.widths))
	for _, class := range m.Classes {
		for k, i := range class.Streams {
			m.carried[i] += class.Erlangs * later / float64(len(class.Streams))
			if k == 0 {
				m.carried[i] += class.Erlangs * (1 - later)
			}
		}
	}
	m.spread(x)
	if err := mesh.Iterate(ctx, model, tolerance, x, m.step); err != nil {
		return Result{}, err
	}
	m.solution.Utilization = m.Utilization(m.carried)
	m.solveLone(m.solution, true)
	return m.result(m.solution), nil
}

type kaufmanRoberts struct {
	*demand
	widths   []int // distinct, ascending
	solution mesh.Solution
	// By stream: the unknown of each of its hops, its chances, and the erlangs that it carries.
	unknowns                 [][]int32
	blocked, passed, carried []float64
}

func (m *kaufmanRoberts) prepare() {
	streams := len(m.Streams)
	m.blocked, m.passed, m.carried = make([]float64, streams), make([]float64, streams), make([]float64, streams)
	m.solution.Blocking, m.unknowns = make([]float64, len(m.Classes)), make([][]int32, streams)
	for i, s := range m.Streams {
		at, _ := slices.BinarySearch(m.widths, s.Width)
		m.unknowns[i] = make([]int32, len(m.Paths[s.Path]))
		for hop, f := range m.Paths[s.Path] {
			m.unknowns[i][hop] = f*int32(len(m.widths)) + int32(at)
		}
	}
}

// spread adds what the streams carry to their fibres.
func (m *kaufmanRoberts) spread(erlangs []float64) {
	for i, carried := range m.carried {
		if carried > 0 {
			for _, at := range m.unknowns[i] {
				erlangs[at] += carried
			}
		}
	}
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
	for i, unknowns := range m.unknowns {
		blocked, passed := 0.0, 1.0
		for _, at := range unknowns {
			blocked, passed = blocked+passed*full[at], passed*open[at]
		}
		m.blocked[i], m.passed[i], m.carried[i] = blocked, passed, 0
	}
	for c, class := range m.Classes {
		left := 1.0
		for _, i := range class.Streams {
			m.carried[i] += class.Erlangs * left * m.passed[i]
			if left *= m.blocked[i]; left < underflow {
				left = 0
				break
			}
		}
		m.solution.Blocking[c] = left
	}
	m.spread(next)
	for at := range next {
		if open[at] > 0 {
			next[at] /= open[at]
		}
	}
}

// underflow is a chance that counts as none, since arithmetic slows down far below it.
const underflow = 1e-290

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
