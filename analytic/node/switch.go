// Package node models a packet switch whose output fibres share wavelength
// converters. docs/systems/node.md derives the models.
package node

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// Range says which wavelengths a converter can reach.
type Range int

// The conversion ranges.
const (
	Full        Range = iota // every wavelength
	Circular                 // Degree/2 on either side, wrapping around the band
	Noncircular              // Degree/2 on either side, within the band
)

// Policy says which idle wavelength in range a converted packet takes.
type Policy int

// The conversion policies. Ties break at random.
const (
	Far Policy = iota
	Near
	Random
)

// Switch describes the system.
type Switch struct {
	Fibres      int     // N
	Wavelengths int     // M
	Converters  int     // R, in the whole switch
	Degree      int     // d
	Load        float64 // ρ, the share of time an input channel is on
	Range       Range
	Policy      Policy
	// PerLink gives each output fibre Converters/Fibres converters of its own.
	PerLink bool
	// UniformWavelength draws each packet's wavelength afresh, in place of its
	// input channel's.
	UniformWavelength bool
	// HotSpot is the share of packets for the first fibre; the others share the rest. Zero means even traffic.
	HotSpot float64
	// Periods are exponential if nil.
	Periods *Periods
}

// Periods are the shapes of an input channel's on and off periods.
type Periods struct{ On, Off analytic.Shape }

// Result holds a model's values. The three causes add up to Blocking.
type Result struct {
	Blocking    float64
	FibreFull   float64
	RangeFull   float64
	PoolEmpty   float64
	Utilization float64 // mean share of the converters in use; 0 if there are none
	// Hot and Other are the blocking of the first fibre and of the rest, under a hot spot. Only Refined gives them.
	Hot, Other float64
}

const (
	maxChannels    = 1 << 20
	maxWavelengths = 1 << 12
)

func (s Switch) check() error {
	switch {
	case s.Fibres < 1 || s.Wavelengths < 1:
		return fmt.Errorf("node: %d fibres of %d wavelengths; both must be 1 or more", s.Fibres, s.Wavelengths)
	case s.Converters < 0 || s.Degree < 0:
		return fmt.Errorf("node: %d converters of degree %d; both must be 0 or more", s.Converters, s.Degree)
	case !(s.Load >= 0 && s.Load < 1):
		return fmt.Errorf("node: load is %g; it must be at least 0 and below 1", s.Load)
	case !(s.HotSpot >= 0 && s.HotSpot <= 1) || s.HotSpot > 0 && s.Fibres == 1:
		return fmt.Errorf("node: the hot spot's share is %g; it must be from 0 to 1, and needs two fibres or more", s.HotSpot)
	case s.Range < Full || s.Range > Noncircular || s.Policy < Far || s.Policy > Random:
		return fmt.Errorf("node: unknown range %d or policy %d", s.Range, s.Policy)
	case s.Wavelengths > maxWavelengths || s.Fibres > maxChannels/s.Wavelengths:
		return fmt.Errorf("%w: %d fibres of %d wavelengths; the limits are %d wavelengths and %d channels",
			markov.ErrTooLarge, s.Fibres, s.Wavelengths, maxWavelengths, maxChannels)
	}
	return nil
}

// channels is the number of input channels, K.
func (s Switch) channels() int { return s.Fibres * s.Wavelengths }

// perIdleChannel is the arrival rate of a channel that is off, λ/μ.
func (s Switch) perIdleChannel() float64 { return s.Load / (1 - s.Load) }

// neighbours counts the other wavelengths that w can be converted to.
func (s Switch) neighbours(w int) int {
	reach := s.Degree / 2
	switch s.Range {
	case Circular:
		return min(2*reach, s.Wavelengths-1)
	case Noncircular:
		return min(reach, w) + min(reach, s.Wavelengths-1-w)
	default:
		return s.Wavelengths - 1
	}
}

// scatteredRangeFull returns, for each number of busy wavelengths, the chance
// that a busy wavelength has no idle one in range when the busy ones lie at
// random: the paper's eqs. (1) and (2), corrected.
func (s Switch) scatteredRangeFull() []float64 {
	m := s.Wavelengths
	having := make([]float64, m) // share of wavelengths by their number of neighbours
	for w := range m {
		having[s.neighbours(w)] += 1 / float64(m)
	}
	full := make([]float64, m+1)
	for busy := 1; busy < m; busy++ {
		allBusy := 1.0
		for n := range busy {
			full[busy] += having[n] * allBusy
			allBusy *= float64(busy-1-n) / float64(m-1-n)
		}
		full[busy] = min(full[busy], 1)
	}
	full[m] = 1
	return full
}

// result builds a Result from the shares of arrivals lost and converted.
func (s Switch) result(fibreFull, rangeFull, poolEmpty, converted float64) Result {
	r := Result{Blocking: min(1, fibreFull+rangeFull+poolEmpty), FibreFull: fibreFull, RangeFull: rangeFull, PoolEmpty: poolEmpty}
	if s.Converters > 0 {
		r.Utilization = min(1, float64(s.channels())*s.Load*converted/float64(s.Converters))
	}
	return r
}
