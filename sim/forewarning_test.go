package sim_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
)

func TestALongRunSaysBeforehandThatItWillBeTooShort(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ratio    float64
		arrivals int
		warns    bool
	}{{1e6, 1000, true}, {1e4, 1000, false}, {100, 1e8, false}} { // too short after a wait, too short at once, and long enough
		stiff := must(hybrid.New(hybrid.Config{Sources: 10, Wavelengths: 5, BurstLoad: 0.2, CircuitLoad: 0.2, DurationRatio: c.ratio}))
		said := ""
		_, err := sim.Run(stopped, stiff, sim.Plan{Arrivals: c.arrivals, Notify: func(warning string) { said = warning }})
		if !errors.Is(err, context.Canceled) || strings.Contains(said, "will be too short for the circuits") != c.warns {
			t.Errorf("%+v: said %q, and ended with %v", c, said, err)
		}
	}
}
