package sim_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

func must(s *sim.System, err error) *sim.System {
	if err != nil {
		panic(err)
	}
	return s
}

func newPort(load float64) *sim.System {
	return must(port.New(port.Config{Sources: 64, Servers: 16, OnShare: load / 4, Cleared: true}))
}

func newPlan(e sim.Engine) sim.Plan { return sim.Plan{Engine: e, Precision: 0.05, Workers: 2} }

func estimate(t *testing.T, s *sim.System, p sim.Plan) sim.Outcome {
	t.Helper()
	o, err := sim.Run(t.Context(), s, p)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func warns(o sim.Outcome, words string) bool {
	return slices.ContainsFunc(o.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func TestWorkersDoNotChangeTheOutcome(t *testing.T) {
	for _, engine := range []sim.Engine{sim.Jump, sim.Calendar, sim.Splitting} {
		one, many := newPlan(engine), newPlan(engine)
		one.Workers, many.Workers = 1, 7
		a, b := estimate(t, newPort(0.7), one), estimate(t, newPort(0.7), many)
		if !reflect.DeepEqual(a, b) || a.Engine != engine || a.Estimates[0].High-a.Estimates[0].Low > 2*one.Precision*a.Estimates[0].Estimate {
			t.Errorf("%s:\n%+v\n%+v", engine, a, b)
		}
	}
}

func TestFixedArrivalsAreMeasuredExactly(t *testing.T) {
	for _, arrivals := range []int{1003, 100_003} {
		p := newPlan(sim.Auto)
		p.Arrivals = arrivals
		o := estimate(t, newPort(0.8), p)
		if lost := o.Estimates[0].Estimate * float64(arrivals); o.Arrivals != arrivals || math.Abs(lost-math.Round(lost)) > 1e-6 {
			t.Errorf("%d arrivals, of which %f lost", o.Arrivals, lost)
		}
	}
}

func TestTheCapSaysWhatWasReached(t *testing.T) {
	p := newPlan(sim.Jump)
	p.Precision, p.MaxArrivals = 0.001, 100_000
	if o := estimate(t, newPort(0.8), p); o.Arrivals > p.MaxArrivals || !warns(o, "set max_arrivals=") {
		t.Errorf("%+v", o)
	}
}

func TestNoLossesGiveABound(t *testing.T) {
	p := newPlan(sim.Jump)
	p.Arrivals = 100_000
	o := estimate(t, newPort(0.1), p)
	// The limit for independent losses, which clusters can only raise.
	if i := o.Estimates[0]; !i.Bound || i.Estimate != 0 || i.Low != 0 || i.High < 3.68e-5 || i.High > 1e-3 || !warns(o, "engine=splitting") {
		t.Errorf("%+v", o)
	}
}

func TestAShortRunOfAStiffSystemSaysSo(t *testing.T) {
	p := newPlan(sim.Auto)
	p.Arrivals = 100_000
	stiff := must(hybrid.New(hybrid.Config{Sources: 15, Wavelengths: 8, BurstLoad: 0.2, CircuitLoad: 0.2, DurationRatio: 1e4}))
	if o := estimate(t, stiff, p); !o.Doubtful || !warns(o, "too short for the circuits") {
		t.Errorf("%+v", o)
	}
}

// Replications this short would show any double counting at their ends.
func TestSplittingHasNoEdgeBias(t *testing.T) {
	p := newPlan(sim.Splitting)
	p.Arrivals = 100
	system := must(port.New(port.Config{Sources: 8, Servers: 4, OnShare: 0.05, Cleared: true}))
	want, err := analytic.Engset(8, 4, 0.05/0.95)
	if err != nil {
		t.Fatal(err)
	}
	const runs = 20
	var sum, variance float64
	for run := range runs {
		p.Seed = run
		i := estimate(t, system, p).Estimates[0]
		sum, variance = sum+i.Estimate, variance+i.StandardError*i.StandardError
	}
	if z := (sum - runs*want.Call) / math.Sqrt(variance); math.Abs(z) > distuv.UnitNormal.Quantile(1-1e-5) {
		t.Errorf("mean %g, want %g: %.1f standard errors apart", sum/runs, want.Call, z)
	}
}

func TestCancellationEndsARun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := newPlan(sim.Calendar)
	p.Arrivals, p.Progress = 1e15, func(float64) { cancel() }
	if _, err := sim.Run(ctx, newPort(0.8), p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestEnginesAllocateNothingPerEvent(t *testing.T) {
	seed, system := random.NewSeed(random.PCG, "test"), inside(newPort(0.8))
	arrivals := []int{10_000}
	for _, r := range []engine.Group{engine.Alone{Replica: system.Calendar(seed)}, system.Lanes([]random.Seed{seed})} {
		if n := testing.AllocsPerRun(5, func() { r.Advance(arrivals) }); n != 0 {
			t.Errorf("%T: %g allocations", r, n)
		}
	}
}
