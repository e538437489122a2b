package fixedpoint_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/lambdaloss/lambdaloss/analytic/internal/fixedpoint"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

func TestSolve(t *testing.T) {
	for name, c := range map[string]struct {
		f    func(float64) float64
		want float64
	}{
		"zero":        {func(float64) float64 { return 0 }, 0},
		"one":         {func(float64) float64 { return 1 }, 1},
		"tiny":        {func(p float64) float64 { return 3e-200 / (1 + p*2e200) }, 1e-200},
		"oscillating": {func(p float64) float64 { return 0.25 - math.Tanh(1e4*(p-0.25))/4 }, 0.25},
		"cosine":      {math.Cos, 0.7390851332151607},
	} {
		got, err := fixedpoint.Solve(t.Context(), func(p float64) (float64, error) { return c.f(p), nil })
		if err != nil || !scalar.EqualWithinRel(got, c.want, 1e-9) {
			t.Errorf("%s: got %g, %v", name, got, err)
		}
	}
}

func TestFailureIsReported(t *testing.T) {
	_, err := fixedpoint.Solve(t.Context(), func(float64) (float64, error) { return math.NaN(), nil })
	if !errors.Is(err, markov.ErrNoConvergence) {
		t.Error(err)
	}
}
