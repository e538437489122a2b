package systems

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

// Line is the values that dimensioning may give a key, in places from 0 to Last
// along which blocking falls.
type Line struct {
	Key   string
	Last  int
	Value func(place int) float64
	// Continuous says that the places are a fine grid of loads, not counts of a resource.
	Continuous bool
	// A search should begin at Start.
	Start int
	// Held says in words what stays fixed, and follow gives the keys that must move for that.
	Held   string
	follow func(value float64) results.Params
	Floor  floor // may be nil
}

// floor explains the blocking that is left at a line's last place, if it can, given the overall value of each metric there.
type floor func(overall func(metric string) float64) string

// At gives the keys that differ from the line's own point at a place.
func (l Line) At(place int) results.Params {
	changes := results.Params{{Key: l.Key, Value: results.Value{Number: l.Value(place)}}}
	if l.follow != nil {
		changes = append(changes, l.follow(l.Value(place))...)
	}
	return changes
}

// Coarse returns a line of loads with fewer places, each about that share below the last.
func (l Line) Coarse(step float64) Line {
	step = min(max(step, 1e-4), 0.1)
	most, least, digits := l.Value(0), l.Value(l.Last), math.Ceil(-math.Log10(step)+0.1)+1
	l.Last, l.Start = int(math.Log(most/least)/step)-1, 0
	l.Value = func(place int) float64 {
		load := most * math.Exp(-step*float64(place))
		unit := math.Pow(10, math.Floor(math.Log10(load))-digits+1)
		return text.Tidy(math.Floor(load/unit) * unit)
	}
	return l
}

// search declares a key that can be dimensioned.
type search struct {
	key field
	// along returns the line through a point on which to search, or the reason why there is none.
	along func(p *Point) (Line, error)
}

// Line returns the line along a key through the point. "load" works for every system.
func (p *Point) Line(key string) (Line, error) {
	l, err := p.AnyLine(key)
	if len(p.setup.sources().Given(p.Params, l.Key).Values) > 1 {
		return Line{}, keys.BadInput(fmt.Errorf("%s is both swept and sought; give it one value, or none", l.Key))
	}
	return l, err
}

// AnyLine is [Point.Line], also for a key that is swept.
func (p *Point) AnyLine(key string) (Line, error) {
	var allowed []string
	for i, s := range p.binding.searches() {
		if allowed = append(allowed, s.key.Name); s.key.Name != text.Fold(key) && (i > 0 || s.key.Kind == keys.Count || text.Fold(key) != "load") {
			continue
		}
		l, err := s.along(p)
		l.Key = s.key.Name
		return l, err
	}
	return Line{}, keys.BadInput(fmt.Errorf("%s cannot be dimensioned for %s%s; allowed: %s",
		p.System.Name, text.Quote(key), keys.Suggest(key, allowed), cmp.Or(strings.Join(allowed, " | "), "none of its keys")))
}

const allOtherKeys = "all other keys"

// resourceLine runs from least to most in steps.
func resourceLine(current, least, most, step int) Line {
	last := (most - least) / step
	return Line{
		Last: last, Start: min(max((current-least)/step, 0), last), Held: allOtherKeys,
		Value: func(place int) float64 { return float64(least + place*step) },
	}
}

// loadLine runs down from most through the numbers with six significant digits.
func loadLine(current, most float64) Line {
	const lowest, perDecade = 100_000, 900_000
	rank := func(x float64) int {
		decade := math.Floor(math.Log10(x))
		return int(decade+20)*perDecade + int(x/math.Pow(10, decade-5)) - lowest
	}
	top, bottom := rank(most), rank(1.000001*leastLoad)
	return Line{
		Last: top - bottom, Start: min(max(top-rank(max(current, leastLoad)), 0), top-bottom), Held: allOtherKeys, Continuous: true,
		Value: func(place int) float64 {
			r := top - place
			return text.Tidy(float64(lowest+r%perDecade) * math.Pow10(r/perDecade-25))
		},
	}
}

// plainSearches dimension a load and a resource of a system whose traffic does
// not depend on its resources.
func plainSearches(load number, resource count, explain floor) []search {
	explained := func(l Line) Line {
		l.Floor = explain
		return l
	}
	return []search{
		{load.field, func(*Point) (Line, error) { return explained(loadLine(load.get(), load.Max)), nil }},
		{resource.field, func(*Point) (Line, error) {
			return explained(resourceLine(resource.get(), 1, int(resource.Max), 1)), nil
		}},
	}
}
