package results

import "math"

// rounding is how far a constant, summed over a run, may stray from its value.
const rounding = 1e-6

// Against returns the model with its Error and Verdict for a simulation, which may be nil.
// The tolerance counts for a supplied value alone: each limit moves out by that share of itself.
func (m Model) Against(simulated *Interval, tolerance float64) Model {
	if m.Error, m.Verdict = nil, ""; simulated == nil {
		return m
	}
	if relative := (m.Value - simulated.Estimate) / simulated.Estimate; !math.IsNaN(relative) && !math.IsInf(relative, 0) {
		m.Error = &relative
	}
	if m.Kind != Supplied {
		tolerance = 0
	}
	low, high := simulated.Low, simulated.High
	if m.HalfWidth > 0 { // two independent half-widths add in quadrature
		low = simulated.Estimate - math.Hypot(simulated.Estimate-low, m.HalfWidth)
		high = simulated.Estimate + math.Hypot(high-simulated.Estimate, m.HalfWidth)
	}
	low, high = low-tolerance*math.Abs(low), high+tolerance*math.Abs(high)
	switch {
	case simulated.Bound && m.Kind != Bound:
		m.Verdict = Undecided
	case m.Value <= high && (m.Value >= low || m.Kind == Bound), math.Abs(m.Value-simulated.Estimate) <= rounding*m.Value:
		m.Verdict = Agrees
	default:
		m.Verdict = Differs
	}
	return m
}

// Tolerate sets the campaign's Tolerance, and judges its supplied values again by it.
func (c *Campaign) Tolerate(share float64) {
	c.Tolerance = share
	for i := range c.Points {
		for _, measure := range c.Points[i].Measures {
			for k, m := range measure.Models {
				if m.Kind == Supplied && m.Verdict != Undecided {
					measure.Models[k] = m.Against(measure.Simulated, share)
				}
			}
		}
	}
}

// Judged returns the named model with its verdict, which is worked out if the model has none. It is nil if there is no such model.
func (m *Measure) Judged(name string, tolerance float64) *Model {
	model := m.Model(name)
	if model != nil && model.Verdict == "" && m.Simulated != nil {
		return new(model.Against(m.Simulated, tolerance))
	}
	return model
}
