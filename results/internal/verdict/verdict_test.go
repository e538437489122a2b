package verdict

import (
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

// campaignOf has a point per model value, at loads 1, 2 and so on, each simulated as 0.1 ± 0.002.
func campaignOf(kind results.Kind, values ...float64) *results.Campaign {
	c := &results.Campaign{Sweep: []string{"load"}}
	for i, value := range values {
		model := results.Model{Name: "m", Kind: kind, Value: value, Error: new(value/0.1 - 1), Verdict: results.Differs}
		c.Points = append(c.Points, results.Point{
			Engine: "jump", Params: results.Params{{Key: "load", Value: results.Value{Number: float64(i + 1)}}},
			Measures: []results.Measure{{
				Metric: "blocking", Scope: "all", Models: []results.Model{model},
				Simulated: &results.Interval{Estimate: 0.1, Low: 0.098, High: 0.102, StandardError: 0.001},
			}},
		})
	}
	return c
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		kind                    results.Kind
		values                  []float64
		verdict, failsAt, worst string
	}{
		{results.Exact, []float64{0.103}, "holds", "", "+3.0%"},
		{results.Exact, []float64{0.106}, "fails", "", "+6.0%"},
		{results.Approximation, []float64{0.106}, "holds", "", "+6.0%"},
		{results.Approximation, []float64{0.103, 0.05, 0.103}, "holds in part", "load is 2", "-50%"},
		{results.Supplied, []float64{0.103, 0.2, 0.2, 0.2, 0.2, 0.3}, "mostly fails", "load is from 2 to 6", "+200%"},
	} {
		if s := standings(campaignOf(c.kind, c.values...))[0]; s.verdict != c.verdict || s.failsAt != c.failsAt || s.worst != c.worst {
			t.Errorf("%s %v gives %+v", c.kind, c.values, s)
		}
	}
}

func TestNeitherABoundNorAnotherCaseIsJudged(t *testing.T) {
	c := campaignOf(results.Approximation, 0.101, 1e-9, 0.2)
	c.Points[1].Measures[0].Models[0].Verdict = results.Undecided
	c.Points[2].Measures[0].Models[0].Assumes = results.Assume("off_period=exp")
	if s := standings(c)[0]; s.judged != 1 || s.verdict != "holds" {
		t.Errorf("got %+v", s)
	}
	if findings := Of(c).Findings; !slices.ContainsFunc(findings, func(f string) bool { return strings.Contains(f, "exponential model (M) is -50%") }) {
		t.Errorf("got %q", findings)
	}
}
