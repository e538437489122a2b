package network

import (
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// terrain says how far a network is from blocking some pair, to steer splitting.
//
// Filling the last r wavelengths of a segment that is offered a erlangs takes a run of
// arrivals against ever more departures, whose chance is about the product of a/k over
// those wavelengths k. Its negative logarithm is the segment's distance. A path is as
// near as its nearest segment, and a pair's distance is the sum over its paths. None of
// this enters the estimate, which is unbiased however wrong it is.
type terrain struct {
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

const distanceBins = 256

func newTerrain(m *mesh) *terrain {
	const finest = 0.35
	t := &terrain{pathsOn: make([][]int32, m.Routes.Fibres)}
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
		t.heads = append(t.heads, whole)
		for id := m.firstPath[pair]; id < m.firstPath[pair+1]; id++ {
			p := &m.paths[id]
			var slopes [][]float32
			least := float32(math.Inf(1))
			for _, segment := range p.segments {
				slopes = append(slopes, m.slope(p.fibres[segment.first:segment.end], loads, max(carried, 1), shared))
				least = min(least, slices.Max(slopes[len(slopes)-1]))
			}
			t.pairOf, t.widths, t.slopes = append(t.pairOf, int32(pair)), append(t.widths, m.width(p, int32(largest))), append(t.slopes, slopes)
			for _, fibre := range p.fibres {
				t.pathsOn[fibre] = append(t.pathsOn[fibre], id)
			}
			if t.widths[id] > 0 {
				whole, usable = whole+least, true
			}
		}
		if usable {
			nearest = min(nearest, whole)
		}
	}
	for fibre := range int32(m.Routes.Fibres) {
		t.alone = append(t.alone, m.slope([]int32{fibre}, loads, max(carried, 1), shared))
	}
	nearest = min(nearest, 1e4)
	t.unit = max(nearest/(distanceBins-1), finest)
	return t
}

// slope tabulates a segment's distance. Loads are in slots, of which a request takes width.
func (m *mesh) slope(fibres []int32, loads []float64, width float64, shared map[[2]int][]float32) []float32 {
	const gentlest, stepsPerNeper = 0.1, 16
	slots, heaviest, all := m.band, 1e-9, 1e-9
	for _, fibre := range fibres {
		slots, heaviest, all = min(slots, m.slots(int(fibre))), max(heaviest, loads[fibre]), all+loads[fibre]
	}
	// The fibres of a segment fill it together, the more so if requests scatter.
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

// bearing is the distances in one state. They are worked out anew only where fibres have changed.
type bearing[S set] struct {
	seen         []S
	paths, pairs []float32
	nearest      float32
	stale        []bool // by path; all false between calls
	changed      []int32
}

func (b *bearing[S]) copyTo(to *bearing[S]) {
	to.seen, to.paths, to.pairs, to.nearest = append(to.seen[:0], b.seen...), append(to.paths[:0], b.paths...), append(to.pairs[:0], b.pairs...), b.nearest
}

// cell is 0 for the farthest, and rises as some pair nears blocking.
func (b *bearing[S]) cell(t *terrain, s *spectrum[S]) int {
	if b.stale == nil {
		b.stale = make([]bool, len(t.pairOf))
	}
	if len(b.seen) == 0 { // as if no slot were idle, which makes every path's distance zero
		b.seen, b.paths, b.pairs = make([]S, len(s.idle)), make([]float32, len(t.pairOf)), slices.Clone(t.heads)
	}
	b.changed = b.changed[:0]
	for fibre := range s.idle {
		if b.seen[fibre] == s.idle[fibre] {
			continue
		}
		b.seen[fibre] = s.idle[fibre]
		for _, id := range t.pathsOn[fibre] {
			if !b.stale[id] {
				b.stale[id], b.changed = true, append(b.changed, id)
			}
		}
	}
	for _, id := range b.changed {
		b.stale[id], b.paths[id] = false, s.distance(t, id)
		pair := t.pairOf[id]
		sum := t.heads[pair]
		for _, distance := range b.paths[s.firstPath[pair]:s.firstPath[pair+1]] {
			sum += distance
		}
		b.pairs[pair] = sum
	}
	if len(b.changed) > 0 {
		least := uint32(math.MaxUint32)
		for _, distance := range b.pairs {
			least = min(least, math.Float32bits(distance)) // faster than comparing floats
		}
		b.nearest = math.Float32frombits(least)
	}
	return t.cell(b.nearest)
}

// cell keeps the last for a pair that is blocked.
func (t *terrain) cell(distance float32) int {
	return distanceBins - 1 - int(min(math.Ceil(float64(distance)/float64(t.unit)), distanceBins-1))
}

func (s *spectrum[S]) distance(t *terrain, id int32) float32 {
	width, least := t.widths[id], float32(math.MaxFloat32)
	if width == 0 {
		return 0
	}
	kept := s.needed(int(id-s.firstPath[t.pairOf[id]]), 0)
	for k, segment := range s.paths[id].segments {
		idle := s.below[s.band]
		s.narrow(&idle, segment.quads)
		keepStarts(&idle, width, s.widest)
		if distance := t.slopes[id][k][max(count(&idle)-kept, 0)]; distance < least {
			least = distance
		}
	}
	return least
}
