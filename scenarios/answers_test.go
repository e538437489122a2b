package scenarios

import (
	"math"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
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
	if len(c.Differences) != 4 || strings.Count(output(t, c), "  ~\n") != 4 {
		t.Error(output(t, c))
	}
}

func dimension(t *testing.T, arguments, key string, target float64) results.Point {
	t.Helper()
	return must(t)(load(t, arguments).Dimension(t.Context(), Goal{For: key, Targets: []float64{target}}, Options{})).Points[0]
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

func TestDimensioningFallsBackToAModelThatFits(t *testing.T) {
	p := dimension(t, "hybrid sources=400 wavelengths=150 burst_load=0.2 circuit_load=0.2", "wavelengths", 1e-3)
	if p.Model != "refined" || !strings.Contains(p.Warnings[0], "chain is passed over") {
		t.Errorf("%+v, warnings %q", *p.Sizing, p.Warnings)
	}
}
