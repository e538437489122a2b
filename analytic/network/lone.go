package network

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic/internal/mesh"
)

// fibres describes a network's fibres to a model.
type fibres struct {
	counts []int  // wavelengths
	lone   []bool // see [mesh.Lone]
}

// even returns the wavelengths of the fibres that are not lone, and whether all of those have as many.
func (f fibres) even() (wavelengths int, even bool) {
	for i, count := range f.counts {
		if !f.lone[i] {
			if wavelengths != 0 && count != wavelengths {
				return 0, false
			}
			wavelengths = count
		}
	}
	return wavelengths, true
}

// solve runs a model that follows so many paths of each pair. A lone fibre needs none: whatever the
// policy, it is Erlang's system, with its parallel fibres pooled and the signalling added to each hold.
func (n Network) solve(ctx context.Context, paths int, coupled func(fibres) (Result, error)) (r Result, err error) {
	if err := n.check(); err != nil {
		return Result{}, err
	}
	f := fibres{mesh.Counts(n.Routes, n.Wavelengths, n.LinkCounts), mesh.Lone(n.Routes, paths)}
	pooled := mesh.Pooled(n.Routes, f.counts)
	const nanosecondsPerServer, bytesPerServer = 5, 16
	most := float64(slices.Max(pooled))
	if err := n.admit(nanosecondsPerServer*most*float64(len(pooled)), bytesPerServer*most); err != nil {
		return Result{}, err
	}
	if r = n.newResult(); slices.Contains(f.lone, false) {
		if r, err = coupled(f); err != nil {
			return Result{}, err
		}
	}
	first, load, lost := make([]int32, len(r.Pairs)), make([]float64, len(pooled)), make([]float64, len(pooled))
	var route []int32
	for pair := range first {
		route = n.Routes.Append(route[:0], pair, 0)
		first[pair] = route[0]
		load[route[0]] += n.offered(pair) * (1 + n.roundTrip(route[0]))
	}
	for fibre, servers := range pooled {
		if f.lone[fibre] {
			var carried float64
			lost[fibre], carried = mesh.Erlang(servers, load[fibre])
			r.Utilization[fibre] = min(1, load[fibre]*carried/float64(servers))
		}
	}
	for pair, fibre := range first {
		if f.lone[fibre] {
			r.Pairs[pair] = Blocking{Forward: lost[fibre]}
		}
	}
	return n.summarize(r), ctx.Err()
}
