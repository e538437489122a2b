package node

import (
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// At a load of 0.2, fixed packets last 1 and fixed off periods 4.
func TestEachPeriodHasItsOwnShape(t *testing.T) {
	for fixedOn, c := range map[bool]Config{true: {On: sim.Deterministic()}, false: {Off: sim.Deterministic()}} {
		c.Fibres, c.Wavelengths, c.Load = 1, 1, 0.2
		s := newInputs(c, timers.Calendar, random.NewSeed(random.PCG, "test"))
		s.Play(1, math.MaxInt) // the period that was under way
		for range 10 {
			on, began := s.isOn[0], s.time
			s.Play(1, math.MaxInt)
			if length, mean := s.time-began, map[bool]float64{true: 1, false: 4}[on]; (math.Abs(length-mean) < 1e-9) != (on == fixedOn) {
				t.Fatalf("with fixed packets %t, a channel was on %t for %g", fixedOn, on, length)
			}
		}
	}
}
