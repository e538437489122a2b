package results

import (
	"math"

	"github.com/lambdaloss/lambdaloss/internal/layout"
)

// Interval is an estimate with its confidence limits.
type Interval struct {
	Estimate      float64 `json:"estimate"`
	Low           float64 `json:"low"`
	High          float64 `json:"high"`
	StandardError float64 `json:"standard_error"`
	// Bound says that too few events were seen for a two-sided interval, so that
	// the limits are cautious bounds.
	Bound bool `json:"bound,omitempty"`
}

// String writes the estimate ± the half-width, or with both limits if it lies far from
// their middle, or a bound. A nil interval is empty.
func (i *Interval) String() string {
	switch {
	case i == nil:
		return ""
	case i.Bound && i.Low == 0 && i.High == 1:
		return layout.Number(i.Estimate, 4) + " (no interval)"
	case i.Bound && i.Low == 0:
		return "< " + layout.AtMost(i.High, 2)
	case i.Bound && i.High == 1:
		return "> " + layout.AtLeast(i.Low, 5)
	case i.Bound:
		return i.limits()
	case i.isLopsided():
		return layout.Number(i.Estimate, 2) + " (" + i.limits() + ")"
	}
	return layout.PlusMinus(i.Estimate, i.halfWidth())
}

// rounded writes the estimate to the first digit of the half-width, where room is short. A bound stays one.
func (i *Interval) rounded() string {
	if i == nil || i.Bound {
		return i.String()
	}
	return layout.Known(i.Estimate, i.halfWidth())
}

// percent writes an interval of signed shares.
func (i *Interval) percent() string {
	if i.isLopsided() {
		return layout.Percent(i.Estimate) + " (" + layout.Percent(i.Low) + " to " + layout.Percent(i.High) + ")"
	}
	return layout.PercentPlusMinus(i.Estimate, i.halfWidth())
}

func (i *Interval) limits() string {
	return layout.AtLeast(i.Low, 2) + " to " + layout.AtMost(i.High, 2)
}

func (i *Interval) halfWidth() float64 { return (i.High - i.Low) / 2 }

// isLopsided reports whether ± would misplace the limits by over a fifth of the half-width.
func (i *Interval) isLopsided() bool {
	const rounding = 1e-9
	return math.Abs(i.Low+i.halfWidth()-i.Estimate) > i.halfWidth()/5+rounding*math.Abs(i.Estimate)
}
