package keys

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
)

// Grid is the points of a scenario: every combination of the settings, within each case.
type Grid struct {
	Settings Settings
	// Cases hold keys that change together. A case's keys replace those of the settings.
	Cases []Settings
}

// Replaces reports whether a setting takes the place of another.
func (s Setting) Replaces(other Setting) bool {
	return s.Key == other.Key || slices.Contains(s.Key.Rivals, other.Key.Name)
}

// each lists the settings of every case in full.
func (g Grid) each() []Settings {
	if len(g.Cases) == 0 {
		return []Settings{g.Settings}
	}
	all := make([]Settings, len(g.Cases))
	for i, own := range g.Cases {
		all[i] = append(slices.Clone(own), slices.DeleteFunc(slices.Clone(g.Settings), func(common Setting) bool {
			return slices.ContainsFunc(own, func(s Setting) bool { return s.Replaces(common) })
		})...)
	}
	return all
}

// All lists every setting, of any case.
func (g Grid) All() Settings { return append(slices.Concat(g.Cases...), g.Settings...) }

// Count counts the points, as a float so that it cannot overflow.
func (g Grid) Count() (count float64) {
	for _, settings := range g.each() {
		count += settings.count()
	}
	return count
}

// Points lists the declared keys of every point once, with the last setting changing
// fastest. Keys left to auto are not yet filled in.
func (g Grid) Points(declared []*Key) []results.Params {
	var defaults results.Params
	for _, k := range declared {
		defaults = append(defaults, results.Param{Key: k.Name, Value: k.Usual()})
	}
	if len(g.Cases) == 0 {
		return g.Settings.combinations(defaults)
	}
	var points []results.Params
	seen := map[string]bool{}
	for _, settings := range g.each() {
		for _, params := range settings.combinations(defaults) {
			if name := params.String(); !seen[name] {
				seen[name], points = true, append(points, params)
			}
		}
	}
	return points
}

// Sweep names the keys that vary: those of the cases, and then those with a list.
func (g Grid) Sweep() []string {
	names, cases := []string{}, g.each()
	varies := func(s Setting) bool {
		return len(s.Values) > 1 || slices.ContainsFunc(cases, func(other Settings) bool {
			if values := other.Of(s.Key.Name).Values; values != nil {
				return !slices.Equal(values, s.Values)
			}
			return s.Values[0] != s.Key.Usual()
		})
	}
	tried := map[*Key]results.Value{}
	for _, s := range slices.Concat(g.Cases...) {
		if last, known := tried[s.Key]; known && len(s.Values) == 1 && last == s.Values[0] || slices.Contains(names, s.Key.Name) {
			continue
		}
		if tried[s.Key] = s.Values[0]; varies(s) {
			names = append(names, s.Key.Name)
		}
	}
	return append(names, g.Settings.Lists()...)
}

// Given returns the setting from which a key has a value, or the zero setting.
func (g Grid) Given(p results.Param) Setting {
	for _, own := range g.Cases {
		if s := own.Of(p.Key); slices.Contains(s.Values, p.Value) {
			return s
		}
	}
	return g.Settings.Of(p.Key)
}
