package figures

import (
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// study is one quantity over some keys. The last key is the x axis, the one
// before it tells the series of a panel apart, and the others make panels.
type study struct {
	name, caption string
	keys          []string
	samples       []sample
	y             chart.Axis
	mostPanels    int
	// bestOnly leaves out all but the best of the program's own models, and apart gives every series a wide panel of its own.
	bestOnly, apart bool
	// parts says that all but overall blocking may fall below the axis.
	parts bool
	// leads says that this is the main study, whose models have a figure of their own if there are rivals.
	leads bool
	// joined draws a line through each series' points, and no model. marked puts marks on the lines of models.
	joined, marked bool
	// ownBars says that the caption explains the error bars.
	ownBars bool
	// listsCases puts keys that make no full grid side by side on the x axis.
	listsCases bool
	// simulation, if set, replaces the legend's name for it.
	simulation string
	// twins have the same value as the x key at every sample, and companions change with it in another way.
	twins, companions []string
	// ofGaps makes the strip show the gaps to the exponential case, in place of the models' errors.
	ofGaps bool
}

func (s study) xKey() string { return s.keys[len(s.keys)-1] }

func (s study) seriesKey() string { return s.keys[len(s.keys)-2] }

func (s study) values(key string) []results.Value {
	return lists.Distinct(s.samples, func(one sample) results.Value { return one.At.Get(key) })
}

// count is the number of different combinations of some keys.
func (s study) count(keys ...string) int {
	return len(lists.Distinct(s.samples, func(one sample) string { return one.At.Only(keys).String() }))
}

// folded makes one key of those that change together, so that they label one series or one axis.
func (a author) folded(s study) study {
	if s.listsCases {
		s = a.listed(s)
	}
	x := s.xKey()
	var sets [][]string
	for _, key := range s.keys[:len(s.keys)-1] {
		if n := s.count(key); n > 1 && n == s.count(x) && n == s.count(key, x) {
			if slices.ContainsFunc(s.samples, func(one sample) bool { return one.At.Get(key) != one.At.Get(x) }) {
				s.companions = append(s.companions, key)
			} else {
				s.twins = append(s.twins, key)
			}
			continue
		}
		i := slices.IndexFunc(sets, func(set []string) bool {
			return set[0] != a.rivals.key && s.count(append(slices.Clip(set), key)...) < s.count(set...)*s.count(key)
		})
		if i < 0 || key == measureKey || key == a.rivals.key {
			sets = append(sets, []string{key})
		} else {
			sets[i] = append(sets[i], key)
		}
	}
	s.keys = nil
	for _, set := range sets {
		joint := strings.Join(set, " ")
		if s.keys = append(s.keys, joint); len(set) > 1 {
			s.samples = lists.Map(s.samples, func(one sample) sample { return one.With(joint, results.Value{Text: a.jointSetting(one.At.Only(set))}) })
		}
	}
	s.keys = append(s.keys, x)
	return s
}

// listed makes one x axis of all the keys but the rivals', if some of their combinations are missing.
func (a author) listed(s study) study {
	cases, grid := without(without(s.keys, a.rivals.key), samples.TargetKey), 1
	for _, key := range cases {
		grid *= s.count(key)
	}
	if len(cases) < 2 || s.count(cases...) == grid {
		return s
	}
	joint := strings.Join(lists.Map(cases, words.Key), ", ")
	s.samples = lists.Map(s.samples, func(one sample) sample {
		return one.With(joint, results.Value{Text: strings.Join(lists.Map(one.At.Only(cases), a.names.Value), ", ")})
	})
	s.keys = append(lists.Filter(s.keys, func(key string) bool { return !slices.Contains(cases, key) }), joint)
	if slices.Contains(s.keys, a.rivals.key) {
		s.keys = beforeLast(s.keys, a.rivals.key)
	}
	return s
}

// jointSetting names a value once if all the keys have it.
func (a author) jointSetting(params results.Params) string {
	if len(lists.Distinct(params, func(p results.Param) results.Value { return p.Value })) > 1 {
		return a.names.Settings(params)
	}
	return words.List(lists.Map(params, func(p results.Param) string { return words.Key(p.Key) })) + " = " + a.names.Value(params[0])
}

// isScattered reports whether a folded study's points do not lie along lines, as those of a random grid do not.
func (s study) isScattered() bool {
	return len(s.companions) > 0 || len(s.keys) > 1 && 2*s.count(s.keys[:len(s.keys)-1]...) > len(s.samples)
}

// hasGaps reports whether the study is a sensitivity test. With supplied values the question is their error instead.
func (s study) hasGaps() bool {
	return slices.ContainsFunc(s.samples, func(one sample) bool { return one.Gap != nil }) &&
		!slices.ContainsFunc(s.samples, func(one sample) bool { return samples.HasSupplied(one.Measure) })
}

// best names the models that stand for a series: those supplied, the bounds, each that is the
// program's first at some point, and in a sensitivity test that of the exponential case.
func (s study) best(series []sample) map[string]bool {
	names := map[string]bool{}
	for _, one := range series {
		found := false
		for _, m := range one.Models {
			if isOwn := m.Kind != results.Supplied && m.Kind != results.Bound; !isOwn || !found {
				names[m.Name], found = true, found || isOwn
			}
		}
		if s.ofGaps && one.Gap != nil && one.Model(one.Gap.From) != nil {
			names[one.Gap.From] = true
		}
	}
	return names
}

// floor is where a log axis should end, so that a model's plunge does not flatten the rest. It is nil if nothing lies lower.
func (s study) floor(lowestDrawn float64) *float64 {
	const belowSimulation, belowOverall, mostModelled = 10, 1000, 1e10
	lowest, highest, simulated := 0.0, 0.0, false
	for _, one := range s.samples {
		value := one.Best()
		if one.IsSimulated() && one.Simulated.Bound {
			value = one.Simulated.High
		}
		if value > 0 && (!s.parts || samples.IsOverall(one.Measure)) {
			if lowest == 0 || value < lowest {
				lowest = value
			}
			highest, simulated = max(highest, value), simulated || one.IsSimulated()
		}
	}
	floor := lowest / belowSimulation
	if s.parts {
		floor = lowest / belowOverall
	}
	if !simulated {
		floor = max(floor, highest/mostModelled)
	}
	if s.y.Scale != chart.Log || lowestDrawn >= floor {
		return nil
	}
	return &floor
}
