package hybrid_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/hybrid"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

type model func(context.Context, hybrid.Switch) (hybrid.Result, error)

var models = map[string]model{
	"chain":           hybrid.Chain,
	"fixed-point":     hybrid.FixedPoint,
	"fixed-point-eq6": hybrid.FixedPointEq6,
	"engset":          hybrid.Engset,
	"refined":         hybrid.Refined,
}

func equalLoads(sources, wavelengths int, load, ratio float64) hybrid.Switch {
	return hybrid.Switch{Sources: sources, Wavelengths: wavelengths, BurstLoad: load, CircuitLoad: load, DurationRatio: ratio}
}

func solve(t rapid.TB, name string, s hybrid.Switch) hybrid.Result {
	t.Helper()
	r, err := models[name](context.Background(), s)
	if err != nil {
		t.Fatalf("%s of %+v: %v", name, s, err)
	}
	return r
}

func expectBlocking(t rapid.TB, name string, s hybrid.Switch, want, tolerance float64) {
	t.Helper()
	if got := solve(t, name, s).Blocking; !scalar.EqualWithinRel(got, want, tolerance) {
		t.Errorf("%s of %+v: got %.10g, want %.10g", name, s, got, want)
	}
}

// drawSwitch spreads the loads and the ratio over the given number of decades on
// either side of 1.
func drawSwitch(t *rapid.T, decades float64) hybrid.Switch {
	draw := func(name string) float64 { return math.Pow(10, rapid.Float64Range(-decades, decades).Draw(t, name)) }
	return hybrid.Switch{
		Sources:       rapid.IntRange(1, 16).Draw(t, "sources"),
		Wavelengths:   rapid.IntRange(0, 8).Draw(t, "wavelengths"),
		BurstLoad:     draw("log burst load"),
		CircuitLoad:   draw("log circuit load"),
		DurationRatio: draw("log ratio"),
	}
}

func TestReferenceValues(t *testing.T) {
	for _, c := range []struct {
		hybrid.Switch
		chain, eq3, eq6 float64
	}{
		{equalLoads(10, 5, 0.25, 100), 0.09426179357, 0.1013279476, 0.09651554213},
		{equalLoads(15, 8, 0.2, 10000), 0.01634913461, 0.01756434647, 0.01732451472},
		{equalLoads(15, 12, 0.1, 100), 2.854295724e-08, 2.903112621e-08, 2.90311254e-08},
	} {
		expectBlocking(t, "chain", c.Switch, c.chain, 1e-8)
		expectBlocking(t, "fixed-point", c.Switch, c.eq3, 1e-8)
		expectBlocking(t, "fixed-point-eq6", c.Switch, c.eq6, 1e-8)
		expectBlocking(t, "refined", c.Switch, c.chain, 1e-3)
	}
}

func TestResultsAreConsistent(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t, 29)
		for name := range models {
			r := solve(t, name, s)
			if !(r.Blocking >= 0 && r.Blocking <= 1 && r.Carried >= 0) ||
				r.Carried > min(float64(s.Wavelengths), s.Intended())*(1+1e-9) ||
				!scalar.EqualWithinRel(r.Carried+r.Blocking*r.Offered, r.Offered, 1e-9) {
				t.Fatalf("%s: %+v", name, r)
			}
		}
	})
}

func TestOneClassIsAPort(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t, 3)
		bursts, circuits := s, s
		bursts.CircuitLoad, circuits.BurstLoad = 0, 0
		dumped, _ := analytic.EngsetOverflow(t.Context(), s.Sources, s.Wavelengths, s.BurstLoad)
		cleared, _ := analytic.Engset(s.Sources, s.Wavelengths, s.CircuitLoad)
		for _, name := range []string{"chain", "refined"} {
			expectBlocking(t, name, bursts, dumped.Call, 1e-10)
			expectBlocking(t, name, circuits, cleared.Call, 1e-10)
		}
		// With next to no bursts the chain itself runs, not Engset's formula.
		circuits.BurstLoad = 1e-20
		for _, name := range []string{"chain", "refined", "fixed-point"} {
			expectBlocking(t, name, circuits, cleared.Call, 1e-9)
		}
		if a, b := solve(t, "chain", circuits), solve(t, "engset", circuits); !scalar.EqualWithinRel(a.Offered, b.Offered, 1e-9) {
			t.Fatalf("chain %+v, Engset %+v", a, b)
		}
	})
}

func TestRefinedIsExactAtBothEndsOfTheRatio(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t, 3)
		for _, s.DurationRatio = range []float64{1, 1e18} {
			expectBlocking(t, "refined", s, solve(t, "chain", s).Blocking, 1e-9)
		}
	})
}

func TestRefinedIsCloseBetweenThem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t, 2)
		s.DurationRatio = max(s.DurationRatio, 1/s.DurationRatio)
		expectBlocking(t, "refined", s, solve(t, "chain", s).Blocking, 0.02)
	})
}

func TestZeroLoad(t *testing.T) {
	for name := range models {
		if r := solve(t, name, equalLoads(10, 5, 0, 100)); r != (hybrid.Result{}) {
			t.Errorf("%s: %+v", name, r)
		}
	}
}

func TestRefusals(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, solve := range models {
		for _, s := range []hybrid.Switch{
			equalLoads(0, 5, 1, 1), equalLoads(10, -1, 1, 1), equalLoads(10, 5, -1, 1),
			equalLoads(10, 5, math.NaN(), 1), equalLoads(10, 5, math.Inf(1), 1), equalLoads(10, 5, 1, 0),
		} {
			if _, err := solve(t.Context(), s); err == nil {
				t.Errorf("%s accepts %+v", name, s)
			}
		}
		if _, err := solve(cancelled, equalLoads(10, 5, 1, 10)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s cancelled: %v", name, err)
		}
	}
	for name, s := range map[string]hybrid.Switch{"chain": equalLoads(1000, 500, 0.5, 100), "refined": equalLoads(1e6, 5e5, 0.5, 100)} {
		if _, err := models[name](t.Context(), s); !errors.Is(err, markov.ErrTooLarge) {
			t.Errorf("%s of %+v: %v", name, s, err)
		}
	}
}

func BenchmarkModels(b *testing.B) {
	for name, s := range map[string]hybrid.Switch{
		"chain":           equalLoads(60, 30, 0.4, 100),
		"fixed-point":     equalLoads(10000, 5000, 0.5, 100),
		"fixed-point-eq6": equalLoads(10000, 5000, 0.5, 100),
		"refined":         equalLoads(1000, 500, 0.5, 100),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				solve(b, name, s)
			}
		})
	}
}

// The values are from brute-force solutions that share no code with the chain.
func TestChainWithPreemption(t *testing.T) {
	for _, c := range []struct {
		hybrid.Switch
		all, burst, circuit, preempted float64
	}{
		{hybrid.Switch{Sources: 10, Wavelengths: 5, BurstLoad: 0.25, CircuitLoad: 0.25, DurationRatio: 10}, 0.1058421822, 0.1156440833, 0.007823171489, 0.009801901072},
		{hybrid.Switch{Sources: 15, Wavelengths: 8, BurstLoad: 0.2, CircuitLoad: 0.2, DurationRatio: 100}, 0.01751356721, 0.01768663702, 0.0002065861139, 0.000173069811},
	} {
		c.Preemptive = true
		r, err := hybrid.Chain(t.Context(), c.Switch)
		got := []float64{r.Blocking / c.all, r.BurstBlocking / c.burst, r.CircuitBlocking / c.circuit, r.Preempted / c.preempted}
		if err != nil || !floats.EqualApprox(got, []float64{1, 1, 1, 1}, 1e-8) {
			t.Errorf("%+v: got %+v, %v", c, r, err)
		}
	}
}
