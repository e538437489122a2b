package results_test

import (
	"encoding/json"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

// sweepOf has a point per load from 1 up, simulated as 0.1 ± 0.002, with the same models at each.
func sweepOf(points int, models ...results.Model) *results.Campaign {
	c := &results.Campaign{Sweep: []string{"load"}}
	for i := range models {
		models[i].Error, models[i].Verdict = new(models[i].Value/0.1-1), results.Differs
	}
	for i := range points {
		simulated := &results.Interval{Estimate: 0.1, Low: 0.098, High: 0.102}
		c.Points = append(c.Points, results.Point{
			System: "port", Engine: "jump", Params: results.Params{{Key: "load", Value: results.Value{Number: float64(i + 1)}}},
			Measures: []results.Measure{
				{Metric: "blocking", Scope: "all", Simulated: simulated, Models: models},
				{Metric: "time_congestion", Scope: "all", Simulated: simulated},
			},
		})
	}
	return c
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// want matches a text against patterns, of which those that start with ! must not match.
func want(t *testing.T, text string, patterns ...string) {
	t.Helper()
	for _, pattern := range patterns {
		pattern, absent := strings.CutPrefix(pattern, "!")
		if regexp.MustCompile("(?m)"+pattern).MatchString(text) == absent {
			t.Errorf("%q matches: %t, in\n%s", pattern, absent, text)
		}
	}
}

func TestTheShortTableHasARowPerPoint(t *testing.T) {
	var models []results.Model
	for _, name := range strings.Fields("first second third fourth fifth sixth seventh eighth ninth") {
		models = append(models, results.Model{Name: name, Value: 0.12})
	}
	c := sweepOf(100, append(models, results.Model{Name: "mine", Kind: results.Supplied, Value: 0.09})...)
	short := written(t, c.WriteTable)
	want(t, short, `^load +simulated +mine +first .*error`, `^--all adds .*ninth, time_congestion\.$`, `^mine +0 of 100 +10% +-10% +load=1$`)
	if lines := strings.Count(short, "\n"); lines > 125 {
		t.Errorf("100 points take %d lines", lines)
	}
	want(t, written(t, c.WriteAllTables), ` ninth$`, `^time_congestion$`, `!--all`)
}

func TestATinyErrorThatDiffersKeepsADigit(t *testing.T) {
	want(t, written(t, sweepOf(1, results.Model{Name: "m", Value: 0.10002}).WriteTable), `\+0\.02% differs`)
}

func TestAModelOfAnotherCaseHasNoError(t *testing.T) {
	c := sweepOf(2, results.Model{Name: "m", Value: 0.518, Assumes: results.Assume("paths=1", "holding_time=exp")})
	main, _ := c.Tables()
	for _, write := range []func(io.Writer) error{c.WriteTable, c.WriteAllTables, main[0].WriteHTML, main[0].WriteLaTeX} {
		want(t, written(t, write), `0\.5180`, `m for holding.?_time=exp paths=1`, `!418|differs|gap`)
	}
	want(t, written(t, c.WriteCSV), `,4\.18,differs,paths=1 holding_time=exp,$`)
	want(t, written(t, c.WriteJSON), `"assumes":\["paths=1","holding_time=exp"\]`)
}

func TestTheGapIsNeverTheDistanceFromAnApproximation(t *testing.T) {
	c := sweepOf(2, results.Model{Name: "m", Value: 0.2, Assumes: results.Assume("off_period=exp")})
	want(t, written(t, c.WriteTable)+written(t, c.WriteCSV)+written(t, c.WriteJSON), `!gap`)

	overall := &c.Points[0].Measures[0]
	overall.Gap = results.GapFrom(results.Model{Name: "chain", Value: 0.125}, overall.Simulated)
	want(t, written(t, c.WriteTable), `gap to exponential +m$`, ` -20\.0 ± 1\.6% +0\.2000†$`, `!differs`, `from the exact model chain\.`)
	want(t, written(t, c.WriteCSV), `,gap,gap_low,gap_high,gap_from$`, `^port,1,.*,-0\.2,-0\.216,-0\.184,chain$`, `^port,2,.*,,,,$`)
	want(t, written(t, c.WriteJSON), `"gap":\{"estimate":-0\.(2|1999).*"from":"chain"\}`)
}

func TestABoundStandsLastAndHasNoError(t *testing.T) {
	c := sweepOf(1, results.Model{Name: "cut", Kind: results.Bound, Value: 0.0123499}, results.Model{Name: "m", Value: 0.2, Assumes: results.Assume("paths=1")})
	c.Points[0].Measures[0].Models[0].Verdict = results.Agrees
	main, _ := c.Tables()
	want(t, written(t, c.WriteTable), ` m +cut$`, `≥ 0\.01234 agrees$`, `!-88%`, `^≥ A lower bound`)
	want(t, written(t, main[0].WriteLaTeX), `\$\{\\geq\} 0\.01234\$`, `!2265`)
}

func TestAnIntervalIsWrittenAsItIs(t *testing.T) {
	for text, i := range map[string]results.Interval{
		"< 0.013":              {High: 0.0121, Bound: true},
		"< 0.30":               {High: 0.3, Bound: true},
		"> 0.99998":            {Estimate: 1, Low: 0.999989, High: 1, Bound: true},
		"0.100 ± 0.011":        {Estimate: 0.1, Low: 0.09, High: 0.112},
		"0.10 (0.061 to 0.17)": {Estimate: 0.1, Low: 0.0619, High: 0.161},
	} {
		if got := i.String(); got != text {
			t.Errorf("%+v is written %q, want %q", i, got, text)
		}
	}
}

func TestAGuessDoesNotClaimToHoldTheAnswer(t *testing.T) {
	c := sweepOf(1)
	c.Points[0].Sizing = &results.Sizing{
		For: "converters", Target: 0.1, Blocking: 0.1, Answer: new(30.0), SettledBy: results.BySimulation, Range: &results.Range{High: 64}, Verified: "undecided",
	}
	want(t, written(t, c.WriteTable), `30\? +0 to 64, or none .* not settled$`, `no value of converters meets the target`, `lower\s+precision`, `!true answer`)
	c.Points[0].Verified, c.Points[0].Params = "meets", append(c.Points[0].Params, results.Param{Key: "arrivals", Value: results.Value{Number: 1000}})
	want(t, written(t, c.WriteTable), `The true answer lies in the range\. To narrow it, raise arrivals\.`, `!no value`)
}

func TestACampaignBuiltByHand(t *testing.T) {
	point := func(params ...results.Param) results.Point {
		return results.Point{Engine: "mine", Params: params, Measures: []results.Measure{{
			Metric: "blocking", Scope: "all", Simulated: &results.Interval{Estimate: 0.1, Low: 0.09, High: 0.11},
			Models: []results.Model{{Name: "m", Kind: results.Exact, Value: 0.15}},
		}}}
	}
	load, fibres := results.Param{Key: "load", Value: results.Value{Number: 0.5}}, results.Param{Key: "fibres", Value: results.Value{Number: 4}}
	c := &results.Campaign{Sweep: []string{"fibres"}, Points: []results.Point{point(load), point(fibres, load)}}
	c.Points[0].Sizing = &results.Sizing{For: "load"}
	want(t, written(t, c.WriteAllTables), `^mine engine$`, `^4 .* 0\.1500\* \+50% differs$`, `!^0 `)
	want(t, written(t, c.WriteCSV), `^system,load,fibres,`, `^,0\.5,,mine,`, `^,0\.5,4,mine,.*,0\.5,differs,`)
	want(t, written(t, c.WriteJSON), `"warnings":\[\]`)
	want(t, written(t, (&results.Campaign{Points: []results.Point{{}}}).WriteTable), `There is no overall blocking`)
}

func TestAnswersSayWhatSettledThem(t *testing.T) {
	c := sweepOf(2)
	c.Points[0].Sizing = &results.Sizing{
		For: "wavelengths", Target: 0.2, Answer: new(29.0), SettledBy: results.BySimulation, Range: &results.Range{Low: 28, High: 29},
		Model: "refined", Blocking: 0.1, Short: &results.Step{Value: 28, Blocking: 0.888, Simulated: &results.Interval{Estimate: 0.2, Low: 0.19, High: 0.21}},
	}
	want(t, written(t, (&results.Campaign{Points: c.Points[:1]}).WriteTable), `29 +28 to 29 +0\.1000 ± 0\.0020 +0\.200 ± 0\.010 at 28 +simulation$`, `!888|model`)

	// After --verify, the point's simulation is a fresh one.
	c.Points[0].Blocking, c.Points[0].Verified = 0.11, "meets"
	want(t, written(t, (&results.Campaign{Points: c.Points[:1]}).WriteTable), `28 to 29 +0\.1100 .* simulation +0\.1000 ± 0\.0020`, ` meets$`)

	// This is an answer as the first release stored it.
	if err := json.Unmarshal([]byte(`{"for":"wavelengths","target":0.2,"answer":28,"model":"refined","blocking":0.15}`), &c.Points[1]); err != nil {
		t.Fatal(err)
	}
	c.Points[1].Assumes = results.Assume("paths=1")
	want(t, written(t, c.WriteTable), `refined, model only`, `it assumes paths=1`)
	want(t, written(t, c.WriteJSON), `"answer":29,"settled_by":"simulation","range":\{"low":28,"high":29\}`, `"answer":28,"settled_by":"model"`)
	want(t, written(t, c.WriteCSV), `,simulation,28,29,0\.2,0\.19,0\.21,false$`, `,model,,,,,,$`)
}

func TestAComparisonRanksByItsMetric(t *testing.T) {
	c := sweepOf(2)
	one, two := results.Value{Number: 1}, results.Value{Number: 2}
	gap := results.Interval{Estimate: -0.001, Low: -0.003, High: 0.001}
	c.Differences = []results.Difference{{Key: "load", A: one, B: two, Metric: "time_congestion", Params: c.Points[1].Params, Interval: gap}}
	c.Rankings = []results.Ranking{{Key: "load", Alternatives: []results.Alternative{{Value: two, Rank: 1}, {Value: one, Rank: 2, FromBest: &gap, Tied: true}}}}
	want(t, written(t, c.WriteTable), `^load +time_congestion +difference from load=1`, `!--all adds time`, `^1 .* 2, tied with the best$`, `^2 .* ~ +1, the best estimate$`)
	want(t, written(t, c.WriteCSV), `,time_congestion_difference,against:1,`, `^port,1,.*,2,true,-0\.001,-0\.003,0\.001$`)
	want(t, written(t, c.WriteJSON), `"rankings":\[`)
}

func TestACautionStandsBesideItsValue(t *testing.T) {
	c := sweepOf(2, results.Model{Name: "m", Value: 0.02, Caution: "can be far too low here"}, results.Model{Name: "n", Value: 0.11})
	want(t, written(t, c.WriteTable), `0\.02000‡ +-80%`, `!0\.1100‡`, `^‡ Model m can be far too low here\.$`)
	want(t, written(t, c.WriteJSON), `"caution": ?"can be far too low here"`)
}

func TestAValueKnownToBeFarTooLowIsNotSpeltOut(t *testing.T) {
	c := sweepOf(2, results.Model{Name: "n", Kind: results.Approximation, Value: 2e-9}, results.Model{Name: "m", Kind: results.Approximation, Value: 1e-66, Caution: "is low"})
	want(t, written(t, c.WriteTable), `2\.0+e-0?9.* far too low`, `!e-66`, `^Model m gives under a thousandth`)
	want(t, written(t, c.WriteJSON), `1e-66`)
}
