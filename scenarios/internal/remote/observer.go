package remote

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/internal/wire"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Form is what an agent sees and what it chooses among. docs/python.md describes both.
type Form struct {
	Actions     string `json:"actions"`
	Observation string `json:"observation"`
}

func (f Form) check() error {
	switch {
	case f.Actions != "slots" && f.Actions != "paths":
		return fmt.Errorf("actions: %s is not allowed; allowed: slots | paths", text.Quote(f.Actions))
	case f.Observation != "paths" && f.Observation != "network":
		return fmt.Errorf("observation: %s is not allowed; allowed: paths | network", text.Quote(f.Observation))
	}
	return nil
}

// layout gives the sizes of a row. An observation is its numbers and then its bits.
type layout struct {
	Numbers int `json:"numbers"`
	Bits    int `json:"bits"`
	Actions int `json:"actions"`

	Nodes  []string `json:"nodes"`
	Fibres int      `json:"fibres"`
	Paths  int      `json:"paths"`
	Slots  int      `json:"slots"`
}

const numbersPerPath = 8

// observer writes requests as observations and masks, and reads actions. It serves
// environments and agents in a campaign alike, so that an agent is judged on what it was trained on.
type observer struct {
	outline *outline
	layout
	byPath, wholeNetwork bool
	largestSize          float64

	row   bitWriter
	along []uint64
}

func newObserver(m *outline, f Form) *observer {
	o := &observer{outline: m, byPath: f.Actions == "paths", wholeNetwork: f.Observation == "network", largestSize: 1, along: make([]uint64, wordsFor(m.band))}
	o.layout = layout{
		Numbers: 1 + numbersPerPath*m.mostPaths, Bits: 2*len(m.nodes) + m.mostPaths*m.band, Actions: m.mostPaths*m.band + 1,
		Nodes: m.names(), Fibres: m.Config.Routes.Fibres, Paths: m.mostPaths, Slots: m.band,
	}
	if o.wholeNetwork {
		o.Bits += o.Fibres * o.Slots
	}
	if o.byPath {
		o.Actions = o.Paths + 1
	}
	if m.Requests != nil {
		o.largestSize = 0
		for _, size := range m.Requests.Sizes {
			o.largestSize = max(o.largestSize, size.Value)
		}
	}
	return o
}

// rowSize is the bytes of a row: a reward, the numbers, and the bits with the mask.
func (o *observer) rowSize() int { return 4*(1+o.Numbers) + bytesFor(o.Bits+o.Actions) }

// write adds a request's row to a frame. Idle gives the idle slots of any fibre.
func (o *observer) write(f wire.Frame, reward float32, r *sim.Request, idle func(fibre int) []uint64) wire.Frame {
	f, numbers := f.Float(reward).Float(float32(min(r.Size/o.largestSize, 1))).Zeros(4 * numbersPerPath * o.Paths)
	source, target := o.outline.ends(r)
	o.row.begin(o.Bits + o.Actions)
	o.row.set(source, len(o.Nodes))
	o.row.set(target, len(o.Nodes))
	for i, path := range r.Paths {
		for k, x := range o.describe(path) {
			binary.LittleEndian.PutUint32(numbers[4*(numbersPerPath*i+k):], math.Float32bits(x))
		}
		o.row.run(o.along, o.Slots)
	}
	o.row.at += (o.Paths - len(r.Paths)) * o.Slots
	for fibre := 0; o.wholeNetwork && fibre < o.Fibres; fibre++ {
		o.row.run(idle(fibre), o.Slots)
	}
	o.writeMask(r)
	f, packed := f.Zeros(bytesFor(o.Bits + o.Actions))
	putBits(packed, o.row.words)
	return f
}

// describe returns a path's numbers, and leaves in o.along the slots that are idle on all its fibres.
func (o *observer) describe(path sim.Path) [numbersPerPath]float32 {
	hops, fewest, total := path.Hops(), o.Slots, 0
	for i := range o.along {
		o.along[i] = math.MaxUint64
	}
	for hop := range hops {
		free := path.FreeBits(hop)[:len(o.along)]
		for i, word := range free {
			o.along[i] &= word
		}
		idle := count(free)
		fewest, total = min(fewest, idle), total+idle
	}
	starts, fits := path.StartBits(), float32(1)
	first := lowest(starts)
	if first < 0 {
		fits, first = 0, o.Slots
	}
	share := func(slots int) float32 { return float32(slots) / float32(o.Slots) }
	return [...]float32{
		fits, float32(hops) / float32(o.outline.Config.Routes.Longest), share(min(path.Width(), o.Slots)), share(first),
		share(count(starts)), share(count(o.along)), share(fewest), float32(total) / float32(hops*o.Slots),
	}
}

func (o *observer) writeMask(r *sim.Request) {
	for _, path := range r.Paths {
		switch {
		case !o.byPath:
			o.row.run(path.StartBits(), o.Slots)
		case hasRoom(path):
			o.row.set(0, 1)
		default:
			o.row.at++
		}
	}
	o.row.at = o.Bits
	o.row.set(o.Actions-1, o.Actions)
}

// read turns an action into a place. One outside the mask is a refusal.
func (o *observer) read(r *sim.Request, action int) (path, start int, inMask bool) {
	if path, start = action/o.Slots, action%o.Slots; o.byPath {
		path = action
	}
	if action < 0 || path >= len(r.Paths) {
		return sim.Refuse, 0, action == o.Actions-1
	}
	if o.byPath {
		start = lowest(r.Paths[path].StartBits())
	}
	if !r.Paths[path].Fits(start) {
		return sim.Refuse, 0, false
	}
	return path, start, true
}
