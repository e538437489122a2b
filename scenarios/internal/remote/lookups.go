package remote

import (
	"encoding/json"

	"github.com/lambdaloss/lambdaloss/internal/wire"
)

// What a peer may look up while it decides. Few policies need these, and some are large.
const (
	uniforms = iota
	routesOfPair
	pathsOfPair
	usage
	pairs
)

// uniformsAtOnce can be drawn ahead, since nothing but the policy reads its stream.
const uniformsAtOnce = 256

// lookUp puts the answer in the policy's frame, if the question is one that has an answer.
func (p *Policy) lookUp(question []byte) bool {
	if len(question) != 16 || wire.Int(question, 0) < 0 || wire.Int(question, 0) >= len(p.waiting) {
		return false
	}
	r, what, ends := p.waiting[wire.Int(question, 0)], wire.Int(question, 1), [2]int{wire.Int(question, 2), wire.Int(question, 3)}
	f := p.frame.Begin(wire.Lookup)
	switch {
	case what == uniforms:
		f = r.appendUniforms(f)
	case r.request == nil:
		return false
	case what == routesOfPair:
		f = appendJSON(f, p.outline.routes(ends))
	case r.request.Network == nil:
		return false
	case what == pathsOfPair:
		pair, found := p.outline.pair(ends)
		if !found {
			return false
		}
		f = p.outline.appendPaths(f, r.request.Network.Paths(pair))
	case what == usage:
		for _, fibres := range r.request.Network.Usage {
			f = f.Int(fibres)
		}
	case what == pairs:
		for _, pair := range p.mesh.Config.Routes.Pairs {
			f = f.Int(pair.From).Int(pair.To).Double(pair.Weight)
		}
	default:
		return false
	}
	p.frame = f
	return true
}

func (r *replication) appendUniforms(f wire.Frame) wire.Frame {
	for range uniformsAtOnce {
		if r.packet != nil {
			f = f.Double(r.packet.Rand.Float64())
		} else {
			f = f.Double(r.request.Rand.Float64())
		}
	}
	return f
}

// route is what never changes about a path.
type route struct {
	Nodes  []int   `json:"nodes"`
	Fibres []int32 `json:"fibres"`
	Km     float64 `json:"km"`
}

// routes are none for nodes without demand.
func (o *outline) routes(ends [2]int) []route {
	all, table := []route{}, o.Config.Routes
	pair, found := o.pair(ends)
	for rank := 0; found && rank < table.Paths(pair); rank++ {
		all = append(all, route{table.Nodes(pair, rank), table.Append(nil, pair, rank), table.Km(pair, rank)})
	}
	return all
}

func appendJSON(f wire.Frame, routes []route) wire.Frame {
	data, _ := json.Marshal(routes) // lengths are finite
	return append(f, data...)
}
