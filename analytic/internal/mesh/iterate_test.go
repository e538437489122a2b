package mesh

import (
	"errors"
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

func TestIterateReportsFailure(t *testing.T) {
	noFixedPoint := func(x, next []float64) {
		if x[0] < 1 {
			next[0] = 2
		}
	}
	if err := Iterate(t.Context(), "test", 1e-8, []float64{0.5}, noFixedPoint); !errors.Is(err, markov.ErrNoConvergence) {
		t.Errorf("got %v, want ErrNoConvergence", err)
	}
}
