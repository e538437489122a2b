package tandem

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

type model func(context.Context, Path) (Result, error)

var models = map[string]model{"ipp": IPP, "poisson": Poisson, "chain": Chain, "refined": Refined}

var (
	defaultPath = Path{5, 16, Stream{8, 4, 0.3}, Stream{1, 4, 0.3}, false}
	burstyPath  = Path{3, 8, Stream{4, 4, 0.3}, Stream{1, 4, 0.3}, false}
	smoothPath  = Path{3, 8, Stream{7, 2, 0.5}, Stream{}, false}
	widePath    = Path{2, 32, Stream{20, 8, 0.2}, Stream{4, 8, 0.2}, false}
)

func solve(t *testing.T, m model, p Path) Result {
	t.Helper()
	r, err := m(t.Context(), p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

func TestReferenceValues(t *testing.T) {
	for _, c := range []struct {
		model string
		path  Path
		links []float64
	}{
		{"ipp", burstyPath, []float64{0.1381097454, 0.08908848403, 0.09700484698}},
		{"ipp", smoothPath, []float64{0.2282354672}},
		{"ipp", widePath, []float64{0.09420972468, 0.05120463883}},
		{"chain", burstyPath, []float64{0.1381097454, 0.08188863263, 0.09805126533}},
		{"chain", smoothPath, []float64{0.2282354672, 0.0827752374, 0.05541813143}},
		{"chain", widePath, []float64{0.09420972468, 0.04153920061}},
	} {
		r := solve(t, models[c.model], c.path)
		for link, want := range c.links {
			near(t, c.model, r.Links[link], want, 1e-8)
		}
	}
}

func TestPoissonTrafficOnOneLinkIsErlangB(t *testing.T) {
	for _, cross := range []Stream{{8.108, 1, 0.3}, {8.108, 4, 1}, {0.5, 1, 1}} {
		want, err := analytic.ErlangB(15, cross.Load)
		if err != nil {
			t.Fatal(err)
		}
		for name, m := range models {
			near(t, name, solve(t, m, Path{1, 15, cross, Stream{}, false}).EndToEnd, want, 1e-12)
		}
	}
}

func TestPoissonModelThinsTheLoad(t *testing.T) {
	// One wavelength blocks a/(1+a): link 2 is offered 1/2 + 1.
	r := solve(t, Poisson, Path{2, 1, Stream{1, 4, 0.3}, Stream{1, 4, 0.3}, false})
	near(t, "link 2", r.Links[1], 0.6, 1e-12)
	near(t, "end to end", r.EndToEnd, 0.8, 1e-12)
}

func TestSmoothTrafficIsWarnedOfOnce(t *testing.T) {
	r := solve(t, IPP, smoothPath)
	near(t, "peakedness", r.Peakedness[1], 0.93, 0.01)
	if len(r.Warnings) != 1 {
		t.Errorf("warnings: %q", r.Warnings)
	}
	for _, p := range []Path{burstyPath, {4, 64, Stream{3, 1, 1}, Stream{}, false}} {
		if r := solve(t, IPP, p); r.Warnings != nil {
			t.Errorf("%+v: warnings %q", p, r.Warnings)
		}
	}
}

func TestZeroLoad(t *testing.T) {
	for name, m := range models {
		if r := solve(t, m, Path{Links: 3, Wavelengths: 4}); r.EndToEnd != 0 || len(r.Links) != 3 {
			t.Errorf("%s: %+v", name, r)
		}
		// With no cross traffic, loss is the limit for a vanishing load.
		none := solve(t, m, Path{3, 4, Stream{}, Stream{2, 4, 0.3}, false})
		little := solve(t, m, Path{3, 4, Stream{1e-9, 1, 1}, Stream{2, 4, 0.3}, false})
		near(t, name, none.EndToEnd, little.EndToEnd, 1e-6)
	}
}

func drawStream(t *rapid.T, name string) Stream {
	s := Stream{
		Load:       math.Pow(10, rapid.Float64Range(-6, 5).Draw(t, name+" log load")),
		SCV:        1 + math.Pow(10, rapid.Float64Range(-17, 4).Draw(t, name+" log excess SCV")),
		OnFraction: rapid.Float64Range(0.001, 1).Draw(t, name+" on fraction"),
	}
	if rapid.IntRange(0, 9).Draw(t, name+" absent") == 9 {
		s.Load = 0
	}
	return s
}

func TestEveryValueIsAProbability(t *testing.T) {
	largest := map[string][2]int{"ipp": {30, 1024}, "poisson": {30, 1024}, "chain": {3, 5}, "refined": {6, 10}}
	for name, m := range models {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			p := Path{
				Links:       rapid.IntRange(1, largest[name][0]).Draw(t, "links"),
				Wavelengths: rapid.IntRange(1, largest[name][1]).Draw(t, "wavelengths"),
				Cross:       drawStream(t, "cross"),
				Local:       drawStream(t, "local"),
			}
			r, err := m(t.Context(), p)
			if err != nil {
				t.Fatalf("%+v: %v", p, err)
			}
			for _, v := range append(r.Links, r.EndToEnd) {
				if !(v >= 0 && v <= 1) {
					t.Fatalf("%+v: %+v", p, r)
				}
			}
			for _, z := range r.Peakedness {
				if !(z > 0) || math.IsInf(z, 1) {
					t.Fatalf("%+v: %+v", p, r)
				}
			}
			if r.EndToEnd < r.Links[0] && !scalar.EqualWithinRel(r.EndToEnd, r.Links[0], 1e-12) {
				t.Fatalf("%+v loses less in all than on its first link: %+v", p, r)
			}
		}))
	}
}

func TestRefusals(t *testing.T) {
	fine := Stream{1, 2, 0.5}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, m := range models {
		for _, p := range []Path{
			{0, 4, fine, fine, false}, {2, 0, fine, fine, false},
			{2, 4, Stream{-1, 2, 0.5}, fine, false}, {2, 4, Stream{math.NaN(), 2, 0.5}, fine, false},
			{2, 4, fine, Stream{1, 0.5, 0.5}, false}, {2, 4, fine, Stream{1, 2, 0}, false}, {2, 4, fine, Stream{1, 2, 1e-200}, false},
		} {
			if _, err := m(t.Context(), p); err == nil {
				t.Errorf("%s accepted %+v", name, p)
			}
		}
		if _, err := m(t.Context(), Path{math.MaxInt, math.MaxInt, fine, fine, false}); !errors.Is(err, markov.ErrTooLarge) {
			t.Errorf("%s: got %v, want ErrTooLarge", name, err)
		}
		if _, err := m(cancelled, burstyPath); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want context.Canceled", name, err)
		}
	}
	for _, p := range []Path{defaultPath, {2000, 1, fine, fine, false}, {2000, 1, fine, Stream{}, false}} {
		if _, err := Chain(t.Context(), p); !errors.Is(err, markov.ErrTooLarge) {
			t.Errorf("%+v: got %v, want ErrTooLarge", p, err)
		}
	}
}

func benchmark(b *testing.B, m model, p Path) {
	for b.Loop() {
		if _, err := m(b.Context(), p); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkIPP20x1024(b *testing.B) {
	benchmark(b, IPP, Path{20, 1024, Stream{800, 4, 0.3}, Stream{20, 4, 0.3}, false})
}

func BenchmarkIPP20x10240(b *testing.B) {
	benchmark(b, IPP, Path{20, 10240, Stream{8000, 4, 0.3}, Stream{200, 4, 0.3}, false})
}

func BenchmarkChain3x8(b *testing.B) { benchmark(b, Chain, burstyPath) }
