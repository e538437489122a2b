package port_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/port"
)

type model = func(context.Context, port.Port) (port.Result, error)

// testingT is what a test and a property have in common.
type testingT interface {
	rapid.TB
	Context() context.Context
}

// weighted takes each group's sources and weight.
func weighted(servers int, load float64, groups ...[2]float64) port.Port {
	p, total := port.Port{Servers: servers}, 0.0
	for _, g := range groups {
		total += g[0] * g[1]
	}
	for _, g := range groups {
		p.Groups = append(p.Groups, port.Group{Sources: int(g[0]), OnShare: load * float64(servers) * g[1] / total})
	}
	return p
}

func solve(t testingT, m model, p port.Port) port.Result {
	t.Helper()
	r, err := m(t.Context(), p)
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	return r
}

func near(tolerance float64, got, want []float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return scalar.EqualWithinAbsOrRel(a, b, 1e-190, tolerance) })
}

func values(c analytic.Congestion) []float64 { return []float64{c.Call, c.Time, c.Traffic} }

// The values are from brute-force solutions that share no code with these.
func TestExactModelsMatchTheReference(t *testing.T) {
	cleared := solve(t, port.Engset, weighted(8, 0.6, [2]float64{4, 8}, [2]float64{28, 1}))
	if !near(1e-8, append(cleared.Groups, cleared.Call), []float64{0.0206727071, 0.03911113938, 0.02923058472}) {
		t.Errorf("cleared: %+v", cleared)
	}
	dumped := solve(t, port.Chain, weighted(6, 0.7, [2]float64{3, 6}, [2]float64{12, 1}))
	if !near(1e-8, append(dumped.Groups, dumped.Call), []float64{0.02147356892, 0.08916620294, 0.04855062253}) {
		t.Errorf("dumped: %+v", dumped)
	}
}

func expectEqualSources(t testingT, first, second, servers int, share float64, dumping ...model) {
	p := port.Port{Groups: []port.Group{{Sources: first, OnShare: share}, {Sources: second, OnShare: share}}, Servers: servers}
	want, _ := analytic.Engset(first+second, servers, share/(1-share))
	if got := solve(t, port.Engset, p); !near(1e-8, values(got.Congestion), values(want)) {
		t.Fatalf("%+v cleared: got %+v, want %+v", p, got, want)
	}
	want, _ = analytic.EngsetOverflow(t.Context(), first+second, servers, share/(1-share))
	for i, m := range dumping {
		if got := solve(t, m, p); !near(1e-7, append(values(got.Congestion), got.Groups...), append(values(want), want.Call, want.Call)) {
			t.Fatalf("%+v, model %d: got %+v, want %+v", p, i, got, want)
		}
	}
}

func TestEqualGroupsAreEqualSources(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := rapid.IntRange(1, 6)
		share := rapid.SampledFrom([]float64{1e-9, 0.01, 0.3, 0.7, 0.95}).Draw(t, "share")
		expectEqualSources(t, size.Draw(t, "first"), size.Draw(t, "second"), size.Draw(t, "servers"), share, port.Chain, port.Refined)
	})
	for _, share := range []float64{1e-4, 0.03, 0.1, 0.6} {
		expectEqualSources(t, 1000, 4000, 500, share, port.Refined)
	}
}

// With one server and two sources, the other source is described in full.
func TestRefinedIsExactForTwoSources(t *testing.T) {
	p := port.Port{Groups: []port.Group{{Sources: 1, OnShare: 0.9}, {Sources: 1, OnShare: 0.05}}, Servers: 1}
	if got, want := solve(t, port.Refined, p), solve(t, port.Chain, p); !near(1e-8, got.Groups, want.Groups) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestRefinedIsCloseToTheChain(t *testing.T) {
	for _, p := range []port.Port{
		weighted(8, 0.6, [2]float64{4, 8}, [2]float64{28, 1}),
		weighted(8, 0.6, [2]float64{2, 8}, [2]float64{6, 3}, [2]float64{20, 1}),
		weighted(12, 0.2, [2]float64{10, 4}, [2]float64{28, 1}),
	} {
		if got, want := solve(t, port.Refined, p), solve(t, port.Chain, p); !near(0.02, got.Groups, want.Groups) {
			t.Errorf("%+v: got %+v, want %+v", p, got, want)
		}
	}
}

func TestRefinedFollowsShapes(t *testing.T) {
	p := port.Port{Groups: []port.Group{{Sources: 10, OnShare: 0.2}, {Sources: 30, OnShare: 0.2}}, Servers: 10}
	p.Off, _ = analytic.Gamma(0.2)
	want, _ := analytic.ShapedOverflow(t.Context(), 40, 10, 0.25, p.On, p.Off)
	if got := solve(t, port.Refined, p); !near(1e-7, values(got.Congestion), values(want)) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAnyGroupsGiveProbabilities(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := port.Port{Servers: rapid.IntRange(1, 5).Draw(t, "servers")}
		for range rapid.IntRange(1, 3).Draw(t, "groups") {
			share := rapid.SampledFrom([]float64{0, 1e-30, 1e-12, 0.1, 0.9, 0.99}).Draw(t, "share")
			p.Groups = append(p.Groups, port.Group{Sources: rapid.IntRange(1, 4).Draw(t, "sources"), OnShare: share})
		}
		for i, m := range []model{port.Engset, port.Chain, port.Refined} {
			r := solve(t, m, p)
			if all := append(values(r.Congestion), r.Groups...); floats.HasNaN(all) || floats.Min(all) < 0 || floats.Max(all) > 1 {
				t.Fatalf("model %d: %+v", i, r)
			}
		}
	})
}

func TestRefusals(t *testing.T) {
	large := weighted(128, 0.8, [2]float64{64, 4}, [2]float64{448, 1})
	if _, err := port.Chain(t.Context(), large); !errors.Is(err, analytic.ErrTooLarge) {
		t.Errorf("a large chain gives %v", err)
	}
	for _, groups := range [][]port.Group{nil, {{Sources: 0, OnShare: 0.5}}, {{Sources: 3, OnShare: 1}}, {{Sources: 3, OnShare: math.NaN()}}} {
		if _, err := port.Refined(t.Context(), port.Port{Groups: groups, Servers: 2}); err == nil {
			t.Errorf("%v is accepted", groups)
		}
	}
}

func BenchmarkRefined(b *testing.B) {
	for b.Loop() {
		solve(b, port.Refined, weighted(128, 0.8, [2]float64{64, 4}, [2]float64{448, 1}))
	}
}
