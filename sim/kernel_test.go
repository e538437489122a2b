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

func TestAFaultyProcessGetsAnError(t *testing.T) {
	for want, start := range map[string]func(*sim.Kernel){
		"stopped calling Arrive": func(k *sim.Kernel) { k.After(1, func() { k.Arrive(true) }) },
		"the delay NaN":          func(k *sim.Kernel) { k.After(math.NaN(), func() {}) },
		"panicked: oops":         func(k *sim.Kernel) { k.After(1, func() { panic("oops") }) },
		"no metric 0":            func(k *sim.Kernel) { k.Record(0, 1) },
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
		"Servers is 0":        refusal(port.New(port.Config{Sources: 4, OnShare: 0.5})),
		"OnShare is NaN":      refusal(port.New(port.Config{Sources: 4, Servers: 2, OnShare: math.NaN()})),
		"both periods fixed":  refusal(port.New(port.Config{Sources: 4, Servers: 2, On: sim.Deterministic(), Off: sim.Deterministic()})),
		"Degree must be even": refusal(node.New(node.Config{Fibres: 2, Wavelengths: 8, Range: node.Circular, Degree: 3})),
		"Cross.SCV is 0":      refusal(tandem.New(tandem.Config{Links: 2, Wavelengths: 8, Cross: tandem.Stream{Load: 1}})),
		"DurationRatio is 0":  refusal(hybrid.New(hybrid.Config{Sources: 4, Wavelengths: 2})),
		"Routes is missing":   refusal(network.New(network.Config{})),
		"Start is missing":    refusal(sim.NewSystem(sim.Process{Memory: 1})),
		"from a constructor":  sim.Plan{}.Check(&sim.System{}),
		"Confidence is 95":    sim.Plan{Confidence: 95}.Check(newPort(0.5)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
