package results

import "github.com/lambdaloss/lambdaloss/internal/layout"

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

// String writes the estimate ± the half-width, or a bound. A nil interval is empty.
func (i *Interval) String() string {
	switch {
	case i == nil:
		return ""
	case i.Bound && i.Low == 0 && i.High == 1:
		return layout.Number(i.Estimate, 4) + " (no interval)"
	case i.Bound && i.Low == 0:
		return "< " + layout.Number(i.High, 2)
	case i.Bound && i.High == 1:
		return "> " + layout.Number(i.Low, 5)
	case i.Bound:
		return layout.Number(i.Low, 2) + " to " + layout.Number(i.High, 2)
	}
	return layout.PlusMinus(i.Estimate, i.halfWidth())
}

func (i *Interval) halfWidth() float64 { return (i.High - i.Low) / 2 }
