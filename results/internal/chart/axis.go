package chart

import (
	"math"
	"slices"
)

// Scale is how an axis spaces its values.
type Scale int

// The scales.
const (
	Linear Scale = iota
	// Log leaves out what is not positive, and is linear if nothing is.
	Log
	// SignedLog is linear near zero and logarithmic far from it, for percentages.
	SignedLog
)

// signedLogKnee is about where SignedLog turns from linear to logarithmic.
const signedLogKnee = 4

// Axis describes an axis. Its range comes from the data.
type Axis struct {
	Label string
	Scale Scale
	// Words, if any, stand at 0, 1, 2 and so on.
	Words []string
	// Ticks, if any, replace the round values.
	Ticks []float64
	// Zero keeps zero in view, and rules a line there.
	Zero bool
	// Low and High, where not nil, replace the ends that the data would give.
	Low, High *float64
	// Mark, if it has a name, is a value to point out with a line. Only an x axis has one.
	Mark Mark
}

// Mark is a value with its name.
type Mark struct {
	Name  string
	Value float64
}

// ruler is an axis fitted to its data.
type ruler struct {
	Axis
	low, high float64 // after warp
	whole     bool    // all the data are integers
}

func (a Axis) warp(value float64) float64 {
	switch a.Scale {
	case Log:
		// math.Log10 is wrong for subnormal numbers on some machines.
		return math.Log10(max(value, 1e-300))
	case SignedLog:
		return math.Asinh(value / signedLogKnee)
	}
	return value
}

func (a Axis) shows(value float64) bool {
	return !math.IsNaN(value) && !math.IsInf(value, 0) && (a.Scale != Log || value > 0)
}

// fit chooses a range that holds the values, with a share of it spare at each end.
func (a Axis) fit(values []float64, spare float64) ruler {
	if len(a.Words) > 0 {
		return ruler{Axis: a, low: -0.5, high: float64(len(a.Words)) - 0.5}
	}
	if !slices.ContainsFunc(values, a.shows) {
		a.Scale = Linear
	}
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !a.shows(v) })
	for _, end := range []*float64{a.Low, a.High} {
		if end != nil && a.shows(*end) {
			values = append(values, *end)
		}
	}
	if a.Mark.Name != "" && a.shows(a.Mark.Value) {
		values = append(values, a.Mark.Value)
	}
	values = slices.DeleteFunc(values, func(v float64) bool { return a.Low != nil && v < *a.Low || a.High != nil && v > *a.High })
	if a.Zero && a.Scale != Log || len(values) == 0 {
		values = append(values, 0)
	}
	r := ruler{Axis: a, low: a.warp(slices.Min(values)), high: a.warp(slices.Max(values))}
	r.whole = !slices.ContainsFunc(values, func(v float64) bool { return v != math.Trunc(v) })
	margin := spare * (r.high - r.low)
	switch size := math.Abs(r.high); {
	case r.high-r.low > 1e-9*size+1e-200:
	case a.Scale == Log:
		margin = 0.35
	case size < 1e-190:
		r.high, margin = 1, spare
	default:
		margin = size / 2
	}
	r.low, r.high = r.low-margin, r.high+margin
	if a.Low != nil && a.shows(*a.Low) {
		r.low = a.warp(*a.Low)
	}
	if a.High != nil && a.shows(*a.High) {
		r.high = a.warp(*a.High)
	}
	return r
}

// share is a value's place along the ruler, from 0 to 1 if it is in range.
func (r ruler) share(value float64) float64 { return (r.warp(value) - r.low) / (r.high - r.low) }

func (r ruler) holds(value float64) bool {
	return r.shows(value) && r.share(value) >= -1e-9 && r.share(value) <= 1+1e-9
}

// frame is a box with its two rulers.
type frame struct {
	box
	x, y ruler
}

// at keeps to the box, so that an error bar that reaches zero ends at the edge of a log axis.
func (f frame) at(x, y float64) xy {
	within := func(share float64) float64 { return min(max(share, 0), 1) }
	return xy{f.left + within(f.x.share(x))*(f.right-f.left), f.bottom - within(f.y.share(y))*(f.bottom-f.top)}
}

// beyond is like at, but lets a place lie above or below the box.
func (f frame) beyond(x, y float64) xy {
	const farthest = 1e6
	return xy{f.at(x, y).x, f.bottom - min(max(f.y.share(y), -farthest), farthest)*(f.bottom-f.top)}
}

// clip returns the parts of a path that lie between the top and the bottom of a box.
func (b box) clip(path []xy) []trace {
	var traces []trace
	for i := 1; i < len(path); i++ {
		from, to := path[i-1], path[i]
		if max(from.y, to.y) < b.top || min(from.y, to.y) > b.bottom {
			continue
		}
		within := func(end xy) xy {
			if y := min(max(end.y, b.top), b.bottom); y != end.y {
				return xy{from.x + (to.x-from.x)*(y-from.y)/(to.y-from.y), y}
			}
			return end
		}
		if len(traces) == 0 || within(from) != from {
			traces = append(traces, line(within(from)))
		}
		last := &traces[len(traces)-1]
		last.points = append(last.points, within(to))
	}
	return traces
}
