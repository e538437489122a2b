package analytic_test

import (
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/lambdaloss/lambdaloss/analytic"
)

// Wide ports with short off periods need the whole mixture of paces: a single one is 5% and 9% low here.
func TestShapedOverflowOnAWidePort(t *testing.T) {
	off, _ := analytic.Gamma(0.1)
	for shape, simulated := range map[float64]float64{1: 0.0144, 5: 0.01375} { // to within 1.5%
		on, _ := analytic.Gamma(shape)
		got, err := analytic.ShapedOverflow(t.Context(), 192, 96, 0.46/0.54, on, off)
		if err != nil || !scalar.EqualWithinRel(got.Call, simulated, 0.04) {
			t.Errorf("on shape %g: got %g, want %g: %v", shape, got.Call, simulated, err)
		}
	}
}
