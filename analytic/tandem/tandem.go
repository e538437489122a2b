// Package tandem estimates burst loss along a path of links that is offered
// interrupted Poisson traffic. Every model assumes exponential holding times,
// and measures time in their mean.
//
// docs/systems/tandem.md derives the models.
package tandem

import (
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/stream"
)

// Stream is an interrupted Poisson process. An SCV or OnFraction of 1 makes it Poisson.
type Stream struct {
	Load       float64 // erlangs; may be 0
	SCV        float64 // squared coefficient of variation of the gaps (c²)
	OnFraction float64 // share of time on (r)
}

// Path is a row of equal links. Cross enters the first, an independent copy of
// Local enters each of the others, and all traffic runs to the end.
type Path struct {
	Links, Wavelengths int
	Cross, Local       Stream
	// Carried has a burst hold all its links for one interval, as with cut-through,
	// and not in turn. Only [Refined] follows it.
	Carried bool
}

// Result is a model's solution.
type Result struct {
	EndToEnd   float64   // share of cross bursts lost anywhere
	Links      []float64 // share of all arrivals lost at each link
	Peakedness []float64 // of each link's arrivals; nil if the model has none
	Warnings   []string
}

// Limits on the models whose cost is linear: a few seconds, and 200 MB.
const (
	maxChannels = 5e7 // links times wavelengths
	maxSide     = 1e6 // either alone
)

func (p Path) check(model string) error {
	if p.Links < 1 || p.Wavelengths < 1 {
		return fmt.Errorf("%d links of %d wavelengths: both must be at least 1", p.Links, p.Wavelengths)
	}
	if err := p.Cross.check(); err != nil {
		return fmt.Errorf("cross traffic: %w", err)
	}
	if err := p.Local.check(); err != nil {
		return fmt.Errorf("local traffic: %w", err)
	}
	if max(p.Links, p.Wavelengths) > maxSide || float64(p.Links)*float64(p.Wavelengths) > maxChannels {
		return p.tooLarge(model)
	}
	return nil
}

func (p Path) tooLarge(model string) error {
	return fmt.Errorf("%s with %d links of %d wavelengths: %w", model, p.Links, p.Wavelengths, markov.ErrTooLarge)
}

// maxRate keeps products of a few rates, and of their inverses, within a float64.
const maxRate = 1e50

func (s Stream) check() error {
	switch {
	case s.Load == 0:
		return nil // an absent stream needs no shape
	case !(s.Load >= 1/maxRate && s.Load <= maxRate):
		return fmt.Errorf("the load is %g; it must be 0, or from %g to %g", s.Load, 1/maxRate, maxRate)
	case !(s.SCV >= 1) || math.IsInf(s.SCV, 1):
		return fmt.Errorf("the SCV is %g; it must be finite and at least 1", s.SCV)
	case !(s.OnFraction > 0 && s.OnFraction <= 1):
		return fmt.Errorf("the on fraction is %g; it must be above 0 and at most 1", s.OnFraction)
	}
	if p := s.process(); max(p.Rate, p.OnToOff, p.OffToOn) > maxRate || p.OffToOn < 1/(maxRate*maxRate) {
		return fmt.Errorf("load %g, SCV %g and on fraction %g give rates too extreme to solve", s.Load, s.SCV, s.OnFraction)
	}
	return nil
}

// process is eq. (2) of Battestilli and Perros.
func (s Stream) process() stream.IPP {
	if s.Load == 0 || s.SCV == 1 || s.OnFraction == 1 {
		return stream.Poisson(s.Load)
	}
	offToOn := 2 * s.Load * (1 - s.OnFraction) / (s.SCV - 1)
	return stream.IPP{
		Rate:    s.Load / s.OnFraction,
		OnToOff: offToOn * (1 - s.OnFraction) / s.OnFraction,
		OffToOn: offToOn,
	}
}

// lostAnywhere is 1 − ∏(1 − B), summed so that tiny values survive.
func lostAnywhere(links []float64) float64 {
	lost := 0.0
	for _, blocking := range links {
		lost += (1 - lost) * blocking
	}
	return lost
}
