package network

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// mesh is a configuration laid out for the engines. All replicas share it.
type mesh struct {
	Config
	requests flexgrid.Requests
	flexible bool
	delayed  bool
	delays   []float64 // one way, by fibre
	band     int       // the most slots of any fibre

	pairs, sizes random.Alias
	// Sizes are reported in bands, and bandwidth is counted in units of the largest.
	bands       []string
	bandOf      []int
	largestSize float64
	// The paths of a pair have the numbers from its entry in firstPath up to the next.
	firstPath []int32
	// paths is nil where they would take too much memory, and are laid out as needed.
	paths []path
	// widths has a run for each number of modulations that reach, with an entry for each size.
	widths    []int16
	widest    int
	converter []bool // by node; nil if there is none
	segments  int    // the most that a path can have
}

// quad is four fibres of a route, the last repeated to fill it. Most routes are
// one quad, and so need no loop whose length the processor could not predict.
type quad [4]int32

// path is what every request needs of a route.
type path struct {
	head   quad
	widths int32 // where its run begins
	// long says that the first segment has more quads, and cut that there are more segments.
	long, cut bool
	*route
}

// route is the rest. Converters cut it into segments, each assigned on its own.
type route struct {
	fibres   []int32
	segments []segment
	quads    []quad
}

type segment struct {
	first, end int // hops
	quads      []quad
}

func newMesh(c Config, requests flexgrid.Requests, flexible bool) *mesh {
	const mostHops = 1 << 22
	m := &mesh{Config: c, requests: requests, flexible: flexible, delayed: largest(&c, c.delay) > 0, band: largest(&c, c.slots), segments: 1}
	m.pairs = newAlias(c.Routes.Pairs, func(d topology.Demand) float64 { return d.Weight })
	m.sizes = newAlias(requests.Sizes, func(s flexgrid.Size) float64 { return s.Weight })
	m.bands, m.bandOf = requests.Bands()
	for _, size := range requests.Sizes {
		m.largestSize = max(m.largestSize, size.Value)
	}
	for fibre := range c.Routes.Fibres {
		m.delays = append(m.delays, c.delay(fibre))
	}
	m.tabulateWidths()
	m.placeConverters()
	m.firstPath = make([]int32, len(c.Routes.Pairs)+1)
	for pair := range c.Routes.Pairs {
		m.firstPath[pair+1] = m.firstPath[pair] + int32(c.Routes.Paths(pair))
	}
	if paths := int(m.firstPath[len(c.Routes.Pairs)]); paths*c.Routes.Longest <= mostHops {
		m.paths = make([]path, paths)
		for pair := range c.Routes.Pairs {
			for id := m.firstPath[pair]; id < m.firstPath[pair+1]; id++ {
				m.layOut(&m.paths[id], pair, id)
			}
		}
	}
	return m
}

func newAlias[T any](items []T, weight func(T) float64) random.Alias {
	weights := make([]float64, len(items))
	for i, item := range items {
		weights[i] = weight(item)
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return random.NewAlias(weights)
}

func (m *mesh) reaching(km float64) (modulations int) {
	for _, modulation := range m.requests.Modulations {
		modulations += engine.Flag(km <= modulation.ReachKm)
	}
	return modulations
}

func (m *mesh) tabulateWidths() {
	sizes := m.requests.Sizes
	m.widths = make([]int16, (len(m.requests.Modulations)+1)*len(sizes))
	for _, limit := range append([]flexgrid.Modulation{{ReachKm: math.Inf(1)}}, m.requests.Modulations...) {
		for i, size := range sizes {
			width := min(m.requests.Width(size.Value, limit.ReachKm), math.MaxInt16)
			m.widths[m.reaching(limit.ReachKm)*len(sizes)+i], m.widest = int16(width), max(m.widest, min(width, m.band+1))
		}
	}
}

func (m *mesh) placeConverters() {
	if !m.Conversion && len(m.ConvertersAt) == 0 {
		return
	}
	m.converter, m.segments = slices.Repeat([]bool{m.Conversion}, len(m.Routes.Network.Nodes)), m.Routes.Longest
	for _, name := range m.ConvertersAt {
		node, _ := m.Routes.Network.Find(name) // checked
		m.converter[node] = true
	}
}

// path returns a path by its number. It lays it out in the scratch if there is no table.
func (m *mesh) path(id int32, scratch *path) *path {
	if m.paths != nil {
		return &m.paths[id]
	}
	return m.look(id, scratch)
}

func (m *mesh) look(id int32, scratch *path) *path {
	next, _ := slices.BinarySearch(m.firstPath, id+1)
	m.layOut(scratch, next-1, id)
	return scratch
}

// layOut reuses the memory of the path that it replaces.
func (m *mesh) layOut(p *path, pair int, id int32) {
	if p.route == nil {
		p.route = &route{}
	}
	rank := int(id - m.firstPath[pair])
	p.fibres, p.segments, p.quads = m.Routes.Append(p.fibres[:0], pair, rank), p.segments[:0], p.quads[:0]
	node, first := m.Routes.Pairs[pair].From, 0
	for hop, fibre := range p.fibres {
		if m.converter != nil {
			a, b := m.Routes.Ends(int(fibre))
			node = a + b - node
		}
		if hop+1 == len(p.fibres) || m.converter != nil && m.converter[node] {
			p.addSegment(first, hop+1)
			first = hop + 1
		}
	}
	p.head, p.long, p.cut = p.quads[0], len(p.segments[0].quads) > 1, len(p.segments) > 1
	if !m.requests.InSlots {
		p.widths = int32(m.reaching(m.Routes.Km(pair, rank)) * len(m.requests.Sizes))
	}
}

func (r *route) addSegment(first, end int) {
	from := len(r.quads)
	for hop := first; hop < end; hop += len(quad{}) {
		var q quad
		for i := range q {
			q[i] = r.fibres[min(hop+i, end-1)]
		}
		r.quads = append(r.quads, q)
	}
	r.segments = append(r.segments, segment{first, end, r.quads[from:]})
}

// width is the slots that a size takes on a path, or 0 if that is out of reach.
func (m *mesh) width(p *path, size int32) int { return int(m.widths[p.widths+size]) }
