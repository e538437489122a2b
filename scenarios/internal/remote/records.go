package remote

import (
	"encoding/binary"

	"github.com/lambdaloss/lambdaloss/internal/wire"
	"github.com/lambdaloss/lambdaloss/sim"
)

// introduction is what all the requests of a point have in common.
type introduction struct {
	Point      int            `json:"point"`
	Policy     string         `json:"policy"`
	Parameter  float64        `json:"parameter"`
	Parameters sim.Parameters `json:"parameters"`
	// Wavelengths is for the node system, Network for a function in the others, and Layout for an agent.
	Wavelengths int          `json:"wavelengths,omitempty"`
	Network     *description `json:"network,omitempty"`
	Layout      *layout      `json:"layout,omitempty"`
}

type description struct {
	Nodes   []string `json:"nodes"`
	Fibres  []fibre  `json:"fibres"`
	Slots   int      `json:"slots"`
	Delayed bool     `json:"delayed"`
}

type fibre struct {
	Source int     `json:"source"`
	Target int     `json:"target"`
	Km     float64 `json:"km"`
	Slots  int     `json:"slots"`
}

func (p *Policy) introduce() error {
	peer, first := p.loaded.peer, p.waiting[0]
	peer.points++
	p.point = peer.points
	told := introduction{Point: p.point, Policy: p.loaded.name}
	if packet := first.packet; packet != nil {
		told.Parameter, told.Parameters, told.Wavelengths = packet.Parameter, packet.Parameters, len(packet.Busy)
		return wire.SendJSON(peer.out, wire.Point, told)
	}
	told.Parameter, told.Parameters, p.outline = first.request.Parameter, first.request.Parameters, newOutline(p.mesh)
	if form := p.loaded.Agent; form != nil {
		p.observer = newObserver(p.outline, *form)
		told.Layout = &p.observer.layout
	} else {
		told.Network = p.outline.description()
	}
	return wire.SendJSON(peer.out, wire.Point, told)
}

func (o *outline) description() *description {
	d, table := &description{Nodes: o.names(), Slots: o.band, Delayed: o.Delayed}, o.Config.Routes
	for i := range table.Fibres {
		source, target := table.Ends(i)
		d.Fibres = append(d.Fibres, fibre{source, target, table.Link(i).Km, o.Slots(i)})
	}
	return d
}

// appendRecord writes the waiting request as a function sees it, after its size.
func (r *replication) appendRecord(f wire.Frame) wire.Frame {
	start := len(f)
	if f = f.Int(0).Long(r.id); r.packet != nil {
		f = appendPacket(f, r.packet)
	} else {
		f = r.outline.appendRequest(f, r.request)
	}
	binary.LittleEndian.PutUint32(f[start:], uint32(len(f)-start))
	return f
}

func appendPacket(f wire.Frame, p *sim.Conversion) wire.Frame {
	size := bytesFor(len(p.Busy))
	f, sets := f.Long(int64(p.Number)).Int(p.Wavelength).Int(p.FreeConverters).Zeros(2 * size)
	for _, candidate := range p.Candidates {
		sets[candidate/8] |= 1 << (candidate % 8)
	}
	for wavelength, busy := range p.Busy {
		if busy {
			sets[size+wavelength/8] |= 1 << (wavelength % 8)
		}
	}
	return f
}

func (o *outline) appendRequest(f wire.Frame, r *sim.Request) wire.Frame {
	source, target := o.ends(r)
	f = o.appendPaths(f.Long(int64(r.Number)).Int(source).Int(target).Double(r.Size), r.Paths)
	if o.Delayed {
		for hop := range r.Paths[0].Hops() {
			f = o.appendSet(f, r.Paths[0].FreeBits(hop))
		}
		return f
	}
	for fibre := range o.Config.Routes.Fibres {
		f = o.appendSet(f, r.Network.FreeBits(fibre))
	}
	return f
}

func (o *outline) appendPaths(f wire.Frame, paths []sim.Path) wire.Frame {
	f = f.Int(len(paths))
	for _, path := range paths {
		f = o.appendSet(f.Int(path.Rank()).Int(path.Width()), path.StartBits())
	}
	return f
}

func (o *outline) appendSet(f wire.Frame, words []uint64) wire.Frame {
	f, set := f.Zeros(bytesFor(o.band))
	putBits(set, words)
	return f
}
