package network

import (
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// assign chooses one of the starts at which a width fits, or nowhere.
func (s *spectrum[S]) assign(starts *S, width int, pair int32, r *route) int {
	if s.Assignment == FirstFit && s.Plugin == nil {
		return lowest(starts)
	}
	return s.choose(starts, width, pair, r)
}

func (s *spectrum[S]) choose(starts *S, width int, pair int32, r *route) int {
	switch {
	case s.Plugin != nil:
		return s.askAssignment(starts, pair, len(r.fibres))
	case s.Assignment == Random:
		return pick(starts, s.decisions.Uint64())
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
	if intersect(&low, &high); !isEmpty(&low) {
		return lowest(&low)
	}
	return lowest(starts)
}

// shortestRun returns the low end of the first shortest run, given the ends of all.
func shortestRun[S set](low, high *S) int {
	best, least := nowhere, math.MaxInt
	for start := lowest(low); start != nowhere && least > 0; start = lowest(low) {
		end := lowest(high)
		if end-start < least {
			best, least = start, end-start
		}
		put(low, start, false)
		put(high, end, false)
	}
	return best
}

// byUse takes the start whose slots are in use most often for a sign of 1, and least often for -1.
func (s *spectrum[S]) byUse(starts *S, width, sign int) int {
	best, most := nowhere, math.MinInt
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
		return nowhere
	}
	r.Source, r.Destination, r.Hops = s.Routes.Pairs[pair].From, s.Routes.Pairs[pair].To, hops
	defer engine.Guard("the policy")
	chosen := s.Plugin.Assign(r)
	if chosen < 0 || chosen >= s.band || !has(starts, chosen) {
		engine.Fail(fmt.Errorf("the policy chose wavelength %d, which is not among the candidates %v", chosen, r.Candidates))
	}
	return chosen
}
