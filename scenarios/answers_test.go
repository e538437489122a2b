package scenarios

import (
	"math"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim"
)

func TestFarBeatsRandom(t *testing.T) {
	d := must(t)(load(t, "node policy=far,random confidence=0.9999 precision=0.03").Compare(t.Context(), Options{})).Differences[0]
	// The baseline gives 0.0069896 and 0.0064950, each ± 0.000025.
	const want, slack = 0.0004946, 0.00007
	if !d.Significant || d.Low > want+slack || d.High < want-slack || d.Saving < 1.5 || d.A.Text != "far" || d.B.Text != "random" {
		t.Errorf("%+v", d)
	}
}

func TestPoliciesDoNotDifferAtDegreeTwo(t *testing.T) {
	c := must(t)(load(t, "node policy=far,near,random degree=2 load=0.3,0.5").Compare(t.Context(), Options{}))
	for _, d := range c.Differences {
		if d.Significant || d.Estimate != 0 || d.High <= 0 {
			t.Errorf("%+v", d)
		}
	}
	if len(c.Differences) != 4 || strings.Count(output(t, c), "tied with the best") != 4 {
		t.Error(output(t, c))
	}
}

func settle(t *testing.T, arguments, key string, target float64, model string) results.Point {
	t.Helper()
	return must(t)(load(t, arguments).Dimension(t.Context(), Goal{For: key, Targets: []float64{target}, Model: model}, Options{})).Points[0]
}

// dimension takes the word of the best model.
func dimension(t *testing.T, arguments, key string, target float64) results.Point {
	t.Helper()
	return settle(t, arguments, key, target, must(t)(load(t, arguments).Model(t.Context(), Options{})).Points[0].Measures[0].Models[0].Name)
}

func TestDimensioningBracketsTheTarget(t *testing.T) {
	for _, c := range []struct {
		arguments, key string
		target, want   float64 // no answer is known apart from the product where want is zero
		held           func(results.Params) float64
	}{
		{"hybrid sources=15 burst_load=0.1 circuit_load=0.1", "wavelengths", 1e-3, 8, nil},
		{"hybrid sources=15 burst_load=0.2 circuit_load=0.2", "wavelengths", 1e-5, 13, nil},
		{"hybrid", "wavelengths", 1e-3, 0, func(p results.Params) float64 { return p.Get("circuit_load").Number }},
		{"hybrid", "load", 1e-3, 0, func(p results.Params) float64 { return p.Get("burst_share").Number }},
		{"port", "wavelengths", 1e-9, 0, func(p results.Params) float64 {
			return p.Get("load").Number * p.Get("wavelengths").Number / p.Get("sources").Number
		}},
		{"port", "load", 0.0680668, 0.8, nil},
		{"port conversion=none", "load", 1e-10, 0, nil},
		{"node", "wavelengths", 1e-4, 0, func(p results.Params) float64 { return p.Get("load").Number * p.Get("wavelengths").Number }},
		{"node sharing=link", "converters", 0.02, 0, nil},
		{"node", "degree", 0.005, 6, nil},
		{"tandem links=1 cross_scv=1 cross_load=8.1", "wavelengths", 0.01, 15, nil},
		{"tandem links=2 wavelengths=8", "load", 0.01, 0, nil},
		{"network conversion=full link_delay=0", "wavelengths", 1e-3, 0, nil},
		{"network topology=ring:4", "erlangs", 0.01, 0, nil},
	} {
		p := dimension(t, c.arguments, c.key, c.target)
		if p.Answer == nil || p.Short == nil || p.Blocking > c.target || p.Short.Blocking <= c.target || c.want != 0 && *p.Answer != c.want ||
			p.Params.Get(p.For).Number != *p.Answer || p.Measures[0].Model(p.Model).Value != p.Blocking {
			t.Errorf("%s for %s: %+v at %s", c.arguments, c.key, *p.Sizing, p.Params)
		}
		if c.held != nil {
			before := must(t)(load(t, c.arguments).Model(t.Context(), Options{})).Points[0]
			if math.Abs(c.held(p.Params)/c.held(before.Params)-1) > 1e-9 {
				t.Errorf("%s for %s changed the traffic: %s", c.arguments, c.key, p.Params)
			}
		}
	}
}

func TestAnUnreachableTargetGetsItsFloorAndCause(t *testing.T) {
	p := dimension(t, "node range=full", "converters", 1e-6)
	floor := must(t)(load(t, "node range=full converters=64").Model(t.Context(), Options{})).Points[0].Measures[0].Model(p.Model).Value
	if p.Answer != nil || p.Blocking != floor || !strings.Contains(p.Cause, "full fibre") {
		t.Errorf("%+v", *p.Sizing)
	}
}

// The truths are those of long plain runs, and the models alone would say 28, 28 and 78.
func TestSimulationSettlesWhatNoExactModelCan(t *testing.T) {
	for _, c := range []struct {
		arguments    string
		target, want float64
		basis        results.Basis
	}{
		{"tandem holding_time=det", 1e-3, 37, results.BySimulation},
		{"tandem", 1e-3, 29, results.BySimulation},
		{"network paths=3", 0.013, 14, results.BySimulation},
		{"hybrid sources=15 burst_load=0.1 circuit_load=0.1", 1e-3, 8, results.ByModel},
	} {
		p := settle(t, c.arguments+" confidence=0.9999", "wavelengths", c.target, "")
		if p.Answer == nil || *p.Answer != c.want || p.Range != nil || p.SettledBy != c.basis || p.Blocking > c.target || p.Short.Blocking <= c.target {
			t.Errorf("%s: %+v", c.arguments, *p.Sizing)
		}
	}
}

// A retry at the same instant changes nothing, but no model knows that.
func TestALoadGetsARangeThatHoldsIt(t *testing.T) {
	const oneLink = "network topology=line:2 wavelengths=15 link_delay=0 confidence=0.9999"
	p := settle(t, oneLink+" retries=1 retry_delay=0", "load", 0.01, "")
	if want := *settle(t, oneLink, "load", 0.01, "").Answer; p.SettledBy != results.BySimulation || p.Range.Low > want || p.Range.High < want || p.Range.High > 1.05*p.Range.Low || *p.Answer != p.Range.Low {
		t.Errorf("%+v and %+v, want %g", *p.Sizing, *p.Range, want)
	}
}

func TestABudgetThatCannotTellSaysSo(t *testing.T) {
	p := settle(t, "tandem max_arrivals=1e4", "wavelengths", 1e-9, "")
	if p.Range == nil || p.Verified != "undecided" || !strings.Contains(strings.Join(p.Warnings, " "), "the answer is a guess") {
		t.Errorf("%+v, warnings %q", *p.Sizing, p.Warnings)
	}
}

type firstCandidate struct{}

func (firstCandidate) Convert(packet *sim.Conversion) int { return packet.Candidates[0] }

func TestMergeGivesWhatARunWithAPluginGave(t *testing.T) {
	dir := t.TempDir()
	c := must(t)(load(t, "node policy=mine arrivals=1e4", ConversionPolicy("mine", firstCandidate{})).Run(t.Context(), Options{Out: dir}))
	if got := output(t, must(t)(Merge(dir))); got != output(t, c) || strings.Contains(got, "skipped") {
		t.Error(got)
	}
	if _, err := Resume(t.Context(), Options{Out: dir}); err == nil || !strings.Contains(err.Error(), "written in Go") {
		t.Errorf("resuming it gives %v", err)
	}
}
