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
	// form is Line or Steps for a study of answers, which are marked on their line; otherwise it is unset.
	form chart.Form
	// simulation, if set, replaces the legend's name for it.
	simulation string
	// twins have the same value as the x key at every sample, and companions change with it in another way.
	twins, companions []string
	// reference names the exponential model in a sensitivity test. The strip then shows the gap to it.
	reference string
}

func (s study) xKey() string { return s.keys[len(s.keys)-1] }

func (s study) values(key string) []results.Value {
	return lists.Distinct(s.samples, func(one sample) results.Value { return one.At.Get(key) })
}

// count is the number of different combinations of some keys.
func (s study) count(keys ...string) int {
	return len(lists.Distinct(s.samples, func(one sample) string { return one.At.Only(keys).String() }))
}

// folded makes one key of those that change together, so that they label one series or one axis.
func (s study) folded() study {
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
			return s.count(append(slices.Clip(set), key)...) < s.count(set...)*s.count(key)
		})
		if i < 0 || key == measureKey {
			sets = append(sets, []string{key})
		} else {
			sets[i] = append(sets[i], key)
		}
	}
	s.keys = nil
	for _, set := range sets {
		joint := strings.Join(set, " ")
		if s.keys = append(s.keys, joint); len(set) > 1 {
			s.samples = lists.Map(s.samples, func(one sample) sample { return one.With(joint, results.Value{Text: jointSetting(one.At.Only(set))}) })
		}
	}
	s.keys = append(s.keys, x)
	return s
}

// jointSetting names a value once if all the keys have it.
func jointSetting(params results.Params) string {
	if len(lists.Distinct(params, func(p results.Param) results.Value { return p.Value })) > 1 {
		return samples.Settings(params)
	}
	return words.List(lists.Map(params, func(p results.Param) string { return words.Key(p.Key) })) + " = " + samples.Words(params[0].Value)
}

// isScattered reports whether a folded study's points do not lie along lines, as those of a random grid do not.
func (s study) isScattered() bool {
	return len(s.companions) > 0 || len(s.keys) > 1 && 2*s.count(s.keys[:len(s.keys)-1]...) > len(s.samples)
}

// exponentialModel names the model against which a sensitivity test is measured, if the study is one.
// With supplied values the question is their error instead.
func (s study) exponentialModel() string {
	name := ""
	for _, one := range s.samples {
		if samples.HasSupplied(one.Measure) {
			return ""
		}
		if m := one.Exponential(); m != nil && one.IsSimulated() && name == "" {
			name = m.Name
		}
	}
	return name
}

// best returns the program's own model that stands for a sample, or nil.
func (s study) best(one sample) *results.Model {
	own := func(choose func(results.Model) bool) *results.Model {
		if i := slices.IndexFunc(one.Models, choose); i >= 0 {
			return &one.Models[i]
		}
		return nil
	}
	for _, m := range []*results.Model{
		own(func(m results.Model) bool { return m.Kind == results.Exact }),
		own(func(m results.Model) bool { return s.reference != "" && m.Assumes.OnlyShapes() }),
		own(func(m results.Model) bool { return m.Name == s.reference && m.Assumes == "" }),
	} {
		if m != nil {
			return m
		}
	}
	return own(func(m results.Model) bool { return m.Kind != results.Supplied })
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
