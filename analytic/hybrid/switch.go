// Package hybrid models a switch whose on-off sources send both bursts and
// circuits. A blocked burst freezes its source for the burst's length; a blocked
// circuit does not. docs/systems/hybrid.md derives the models.
package hybrid

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic"
)

// Switch describes the system.
type Switch struct {
	Sources       int     // M
	Wavelengths   int     // K
	BurstLoad     float64 // ρb, erlangs per idle source
	CircuitLoad   float64 // ρc, erlangs per idle source
	DurationRatio float64 // μb/μc, mean circuit length over mean burst length
	// On and Off are the shapes of the periods. Only Refined follows them.
	On, Off analytic.Shape
	// Preemptive lets a circuit that finds every wavelength busy take that of a burst,
	// whose source is then frozen for the rest of its length. Only Chain follows it.
	Preemptive bool
}

// Result holds a model's values. Loads are in erlangs.
type Result struct {
	Blocking float64 // share of arrivals that are lost
	Offered  float64
	Carried  float64
	// Each class has that blocking too, but under pre-emption.
	BurstBlocking, CircuitBlocking float64
	Preempted                      float64 // share of bursts; a part of BurstBlocking
}

// Intended returns the load that would be offered if nothing were blocked.
func (s Switch) Intended() float64 {
	return float64(s.Sources) * s.load() / (1 + s.load())
}

func (s Switch) load() float64 { return s.BurstLoad + s.CircuitLoad }

// widest bounds loads and ratios, so that products of rates stay finite.
const widest = 1e30

func (s Switch) check() error {
	switch {
	case s.Sources < 1 || s.Wavelengths < 0:
		return fmt.Errorf("hybrid: %d sources on %d wavelengths; sources must be 1 or more and wavelengths 0 or more", s.Sources, s.Wavelengths)
	case !(s.BurstLoad >= 0 && s.CircuitLoad >= 0 && s.load() <= widest):
		return fmt.Errorf("hybrid: loads are %g and %g; they must be 0 or more and add up to at most %g", s.BurstLoad, s.CircuitLoad, widest)
	case !(s.DurationRatio >= 1/widest && s.DurationRatio <= widest):
		return fmt.Errorf("hybrid: the duration ratio is %g; it must be from %g to %g", s.DurationRatio, 1/widest, widest)
	}
	return nil
}

// neverFreezes reports whether Engset's formula is exact, to rounding.
func (s Switch) neverFreezes() bool {
	return s.Wavelengths >= s.Sources || s.BurstLoad < 1/widest
}

// result takes the mean number of idle sources, split by whether an arrival
// would be lost. Unlike offered − carried, that has no cancellation.
func (s Switch) result(idleFull, idleOpen float64) Result {
	idle := idleFull + idleOpen
	return classless(idleFull/idle, idle*s.load(), idleOpen*s.load())
}

// classless is the result where both classes see the same blocking.
func classless(blocking, offered, carried float64) Result {
	return Result{Blocking: blocking, BurstBlocking: blocking, CircuitBlocking: blocking, Offered: offered, Carried: carried}
}
