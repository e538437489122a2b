package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
)

// decide does what a message needs beyond the usual operations on its slots. It
// returns connected if the message goes on.
func (s *signalled[S]) decide(f *flight[S], st *step, idle *S) outcome {
	if st.chooses {
		f.waited += 2 * s.along(f.fibres)
	}
	switch {
	case !s.detailed:
		intersect(&f.slots, idle)
		return s.take(f, s.assign(&f.slots, 1, f.pair, f.route), fragmented)
	case st.change == 0:
		f.seen[st.hop] = *idle
	case st.chooses:
		f.seen[st.hop] = *idle
		if result := s.admit(f); result != connected {
			return result
		}
		fallthrough
	case st.change > 0:
		return s.reserve(f, int(st.hop), idle)
	default:
		return s.take(f, int(f.starts[st.hop]), connected)
	}
	return connected
}

// take gives the flight the slots from a start on, or returns the cause if there is none.
func (s *signalled[S]) take(f *flight[S], start int, cause outcome) outcome {
	if start < 0 {
		return cause
	}
	f.start, f.slots = int16(start), s.block(start, int(f.width))
	return connected
}

// admit is the destination's verdict on what PROBE saw. A policy chooses the first segment's start here.
func (s *signalled[S]) admit(f *flight[S]) outcome {
	seen, width := f.seen[:len(f.fibres)], int(f.width)
	if width == 0 {
		return outOfReach
	}
	for hop := range seen {
		if count(&seen[hop]) < s.needed(int(f.path-s.firstPath[f.pair]), width) {
			return noCapacity
		}
	}
	if starts := s.starts(f.route, seen, width); lowest(&starts) < 0 {
		return fragmented
	}
	if s.Placement != nil {
		views := s.show(f.request, f.path, f.path+1)
		views[0].seen = append(views[0].seen, seen...)
		_, start := s.ask(views)
		if start == sim.Refuse {
			return refused
		}
		f.starts[0] = int16(start)
	}
	return connected
}

// reserve chooses anew where RESV enters a segment. The node there knows its own
// fibre as it is now, and the others as PROBE saw them.
func (s *signalled[S]) reserve(f *flight[S], hop int, idle *S) outcome {
	start := int(f.start)
	if k, enters := slices.BinarySearchFunc(f.route.segments, hop+1, func(g segment, end int) int { return g.end - end }); enters {
		if start = int(f.starts[0]); k > 0 || s.Placement == nil {
			candidates := s.common(f.seen[f.route.segments[k].first:hop])
			intersect(&candidates, idle)
			start = s.assignSegment(&candidates, int(f.width), f.pair, f.route)
		}
	}
	f.starts[hop] = int16(start)
	return s.take(f, start, backwardBlocked)
}

// fail ends a try at the given time, and returns 1 if that settles the request.
// What it has reserved is released from the next hop on, once the refusal has
// been to the source.
func (s *signalled[S]) fail(f *flight[S], st *step, cause outcome, time float64) int {
	toSource := s.along(f.fibres[:st.hop+1])
	if f.rest = 0; !st.chooses {
		f.step += 2*st.hop + 2
		f.rest = 2*toSource + s.delays[f.fibres[st.hop+1]]
	}
	next := resumed{f.attempt, s.nextUsable(f.request, f.path+1), time + toSource}
	next.cause = max(next.cause, min(cause, fragmented))
	if next.path < 0 && int(next.retries) == s.Retries {
		s.lose(f.request, max(cause, next.cause))
		return 1
	}
	if next.path < 0 {
		pause := s.backoff.Next()
		next.path, next.cause, next.retries = s.firstUsable(f.request), outOfReach, next.retries+1
		next.sent, next.waited = next.sent+pause, next.waited+pause
	}
	s.again = append(s.again, next)
	return 0
}

// nextUsable is the first of a pair's paths, from the one given, that is within reach, or -1.
func (s *signalled[S]) nextUsable(r request, id int32) int32 {
	for ; id < s.firstPath[r.pair+1]; id++ {
		if !s.flexible || s.width(s.path(id, &s.scratch), r.size) > 0 {
			return id
		}
	}
	return -1
}

// firstUsable is the first path if none is within reach. The PROBE on it changes nothing, and fails.
func (s *signalled[S]) firstUsable(r request) int32 {
	if !s.flexible {
		return s.firstPath[r.pair]
	}
	return max(s.nextUsable(r, s.firstPath[r.pair]), s.firstPath[r.pair])
}
