package figures

import (
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// xAxis suits an axis to a study's last key. It gives the place of each value, and a remark for the caption.
func (a author) xAxis(s study) (axis chart.Axis, places map[results.Value]float64, remark string) {
	values, keys := s.values(s.xKey()), append(slices.Clip(s.twins), s.xKey())
	if axis, places = shapeAxis(values, words.List(lists.Map(keys, words.Key))); places == nil {
		axis, places = plainAxis(values, func(v results.Value) string { return a.names.Value(results.Param{Key: s.xKey(), Value: v}) })
		if axis.Label = a.axisLabel(s.xKey()); len(keys) > 1 {
			axis.Label = words.Capital(words.List(lists.Map(keys, words.Key)))
		} else if words.HoldsNames(s.xKey()) {
			axis.Label = "" // the names speak for themselves
		}
	}
	if len(s.companions) == 0 {
		return axis, places, ""
	}
	if axis.Words == nil {
		return axis, places, "Along the x axis, other keys change too: " + words.List(lists.Map(s.companions, words.Key)) + "."
	}
	keys = append(slices.Clip(s.companions), s.xKey())
	axis.Label = words.Capital(strings.Join(lists.Map(keys, words.Key), ", "))
	for _, one := range s.samples {
		axis.Words[int(places[one.At.Get(s.xKey())])] = strings.Join(lists.Map(one.At.Only(keys), a.names.Value), ", ")
	}
	return axis, places, ""
}

// needsOwnRanges reports whether some panel would fill too little of an x axis that all of them shared.
func (s study) needsOwnRanges(panels [][]sample, places map[results.Value]float64) bool {
	const leastShare = 0.7
	span := func(all []sample) float64 {
		xs := lists.Map(all, func(one sample) float64 { return places[one.At.Get(s.xKey())] })
		return slices.Max(xs) - slices.Min(xs)
	}
	whole := span(slices.Concat(panels...))
	return !slices.ContainsFunc(s.values(s.xKey()), func(v results.Value) bool { return v.Text != "" }) &&
		slices.ContainsFunc(panels, func(panel []sample) bool { return span(panel) < leastShare*whole })
}

// ownAxis suits an axis of numbers to one panel.
func (s study) ownAxis(panel []sample, label string) *chart.Axis {
	s.samples = panel
	axis, _ := plainAxis(s.values(s.xKey()), results.Value.String)
	axis.Label, axis.Words = label, nil
	return &axis
}

// shapeAxis puts period shapes of one family on a log axis, with the exponential marked. It gives no places for other values.
func shapeAxis(values []results.Value, periods string) (chart.Axis, map[results.Value]float64) {
	var families []words.Family
	places, exponential := map[results.Value]float64{}, results.Value{Text: "exp"}
	for _, v := range values {
		if family, parameter, ok := words.Shape(v.Text); ok && parameter > 0 {
			families, places[v] = append(families, family), parameter
		}
	}
	if families = slices.Compact(families); len(families) != 1 || len(places) < 2 {
		return chart.Axis{}, nil
	}
	family := families[0]
	axis := chart.Axis{Label: words.Capital(family.Name) + " " + family.Parameter + " of the " + periods, Scale: chart.Log}
	if family.Exponential > 0 {
		if axis.Mark = (chart.Mark{Name: "exponential", Value: family.Exponential}); slices.Contains(values, exponential) {
			places[exponential] = family.Exponential
		}
	}
	if len(places) < len(values) {
		return chart.Axis{}, nil
	}
	if ticks := lists.Distinct(values, func(v results.Value) float64 { return places[v] }); len(ticks) <= mostLogTicks {
		axis.Ticks = slices.Sorted(slices.Values(ticks))
	}
	return axis, places
}

// A few values are their own ticks.
const mostLinearTicks, mostLogTicks = 5, 9

func plainAxis(values []results.Value, write func(results.Value) string) (chart.Axis, map[results.Value]float64) {
	axis, places := chart.Axis{}, map[results.Value]float64{}
	numbers := lists.Map(values, func(v results.Value) float64 { return v.Number })
	slices.Sort(numbers)
	hasWords := slices.ContainsFunc(values, func(v results.Value) bool { return v.Text != "" })
	// Zero has no place on a log axis, and would crowd the small values on a linear one.
	if hasWords || len(values) == 1 || numbers[0] == 0 && isGeometric(numbers[1:], 100) {
		axis.Words = lists.Map(values, write)
	} else if isGeometric(numbers, 8) {
		axis.Scale = chart.Log
	}
	few := len(numbers) <= mostLinearTicks || axis.Scale == chart.Log && len(numbers) <= mostLogTicks
	if few && !slices.ContainsFunc(values, func(v results.Value) bool { return len(v.String()) > 6 }) {
		axis.Ticks = numbers
	}
	for i, v := range values {
		if places[v] = v.Number; axis.Words != nil {
			places[v] = float64(i)
		}
	}
	return axis, places
}

// isGeometric tells whether sorted numbers span a factor, and lie more evenly on a log axis than on a linear one.
func isGeometric(numbers []float64, factor float64) bool {
	if len(numbers) < 2 || numbers[0] <= 0 || numbers[len(numbers)-1] < factor*numbers[0] {
		return false
	}
	widestGap := func(places []float64) float64 {
		gap := 0.0
		for i := 1; i < len(places); i++ {
			gap = max(gap, places[i]-places[i-1])
		}
		return gap / (places[len(places)-1] - places[0])
	}
	return widestGap(lists.Map(numbers, math.Log)) < widestGap(numbers)
}
