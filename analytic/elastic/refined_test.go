package elastic

import (
	"errors"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func benchmarkRoutes(paths int) routes.Options {
	return routes.Options{ByLength: true, ShorterTies: true, Paths: paths}
}

// The truths are simulated, and good to 5%. The tolerance is the mean error that docs/accuracy.md allows.
func TestRefinedFollowsTheSimulator(t *testing.T) {
	for _, c := range []struct {
		rule           Assignment
		slots, paths   int
		widths         []float64
		erlangs, truth float64
	}{
		{FirstFit, 123, 1, []float64{2, 3, 4, 5, 6, 7, 8, 9}, 236, 0.171877},
		{FirstFit, 102, 3, []float64{2, 3, 4, 5, 6, 7, 8, 9}, 41, 2.102e-05},
		{Random, 137, 4, []float64{1, 2, 3, 4, 5}, 834, 0.210416},
		{Random, 123, 4, []float64{1, 2, 3, 4, 5, 6, 7, 8}, 133, 0.00403087},
	} {
		n := build(t, "nsfnet22", benchmarkRoutes(c.paths), c.slots, c.erlangs, c.widths...)
		n.Assignment = c.rule
		near(t, "blocking", solve(t, Refined, n).Blocking, c.truth, 0.18)
	}
}

// What is carried must fit, however much is offered.
func TestRefinedSettlesUnderOverload(t *testing.T) {
	for _, rule := range []Assignment{FirstFit, Random} {
		for _, erlangs := range []float64{1e3, 1e4} {
			n := build(t, "ring:8", routes.Options{Paths: 2}, 40, erlangs, 1, 2, 3)
			n.Assignment = rule
			if carried := erlangs * (1 - solve(t, Refined, n).Blocking); carried > 16*40 || carried < 16*40/8 {
				t.Errorf("rule %d carries %g of %g erlangs on 640 slots", rule, carried, erlangs)
			}
		}
	}
}

func TestRefinedDeclinesWhatWouldBeSlow(t *testing.T) {
	n := build(t, "nsfnet22", benchmarkRoutes(5), 4096, 1e4, 2, 3, 4, 5)
	if _, err := Refined(t.Context(), n); !errors.Is(err, ErrTooSlow) {
		t.Errorf("got %v, want ErrTooSlow", err)
	}
}

func BenchmarkRefined(b *testing.B) {
	for name, rule := range map[string]Assignment{"first_fit": FirstFit, "random": Random} {
		b.Run(name, func(b *testing.B) {
			n := build(b, "nsfnet22", benchmarkRoutes(5), 100, 200, 2, 3, 4, 5, 6, 7, 8, 9)
			for n.Assignment = rule; b.Loop(); {
				solve(b, Refined, n)
			}
		})
	}
}
