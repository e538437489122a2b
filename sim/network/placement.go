package network

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// placement is what a policy that places requests is shown. It is reused from request to request.
type placement[S set] struct {
	request sim.Request
	views   []*view[S]
}

// view is a path as a policy sees it. It works out each property when first asked.
type view[S set] struct {
	spectrum *spectrum[S]
	request
	id      int32
	scratch path
	// seen is what is idle on its fibres. It is empty until it is needed, unless a PROBE gave it.
	seen   []S
	fitted bool
	starts S
	listed []int
	free   [][]bool // by hop
}

// show starts a request for the policy, with the paths from first up to end.
func (s *spectrum[S]) show(r request, first, end int32) []*view[S] {
	p, pair := &s.placement, s.Routes.Pairs[r.pair]
	for len(p.views) < int(end-first) {
		p.views = append(p.views, &view[S]{spectrum: s})
	}
	p.request.Source, p.request.Target = s.Routes.Network.Nodes[pair.From].Name, s.Routes.Network.Nodes[pair.To].Name
	p.request.Size, p.request.Paths = s.requests.Sizes[r.size].Value, p.request.Paths[:0]
	for i, v := range p.views[:end-first] {
		v.request, v.id, v.seen, v.fitted = r, first+int32(i), v.seen[:0], false
		p.request.Paths = append(p.request.Paths, sim.Path(engine.NewPath(v)))
	}
	return p.views[:end-first]
}

// ask has the policy decide on the paths that were shown. Without a view, the
// start is sim.Refuse, or -1 if the request fits nowhere.
func (s *spectrum[S]) ask(views []*view[S]) (chosen *view[S], start int) {
	if !slices.ContainsFunc(views, func(v *view[S]) bool { return lowest(v.fit()) >= 0 }) {
		return nil, -1
	}
	defer engine.Guard("the policy")
	r := &s.placement.request
	path, start := s.Placement.Place(r)
	if path == sim.Refuse {
		return nil, sim.Refuse
	}
	if path < 0 || path >= len(views) || !views[path].Fits(start) {
		engine.Fail(fmt.Errorf("the policy chose start %d of path %d, where the request from %s to %s does not fit", start, path, r.Source, r.Target))
	}
	return views[path], start
}

func (v *view[S]) path() *path { return v.spectrum.path(v.id, &v.scratch) }

func (v *view[S]) look() []S {
	if len(v.seen) == 0 {
		v.seen = v.spectrum.snapshot(v.seen, v.path().fibres)
	}
	return v.seen
}

func (v *view[S]) fit() *S {
	if !v.fitted {
		v.starts, v.fitted = v.spectrum.starts(v.path().route, v.look(), v.Width()), true
	}
	return &v.starts
}

func (v *view[S]) Rank() int        { return int(v.id - v.spectrum.firstPath[v.pair]) }
func (v *view[S]) Hops() int        { return len(v.path().fibres) }
func (v *view[S]) Km() float64      { return v.spectrum.Routes.Km(int(v.pair), v.Rank()) }
func (v *view[S]) Width() int       { return v.spectrum.width(v.path(), v.size) }
func (v *view[S]) Idle(hop int) int { return count(&v.look()[hop]) }

func (v *view[S]) Nodes() (names []string) {
	for _, node := range v.spectrum.Routes.Nodes(int(v.pair), v.Rank()) {
		names = append(names, v.spectrum.Routes.Network.Nodes[node].Name)
	}
	return names
}

func (v *view[S]) Fits(start int) bool {
	return start >= 0 && start < v.spectrum.band && has(v.fit(), start)
}

func (v *view[S]) Starts() []int {
	v.listed = appendMembers(v.listed[:0], v.fit())
	return v.listed
}

func (v *view[S]) Free(hop int) []bool {
	idle := &v.look()[hop]
	for len(v.free) <= hop {
		v.free = append(v.free, make([]bool, v.spectrum.band))
	}
	free := v.free[hop][:v.spectrum.slots(int(v.path().fibres[hop]))]
	for slot := range free {
		free[slot] = has(idle, slot)
	}
	return free
}
