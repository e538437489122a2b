package network

import (
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// assign chooses where a width goes among the idle slots, which it spoils, or returns -1.
func (s *spectrum[S]) assign(idle *S, width int, pair int32, r *route) int {
	keepStarts(idle, width, s.widest)
	if s.Assignment == FirstFit && s.Plugin == nil {
		return lowest(idle)
	}
	return s.choose(idle, width, pair, r)
}

func (s *spectrum[S]) choose(starts *S, width int, pair int32, r *route) int {
	switch {
	case s.Plugin != nil:
		return s.askAssignment(starts, pair, len(r.fibres))
	case s.Assignment == Random:
		rank, _ := random.Pick(s.decisions.Uint64(), count(starts))
		return nth(starts, rank)
	case s.Assignment == LastFit:
		return highest(starts)
	case s.Assignment == MostUsed:
		return s.byUse(starts, width, 1)
	case s.Assignment == LeastUsed:
		return s.byUse(starts, width, -1)
	}
	// A run of starts is as much longer than one as its idle run is wider than the request.
	low, high := runEnds(starts)
	if s.Assignment == BestFit {
		return shortestRun(&low, &high)
	}
	if intersect(&low, &high); lowest(&low) >= 0 {
		return lowest(&low)
	}
	return lowest(starts)
}

// shortestRun returns the low end of the first shortest run, given the ends of all.
func shortestRun[S set](low, high *S) int {
	best, least := -1, math.MaxInt
	for start := lowest(low); start >= 0 && least > 0; start = lowest(low) {
		end := lowest(high)
		if end-start < least {
			best, least = start, end-start
		}
		put(low, start, false)
		put(high, end, false)
	}
	return best
}

func (s *spectrum[S]) byUse(starts *S, width, sign int) int {
	best, most := -1, math.MinInt
	s.assignment.Candidates = appendMembers(s.assignment.Candidates[:0], starts)
	for _, start := range s.assignment.Candidates {
		use := 0
		for _, reservations := range s.usage[start:][:width] {
			use += sign * reservations
		}
		if use > most {
			best, most = start, use
		}
	}
	return best
}

func (s *spectrum[S]) askAssignment(starts *S, pair int32, hops int) int {
	r := &s.assignment
	if r.Candidates = appendMembers(r.Candidates[:0], starts); len(r.Candidates) == 0 {
		return -1
	}
	r.Source, r.Destination, r.Hops = s.Routes.Pairs[pair].From, s.Routes.Pairs[pair].To, hops
	defer engine.Guard("the policy")
	chosen := s.Plugin.Assign(r)
	if chosen < 0 || chosen >= s.band || !has(starts, chosen) {
		engine.Fail(fmt.Errorf("the policy chose wavelength %d, which is not among the candidates %v", chosen, r.Candidates))
	}
	return chosen
}

// assignSegment is assign for a segment after the first, which takes first fit under a placement policy.
func (s *spectrum[S]) assignSegment(idle *S, width int, pair int32, r *route) int {
	if s.Placement == nil {
		return s.assign(idle, width, pair, r)
	}
	keepStarts(idle, width, s.widest)
	return lowest(idle)
}
