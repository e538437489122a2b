package random

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// falseAlarm is the chance that a test here rejects a correct sampler.
const falseAlarm = 1e-6

func checkCounts(t *testing.T, observed, expected []float64) {
	t.Helper()
	limit := distuv.ChiSquared{K: float64(len(observed) - 1)}.Quantile(1 - falseAlarm)
	if got := stat.ChiSquare(observed, expected); !(got < limit) {
		t.Errorf("chi-square %.0f, limit %.0f", got, limit)
	}
}

func cdf(s Shape) func(float64) float64 {
	switch s.family {
	case Gamma:
		return distuv.Gamma{Alpha: s.parameter, Beta: s.parameter}.CDF
	case Lognormal:
		return s.lognormal().CDF
	case Pareto:
		return s.pareto().CDF
	case Hyperexponential:
		p := (1 - math.Sqrt((s.parameter-1)/(s.parameter+1))) / 2
		return func(x float64) float64 { return 1 - p*math.Exp(-2*p*x) - (1-p)*math.Exp(-2*(1-p)*x) }
	}
	return distuv.Exponential{Rate: 1}.CDF
}

func TestPeriodsFollowTheirLaw(t *testing.T) {
	const draws, bins, mean = 500_000, 5003, 3 // bins finer than the strips, and not aligned with them
	for _, shape := range []Shape{
		Exp, NewShape(Gamma, 0.05), NewShape(Gamma, 0.25), NewShape(Gamma, 4), NewShape(Gamma, 1000), NewShape(Lognormal, 0.01), NewShape(Lognormal, 20),
		NewShape(Hyperexponential, 10), NewShape(Pareto, 1.1), NewShape(Pareto, 100),
	} {
		t.Run(fmt.Sprint(shape), func(t *testing.T) {
			periods, toUniform := shape.Periods(mean, NewSeed(PCG, t.Name()).Stream("")), cdf(shape)
			counts := make([]float64, bins)
			for range draws {
				counts[min(int(toUniform(periods.Next()/mean)*bins), bins-1)]++
			}
			checkCounts(t, counts, slices.Repeat([]float64{float64(draws) / bins}, bins))
		})
	}
}

func TestMeansOfPeriodsAndRemainders(t *testing.T) {
	sigmas := distuv.UnitNormal.Quantile(1 - falseAlarm/2)
	for shape, scv := range map[Shape]float64{
		Exp: 1, {family: Deterministic}: 0, NewShape(Gamma, 0.25): 4, NewShape(Lognormal, 1): 1, NewShape(Hyperexponential, 5): 5, NewShape(Pareto, 6): 1.0 / 24,
	} {
		periods := shape.Periods(2, NewSeed(XSLRR, "means").Stream(""))
		check := func(what string, draw func() float64, want float64) {
			sample := make([]float64, 200_000)
			for i := range sample {
				sample[i] = draw()
			}
			mean, deviation := stat.MeanStdDev(sample, nil)
			if math.Abs(mean-want) > sigmas*stat.StdErr(deviation, float64(len(sample))) {
				t.Errorf("%v: mean %s %g, want %g", shape, what, mean, want)
			}
		}
		check("period", periods.Next, 2)
		check("remainder", periods.Remainder, 1+scv)
	}
}

func TestOneWordDecidesTwoThingsIndependently(t *testing.T) {
	const draws = 1_000_000
	weights := []float64{0.5, 0.01, 0.19, 0.3}
	alias, chance, source := NewAlias(weights), NewChance(0.2), NewSeed(PCG, "joint").Stream("")
	observed, expected := make([]float64, 8), make([]float64, 8)
	for range draws {
		word := source.Uint64()
		observed[2*alias.Draw(Again(word))+chance.Hit(word)]++
	}
	for i, w := range weights {
		expected[2*i], expected[2*i+1] = 0.8*w*draws, 0.2*w*draws
	}
	checkCounts(t, observed, expected)
}

func TestFourWordsFromOneDrawAreIndependent(t *testing.T) {
	const draws, cells = 2_000_000, 11 * 11 * 11 * 11
	source, counts := NewSeed(PCG, "doubled").Doubled(""), make([]float64, cells)
	for range draws {
		first, second, cell := source.Uint64(), source.Uint64(), 0
		for _, word := range []uint64{first, Again(first), second, Again(second)} {
			digit, _ := Pick(word, 11)
			cell = 11*cell + digit
		}
		counts[cell]++
	}
	checkCounts(t, counts, slices.Repeat([]float64{float64(draws) / cells}, cells))
}

func TestCertainAndImpossibleChances(t *testing.T) {
	for _, word := range []uint64{0, math.MaxUint64} {
		if NewChance(0).Hit(word) != 0 || NewChance(1).Hit(word) != 1 {
			t.Errorf("word %x", word)
		}
	}
}

func TestStreamsDependOnEveryPartOfTheSeed(t *testing.T) {
	root := NewSeed(PCG, "a")
	seen := map[uint64]bool{}
	for _, s := range []*Stream{
		root.Stream("x"), root.Stream("y"), root.Child("r", 0).Stream("x"), root.Child("r", 1).Stream("x"),
		NewSeed(PCG, "b").Stream("x"), NewSeed(XSLRR, "a").Stream("x"),
	} {
		seen[s.Uint64()] = true
	}
	if len(seen) != 6 || !seen[root.Stream("x").Words(3)[0]] {
		t.Errorf("streams collide or do not repeat: %v", seen)
	}
}
