package markov_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// twoGroups is a pair of independent groups of on-off sources, so its
// distribution is a product of binomials.
func twoGroups(a, b distuv.Binomial) markov.Chain {
	return markov.Chain{
		Levels: int(a.N) + 1,
		Phases: func(int) int { return int(b.N) + 1 },
		Transitions: func(i, j int, add func(int, int, float64)) {
			add(i+1, j, (a.N-float64(i))*a.P)
			add(i-1, j, float64(i)*(1-a.P))
			add(i, j+1, (b.N-float64(j))*b.P)
			add(i, j-1, float64(j)*(1-b.P))
		},
	}
}

func TestTinyProbabilitiesKeepTheirDigits(t *testing.T) {
	for _, c := range [][2]distuv.Binomial{
		{{N: 5000, P: 0.5}, {N: 1, P: 0.3}},
		{{N: 30, P: 1e-9}, {N: 20, P: 0.999}},
		{{N: 2, P: 0.5}, {N: 300, P: 0.999}},
		{{N: 0, P: 0.5}, {N: 300, P: 0.001}},
		{{N: 0, P: 0.5}, {N: 0, P: 0.5}},
	} {
		p, err := markov.Solve(t.Context(), twoGroups(c[0], c[1]))
		if err != nil {
			t.Fatal(err)
		}
		for i := range p {
			for j, got := range p[i] {
				want := c[0].Prob(float64(i)) * c[1].Prob(float64(j))
				if !scalar.EqualWithinAbsOrRel(got, want, 1e-290, 1e-10) {
					t.Fatalf("%v: p[%d][%d] = %g, want %g", c, i, j, got, want)
				}
			}
		}
	}
}

func TestEveryStateIsInBalance(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.IntRange(1, 7), 1, 8).Draw(t, "sizes")
		seed := rapid.Uint64().Draw(t, "seed")
		chain := markov.Chain{
			Levels: len(sizes),
			Phases: func(level int) int { return sizes[level] },
			Transitions: func(level, phase int, add func(int, int, float64)) {
				random := rand.New(rand.NewPCG(seed, uint64(8*level+phase)))
				for to := max(level-1, 0); to <= min(level+1, len(sizes)-1); to++ {
					add(to, 0, math.Exp(-30*random.Float64()))
					add(to, random.IntN(sizes[to]), math.Exp(-30*random.Float64()))
				}
			},
		}
		p, err := markov.Solve(t.Context(), chain)
		if err != nil {
			t.Fatal(err)
		}
		in, out, total := map[[2]int]float64{}, map[[2]int]float64{}, 0.0
		for level := range p {
			for phase, share := range p[level] {
				total += share
				chain.Transitions(level, phase, func(toLevel, toPhase int, rate float64) {
					in[[2]int{toLevel, toPhase}] += share * rate
					out[[2]int{level, phase}] += share * rate
				})
			}
		}
		for state := range out {
			if !scalar.EqualWithinRel(in[state], out[state], 1e-12) || math.Abs(total-1) > 1e-12 {
				t.Fatalf("state %v: in %g, out %g, total %g", state, in[state], out[state], total)
			}
		}
	})
}

func TestRefusals(t *testing.T) {
	half := func(n float64) distuv.Binomial { return distuv.Binomial{N: n, P: 0.5} }
	for _, c := range []markov.Chain{twoGroups(half(100), half(1e5)), twoGroups(half(1e9), half(1)), twoGroups(half(4000), half(100))} {
		if _, err := markov.Solve(t.Context(), c); !errors.Is(err, markov.ErrTooLarge) {
			t.Errorf("%d levels of %d: %v", c.Levels, c.Phases(0), err)
		}
	}
	for name, transitions := range map[string]func(int, int, func(int, int, float64)){
		"no way back":   func(_, _ int, _ func(int, int, float64)) {},
		"skips a level": func(_, _ int, add func(int, int, float64)) { add(0, 0, 1) },
		"no such phase": func(level, _ int, add func(int, int, float64)) { add(level, 1, 1) },
		"NaN":           func(level, _ int, add func(int, int, float64)) { add(level, 0, math.NaN()) },
	} {
		c := markov.Chain{Levels: 3, Phases: func(int) int { return 1 }, Transitions: transitions}
		if _, err := markov.Solve(t.Context(), c); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := markov.Solve(ctx, twoGroups(half(3), half(3))); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, size := range [][2]float64{{1024, 2}, {256, 65}, {16, 500}} {
		chain := twoGroups(distuv.Binomial{N: size[0] - 1, P: 0.3}, distuv.Binomial{N: size[1] - 1, P: 0.4})
		b.Run(fmt.Sprintf("%g_levels_of_%g", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				if _, err := markov.Solve(b.Context(), chain); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// The flows around this ring balance at weights 1, 2 and 4, with one rate below zero.
func TestNegativeRatesOnlyIfSigned(t *testing.T) {
	rates := [3][3]float64{{0, 5, -1}, {1, 0, 3.5}, {0.5, 1, 0}}
	chain := markov.Chain{Levels: 1, Phases: func(int) int { return 3 }, Transitions: func(_, from int, add func(int, int, float64)) {
		for to, rate := range rates[from] {
			add(0, to, rate)
		}
	}}
	if _, err := markov.Solve(t.Context(), chain); err == nil {
		t.Error("a chain took a negative rate")
	}
	chain.Signed = true
	shares, err := markov.Solve(t.Context(), chain)
	if err != nil {
		t.Fatal(err)
	}
	for state, weight := range []float64{1, 2, 4} {
		if !scalar.EqualWithinRel(shares[0][state], weight/7, 1e-12) {
			t.Errorf("got %v", shares)
		}
	}
}
