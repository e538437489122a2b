package network

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// policy chooses a request's path and start, in place of the path choice, trunk
// reservation and assignment. Each replication has its own.
type policy interface {
	// place returns the number of one of the pair's paths, and one of its starts.
	// Or else the start is [nowhere], if the request fits on no path, or sim.Refuse.
	place(r request) (path int32, start int)
}

// choosePolicy sets what makes the configuration's policy, unless it has the built-in
// path choice. What all replications can share is worked out here, once.
func (m *mesh) choosePolicy() error {
	switch {
	case m.Placement != nil:
		m.newPolicy = func(o *overview) policy { return newPlacement(o) }
	case !m.seesWholeNetwork():
	case m.Assignment == CapacityLoss:
		first, err := newFirstPaths(m)
		if err != nil {
			return err
		}
		m.newPolicy = first.newPolicy
	case m.Assignment == Priced:
		m.newPolicy = newPrices(m).newPolicy
	}
	return nil
}

// policyCost is roughly the work of a request against one under first fit, on a network of NSFNET's size.
func (m *mesh) policyCost() float64 {
	const wholeNetwork, repacking = 32, 16
	return float64(1 + wholeNetwork*engine.Flag(m.seesWholeNetwork()) + repacking*engine.Flag(m.Repack))
}

// overview is the whole network as a policy sees it. It changes nothing in it.
type overview struct {
	*mesh
	// idle is by fibre, and follows the network. All sets have one length, which may exceed the band's.
	idle []bitset.Set
	// usage counts the reservations of each slot. It is nil where nothing reads it.
	usage []int
	// decisions is the random stream that is apart from the traffic's.
	decisions *random.Stream
	// starts writes where a width fits in the first segment of a route, which is
	// nowhere if it does not fit in all of them.
	starts func(into bitset.Set, r *route, width int)
	// startsAlong does so for one segment.
	startsAlong func(into bitset.Set, fibres []int32, width int)
	// held counts the reservations on a fibre.
	held func(fibre int) int
}

// idleSlots counts those of all of a fibre's cores.
func (o *overview) idleSlots(fibre int32) int {
	if o.multicore {
		return o.capacity(int(fibre)) - o.held(int(fibre))
	}
	return o.idle[fibre].Count()
}

// newSet returns an empty set of the overview's length.
func (o *overview) newSet() bitset.Set { return make(bitset.Set, len(o.idle[0])) }

func (s *spectrum[S]) overview() *overview {
	o := &overview{mesh: s.mesh, idle: make([]bitset.Set, len(s.idle)), usage: s.usage, decisions: s.decisions, held: s.held}
	for fibre := range s.idle {
		o.idle[fibre] = wordsOf(&s.idle[fibre])
	}
	o.starts = func(into bitset.Set, r *route, width int) {
		starts := s.startsOn(r, width)
		copy(into, wordsOf(&starts))
	}
	o.startsAlong = func(into bitset.Set, fibres []int32, width int) {
		starts := s.startsAlong(fibres, width)
		copy(into, wordsOf(&starts))
	}
	return o
}
