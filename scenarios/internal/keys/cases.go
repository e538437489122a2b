package keys

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
)

// Grid is the points of a scenario: every combination of the settings, within each case.
type Grid struct {
	Settings Settings
	// Cases hold keys that change together. A case's keys replace those of the settings.
	Cases []Settings
	// Alternatives are chosen among by a setting of [AlternativeKey].
	Alternatives Alternatives
}

// CaseKey is the name of the key by which a case names itself.
const CaseKey = "case"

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

// All lists every setting, of any case or alternative.
func (g Grid) All() Settings { return append(g.Own(), g.Settings...) }

// Own lists the settings of the cases and the alternatives.
func (g Grid) Own() Settings {
	own := slices.Concat(g.Cases...)
	for _, a := range g.Alternatives {
		own = append(own, a.Settings...)
	}
	return own
}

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
	return slices.Concat(g.groups(declared, func(params results.Params) []results.Params { return []results.Params{params} })...)
}

// Groups lists the points in groups that have every value of one setting, and are otherwise given alike.
func (g Grid) Groups(declared []*Key, varied Setting) [][]results.Params {
	return g.groups(declared, func(params results.Params) (group []results.Params) {
		if params.Get(varied.Key.Name) == varied.Values[0] {
			group = Settings{varied}.combinations(params)
		}
		return group
	})
}

// groups makes a group, or none, of each combination before its alternative has had its say.
func (g Grid) groups(declared []*Key, groupOf func(results.Params) []results.Params) (groups [][]results.Params) {
	var defaults results.Params
	for _, k := range declared {
		defaults = append(defaults, results.Param{Key: k.Name, Value: k.Usual()})
	}
	seen := map[string]bool{}
	for _, settings := range g.each() {
		for _, params := range settings.combinations(defaults) {
			group := groupOf(params)
			for i := range group {
				group[i] = g.Alternatives.apply(declared, group[i])
			}
			if len(g.Cases) > 0 { // only those can repeat a point
				name := fmt.Sprint(group)
				if seen[name] {
					continue
				}
				seen[name] = true
			}
			if group != nil {
				groups = append(groups, group)
			}
		}
	}
	return groups
}

// CheckNames refuses cases whose names would not tell them apart.
func (g Grid) CheckNames() error {
	first := slices.Concat(g.Cases...).Of(CaseKey)
	if first.Key == nil {
		return nil
	}
	seen := map[results.Value]bool{}
	for i, own := range g.Cases {
		switch name := own.Of(CaseKey); {
		case name.Key == nil:
			return first.Fault(fmt.Sprintf("case %d has no name; name every case, or none", i+1))
		case len(name.Values) > 1 || seen[name.Values[0]]:
			return name.Fault("each case needs one name of its own")
		default:
			seen[name.Values[0]] = true
		}
	}
	return nil
}

// Sweep names the keys that vary: those of the cases, and then those with a list.
// A case's name stands for all the keys to which it gives one value.
func (g Grid) Sweep() []string {
	names, cases := []string{}, g.each()
	if len(g.Cases) > 0 && g.Cases[0].Of(CaseKey).Key != nil {
		names = append(names, CaseKey)
		for _, name := range slices.Concat(g.Cases...).Lists() {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		return append(names, g.Settings.Lists()...)
	}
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

// Sources finds the settings behind a grid's points, in a time that does not grow with its cases.
type Sources struct {
	grid    Grid
	inCases map[results.Param]Setting // the first to have the value
}

// Sources indexes the grid as it now stands.
func (g Grid) Sources() Sources {
	inCases := map[results.Param]Setting{}
	for _, s := range slices.Backward(slices.Concat(g.Cases...)) {
		for _, value := range s.Values {
			inCases[results.Param{Key: s.Key.Name, Value: value}] = s
		}
	}
	return Sources{g, inCases}
}

// Given returns the setting from which a point has a key's value, or the zero setting.
func (s Sources) Given(point results.Params, key string) Setting {
	if found := s.grid.Alternatives.Of(point).Of(key); found.Key != nil {
		return found
	}
	if found, ok := s.inCases[results.Param{Key: key, Value: point.Get(key)}]; ok {
		return found
	}
	return s.grid.Settings.Of(key)
}
