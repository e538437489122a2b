package report

import (
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

// xAxis suits an axis to a key's distinct values, and gives the place of each.
func xAxis(label string, values []results.Value) (chart.Axis, map[results.Value]float64) {
	axis, places := chart.Axis{Label: label}, map[results.Value]float64{}
	numbers := mapped(values, func(v results.Value) float64 { return v.Number })
	slices.Sort(numbers)
	hasWords := slices.ContainsFunc(values, func(v results.Value) bool { return v.Text != "" })
	// Zero has no place on a log axis, and would crowd the small values on a linear one.
	if hasWords || len(values) == 1 || numbers[0] == 0 && isGeometric(numbers[1:], 100) {
		axis.Words = mapped(values, brief)
	} else if isGeometric(numbers, 8) {
		axis.Scale = chart.Log
	}
	few := len(numbers) <= 5 || axis.Scale == chart.Log && len(numbers) <= 9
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
	return widestGap(mapped(numbers, math.Log)) < widestGap(numbers)
}
