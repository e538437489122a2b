package results_test

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

// rivalsOf compares some values of assignment, which take more hops each, and ranks the first two.
func rivalsOf(values ...string) *results.Campaign {
	c := sweepOf(len(values))
	c.Sweep = []string{"assignment"}
	for i, value := range values {
		hops := 2.34567 + float64(i)
		c.Points[i].Params = results.Params{{Key: "assignment", Value: results.Value{Text: value}}}
		c.Points[i].Measures = append(c.Points[i].Measures,
			results.Measure{Metric: "hops", Scope: "all", Simulated: &results.Interval{Estimate: hops, Low: hops - 0.02, High: hops + 0.02}},
			results.Measure{Metric: "modulation_share", Scope: "modulation:4", Simulated: &results.Interval{High: 0.001, Bound: true}})
	}
	first, second := c.Points[0].Params[0].Value, c.Points[1].Params[0].Value
	c.Differences = []results.Difference{{
		Key: "assignment", A: first, B: second, Params: c.Points[1].Params, Significant: true,
		Relative: &results.Interval{Estimate: 0.1, Low: 0.09, High: 0.11, StandardError: 0.005},
	}}
	c.Rankings = []results.Ranking{{Key: "assignment", Alternatives: []results.Alternative{{Value: second, Rank: 1}, {Value: first, Rank: 2}}}}
	return c
}

func TestAComparisonSaysWhatWasCarried(t *testing.T) {
	c := rivalsOf("first_fit", "my/fewest_cuts.star")
	want(t, written(t, c.WriteTable), `^assignment +hops +mod 4$`, `^first_fit +2\.35 +< 0\.0010$`, `^fewest_cuts\.star +3\.35 `, `!adds .*hops`, `!~`)
	main, _ := c.Tables()
	want(t, written(t, main[0].WriteLaTeX)+written(t, main[1].WriteLaTeX), `difference from first fit`, `^fewest cuts & \$3\.35\$`, `modulation 4`, `!my/`)
}

func TestFilesOfOneNameKeepTheirPaths(t *testing.T) {
	want(t, written(t, rivalsOf("old/mine.star", "new/mine.star").WriteTable), `^old/mine\.star `, `^new/mine\.star `)
}

func TestASupportedLoadHasTheDigitsOfItsRange(t *testing.T) {
	c := rivalsOf("a", "b", "c", "d")
	for i, r := range []*results.Range{{Low: 93.22488, High: 94.10519}, {Low: 101, High: 105}, {Low: 50, High: 200}, nil} {
		s := &results.Sizing{For: "erlangs", Target: 1e-3, SettledBy: results.BySimulation, Range: r, Cause: "all is refused"}
		if c.Points[i].Sizing = s; r != nil {
			s.Answer = new((r.Low + r.High) / 2)
			c.Points[i].Params = append(c.Points[i].Params, results.Param{Key: "erlangs", Value: results.Value{Number: r.Low}})
		}
	}
	c.Differences[0].Params = c.Points[1].Params
	c.Differences[0].For, c.Differences[0].Target, c.Rankings[0].For, c.Rankings[0].Target = "erlangs", 1e-3, "erlangs", 1e-3
	want(t, written(t, c.WriteTable), `^a +93\.67 +93\.22 to 94\.11 +2$`, `^b +103\.0 +101\.0 to 105\.0 +\+10\.0 ± 1\.0% +1, the best known$`,
		`^c +125 +50 to 200$`, `has no rank, and may be higher`, `^d +unreachable$`, `^Out of reach: all is refused`, `^c$`, `^d$`)
}

func TestALoadAtTheEndOfItsKeyIsMarked(t *testing.T) {
	c := rivalsOf("a", "b")
	for i, r := range []results.Range{{Low: 2, High: 2}, {Low: 2.3, High: 2.5}} {
		c.Points[i].Sizing = &results.Sizing{For: "load", Target: 0.6, SettledBy: results.BySimulation, Answer: &r.Low, Range: &r}
	}
	want(t, written(t, c.WriteTable), `^2 is the most that load can be`, `!2\.3 is the most`)
}
