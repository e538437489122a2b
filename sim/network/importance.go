package network

import (
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// importance is splitting's importance function: how far a network is from blocking some pair.
//
// Filling the last r wavelengths of a segment that is offered a erlangs takes a run of
// arrivals against ever more departures, whose chance is about the product of a/k over
// those wavelengths k. Its negative logarithm is the segment's distance. A path is as
// near as its nearest segment, and a pair's distance is the sum over its paths. None of
// this enters the estimate, which is unbiased however wrong it is.
type importance struct {
	pathsOn [][]int32 // by fibre
	pairOf  []int32   // by path
	widths  []int     // by path: the widest request's, or 0 if that is out of reach
	// slopes has, by path and segment, the distance for each number of starts that fit.
	slopes [][][]float32
	// alone has such distances for each fibre by itself.
	alone [][]float32
	// heads are the pairs' distances before their paths count: a pair with little traffic loses little.
	heads []float32
	unit  float32
}

// distanceBins is as many cells as splitting has levels.
const distanceBins = 256

func newImportance(m *mesh) *importance {
	const (
		finest   = 0.35 // half the step between two levels, which is ln 2
		farthest = 1e4  // stands for the infinite distance where no pair has a usable path
	)
	f := &importance{pathsOn: make([][]int32, m.Routes.Fibres)}
	largest, loads, carried := 0, make([]float64, m.Routes.Fibres), 0.0
	for i, size := range m.requests.Sizes {
		if size.Value == m.largestSize {
			largest = i
		}
	}
	meanWidth := func(p *path) float64 {
		return float64(m.width(p, int32(len(m.sizes)/2))+m.width(p, int32(largest))) / 2
	}
	for pair, demand := range m.Routes.Pairs {
		first := &m.paths[m.firstPath[pair]]
		for _, fibre := range first.fibres {
			loads[fibre] += m.Erlangs * demand.Weight * meanWidth(first)
		}
		carried += demand.Weight * meanWidth(first)
	}
	shared, nearest := map[[2]int][]float32{}, float32(math.Inf(1))
	for pair, demand := range m.Routes.Pairs {
		whole, usable := float32(max(-math.Log(demand.Weight*float64(len(m.Routes.Pairs))), 0)), false
		f.heads = append(f.heads, whole)
		for id := m.firstPath[pair]; id < m.firstPath[pair+1]; id++ {
			p := &m.paths[id]
			var slopes [][]float32
			least := float32(math.Inf(1))
			for _, segment := range p.segments {
				slopes = append(slopes, m.slope(segment.of(p.route), loads, max(carried, 1), shared))
				least = min(least, slices.Max(slopes[len(slopes)-1]))
			}
			f.pairOf, f.widths, f.slopes = append(f.pairOf, int32(pair)), append(f.widths, m.width(p, int32(largest))), append(f.slopes, slopes)
			for _, fibre := range p.fibres {
				f.pathsOn[fibre] = append(f.pathsOn[fibre], id)
			}
			if f.widths[id] > 0 {
				whole, usable = whole+least, true
			}
		}
		if usable {
			nearest = min(nearest, whole)
		}
	}
	for fibre := range int32(m.Routes.Fibres) {
		f.alone = append(f.alone, m.slope([]int32{fibre}, loads, max(carried, 1), shared))
	}
	nearest = min(nearest, farthest)
	f.unit = max(nearest/(distanceBins-1), finest)
	return f
}

// slope tabulates a segment's distance. Loads are in slots, of which a request takes width.
func (m *mesh) slope(fibres []int32, loads []float64, width float64, shared map[[2]int][]float32) []float32 {
	const (
		gentlest      = 0.1  // even an overloaded segment is nearer with one slot fewer
		stepsPerNeper = 16   // loads within 6% of each other share a table
		unloaded      = 1e-9 // keeps the logarithms finite
	)
	slots, heaviest, all := m.band, unloaded, unloaded
	for _, fibre := range fibres {
		slots, heaviest, all = min(slots, m.slots(int(fibre))), max(heaviest, loads[fibre]), all+loads[fibre]
	}
	// The fibres of a segment fill it together, the more so if requests scatter: its
	// load lies a quarter, or three quarters, of the way from the heaviest fibre's to their sum.
	together := 0.25 + 0.5*float64(engine.Flag(m.Assignment == Random || m.Assignment == LeastUsed))
	logLoad := int(math.Round(stepsPerNeper * (together*math.Log(all) + (1-together)*math.Log(heaviest))))
	key := [2]int{slots, logLoad}
	if shared[key] == nil {
		shared[key] = make([]float32, slots+1)
		for room := range slots {
			shared[key][room+1] = shared[key][room] + float32(max(math.Log(float64(slots-room))-float64(logLoad)/stepsPerNeper, gentlest)/width)
		}
	}
	return shared[key]
}

// distances are those of one state. They are worked out anew only where fibres have changed.
type distances[S set] struct {
	seen         []S
	paths, pairs []float32
	nearest      float32
	stale        []bool // by path; all false between calls
	changed      []int32
}

func (d *distances[S]) copyTo(to *distances[S]) {
	to.seen, to.paths, to.pairs, to.nearest = append(to.seen[:0], d.seen...), append(to.paths[:0], d.paths...), append(to.pairs[:0], d.pairs...), d.nearest
}

// cell is 0 for the farthest, and rises as some pair nears blocking.
func (d *distances[S]) cell(f *importance, s *spectrum[S]) int {
	if d.stale == nil {
		d.stale = make([]bool, len(f.pairOf))
	}
	if len(d.seen) == 0 { // as if no slot were idle, which makes every path's distance zero
		d.seen, d.paths, d.pairs = make([]S, len(s.idle)), make([]float32, len(f.pairOf)), slices.Clone(f.heads)
	}
	d.changed = d.changed[:0]
	for fibre := range s.idle {
		if d.seen[fibre] == s.idle[fibre] {
			continue
		}
		d.seen[fibre] = s.idle[fibre]
		for _, id := range f.pathsOn[fibre] {
			if !d.stale[id] {
				d.stale[id], d.changed = true, append(d.changed, id)
			}
		}
	}
	for _, id := range d.changed {
		d.stale[id], d.paths[id] = false, s.distance(f, id)
		pair := f.pairOf[id]
		sum := f.heads[pair]
		for _, distance := range d.paths[s.firstPath[pair]:s.firstPath[pair+1]] {
			sum += distance
		}
		d.pairs[pair] = sum
	}
	if len(d.changed) > 0 {
		least := uint32(math.MaxUint32)
		for _, distance := range d.pairs {
			least = min(least, math.Float32bits(distance)) // faster than comparing floats
		}
		d.nearest = math.Float32frombits(least)
	}
	return f.cell(d.nearest)
}

// cell keeps the last for a pair that is blocked.
func (f *importance) cell(distance float32) int {
	return distanceBins - 1 - int(min(math.Ceil(float64(distance)/float64(f.unit)), distanceBins-1))
}

func (s *spectrum[S]) distance(f *importance, id int32) float32 {
	width, least := f.widths[id], float32(math.MaxFloat32)
	if width == 0 {
		return 0
	}
	kept := s.needed(int(id-s.firstPath[f.pairOf[id]]), 0)
	for k, segment := range s.paths[id].segments {
		starts := s.idleAlong(segment.of(s.paths[id].route))
		keepStarts(&starts, width, s.widest)
		if distance := f.slopes[id][k][max(count(&starts)-kept, 0)]; distance < least {
			least = distance
		}
	}
	return least
}
