package overflow

import (
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/period"
	"gonum.org/v1/gonum/floats"
)

// WithPeriods returns the system that stands in for one with other shapes of period. Its
// sources are exponential, but for a share Return of off periods that take no time. That
// share keeps the number of periods that a source starts while a loss is building up.
// Shapes more regular than the exponential give a negative share, which the equations bear.
func (s System) WithPeriods(on, off period.Shape) System {
	if s.Servers == 0 || period.Memoryless(on) && period.Memoryless(off) {
		return s
	}
	// In the real source, z is the rate that is x times its own rate of forgetting its state.
	load, x := s.PerIdleSource, s.pace()
	z, onOutlasts, offOutlasts := x*(1+load), 0.0, 0.0
	cycleOutlasts := func() float64 { return onOutlasts + offOutlasts - onOutlasts*offOutlasts }
	for range 200 {
		onOutlasts, offOutlasts = period.Outlasts(on, z), period.Outlasts(off, z/load)
		correlation := 1/z - (1+load)*onOutlasts*offOutlasts/(z*z*cycleOutlasts()) // of being on, Laplace-transformed
		last := z
		if z = math.Sqrt(z * x * (1/correlation - z)); !(math.Abs(z/last-1) > 1e-10) {
			break
		}
	}
	// The stand-in must have the same transform of the density of later arrivals.
	s.Return = 1 - ((1+load)*(x+1)*offOutlasts/cycleOutlasts()-1)/(x*(1+load))
	return s
}

// pace is the rate at which a full system loses its bearing on losses, in units of the rate at which a
// source forgets its state. The bearing of a state is the losses that one more busy server would then
// cause. Its decay from the full state is a mixture of exponentials, for which one stands here.
func (s System) pace() float64 {
	n := s.Servers + 1
	births := func(busy int) float64 { return float64(s.Sources-1-busy) * s.PerIdleSource }
	// fewer[b] is log(P(at most b busy)/P(b busy)).
	fewer, bearing := make([]float64, n), make([]float64, n)
	for b := 1; b < n; b++ {
		fewer[b] = floats.LogSumExp([]float64{0, fewer[b-1] + math.Log(float64(b)/births(b-1))})
	}
	for b := range s.Servers {
		bearing[b] = math.Exp(fewer[b]-fewer[s.Servers]) * births(s.Servers) / births(b)
	}
	bearing[s.Servers] = 1
	// discount averages a function of the state over an exponential time of that rate, without subtraction.
	rate := 1 + s.PerIdleSource
	discount := func(f []float64) []float64 {
		means, upward, leak := make([]float64, n), make([]float64, n), 0.0
		for b, below := 0, 0.0; b < n; b++ {
			up := 0.0
			if b < s.Servers {
				up = births(b)
			}
			exits := rate + float64(b)*leak
			means[b], upward[b], leak = (rate*f[b]+float64(b)*below)/(exits+up), up/(exits+up), exits/(exits+up)
			below = means[b]
		}
		for b := n - 2; b >= 0; b-- {
			means[b] += upward[b] * means[b+1]
		}
		return means
	}
	once := discount(bearing)
	twice := discount(once)
	// Outside these limits the differences are rounding, as under vast overload.
	if pace := (1-once[s.Servers])/(once[s.Servers]-twice[s.Servers]) - 1; pace > 1 {
		return min(pace, float64(s.Sources))
	}
	return 1
}
