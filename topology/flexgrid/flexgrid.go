// Package flexgrid describes the requests of a flexible-grid network, and how
// many slots each takes on a path. The simulator and the models share it.
package flexgrid

import (
	"errors"
	"fmt"
	"math"
)

// Size is one kind of request. Only the ratios of weights matter.
type Size struct {
	Value  float64 // in Gb/s, or in slots before the guard
	Weight float64
}

// Modulation is a format that carries Bits per symbol on paths of up to
// ReachKm, inclusive. The reach may be infinite.
type Modulation struct{ Bits, ReachKm float64 }

// Format is a row of a table that gives widths outright: under the modulation
// of that Name, a request of the Size takes Slots, guard included, on paths of
// up to ReachKm, inclusive.
type Format struct {
	Size    float64
	Name    string
	Slots   int
	ReachKm float64
}

// Requests is the mix of sizes that a network is offered.
type Requests struct {
	Sizes       []Size
	InSlots     bool // sizes are widths, so Modulations and SlotWidth play no part
	Modulations []Modulation
	SlotWidth   float64 // GHz
	GuardSlots  int

	// Formats, if there are any, take the place of Modulations, SlotWidth and
	// GuardSlots. A request takes the narrowest of its size that reaches.
	Formats []Format
}

const (
	// widest is beyond any spectrum, and keeps a width within an int.
	widest = 1 << 29

	// slack keeps rounding from moving a value over a boundary that it meets on
	// paper: 2.1 Gb/s fill exactly three slots of 0.7 GHz.
	slack = 1e-12
)

// Check reports the first thing that makes r unusable.
func (r Requests) Check() error {
	if r.GuardSlots < 0 || r.GuardSlots > widest {
		return fmt.Errorf("the guard must be from 0 to %d slots, not %d", widest, r.GuardSlots)
	}
	if err := r.checkSizes(); err != nil || r.InSlots {
		return err
	}
	if len(r.Formats) > 0 {
		return r.checkFormats()
	}
	if !positive(r.SlotWidth) {
		return fmt.Errorf("the slot width must be finite and above 0 GHz, not %g", r.SlotWidth)
	}
	if len(r.Modulations) == 0 {
		return errors.New("bit rates need at least one modulation")
	}
	for _, m := range r.Modulations {
		if !positive(m.Bits) || !(m.ReachKm > 0) {
			return fmt.Errorf("a modulation needs bits per symbol and a reach above 0, not %g bits and %g km", m.Bits, m.ReachKm)
		}
	}
	return nil
}

func (r Requests) checkSizes() error {
	total := 0.0
	for _, s := range r.Sizes {
		switch {
		case !positive(s.Value):
			return fmt.Errorf("a request's size must be finite and above 0, not %g", s.Value)
		case r.InSlots && s.Value != math.Trunc(s.Value):
			return fmt.Errorf("a request takes a whole number of slots, not %g", s.Value)
		case s.Weight != 0 && !positive(s.Weight):
			return fmt.Errorf("the weight of size %g must be finite and not negative, not %g", s.Value, s.Weight)
		}
		total += s.Weight
	}
	if !positive(total) {
		return errors.New("requests need at least one size, and weights with a finite sum above 0")
	}
	return nil
}

func (r Requests) checkFormats() error {
	for _, f := range r.Formats {
		if f.Slots < 1 || f.Slots > widest || !(f.ReachKm > 0) {
			return fmt.Errorf("a format needs from 1 to %d slots and a reach above 0, not %d slots and %g km", widest, f.Slots, f.ReachKm)
		}
	}
	for _, s := range r.Sizes {
		if r.format(s.Value, 0) < 0 {
			return fmt.Errorf("no format is for a size of %g", s.Value)
		}
	}
	return nil
}

func positive(x float64) bool { return x > 0 && !math.IsInf(x, 1) }
