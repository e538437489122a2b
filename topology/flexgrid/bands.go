package flexgrid

import (
	"slices"
	"strconv"
)

// Bands groups the sizes for reporting: each on its own if there are up to twelve,
// and else in eight bands of neighbours. It returns the bands' names in rising
// order, such as "100" or "25..34", and the band of each size.
func (r Requests) Bands() (names []string, bandOf []int) {
	const mostAlone, bands = 12, 8
	var values []float64
	for _, size := range r.Sizes {
		values = append(values, size.Value)
	}
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	n := len(values)
	if n > mostAlone {
		n = bands
	}
	write := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	var tops []float64
	for band := range n {
		members := values[band*len(values)/n : (band+1)*len(values)/n]
		name, top := write(members[0]), members[len(members)-1]
		if len(members) > 1 {
			name += ".." + write(top)
		}
		names, tops = append(names, name), append(tops, top)
	}
	for _, size := range r.Sizes {
		band, _ := slices.BinarySearch(tops, size.Value)
		bandOf = append(bandOf, band)
	}
	return names, bandOf
}
