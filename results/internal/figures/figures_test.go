package figures

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
)

func value(word string) results.Value {
	if number, err := strconv.ParseFloat(word, 64); err == nil {
		return results.Value{Number: number}
	}
	return results.Value{Text: word}
}

// sourceOf has a point for each row of values of the keys, simulated as 0.1 ± 0.002, with the same models.
func sourceOf(keys string, rows []string, models ...results.Model) Source {
	c := &results.Campaign{Sweep: strings.Fields(keys)}
	for i := range models {
		models[i].Error = new(models[i].Value/0.1 - 1)
	}
	for _, row := range rows {
		p := results.Point{Measures: []results.Measure{{
			Metric: "blocking", Scope: "all", Models: slices.Clone(models), Simulated: &results.Interval{Estimate: 0.1, Low: 0.098, High: 0.102},
		}}}
		for k, word := range strings.Fields(row) {
			p.Params = append(p.Params, results.Param{Key: c.Sweep[k], Value: value(word)})
		}
		c.Points = append(c.Points, p)
	}
	return Source{Campaign: c}
}

func firstPlot(source Source) chart.Plot {
	all, _ := Standard(source)
	return all[0].Drawing.(chart.Plot)
}

func legend(plot chart.Plot) string {
	return strings.Join(lists.Map(plot.Legend, func(e chart.Entry) string { return e.Label }), "; ")
}

func points(all []chart.Series, form chart.Form) (found []chart.Point) {
	for _, s := range lists.Filter(all, func(s chart.Series) bool { return s.Form == form }) {
		found = append(found, s.Points...)
	}
	return found
}

func TestXAxisSuitsItsValues(t *testing.T) {
	for _, c := range []struct {
		values        string
		scale         chart.Scale
		words, marked bool
	}{
		{"0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9", chart.Linear, false, false},
		{"64 2 4 8 16 32", chart.Log, false, false},
		{"0 0.1 0.2 0.4 0.8", chart.Linear, false, false},
		{"0 1e-5 1e-4 1e-3", chart.Linear, true, false},
		{"7", chart.Linear, true, false},
		{"gamma:0.25 exp gamma:4", chart.Log, false, true},
		{"hyperexp:2 hyperexp:4", chart.Log, false, true},
		{"lognormal:0.5 lognormal:2", chart.Log, false, false},
		{"exp lognormal:0.5 lognormal:2", chart.Linear, true, false},
		{"gamma:2 pareto:3 gamma:4", chart.Linear, true, false},
	} {
		axis := firstPlot(sourceOf("key", strings.Fields(c.values))).X
		if axis.Scale != c.scale || (axis.Words != nil) != c.words || (axis.Mark.Value == 1) != c.marked {
			t.Errorf("%s gives %+v", c.values, axis)
		}
	}
}

func TestABoundIsNoPointAndHasNoError(t *testing.T) {
	source := sourceOf("load", []string{"1", "2"}, results.Model{Name: "m", Value: 0.11})
	source.Points[1].Measures[0].Simulated = &results.Interval{Estimate: 1e-7, High: 1e-6, Bound: true}
	panel := firstPlot(source).Panels[0]
	if !slices.Equal(points(panel.Series, chart.Markers), []chart.Point{{X: 1, Y: 0.1, Low: 0.098, High: 0.102}}) ||
		!slices.Equal(points(panel.Series, chart.UpperBounds), []chart.Point{chart.Exactly(2, 1e-6)}) {
		t.Errorf("the series are %+v", panel.Series)
	}
	if errors := points(panel.Strip, chart.Line); len(errors) != 1 || math.Abs(errors[0].Y-10) > 1e-9 {
		t.Errorf("the errors are %+v", errors)
	}
}

func TestAModelOfAnotherCaseIsNamedSoAndHasNoError(t *testing.T) {
	plot := firstPlot(sourceOf("load", []string{"1", "2"}, results.Model{Name: "reduced-load", Value: 0.5, Assumes: results.Assume("paths=1")}))
	if got := legend(plot); got != "Simulation; Reduced load (for paths = 1)" || plot.Panels[0].Strip != nil {
		t.Errorf("the legend is %q, and the strip %+v", got, plot.Panels[0].Strip)
	}
}

func TestASensitivityTestShowsItsGapsAndTheModelOfShapesAtEveryPoint(t *testing.T) {
	source := sourceOf("on_period off_period", []string{"gamma:0.5 gamma:0.5", "exp exp", "gamma:2 gamma:2"},
		results.Model{Name: "refined", Kind: results.Approximation, Value: 0.11}, results.Model{Name: "erlang-b", Value: 0.3},
		results.Model{Name: "chain", Value: 0.2, Assumes: results.Assume("on_period=exp", "off_period=exp")})
	source.Points[1].Measures[0].Models = []results.Model{{Name: "chain", Kind: results.Exact, Value: 0.2}}
	if strip := firstPlot(source).Strip; strings.HasPrefix(strip.Label, "Gap") {
		t.Error("points without a gap show one")
	}
	for _, i := range []int{0, 2} {
		source.Points[i].Measures[0].Gap = &results.Gap{Interval: results.Interval{Estimate: -0.25, Low: -0.5, High: 0}, From: "chain"}
	}
	plot := firstPlot(source)
	if gaps := points(plot.Panels[0].Strip, chart.Markers); len(gaps) != 2 || gaps[0] != (chart.Point{X: 0.5, Y: -25, Low: -50}) || !strings.HasPrefix(plot.Strip.Label, "Gap") {
		t.Errorf("the strip is %+v, with %+v", plot.Strip, gaps)
	}
	if got := plot.X.Label + "; " + legend(plot); got != "Gamma shape of the on period and off period; Simulation; Markov chain (for exponential periods); Refined" {
		t.Errorf("got %q", got)
	}
	if lines := points(plot.Panels[0].Series, chart.Line); len(lines) != 6 {
		t.Errorf("the two lines have the points %v", lines)
	}
}

func TestABoundIsDrawnWithoutAnError(t *testing.T) {
	plot := firstPlot(sourceOf("load", []string{"1", "2"}, results.Model{Name: "cut-bound", Kind: results.Bound, Value: 0.05}))
	if got := legend(plot); got != "Simulation; Cut bound" || len(points(plot.Panels[0].Series, chart.Line)) != 2 || plot.Panels[0].Strip != nil {
		t.Errorf("got %q and %+v", got, plot.Panels[0])
	}
}

func TestCountedAnswersAreNotJoined(t *testing.T) {
	source := sourceOf("load", []string{"0.3", "0.5", "0.7"})
	for i := range source.Points {
		source.Points[i].Sizing = &results.Sizing{For: "wavelengths", Target: 1e-3, Answer: new(float64(13 + 4*i)), Model: "engset"}
	}
	source.Points[2].SettledBy, source.Points[2].Verified = results.BySimulation, "undecided"
	plot := firstPlot(source)
	want := []chart.Point{chart.Exactly(0.3, 13), chart.Exactly(0.5, 17)}
	if series := plot.Panels[0].Series; len(series) != 1 || !slices.Equal(points(series, chart.Markers), want) || legend(plot) != "Answer, by Engset or simulation" {
		t.Errorf("got %q and %+v", legend(plot), series)
	}
}

func TestKeysThatChangeTogetherLabelOneSeries(t *testing.T) {
	plot := firstPlot(sourceOf("range degree load", []string{"full 4 1", "full 4 2", "circular 2 1", "circular 2 2", "circular 4 1", "circular 4 2"}))
	if got := legend(plot); len(plot.Panels) != 1 || !strings.HasPrefix(got, "Range = full, degree = 4; Range = circular, degree = 2; Range = circular, degree = 4;") {
		t.Errorf("got %d panels with %q", len(plot.Panels), got)
	}
}

func TestTheFirstFigureHasEveryModel(t *testing.T) {
	plot := firstPlot(sourceOf("scv load", []string{"1 1", "1 2", "2 1", "2 2", "4 1", "4 2"},
		results.Model{Name: "refined", Value: 0.1}, results.Model{Name: "ipp", Value: 0.1}, results.Model{Name: "poisson", Value: 1e-18}))
	if got := legend(plot); got != "Simulation; Refined; IPP; Poisson" {
		t.Errorf("the legend is %q", got)
	}
	if plot.Y.Low == nil || math.Abs(*plot.Y.Low-0.01) > 1e-9 {
		t.Errorf("the axis follows a model down: %+v", plot.Y)
	}
}

func TestManyPairsAreDrawnInGroups(t *testing.T) {
	source := sourceOf("", []string{""})
	for i := range 3000 {
		// The estimates are as noisy as can be, and right on average.
		source.Points[0].Measures = append(source.Points[0].Measures, results.Measure{
			Metric: "blocking", Scope: fmt.Sprintf("pair:%d>A", i), Models: []results.Model{{Name: "m", Value: 0.25}},
			Simulated: &results.Interval{Estimate: float64(i%2) / 2, High: 0.9, Bound: true},
		})
	}
	all, _ := Standard(source)
	marks := points(all[len(all)-1].Drawing.(chart.Plot).Panels[0].Series, chart.Markers)
	if len(marks) != pairGroups || slices.ContainsFunc(marks, func(q chart.Point) bool { return q.Y != 0.25 }) {
		t.Errorf("got %+v", marks)
	}
}

func TestScatteredPointsLeadWithTheirAgreement(t *testing.T) {
	all, _ := Standard(sourceOf("fibres load", []string{"2 0.3", "5 0.1", "3 0.7"}, results.Model{Name: "my_model", Kind: results.Supplied, Value: 0.2}))
	if got := legend(all[0].Drawing.(chart.Plot)); all[0].Name != "agreement" || !strings.HasSuffix(got, "; my_model") {
		t.Errorf("the first figure is %s, with %q", all[0].Name, got)
	}
}

func TestCustomFigures(t *testing.T) {
	source := sourceOf("degree policy load", []string{"2 far 1", "2 far 2", "2 near 1", "2 near 2", "4 far 1", "4 far 2", "4 near 1", "4 near 2"},
		results.Model{Name: "refined", Value: 0.1}, results.Model{Name: "akar", Value: 0.1})
	f, err := Custom(source, Choice{X: "degree", Where: []string{"load=2.0"}, Models: []string{"Akar"}, YScale: "linear", Width: 3, Height: 3.5})
	if err != nil {
		t.Fatal(err)
	}
	plot := f.Drawing.(chart.Plot)
	if got := legend(plot); got != "Policy = far; Policy = near; Simulation (markers); Akar et al." || len(plot.Panels) != 1 ||
		plot.X.Label != "Degree" || plot.Y.Scale != chart.Linear || math.Abs(chart.Height(plot)-252) > 0.1 {
		t.Errorf("got %q and %+v", got, plot)
	}
	for want, c := range map[string]Choice{
		"allowed: degree | policy | load": {X: "fibres"},
		"allowed: blocking":               {Metrics: []string{"delay"}},
		"allowed: all":                    {Scopes: []string{"link:2"}},
		"allowed: refined | akar":         {Models: []string{"ipp"}},
		"allowed: 2 | 4":                  {Where: []string{"degree=3"}},
		"allowed: linear | log":           {YScale: "cubic"},
		"above 0 on a log scale":          {YHigh: 1},
		"x axis has words":                {X: "policy", XScale: "log"},
		"allowed: 2 to 20":                {Width: math.NaN()},
		"needs a height":                  {Width: 3, Height: 2},
	} {
		if _, err := Custom(source, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives the error %v, want %q", c, err, want)
		}
	}
}

func TestASeriesWithNoModelHasNoBandInTheStrip(t *testing.T) {
	source := sourceOf("policy load", []string{"far 1", "far 2", "mine 1", "mine 2"}, results.Model{Name: "akar", Value: 0.11})
	for _, p := range source.Points[2:] {
		p.Measures[0].Models, p.Measures[0].Simulated.High = nil, 0.2
	}
	if band := points(firstPlot(source).Panels[0].Strip, chart.Band); len(band) != 2 || max(band[0].High, band[1].High) > 2.01 {
		t.Errorf("the band is %v", band)
	}
}
