package analytic_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

func sameCongestion(a, b analytic.Congestion, tolerance float64) bool {
	return scalar.EqualWithinRel(a.Call, b.Call, tolerance) &&
		scalar.EqualWithinRel(a.Time, b.Time, tolerance) &&
		scalar.EqualWithinRel(a.Traffic, b.Traffic, tolerance)
}

func TestKnownCongestion(t *testing.T) {
	for _, c := range []struct {
		dumped              bool
		sources, servers    int
		on                  float64
		call, time, traffic float64
	}{
		{true, 64, 16, 0.2, 0.0680667811, 0.07570636075, 0.0680667811},
		{false, 64, 16, 0.2, 0.07537631936, 0.08163203174, 0.0612240238},
		{true, 4, 1, 0.2, 0.3932175824, 0.4854259341, 0.3932175824},
		{false, 4, 1, 0.2, 0.4285714286, 0.5, 0.375},
		{true, 64, 16, 0.025, 2.590848211e-12, 3.37357883e-12, 2.590848211e-12},
		{false, 65536, 1024, 0.9 / 64, 4.780266149e-05, 4.787857092e-05, 4.713046825e-05},
		{true, 8, 4, 0, 0, 0, 0},
		{false, 8, 4, 0, 0, 0, 0},
		{true, 8, 0, 0.5, 1, 1, 1},
		{true, 3, 3, 0.5, 0, 0.125, 0},
		{true, 3, 4, 0.5, 0, 0, 0},
	} {
		got, err := analytic.Engset(c.sources, c.servers, c.on/(1-c.on))
		if c.dumped {
			got, err = analytic.EngsetOverflow(t.Context(), c.sources, c.servers, c.on/(1-c.on))
		}
		if err != nil || !sameCongestion(got, analytic.Congestion{Call: c.call, Time: c.time, Traffic: c.traffic}, 1e-8) {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}

func TestPublishedEngsetValue(t *testing.T) {
	// From the README of the fast-engset package.
	got, err := analytic.Engset(10, 5, 0.24898228724218305)
	if err != nil || !scalar.EqualWithinRel(got.Call, 0.016349962386312377, 1e-6) {
		t.Errorf("got %v, %v", got.Call, err)
	}
}

func TestManySourcesApproachErlangB(t *testing.T) {
	const sources = 1_000_000_000
	for servers, erlangs := range map[int]float64{1: 0.8, 40: 1, 1024: 1000} {
		b, _ := analytic.ErlangB(servers, erlangs)
		want := analytic.Congestion{Call: b, Time: b, Traffic: b}
		cleared, _ := analytic.Engset(sources, servers, erlangs/sources)
		dumped, err := analytic.EngsetOverflow(t.Context(), sources, servers, erlangs/sources)
		if err != nil || b == 0 || !sameCongestion(cleared, want, 1e-4) || !sameCongestion(dumped, want, 1e-4) {
			t.Errorf("%d servers: Erlang B %g, cleared %+v, dumped %+v, %v", servers, b, cleared, dumped, err)
		}
	}
}

// wholeOverflowChain solves the chain with no level dropped, by the general solver.
func wholeOverflowChain(ctx context.Context, sources, servers int, perIdleSource float64) (analytic.Congestion, error) {
	p, err := markov.Solve(ctx, markov.Chain{
		Levels: sources - servers + 1,
		Phases: func(int) int { return servers + 1 },
		Transitions: func(dumping, busy int, add func(int, int, float64)) {
			arrivals := float64(sources-dumping-busy) * perIdleSource
			if busy < servers {
				add(dumping, busy+1, arrivals)
			} else {
				add(dumping+1, busy, arrivals)
			}
			add(dumping, busy-1, float64(busy))
			add(dumping-1, busy, float64(dumping))
		},
	})
	var c analytic.Congestion
	for dumping, level := range p {
		c.Time += level[servers]
		c.Call += level[servers] * float64(sources-servers-dumping) * (1 + perIdleSource) / float64(sources)
	}
	c.Traffic = c.Call
	return c, err
}

func TestOverflowMatchesWholeChain(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		servers := rapid.IntRange(1, 30).Draw(t, "servers")
		sources := servers + rapid.IntRange(1, 300).Draw(t, "more sources")
		perIdleSource := math.Pow(10, rapid.Float64Range(-8, 4).Draw(t, "log load"))
		got, err1 := analytic.EngsetOverflow(t.Context(), sources, servers, perIdleSource)
		want, err2 := wholeOverflowChain(t.Context(), sources, servers, perIdleSource)
		if err := errors.Join(err1, err2); err != nil || !sameCongestion(got, want, 1e-11) {
			t.Fatalf("got %+v, want %+v, %v", got, want, err)
		}
	})
}

func TestCongestionsAreOrdered(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sources := rapid.IntRange(1, 2000).Draw(t, "sources")
		servers := rapid.IntRange(0, 2000).Draw(t, "servers")
		perIdleSource := rapid.Float64Range(0, math.MaxFloat64).Draw(t, "load")
		cleared, err1 := analytic.Engset(sources, servers, perIdleSource)
		dumped, err2 := analytic.EngsetOverflow(t.Context(), sources, servers, perIdleSource)
		if err := errors.Join(err1, err2); err != nil {
			t.Fatal(err)
		}
		order := []float64{0, dumped.Call, dumped.Time, cleared.Time, 1}
		for i := 1; i < len(order); i++ {
			if !(order[i-1] <= order[i]*(1+1e-11)+1e-290) {
				t.Fatalf("cleared %+v, dumped %+v", cleared, dumped)
			}
		}
	})
}

func TestFormulasRefuseBadInput(t *testing.T) {
	for _, c := range []struct {
		sources, servers int
		load             float64
	}{{0, 1, 1}, {4, -1, 1}, {4, 2, -1}, {4, 2, math.NaN()}, {4, 2, math.Inf(1)}, {4, math.MaxInt, 1}} {
		_, erlang := analytic.ErlangB(c.servers, c.load)
		_, cleared := analytic.Engset(c.sources, c.servers, c.load)
		_, dumped := analytic.EngsetOverflow(t.Context(), c.sources, c.servers, c.load)
		if cleared == nil || dumped == nil || (erlang == nil && c.sources > 0) {
			t.Errorf("%+v: errors %v, %v, %v", c, erlang, cleared, dumped)
		}
	}
	if _, err := analytic.EngsetOverflow(t.Context(), 1<<20, 1<<18, 1); !errors.Is(err, analytic.ErrTooLarge) {
		t.Errorf("huge chain: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := analytic.EngsetOverflow(ctx, 64, 16, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkEngsetOverflow(b *testing.B) {
	for _, size := range [][2]int{{1024, 64}, {65536, 1024}, {65536, 16384}} {
		on := 0.95 * float64(size[1]) / float64(size[0])
		b.Run(fmt.Sprintf("%d_on_%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				if _, err := analytic.EngsetOverflow(b.Context(), size[0], size[1], on/(1-on)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
