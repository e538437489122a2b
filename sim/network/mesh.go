package network

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/sim"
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
	band     int // the most slots of any fibre
	// multicore says that some link has several fibres, and booked that
	// [spectrum.book] must hear of every reservation.
	multicore, booked bool
	// newPolicy makes a replication's policy. It is nil under the built-in path choice.
	newPolicy func(*overview) policy
	// atlas is what never changes of the network that a sim.PlacementPolicy sees.
	atlas func() sim.Network

	pairs, sizes random.Alias
	// Sizes are reported in bands, and bandwidth is counted in units of the largest.
	bands       []string
	bandOf      []int
	largestSize float64
	// The paths of a pair have the numbers from its entry in firstPath up to the next.
	firstPath []int32
	// paths is nil where they would take too much memory, and are laid out as needed.
	paths []path
	// reaches are the lengths up to which paths are alike in width. The last is infinite.
	reaches []float64
	// widths has a run for each reach, with an entry for each of sizeValues.
	widths []int16
	// sizeValues has one more than the requests' sizes, for any other that a [Stepper] is given.
	sizeValues []float64
	widest     int
	// modulationOf has an index into modulations for each entry of widths.
	modulations  []string
	modulationOf []int
	converter    []bool // by node; nil if there is none
}

// path is what every request needs of a route.
type path struct {
	// head is the first segment's first fibres, the last repeated to fill it. Most
	// routes have no more, and so need no loop whose length the processor could not predict.
	head   [4]int32
	widths int32 // where its run begins
	// long says that the first segment has more fibres, and cut that there are more segments.
	long, cut bool
	*route
}

// route is the rest. Converters cut it into segments, each assigned on its own.
type route struct {
	fibres   []int32
	segments []segment
}

type segment struct{ first, end int } // hops

func (g segment) of(r *route) []int32 { return r.fibres[g.first:g.end] }

func newMesh(c Config, requests flexgrid.Requests, flexible bool) *mesh {
	const mostHops = 1 << 22 // of all paths together, to keep their table within about 200 MB
	m := &mesh{Config: c, requests: requests, flexible: flexible, delayed: largest(&c, c.delay) > 0, band: largest(&c, c.slots)}
	m.multicore = largest(&c, c.parallel) > 1
	m.booked = m.multicore || c.countsUsage()
	m.pairs = newAlias(c.Routes.Pairs, func(d topology.Demand) float64 { return d.Weight })
	m.sizes = newAlias(requests.Sizes, func(s flexgrid.Size) float64 { return s.Weight })
	m.bands, m.bandOf = requests.Bands()
	for _, size := range requests.Sizes {
		m.largestSize, m.sizeValues = max(m.largestSize, size.Value), append(m.sizeValues, size.Value)
	}
	m.sizeValues = append(m.sizeValues, m.largestSize)
	m.reaches = slices.Compact(append(requests.Reaches(), math.Inf(1)))
	m.widths = make([]int16, len(m.reaches)*len(m.sizeValues))
	for size := range m.sizeValues {
		m.tabulateWidths(size)
	}
	m.nameModulations()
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
	m.atlas = sync.OnceValue(m.newAtlas)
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

func (m *mesh) tabulateWidths(size int) {
	for i, reach := range m.reaches {
		width := min(m.requests.Width(m.sizeValues[size], reach), math.MaxInt16)
		m.widths[i*len(m.sizeValues)+size], m.widest = int16(width), max(m.widest, min(width, m.band+1))
	}
}

func (m *mesh) placeConverters() {
	if !m.Conversion && len(m.ConvertersAt) == 0 {
		return
	}
	m.converter = slices.Repeat([]bool{m.Conversion}, len(m.Routes.Network.Nodes))
	for _, name := range m.ConvertersAt {
		node, _ := m.Routes.Network.Find(name) // checked
		m.converter[node] = true
	}
}

// legsPerCall is 0 where a connection lies alike on all its fibres.
func (m *mesh) legsPerCall() int {
	return m.Routes.Longest * engine.Flag(m.converter != nil || m.multicore)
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
	p.fibres, p.segments = m.Routes.Append(p.fibres[:0], pair, rank), p.segments[:0]
	node, first := m.Routes.Pairs[pair].From, 0
	for hop, fibre := range p.fibres {
		if m.converter != nil {
			a, b := m.Routes.Ends(int(fibre))
			node = a + b - node
		}
		if hop+1 == len(p.fibres) || m.converter != nil && m.converter[node] {
			p.segments = append(p.segments, segment{first, hop + 1})
			first = hop + 1
		}
	}
	for hop := range p.head {
		p.head[hop] = p.fibres[min(hop, p.segments[0].end-1)]
	}
	p.long, p.cut = p.segments[0].end > len(p.head), len(p.segments) > 1
	if len(m.reaches) > 1 {
		reach, _ := slices.BinarySearch(m.reaches, m.Routes.Km(pair, rank))
		p.widths = int32(reach * len(m.sizeValues))
	}
}

// width is the slots that a size takes on a path, or 0 if that is out of reach.
func (m *mesh) width(p *path, size int32) int { return int(m.widths[p.widths+size]) }
