// Package stream describes traffic by the mean and variance of the servers it
// would keep busy in an infinite group, and offers such traffic to a link.
// Time is in mean holding times.
package stream

// Moments are the infinite-server mean (m) and variance (v) of a stream.
type Moments struct{ Mean, Variance float64 }

// Peakedness is the variance over the mean: 1 for Poisson traffic, and by
// convention for none at all.
func (m Moments) Peakedness() float64 {
	if m.Mean == 0 {
		return 1
	}
	return m.Variance / m.Mean
}

// Plus merges two independent streams.
func (m Moments) Plus(other Moments) Moments {
	return Moments{m.Mean + other.Mean, m.Variance + other.Variance}
}

// IPP is an interrupted Poisson process. With OnToOff zero it is Poisson.
type IPP struct {
	Rate    float64 // of arrivals while on (λon)
	OnToOff float64 // φ
	OffToOn float64 // ψ, always positive
}

// Poisson is the IPP that never turns off.
func Poisson(rate float64) IPP { return IPP{Rate: rate, OffToOn: 1} }

// Shares gives the share of time spent on and off.
func (p IPP) Shares() (on, off float64) {
	switching := p.OnToOff + p.OffToOn
	return p.OffToOn / switching, p.OnToOff / switching
}

// Moments is eq. (3) of Battestilli and Perros, rearranged to subtract nothing.
func (p IPP) Moments() Moments {
	on, off := p.Shares()
	mean := p.Rate * on
	return Moments{mean, mean * (1 + p.Rate*off/(1+p.OnToOff+p.OffToOn))}
}

// Fit is Kuczura's two-moment match with Rapp's rate, eq. (5), rearranged so
// that it tends to Poisson as the variance falls to the mean. The stream must
// not be smooth.
func Fit(m Moments) IPP {
	z := m.Peakedness()
	if z <= 1 {
		return Poisson(m.Mean)
	}
	surplus := (z - 1) * (m.Mean + 3*z) // of the on rate over the mean
	rate := m.Mean + surplus
	switching := m.Mean + 3*z - 1
	return IPP{Rate: rate, OnToOff: switching * (surplus / rate), OffToOn: switching * (m.Mean / rate)}
}
