package network

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim"
)

// decide does what a message needs beyond the usual operations on its slots. It
// returns connected if the message goes on.
func (s *signalling[S]) decide(f *flight[S]) outcome {
	st, fibre := f.step, f.fibres[f.step.hop]
	if st.chooses {
		f.waited += 2 * s.along(f.fibres)
	}
	if !s.detailed {
		intersect(&f.slots, &s.idle[fibre])
		return s.take(f, s.assign(&f.slots, 1, f.pair, f.route), fragmented)
	}
	if st.change < 0 {
		return s.take(f, int(f.legs[st.hop].start), connected)
	}
	here := &f.seen[st.hop]
	here.idle, here.room = s.idle[fibre], s.room(fibre, int(f.width))
	if st.chooses {
		if result := s.admit(f); result != connected {
			return result
		}
	}
	if st.change > 0 {
		return s.reserve(f, int(st.hop))
	}
	return connected
}

// take gives the flight the slots from a start on, or returns the cause if that is nowhere.
func (s *signalling[S]) take(f *flight[S], start int, cause outcome) outcome {
	if start == nowhere {
		return cause
	}
	f.start, f.slots = int16(start), s.run(start, int(f.width))
	return connected
}

// startsSeen is where a flight fits on some of its hops, as its messages last saw them.
func (s *signalling[S]) startsSeen(f *flight[S], hops segment) S {
	starts := s.below[s.band]
	for hop := hops.first; hop < hops.end; hop++ {
		intersect(&starts, &f.seen[hop].room)
	}
	s.fit(&starts, int(f.width))
	return starts
}

// admit is the destination's verdict on what PROBE saw. A policy chooses the first segment's start here.
func (s *signalling[S]) admit(f *flight[S]) outcome {
	if f.width == 0 {
		return outOfReach
	}
	needed := s.needed(int(f.path-s.firstPath[f.pair]), int(f.width))
	for hop := range f.fibres {
		if count(&f.seen[hop].idle) < needed {
			return noCapacity
		}
	}
	var starts S
	for _, segment := range slices.Backward(f.route.segments) {
		if starts = s.startsSeen(f, segment); isEmpty(&starts) {
			return fragmented
		}
	}
	if s.placement == nil {
		return connected
	}
	views := s.placement.show(f.request, f.path, f.path+1)
	probed := views[0]
	for hop := range f.fibres {
		probed.probed = append(probed.probed, wordsOf(&f.seen[hop].idle))
	}
	copy(probed.starts, wordsOf(&starts))
	probed.fitted = true
	_, start := s.placement.ask(views)
	if start == sim.Refuse {
		return refused
	}
	f.legs[0].start = int16(start)
	return connected
}

// reserve chooses anew where RESV enters a segment. The node there knows its own
// fibre as it is now, and the others as PROBE saw them.
func (s *signalling[S]) reserve(f *flight[S], hop int) outcome {
	start := int(f.start)
	if k, enters := slices.BinarySearchFunc(f.route.segments, hop+1, func(g segment, end int) int { return g.end - end }); enters {
		start = s.chooseInSegment(f, k)
	}
	// A run may be idle slot by slot, and yet on no one core.
	if start != nowhere && s.cores != nil && !has(&f.seen[hop].room, start) {
		start = nowhere
	}
	f.legs[hop].start = int16(start)
	return s.take(f, start, backwardBlocked)
}

// chooseInSegment takes first fit after the segment for which a policy has chosen.
func (s *signalling[S]) chooseInSegment(f *flight[S], k int) int {
	if k == 0 && s.placement != nil {
		return int(f.legs[0].start)
	}
	starts := s.startsSeen(f, f.route.segments[k])
	if s.placement != nil {
		return lowest(&starts)
	}
	return s.assign(&starts, int(f.width), f.pair, f.route)
}

// fail ends the try of a message, and returns 1 if that settles the request, whose cause the flight
// then has. What it has reserved is released from the next hop on: at once by the
// node, or else once the refusal has been to the source and RELEASE has come back.
func (s *signalling[S]) fail(e message, cause outcome) int {
	f := &s.flights[e.flight()]
	toSource, then := s.along(f.fibres[:f.step.hop+1]), ends
	if f.step = f.step.undo; f.step != nil {
		then, f.pause = undoes, 2*toSource
		if s.ReleaseAtNode {
			f.pause = 0
		}
	}
	s.delivered[then] = append(s.delivered[then], e)
	next := resumed{f.attempt, s.nextUsable(f.request, f.path+1), s.timeOf(e) + toSource}
	next.cause = max(next.cause, min(cause, fragmented))
	if next.path < 0 {
		f.cause = max(cause, next.cause)
		if !s.retry(&next.attempt, f.cause) {
			return 1
		}
		pause := s.periods[backoff].Next()
		next.path, next.sent, next.waited = s.firstUsable(f.request), next.sent+pause, next.waited+pause
	}
	s.again = append(s.again, next)
	return 0
}

// nextUsable is the first of a pair's paths, from the one given, that is within reach, or -1.
func (s *signalling[S]) nextUsable(r request, id int32) int32 {
	for ; id < s.firstPath[r.pair+1]; id++ {
		if !s.flexible || s.width(s.path(id, &s.scratch), r.size) > 0 {
			return id
		}
	}
	return -1
}

// firstUsable is the first path if none is within reach. The PROBE on it changes nothing, and fails.
func (s *signalling[S]) firstUsable(r request) int32 {
	if !s.flexible {
		return s.firstPath[r.pair]
	}
	return max(s.nextUsable(r, s.firstPath[r.pair]), s.firstPath[r.pair])
}
