package scenarios

import (
	"errors"
	"math"
	"strings"
	"testing"
)

// With two cleared sources on one server and β erlangs per idle source, calls are lost with chance
// β/(1+β), which is half of the load, and the server is busy for 2β/(1+2β) of the time: a half at a load of 2/3.
const twoSources = "port fibres=2 conversion=none blocked=cleared precision=0.02"

func withoutModels(t *testing.T, arguments string) *Scenario {
	t.Helper()
	s, err := load(t, arguments).WithModels("none")
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestATargetLimitsTheMetricAsked(t *testing.T) {
	goal := Goal{For: "load", Targets: []float64{0.5}, Metric: "time_congestion"}
	exact := must(t)(load(t, twoSources).Dimension(t.Context(), goal, Options{})).Points[0]
	if math.Abs(*exact.Answer-2.0/3) > 1e-6 || math.Abs(exact.Blocking-0.5) > 1e-6 || exact.Metric != goal.Metric {
		t.Errorf("the model answers %g, with %+v", *exact.Answer, exact.Sizing)
	}
	simulated := must(t)(withoutModels(t, twoSources).Dimension(t.Context(), goal, Options{})).Points[0]
	if r := simulated.Range; r.Low > 2.0/3 || r.High < 2.0/3 || r.High > 0.9 || simulated.Blocking != simulated.Measure(goal.Metric, "all").Simulated.Estimate {
		t.Errorf("the simulation answers %+v, with %+v", r, simulated.Sizing)
	}
	for metric, want := range map[string]string{"delay": "has no metric", "pool_empty": "always rises with the load"} {
		goal.Metric = metric
		if _, err := load(t, "node").Dimension(t.Context(), goal, Options{}); !errors.As(err, new(*InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives the error %v, want %q", metric, err, want)
		}
	}
}

func TestATargetAtTheFloorIsLeftOpenWithTheKeyToChange(t *testing.T) {
	const ample = "node fibres=2 wavelengths=2 range=full load=0.5"
	floor := must(t)(load(t, ample+" converters=4").Model(t.Context(), Options{})).Points[0].Measures[0].Models[0].Value
	for keys, remedy := range map[string]string{"precision=0.1": "lower precision", "max_arrivals=2e4": "raise max_arrivals", "arrivals=2e4": "raise arrivals"} {
		p := must(t)(withoutModels(t, ample+" "+keys).Dimension(t.Context(), Goal{For: "converters", Targets: []float64{floor}}, Options{})).Points[0]
		if warning := p.Warnings[len(p.Warnings)-1]; !p.IsOpen() || !strings.Contains(warning, "no value of converters meets") || !strings.HasSuffix(warning, remedy) {
			t.Errorf("%s gives %+v, and the warning %q", keys, p.Sizing, warning)
		}
	}
}
