package verdict

import (
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

// campaignOf has a point per model value, at loads 1, 2 and so on, each simulated as 0.1 ± 0.002.
func campaignOf(kind results.Kind, values ...float64) *results.Campaign {
	c := &results.Campaign{Sweep: []string{"load"}}
	for i, value := range values {
		model := results.Model{Name: "m", Kind: kind, Value: value}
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
		{results.Supplied, []float64{0.101, 0.2, 0.2, 0.2, 0.2, 0.3}, "mostly fails", "load is from 2 to 6", "+200%"},
		{results.Supplied, []float64{0.103}, "fails", "", "+3.0%"},
		{results.Bound, []float64{0.001, 0.103}, "holds", "", ""},
		{results.Bound, []float64{0.106}, "fails", "", ""},
	} {
		if s := (judge{Campaign: campaignOf(c.kind, c.values...)}).standings()[0]; s.verdict != c.verdict || s.failsAt != c.failsAt || s.worst != c.worst {
			t.Errorf("%s %v gives %+v", c.kind, c.values, s)
		}
	}
}

func TestNeitherABoundNorAnotherCaseIsJudged(t *testing.T) {
	c := campaignOf(results.Approximation, 0.101, 1e-9, 0.2)
	c.Points[1].Measures[0].Models[0].Verdict = results.Undecided
	c.Points[2].Measures[0].Models[0].Assumes = results.Assume("off_period=exp")
	if s := (judge{Campaign: c}).standings()[0]; s.judged != 1 || s.verdict != "holds" {
		t.Errorf("got %+v", s)
	}
	wantFindings(t, c, "M holds where it can be judged, which is at 1 of 2 points", "!gap")
}

// wantFindings looks for phrases, of which those that start with ! must be absent.
func wantFindings(t *testing.T, c *results.Campaign, phrases ...string) {
	t.Helper()
	findings := strings.Join(Of(c).Findings, "\n")
	for _, phrase := range phrases {
		if phrase, absent := strings.CutPrefix(phrase, "!"); strings.Contains(findings, phrase) == absent {
			t.Errorf("%q is there: %t, in\n%s", phrase, absent, findings)
		}
	}
}

func TestASuppliedValueIsJudgedWithinTheToleranceOnEveryMeasure(t *testing.T) {
	c := campaignOf(results.Supplied, 0.13)
	c.Points[0].Measures = append(c.Points[0].Measures, results.Measure{
		Metric: "utilization", Scope: "all", Simulated: c.Points[0].Measures[0].Simulated, Models: []results.Model{{Name: "m", Kind: results.Supplied, Value: 0.2}},
	})
	wantFindings(t, c, "For overall blocking, m fails")
	c.Tolerate(0.5)
	wantFindings(t, c, "For overall blocking, m holds", "For the other measures, m fails")
	if s := (judge{Campaign: c}).standings()[0]; s.inside != 0 {
		t.Errorf("a value within the tolerance counts as inside the interval: %+v", s)
	}
}

func TestAGapWithinItsNoiseIsNoFinding(t *testing.T) {
	c := campaignOf(results.Approximation, 0.1, 0.1)
	c.Points[0].Measures[0].Gap = &results.Gap{Interval: results.Interval{Estimate: 0.09, Low: -0.01, High: 0.2}}
	wantFindings(t, c, "cannot be told from none")
	c.Points[1].Measures[0].Gap = &results.Gap{Interval: results.Interval{Estimate: -0.05, Low: -0.06, High: -0.04}}
	wantFindings(t, c, "-5.0% to +9.0%", "leaves out zero at 1 of 2 points, of which it is widest at load = 2")
}

func TestAGuessIsNoAnswer(t *testing.T) {
	c := campaignOf(results.Approximation, 0.1)
	c.Points[0].Sizing = &results.Sizing{For: "converters", Target: 0.1, Answer: new(3.0), SettledBy: results.BySimulation, Range: &results.Range{High: 64}, Verified: "undecided"}
	wantFindings(t, c, "no value meets the target", "!the answer is", "!narrowed", "!Held")
}

func TestOnlyLossesHaveABest(t *testing.T) {
	c := campaignOf(results.Approximation, 0.1)
	c.Rankings = []results.Ranking{{Key: "alternative", Alternatives: []results.Alternative{{Value: results.Value{Text: "k_SP"}}, {Value: results.Value{Text: "mine"}}}}}
	wantFindings(t, c, "The best is k_SP.")
	c.Rankings[0].Metric, c.Rankings[0].Alternatives[1].Tied = "utilization", true
	wantFindings(t, c, "The lowest estimate is that of k_SP, but mine cannot be told from it.")
}
