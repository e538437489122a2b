package clocks

import (
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

func kindOf(shape random.Shape, mean, longest float64) Kind {
	return Kind{shape.Periods(mean, random.NewSeed(random.PCG, "test").Stream("periods")), longest}
}

var twoPhases = random.NewShape(random.Gamma, 2)

// aged has a period in slot 0 that has lasted for 1.
func aged(k Kind) Clocks {
	for {
		c := New(2, k)
		c.Begin(0, 0)
		c.Wait(1, 1)
		if slot, _ := c.Next(); slot == 1 {
			c.Return(1)
			return c
		}
	}
}

func TestARedrawnPeriodKeepsItsAge(t *testing.T) {
	const n = 20_000
	for name, c := range map[string]struct {
		kind            Kind
		rest, deviation float64
	}{
		// Two phases of mean 1 that have lasted for 1 are as likely to be in the first as in the second.
		"gamma":   {kindOf(twoPhases, 2, 0), 1.5, math.Sqrt(1.75)},
		"cut off": {kindOf(random.Exp, 1, 2), (math.E - 2) / (math.E - 1), 0.282},
		"fixed":   {kindOf(random.NewShape(random.Deterministic, 0), 3, 0), 2, 1e-12},
	} {
		original, copied, sum := aged(c.kind), New(0, c.kind), 0.0
		for range n {
			original.CopyTo(&copied)
			copied.Redraw()
			_, gap := copied.Next()
			sum += gap
			if math.Abs(copied.Age(0)-1-gap) > 1e-12 {
				t.Fatalf("%s: the age is %g after a rest of %g", name, copied.Age(0), gap)
			}
		}
		if math.Abs(sum/n-c.rest) > 4.5*c.deviation/math.Sqrt(n) {
			t.Errorf("%s: the mean rest is %g, want %g", name, sum/n, c.rest)
		}
	}
}

func TestACopyKeepsDelaysAndSharesNothing(t *testing.T) {
	original, copied := New(3, kindOf(random.Exp, 1, 0)), New(0, kindOf(random.Exp, 1, 0))
	original.Wait(0, 2)
	original.Return(2)
	original.CopyTo(&copied)
	copied.Redraw()
	for name, c := range map[string]*Clocks{"copy": &copied, "original": &original} {
		if slot, gap := c.Next(); slot != 0 || gap != 2 || c.Take() != 2 {
			t.Errorf("in the %s, slot %d ends after %g", name, slot, gap)
		}
		c.Return(0)
	}
}

func TestAgesOutliveAMoveOfTheOrigin(t *testing.T) {
	const steps = 3000
	c := New(2, kindOf(random.NewShape(random.Deterministic, 0), 2*steps, 0))
	c.Begin(0, 0)
	for range steps {
		c.Wait(1, 1)
		c.Next()
	}
	if c.Age(0) != steps || c.Now() != steps {
		t.Errorf("the age is %g at %g", c.Age(0), c.Now())
	}
}

func TestAgeScoresFollowTheChanceToLast(t *testing.T) {
	if s := NewAgeScore(random.Exp, 1, Horizon, Holding); s != nil || s.At(5) != 0 || s.Variance(10) != 0 {
		t.Error("an exponential period's age has a score")
	}
	wearing, hardening := NewAgeScore(twoPhases, 1, Horizon, Holding), NewAgeScore(random.NewShape(random.Gamma, 0.5), 1, Horizon, Holding)
	if !(wearing.At(0.01) > 0 && wearing.At(3) < 0 && hardening.At(0.01) < 0 && hardening.At(3) > 0) {
		t.Errorf("young and old score %g and %g at shape 2, and %g and %g at 0.5", wearing.At(0.01), wearing.At(3), hardening.At(0.01), hardening.At(3))
	}
}

func TestAnAxisKeepsEveryScoreInItsCell(t *testing.T) {
	a := NewAxis(4, 8) // bins of 2, from -8 to 8
	for score, bin := range map[float64]int{-100: 0, -1: 3, 1: 4, 7: 7, 100: 7} {
		if got := a.Extend(3, func() float64 { return score }); got != 3*8+bin {
			t.Errorf("%g falls in cell %d", score, got)
		}
	}
}
