package overflow

import (
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/period"
	"gonum.org/v1/gonum/floats"
)

// WithPeriods returns the system that stands in for one with other shapes of period. Its
// sources are exponential, but for a share Return of off periods that take no time. That
// share keeps the losses caused by the periods that a source starts after it was blocked.
// Shapes more regular than the exponential give a negative share, which the equations bear.
func (s System) WithPeriods(on, off period.Shape) System {
	source := period.Source{On: on, Off: off, Load: s.PerIdleSource}
	if s.Servers == 0 || source.Memoryless() {
		return s
	}
	// A period that starts later causes losses that fade as a mixture of exponentials. Each of their paces asks for
	// its own share. The shares are averaged by interpolation between a few paces, up to that of the fastest state.
	const spacing = 4
	var paces []float64
	for pace := 1.0; pace < spacing*spacing*float64(s.Servers); pace *= spacing {
		paces = append(paces, pace)
	}
	shares, targets, faded := make([]float64, len(paces)), make([]float64, len(paces)), make([]float64, len(paces))
	bearing := s.bearing()
	for i, pace := range paces {
		shares[i] = source.ReturnAt(pace)
		targets[i], faded[i] = shares[i]/(1+pace), 1-s.discount(bearing, pace*(1+s.PerIdleSource))
	}
	// Outside the range of the shares the differences are rounding, as under vast overload.
	if s.Return = floats.Dot(period.Mixture(paces, targets), faded) / faded[0]; math.IsNaN(s.Return) {
		s.Return = shares[0]
	}
	s.Return = min(max(s.Return, floats.Min(shares)), floats.Max(shares))
	return s
}

// births is the rate of arrivals from all sources but one.
func (s System) births(busy int) float64 { return float64(s.Sources-1-busy) * s.PerIdleSource }

// bearing gives, for each number of busy servers, the losses that one more would cause.
func (s System) bearing() []float64 {
	n := s.Servers + 1
	// fewer[b] is log(P(at most b busy)/P(b busy)).
	fewer, bearing := make([]float64, n), make([]float64, n)
	for b := 1; b < n; b++ {
		fewer[b] = floats.LogSumExp([]float64{0, fewer[b-1] + math.Log(float64(b)/s.births(b-1))})
	}
	for b := range s.Servers {
		bearing[b] = math.Exp(fewer[b]-fewer[s.Servers]) * s.births(s.Servers) / s.births(b)
	}
	bearing[s.Servers] = 1
	return bearing
}

// discount averages a function of the busy servers over an exponential time of that rate,
// starting from the full state, without subtraction.
func (s System) discount(f []float64, rate float64) float64 {
	var mean, leak float64
	for b := range f {
		up := 0.0
		if b < s.Servers {
			up = s.births(b)
		}
		exits := rate + float64(b)*leak
		mean, leak = (rate*f[b]+float64(b)*mean)/(exits+up), exits/(exits+up)
	}
	return mean
}
