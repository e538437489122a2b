package network

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// placement is the [policy] that asks a sim.PlacementPolicy. What it shows is reused from request to request.
type placement struct {
	*overview
	policy  sim.PlacementPolicy
	request sim.Request
	// size is that of the request that is shown, and shown counts those from 1.
	size  int32
	shown int
	views []*view // of which the first are the request's paths
}

// view is a path as a sim.PlacementPolicy sees it. It works out each property when first asked.
type view struct {
	network  *placement
	pair, id int32
	scratch  path
	// probed is what a PROBE found idle, by hop. It is empty with instant set-up.
	probed []bitset.Set
	// fitted says that starts was found for the request that shown counts.
	fitted bool
	shown  int
	starts bitset.Set
	listed []int
	free   [][]bool // by hop
}

func newPlacement(o *overview) *placement {
	p := &placement{overview: o, policy: engine.Own(o.Placement)}
	if p.request = (sim.Request{Parameter: o.Parameter, Parameters: o.Parameters, Fibres: o.atlas().Fibres, Rand: rand.New(o.decisions)}); !o.delayed {
		p.request.Network = p.wholeNetwork()
	}
	return p
}

func (p *placement) newView() *view { return &view{network: p, starts: p.newSet()} }

func (p *placement) place(r request) (path int32, start int) {
	return p.ask(p.show(r, p.firstPath[r.pair], p.firstPath[r.pair+1]))
}

// show starts a request for the policy, with the paths from first up to end.
func (p *placement) show(r request, first, end int32) []*view {
	for len(p.views) < int(end-first) {
		p.views = append(p.views, p.newView())
	}
	pair, nodes := p.Routes.Pairs[r.pair], p.Routes.Network.Nodes
	p.request.Source, p.request.Target = nodes[pair.From].Name, nodes[pair.To].Name
	p.request.Size, p.request.Paths = p.sizeValues[r.size], p.request.Paths[:0]
	p.request.Number, p.size, p.shown = r.number, r.size, p.shown+1
	for i, v := range p.views[:end-first] {
		v.pair, v.id, v.probed, v.fitted, v.shown = r.pair, first+int32(i), v.probed[:0], false, p.shown
		p.request.Paths = append(p.request.Paths, sim.Path(engine.NewPath(v)))
	}
	return p.views[:end-first]
}

// ask has the policy decide on the paths that were shown, unless the request fits on none.
func (p *placement) ask(views []*view) (path int32, start int) {
	if !slices.ContainsFunc(views, (*view).hasRoom) {
		return 0, nowhere
	}
	defer engine.Guard("the policy")
	r := &p.request
	chosen, start := p.policy.Place(r)
	if chosen == sim.Refuse {
		return 0, sim.Refuse
	}
	if chosen < 0 || chosen >= len(views) || !views[chosen].Fits(start) {
		engine.Fail(fmt.Errorf("the policy chose start %d of path %d, where the request from %s to %s does not fit", start, chosen, r.Source, r.Target))
	}
	return views[chosen].id, start
}

func (v *view) path() *path { return v.network.path(v.id, &v.scratch) }

func (v *view) idle(hop int) bitset.Set {
	if len(v.probed) > 0 {
		return v.probed[hop]
	}
	return v.network.idle[v.path().fibres[hop]]
}

func (v *view) fit() bitset.Set {
	if !v.fitted || v.shown != v.network.shown {
		v.network.starts(v.starts, v.path().route, v.Width())
		v.fitted, v.shown = true, v.network.shown
	}
	return v.starts
}

func (v *view) hasRoom() bool { return v.fit().Count() > 0 }

func (v *view) Rank() int         { return int(v.id - v.network.firstPath[v.pair]) }
func (v *view) Hops() int         { return len(v.path().fibres) }
func (v *view) Fibre(hop int) int { return int(v.path().fibres[hop]) }
func (v *view) Km() float64       { return v.network.Routes.Km(int(v.pair), v.Rank()) }
func (v *view) Width() int        { return v.network.width(v.path(), v.network.size) }
func (v *view) Idle(hop int) int  { return v.idle(hop).Count() }

func (v *view) StartBits() []uint64       { return v.fit() }
func (v *view) FreeBits(hop int) []uint64 { return v.idle(hop) }

func (v *view) Nodes() (names []string) {
	for _, node := range v.network.Routes.Nodes(int(v.pair), v.Rank()) {
		names = append(names, v.network.Routes.Network.Nodes[node].Name)
	}
	return names
}

func (v *view) Fits(start int) bool {
	return start >= 0 && start < v.network.band && v.fit().Bit(start) == 1
}

func (v *view) Starts() []int {
	v.listed = v.fit().Append(v.listed[:0])
	return v.listed
}

func (v *view) Free(hop int) []bool {
	idle := v.idle(hop)
	for len(v.free) <= hop {
		v.free = append(v.free, make([]bool, v.network.band))
	}
	free := v.free[hop][:v.network.slots(int(v.path().fibres[hop]))]
	for slot := range free {
		free[slot] = idle.Bit(slot) == 1
	}
	return free
}
