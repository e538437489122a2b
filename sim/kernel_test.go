package sim_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/sim/node"
	"github.com/lambdaloss/lambdaloss/sim/port"
	"github.com/lambdaloss/lambdaloss/sim/tandem"
)

func TestAProcessFindsErlangsFormula(t *testing.T) {
	blocking, err := analytic.ErlangB(servers, erlangs)
	if err != nil {
		t.Fatal(err)
	}
	system := must(sim.NewSystem(sim.Process{Start: queue, Memory: erlangs, Metrics: []sim.Metric{{Name: "carried", Average: sim.OverTime}}}))
	o := estimate(t, system, sim.Plan{Arrivals: 1e6, Confidence: 0.99999})
	for i, want := range []float64{blocking, erlangs * (1 - blocking)} {
		if e := o.Estimates[i]; e.Bound || e.Low > want || e.High < want {
			t.Errorf("%+v, want %g", e, want)
		}
	}
}

func TestEventsWithoutDelayKeepTheirOrder(t *testing.T) {
	estimate(t, must(sim.NewSystem(sim.Process{Memory: 1, Start: func(k *sim.Kernel) {
		var round func()
		round = func() {
			var order []int
			for i := range 9 {
				k.After(0, func() { order = append(order, i) })
			}
			k.After(0, func() {
				if k.Arrive(false); len(order) != 9 || !slices.IsSorted(order) {
					t.Error(order)
				}
				k.After(0.3, round)
			})
		}
		round()
	}})), sim.Plan{Arrivals: 10_000})
}

func TestCancelledEventsNeverRunAndTheClockKeepsTime(t *testing.T) {
	estimate(t, must(sim.NewSystem(sim.Process{Memory: 1, Start: func(k *sim.Kernel) {
		var round func()
		var last sim.Timer
		rounds := 0.0
		round = func() {
			if math.Abs(k.Now()-0.3*rounds) > 1e-9 {
				t.Errorf("round %g is at %g", rounds, k.Now())
			}
			rounds++
			k.Arrive(false)
			ran := last
			last = k.Start(0.3, round) // in the slot of the one that ran
			for _, delay := range []float64{0, 0.1} {
				doomed := k.Start(delay, func() { t.Error("a cancelled event ran") })
				k.After(0, func() {})
				if !k.Cancel(doomed) || k.Cancel(doomed) || k.Cancel(ran) {
					t.Error("only an event that is still to come can be cancelled")
				}
			}
		}
		round()
	}})), sim.Plan{Arrivals: 50_000}) // long enough for the calendar's origin to move
}

func TestBlockingByClass(t *testing.T) {
	const high, low = 0, 1
	o := estimate(t, must(sim.NewSystem(sim.Process{Memory: 1, Classes: []string{high: "high", low: "low"}, Metrics: []sim.Metric{{Name: "size"}}, Start: func(k *sim.Kernel) {
		var round func()
		round = func() {
			k.ArriveIn(high, false)
			k.ArriveIn(low, true)
			k.ArriveIn(low, false)
			k.Arrive(false)
			k.Record(0, 7)
			k.After(1, round)
		}
		k.After(1, round)
	}})), sim.Plan{Arrivals: 1000})
	for i, want := range []struct {
		scope string
		value float64
	}{{"all", 0.25}, {"high", 0}, {"low", 0.5}, {"all", 7}} {
		if e := o.Estimates[i]; e.Scope != want.scope || math.Abs(e.Estimate-want.value) > 1e-12 {
			t.Errorf("%+v, want %v", e, want)
		}
	}
}

func TestAMeanThatNeverVariedHasNoInterval(t *testing.T) {
	system := must(sim.NewSystem(sim.Process{Memory: 1, Metrics: []sim.Metric{{Name: "wait"}, {Name: "unused"}}, Start: func(k *sim.Kernel) {
		var arrive func()
		arrive = func() {
			k.Arrive(false)
			k.Record(0, 0)
			k.After(1, arrive)
		}
		arrive()
	}}))
	plan := sim.Plan{Arrivals: 1000}
	if o := estimate(t, system, plan); !o.Estimates[1].Unbounded() || !o.Estimates[2].Unbounded() || !warns(o, "wait was 0 in every") || !warns(o, "unused is not given") {
		t.Errorf("%+v", o)
	}
	if _, err := sim.Compare(t.Context(), []*sim.System{system, system}, sim.Question{Metric: "wait"}, plan); err == nil || !strings.Contains(err.Error(), "cannot be compared") {
		t.Errorf("got %v", err)
	}
}

func TestAFaultyProcessGetsAnError(t *testing.T) {
	for want, start := range map[string]func(*sim.Kernel){
		"stopped calling Arrive": func(k *sim.Kernel) { k.After(1, func() { k.Arrive(true) }) },
		"the delay NaN":          func(k *sim.Kernel) { k.After(math.NaN(), func() {}) },
		"panicked: oops":         func(k *sim.Kernel) { k.After(1, func() { panic("oops") }) },
		"no metric 0":            func(k *sim.Kernel) { k.Record(0, 1) },
		"no class 0":             func(k *sim.Kernel) { k.ArriveIn(0, true) },
		"opened twice":           func(k *sim.Kernel) { k.Rand("a"); k.Rand("a") },
		"gamma shape":            func(k *sim.Kernel) { k.Periods("a", sim.Gamma(-1), 1) },
	} {
		if _, err := sim.Run(t.Context(), must(sim.NewSystem(sim.Process{Start: start, Memory: 1})), sim.Plan{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestConstructorsCheckTheirInput(t *testing.T) {
	refusal := func(_ *sim.System, err error) error { return err }
	for want, err := range map[string]error{
		"Servers is 0":         refusal(port.New(port.Config{Sources: 4, OnShare: 0.5})),
		"OnShare is NaN":       refusal(port.New(port.Config{Sources: 4, Servers: 2, OnShare: math.NaN()})),
		"both periods fixed":   refusal(port.New(port.Config{Sources: 4, Servers: 2, On: sim.Deterministic(), Off: sim.Deterministic()})),
		"Degree must be even":  refusal(node.New(node.Config{Fibres: 2, Wavelengths: 8, Range: node.Circular, Degree: 3})),
		"Cross.SCV is 0":       refusal(tandem.New(tandem.Config{Links: 2, Wavelengths: 8, Cross: tandem.Stream{Load: 1}})),
		"DurationRatio is 0":   refusal(hybrid.New(hybrid.Config{Sources: 4, Wavelengths: 2})),
		"Routes is missing":    refusal(network.New(network.Config{})),
		"Start is missing":     refusal(sim.NewSystem(sim.Process{Memory: 1})),
		"two scopes named all": refusal(sim.NewSystem(sim.Process{Start: queue, Memory: 1, Classes: []string{"all"}})),
		"from a constructor":   sim.Plan{}.Check(&sim.System{}),
		"Confidence is 95":     sim.Plan{Confidence: 95}.Check(newPort(0.5)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
