package scenarios

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// search closes in on the first place of a line that meets a target. Blocking falls about
// exponentially with a resource, and as a power of a load, so it steps by secants on those scales.
type search struct {
	line   systems.Line
	target float64
	probes []probe
	// missed and met are the nearest places known to do so; -1 and Last+1 at first.
	missed, met int
	// slope, if negative, is that of log blocking along the line, for want of two probes.
	slope float64
}

// probe is what was found at a place.
type probe struct {
	place int
	side  sim.Side
	// blocking is zero if it is too small to know, and spread is the half-width of its logarithm.
	blocking, spread float64
}

func newSearch(l systems.Line, target, slope float64) *search {
	return &search{line: l, target: target, missed: -1, met: l.Last + 1, slope: slope}
}

// position rises with the place.
func (s *search) position(place int) float64 {
	if s.line.Continuous {
		return -math.Log(s.line.Value(place))
	}
	return s.line.Value(place)
}

// placeAt is the first place at or after a position.
func (s *search) placeAt(position float64) int {
	return sort.Search(s.line.Last, func(place int) bool { return s.position(place) >= position })
}

func (s *search) add(p probe) {
	switch s.probes = append(s.probes, p); p.side {
	case sim.Below:
		s.met = p.place
	case sim.Above:
		s.missed = p.place
	case sim.Undecided:
	}
}

func (s *search) closed() bool { return s.met-s.missed <= 1 }

// secant returns the position at which the probes nearest to the target say that it is met,
// and the slope there. The slope is zero if they say nothing.
func (s *search) secant() (position, slope float64) {
	excess := func(p probe) float64 { return math.Log(p.blocking / s.target) }
	known := slices.DeleteFunc(slices.Clone(s.probes), func(p probe) bool { return p.blocking <= 0 })
	if len(known) == 0 {
		return 0, 0
	}
	slices.SortStableFunc(known, func(a, b probe) int { return cmp.Compare(math.Abs(excess(a)), math.Abs(excess(b))) })
	nearest, slope := known[0], s.slope
	for _, other := range known[1:] {
		if rise := excess(other) - excess(nearest); math.Abs(rise) > 2*(nearest.spread+other.spread) {
			slope = rise / (s.position(other.place) - s.position(nearest.place))
			break
		}
	}
	if !(slope < 0) {
		return 0, 0
	}
	return s.position(nearest.place) - excess(nearest)/slope, slope
}

// next returns the place to try, between those known to miss and to meet.
func (s *search) next() int {
	const patience = 4
	position, slope := s.secant()
	last := s.probes[len(s.probes)-1]
	stuck := len(s.probes) >= patience && !slices.ContainsFunc(s.probes[len(s.probes)-patience:], func(p probe) bool { return p.side != last.side })
	switch {
	case s.missed < 0 || s.met > s.line.Last:
		// Far out, a model costs more or cannot be solved.
		reach := s.reach(last.place, last.side)
		if from := s.position(last.place); slope == 0 || stuck || math.Abs(position-from) > math.Abs(reach-from) {
			position = reach
		}
	case slope == 0 || stuck || position < s.position(s.missed) || position > s.position(s.met):
		position = (s.position(s.missed) + s.position(s.met)) / 2
	}
	return min(max(s.placeAt(position), s.missed+1), s.met-1)
}

// reach is the furthest position to go to in one step: half or twice a resource, and for a load more as the steps go on.
func (s *search) reach(from int, side sim.Side) float64 {
	position, direction := s.position(from), 1.0
	if side == sim.Below {
		direction = -1
	}
	if s.line.Continuous {
		return position + direction*math.Ln2*float64(len(s.probes))
	}
	return (position+2)*math.Pow(2, direction) - 2
}

// undecided gives the range of the places between missed and met that could not be judged, and their number.
func (s *search) undecided() (first, last, count int) {
	first = s.met
	for _, p := range s.probes {
		if p.side == sim.Undecided && p.place > s.missed && p.place < s.met {
			first, last, count = min(first, p.place), max(last, p.place), count+1
		}
	}
	return first, last, count
}

// around returns a place beside those that could not be judged, far enough from them to be
// judged itself, or false if those known to miss and to meet are already that near.
func (s *search) around() (place int, wanted bool) {
	const clearance = 3 // in half-widths
	first, last, count := s.undecided()
	gap := 1 << ((count - 1) / 2)
	if _, slope := s.secant(); slope < 0 {
		p := s.probes[slices.IndexFunc(s.probes, func(p probe) bool { return p.place == first })]
		gap *= max(s.placeAt(s.position(first)-clearance*p.spread/slope)-first, 1)
	}
	switch {
	case s.met-last > gap || s.met > s.line.Last && last < s.line.Last:
		return min(last+gap, s.line.Last), true
	case first-s.missed > gap || s.missed < 0 && first > 0:
		return max(first-gap, 0), true
	}
	return 0, false
}
