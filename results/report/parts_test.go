package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

func TestXAxisSuitsItsValues(t *testing.T) {
	for _, c := range []struct {
		numbers []float64
		scale   chart.Scale
		words   bool
	}{
		{[]float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9}, chart.Linear, false},
		{[]float64{64, 2, 4, 8, 16, 32}, chart.Log, false},
		{[]float64{0, 0.1, 0.2, 0.4, 0.8}, chart.Linear, false},
		{[]float64{0, 1e-5, 1e-4, 1e-3}, chart.Linear, true},
		{[]float64{7}, chart.Linear, true},
	} {
		axis, _ := xAxis("", mapped(c.numbers, func(x float64) results.Value { return results.Value{Number: x} }))
		if axis.Scale != c.scale || (axis.Words != nil) != c.words {
			t.Errorf("%v gives %+v", c.numbers, axis)
		}
	}
}

// campaignOf has a point per model value, at loads 1, 2 and so on, each simulated as 0.1 ± 0.002.
func campaignOf(kind results.Kind, values ...float64) *report {
	c := &results.Campaign{Sweep: []string{"load"}}
	for i, value := range values {
		model := results.Model{Name: "m", Kind: kind, Value: value, Error: new(value/0.1 - 1), Verdict: results.Differs}
		c.Points = append(c.Points, results.Point{
			Params: results.Params{{Key: "load", Value: results.Value{Number: float64(i + 1)}}},
			Measures: []results.Measure{{
				Metric: "blocking", Scope: "all", Models: []results.Model{model},
				Simulated: &results.Interval{Estimate: 0.1, Low: 0.098, High: 0.102, StandardError: 0.001},
			}},
		})
	}
	return &report{Campaign: c}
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
		{results.Approximation, []float64{0.103, 0.2, 0.2, 0.2, 0.2, 0.3}, "mostly fails", "load is from 2 to 6", "+200%"},
	} {
		if s := campaignOf(c.kind, c.values...).standings()[0]; s.Verdict != c.verdict || s.FailsAt != c.failsAt || s.Worst != c.worst {
			t.Errorf("%s %v gives %+v", c.kind, c.values, s)
		}
	}
}

func TestABoundIsNeitherAPointNorJudged(t *testing.T) {
	r := campaignOf(results.Exact, 0.11, 1e-9)
	bounded := &r.Points[1].Measures[0]
	bounded.Simulated, bounded.Models[0].Verdict = &results.Interval{Estimate: 1e-7, High: 1e-6, Bound: true}, results.Undecided
	s := r.blocking()
	p := painter{study: s, models: []string{"m"}, places: map[results.Value]float64{{Number: 1}: 1, {Number: 2}: 2}}
	panel := p.panel(s.samples)
	points := func(all []chart.Series, form chart.Form) []chart.Point {
		return filtered(all, func(s chart.Series) bool { return s.Form == form })[0].Points
	}
	if !slices.Equal(points(panel.Series, chart.Markers), []chart.Point{{X: 1, Y: 0.1, Low: 0.098, High: 0.102}}) ||
		!slices.Equal(points(panel.Series, chart.UpperBounds), []chart.Point{chart.Exactly(2, 1e-6)}) {
		t.Errorf("the series are %+v", panel.Series)
	}
	if errors := points(panel.Errors, chart.Line); len(errors) != 1 || errors[0].Y < 9.99 || errors[0].Y > 10.01 || r.standings()[0].Judged != 1 {
		t.Errorf("the errors are %+v, and the standings %+v", errors, r.standings())
	}
}

func TestLatexCells(t *testing.T) {
	for _, c := range [][2]string{
		{latexNumber("(2.5 ± 0.1)e-12"), `$(2.5 \pm 0.1)\times10^{-12}$`},
		{latexNumber("1e-6"), `$10^{-6}$`},
		{latexNumber("< 1.2e-5"), `${<} 1.2\times10^{-5}$`},
		{latexNumber("-3.0%*"), `$-3.0\%{}^{*}$`},
		{latexText("[\\input{x}\n^^5c%"), `{[}\textbackslash{}input\{x\} \textasciicircum{}\textasciicircum{}5c\%`},
		{latexText("Ø東"), `Ø\lambdalosschar{東}{6771}`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestALongLatexTableSplitsAndLosesNoRow(t *testing.T) {
	text := string(campaignOf(results.Exact, make([]float64, 90)...).tables()[0].latex())
	if floats, rows := strings.Count(text, `\begin{table}`), strings.Count(text, `\pm`); floats != 3 || rows != 90 {
		t.Errorf("got %d floats with %d rows", floats, rows)
	}
}
