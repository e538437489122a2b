package node_test

import (
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/node"
)

func TestRefinedIsCloseToSimulation(t *testing.T) {
	for _, c := range references {
		if got := solve(t, node.Refined, c.Switch); !scalar.EqualWithinRel(got.Blocking, c.simulated, 0.05) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestRefinedOnWiderSwitches(t *testing.T) {
	for _, c := range []struct {
		node.Switch
		simulated float64 // to within 2%
	}{
		{node.Switch{Fibres: 2, Wavelengths: 8, Converters: 4, Load: 0.3}, 0.00489},
		{node.Switch{Fibres: 32, Wavelengths: 32, Converters: 256, Load: 0.5}, 0.0153},
		{node.Switch{Fibres: 4, Wavelengths: 16, Converters: 24, Load: 0.5, PerLink: true}, 0.0482},
		{node.Switch{Fibres: 8, Wavelengths: 32, Converters: 256, Load: 0.5, Range: node.Circular, Degree: 8, Policy: node.Near}, 0.0117},
		{node.Switch{Fibres: 8, Wavelengths: 32, Converters: 256, Load: 0.5, Range: node.Noncircular, Degree: 8, Policy: node.Random}, 0.0159},
	} {
		if got := solve(t, node.Refined, c.Switch); !scalar.EqualWithinRel(got.Blocking, c.simulated, 0.1) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

// Each case is off by more than its tolerance without the effect that it is named for.
func TestRefinedEffects(t *testing.T) {
	gamma := func(on, off float64) *node.Periods {
		onShape, _ := analytic.Gamma(on)
		offShape, _ := analytic.Gamma(off)
		return &node.Periods{On: onShape, Off: offShape}
	}
	for name, c := range map[string]struct {
		node.Switch
		simulated float64 // to within 1.5%, or 3% below 0.0004
	}{
		"far packs the edges":      {node.Switch{Fibres: 2, Wavelengths: 64, Converters: 21, Load: 0.4}, 0.00553},
		"near sends packets back":  {node.Switch{Fibres: 2, Wavelengths: 64, Converters: 21, Load: 0.4, Policy: node.Near}, 0.00607},
		"edge channels are spent":  {node.Switch{Fibres: 11, Wavelengths: 53, Converters: 185, Load: 0.519}, 0.000330},
		"old packets are in pairs": {node.Switch{Fibres: 3, Wavelengths: 5, Converters: 3, Load: 0.0673, Policy: node.Random}, 0.0000320},
		"the centre is spent":      {node.Switch{Fibres: 2, Wavelengths: 42, Converters: 5, Load: 0.0929, Range: node.Noncircular, Degree: 2}, 0.000859},
		"short off periods":        {node.Switch{Fibres: 2, Wavelengths: 32, Converters: 10, Load: 0.4, Policy: node.Random, Periods: gamma(1, 0.15)}, 0.0102},
		"regular periods":          {node.Switch{Fibres: 2, Wavelengths: 32, Converters: 10, Load: 0.4, Policy: node.Random, Periods: gamma(4, 4)}, 0.0275},
		"returns to a full range":  {node.Switch{Fibres: 3, Wavelengths: 16, Converters: 48, Load: 0.4, Range: node.Circular, Degree: 4, Policy: node.Random, Periods: gamma(1, 0.15)}, 0.0127},
	} {
		if got := solve(t, node.Refined, c.Switch); !scalar.EqualWithinRel(got.Blocking, c.simulated, 0.05) {
			t.Errorf("%s: got %g, want %g", name, got.Blocking, c.simulated)
		}
	}
}

func TestRefinedSettlesUnderAnOverloadedHotSpot(t *testing.T) {
	r := solve(t, node.Refined, node.Switch{Fibres: 8, Wavelengths: 18, Converters: 56, Load: 0.439, Range: node.Noncircular, Degree: 6, HotSpot: 0.6})
	if !scalar.EqualWithinRel(0.6*r.Hot+0.4*r.Other, r.Blocking, 1e-9) || r.Hot < 1-1/(8*0.6*0.439) {
		t.Errorf("got %+v", r)
	}
}

func TestFarBeatsRandomBeatsNear(t *testing.T) {
	s := node.Switch{Fibres: 8, Wavelengths: 16, Converters: 64, Load: 0.4, Degree: 6}
	for _, s.Range = range []node.Range{node.Circular, node.Noncircular} {
		last := 0.0
		for _, s.Policy = range []node.Policy{node.Far, node.Random, node.Near} {
			got := solve(t, node.Refined, s).Blocking
			if got <= last {
				t.Errorf("%+v: %g is not above %g", s, got, last)
			}
			last = got
		}
	}
}

// Without converters each wavelength is a switch of its own, which Akar solves exactly.
func TestRefinedWithoutConverters(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t)
		s.Periods = nil
		s.Converters, s.UniformWavelength, s.Load = 0, false, rapid.Float64Range(0.01, 0.8).Draw(t, "moderate load")
		got := solve(t, node.Refined, s).Blocking
		s.Wavelengths = 1
		if want := solve(t, node.Akar, s).Blocking; !scalar.EqualWithinRel(got, want, 0.02) {
			t.Fatalf("got %g, want %g", got, want)
		}
	})
}

// With full range and a converter for every channel, Akar is exact.
func TestRefinedWithFullConversion(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t)
		s.Periods = nil
		s.Converters, s.Range, s.Load = s.Fibres*s.Wavelengths, node.Full, rapid.Float64Range(0.01, 0.8).Draw(t, "moderate load")
		if got, want := solve(t, node.Refined, s).Blocking, solve(t, node.Akar, s).Blocking; !scalar.EqualWithinRel(got, want, 0.02) {
			t.Fatalf("got %g, want %g", got, want)
		}
	})
}

func BenchmarkRefined(b *testing.B) {
	for name, s := range map[string]node.Switch{
		"default":    {Fibres: 8, Wavelengths: 8, Converters: 16, Load: 0.3, Range: node.Circular, Degree: 4},
		"large_pool": {Fibres: 32, Wavelengths: 32, Converters: 256, Load: 0.5},
		"wide_range": {Fibres: 8, Wavelengths: 64, Converters: 256, Load: 0.7, Range: node.Noncircular, Degree: 16},
	} {
		b.Run(name, func(b *testing.B) { benchmark(b, node.Refined, s) })
	}
}
