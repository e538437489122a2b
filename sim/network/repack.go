package network

import (
	"cmp"
	"slices"
)

// repacking is the memory that a replication reuses from one rearrangement to the next.
type repacking[S set] struct {
	order []moved
	// legs, idle and cores are as they were before.
	legs        []leg
	idle, cores []S
	// resize, if set, is told of each call before its widths are read.
	resize func(call int)
}

// moved is a call as it was before, with its width times hops on its pair's first path.
type moved struct {
	call
	index, area int
}

// repack places the ith call, which fits nowhere, and all connections afresh in an empty
// network. It reports whether all fit, and otherwise leaves everything as it was.
func (s *instant[S]) repack(i int) bool {
	order := s.largestFirst(i)
	s.remember()
	for _, m := range order {
		if m.width > 0 {
			s.release(m.index)
		}
	}
	for placed, m := range order {
		if s.resize(m.index); s.openByRules(m.index, m.request) != connected {
			for _, m := range order[:placed] {
				s.release(m.index)
			}
			s.restore(order)
			return false
		}
	}
	s.resize(i)
	return true
}

func (s *instant[S]) resize(call int) {
	if s.repacking.resize != nil {
		s.repacking.resize(call)
	}
}

// largestFirst lists the connections and the ith call, the older first among equals.
func (s *instant[S]) largestFirst(i int) []moved {
	order := s.repacking.order[:0]
	for index, c := range s.calls {
		if c.width > 0 || index == i {
			s.resize(index)
			first := s.path(s.firstPath[c.pair], &s.scratch)
			order = append(order, moved{c, index, s.width(first, c.size) * len(first.fibres)})
		}
	}
	slices.SortFunc(order, func(a, b moved) int {
		if a.area != b.area {
			return b.area - a.area
		}
		return cmp.Compare(a.number, b.number)
	})
	s.repacking.order = order
	return order
}

func (s *instant[S]) remember() {
	r := &s.repacking
	r.legs, r.idle, r.cores = append(r.legs[:0], s.legs...), append(r.idle[:0], s.idle...), r.cores[:0]
	for _, cores := range s.cores {
		r.cores = append(r.cores, cores...)
	}
}

// restore puts the calls back into the empty network.
func (s *instant[S]) restore(order []moved) {
	copy(s.legs, s.repacking.legs)
	// Holding a place would choose its cores anew, so they are kept out of it and copied back.
	cores := s.cores
	s.cores = nil
	for _, m := range order {
		if s.calls[m.index] = m.call; m.width > 0 {
			s.hold(m.index)
		}
	}
	s.cores = cores
	copy(s.idle, s.repacking.idle)
	before := s.repacking.cores
	for fibre := range cores {
		before = before[copy(cores[fibre], before):]
	}
}
