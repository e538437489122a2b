package figures

import (
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
)

// comparisonOf compares the values of the first key, each of which has a fifth more blocking than the first.
func comparisonOf(keys string, rivals string, others ...string) Source {
	var rows []string
	for _, other := range others {
		for rival := range strings.FieldsSeq(rivals) {
			rows = append(rows, rival+" "+other)
		}
	}
	source := sourceOf(keys, rows, results.Model{Name: "refined", Value: 0.11})
	first := source.Points[0].Params[0]
	for _, p := range source.Points {
		if p.Params[0] != first {
			source.Differences = append(source.Differences, results.Difference{
				Key: first.Key, A: first.Value, B: p.Params[0].Value, Params: p.Params, Relative: &results.Interval{Estimate: 0.2, Low: 0.1, High: 0.3},
			})
		}
	}
	return source
}

func plots(source Source) map[string]chart.Plot {
	all, _ := Standard(source)
	named := map[string]chart.Plot{}
	for _, f := range all {
		named[f.Name] = f.Drawing.(chart.Plot)
	}
	return named
}

func styles(panels []chart.Panel, form chart.Form) (found []chart.Style) {
	for _, panel := range panels {
		for _, s := range lists.Filter(panel.Series, func(s chart.Series) bool { return s.Form == form }) {
			found = append(found, s.Style)
		}
	}
	return found
}

func TestRivalsAreJoinedAndKeepTheirLook(t *testing.T) {
	all := plots(comparisonOf("assignment erlangs", "first_fit my/fewest_cuts.star my/first_fit.star", "150", "200"))
	blocking, differences, models := all["blocking"], all["differences"], all["blocking-models"]
	for _, plot := range []chart.Plot{blocking, differences} {
		if got := legend(plot); got != "First fit; Fewest cuts; first_fit.star" {
			t.Errorf("the legend is %q", got)
		}
		if series := plot.Panels[0].Series; !slices.Equal(points(series, chart.Line), points(series, chart.Markers)) || plot.Panels[0].Strip != nil {
			t.Errorf("lines do not just join the points: %+v", plot.Panels[0])
		}
	}
	want := styles(blocking.Panels, chart.Markers)
	if !slices.Equal(styles(differences.Panels, chart.Markers), want) || !slices.Equal(styles(models.Panels, chart.Markers), want) || want[0] == want[1] {
		t.Errorf("the rivals look like %v, %v and %v", want, styles(differences.Panels, chart.Markers), styles(models.Panels, chart.Markers))
	}
	if slices.ContainsFunc(styles(models.Panels, chart.Line), func(s chart.Style) bool { return s.Colour != 0 }) {
		t.Error("a model has a rival's colour")
	}
	if got := lists.Map(points(differences.Panels[0].Series, chart.Markers), func(q chart.Point) float64 { return q.Y }); !slices.Equal(got, []float64{0, 0, 20, 20, 20, 20}) {
		t.Errorf("the differences are %v", got)
	}
}

func TestARivalKeepsItsLookWhenOthersAreLeftOut(t *testing.T) {
	source := comparisonOf("alternative erlangs", "k_SP exp c", "150", "200")
	f, err := Custom(source, Choice{Where: []string{"alternative=k_SP,c"}})
	if err != nil {
		t.Fatal(err)
	}
	whole, part := plots(source)["blocking"], f.Drawing.(chart.Plot)
	if legend(whole) != "k_SP; exp; c" || legend(part) != "k_SP; c" || part.Legend[1].Style != whole.Legend[2].Style {
		t.Errorf("the legends are %+v and %+v", whole.Legend, part.Legend)
	}
}

func TestEachNetworkHasItsOwnRangeOfLoad(t *testing.T) {
	for cases, own := range map[string]bool{"a 100,a 200,b 600,b 800": true, "a 100,a 200,b 100,b 200": false} {
		plot := plots(comparisonOf("alternative topology erlangs", "x y", strings.Split(cases, ",")...))["blocking"]
		if len(plot.Panels) != 2 || (plot.Panels[1].X != nil) != own || own && !slices.Equal(plot.Panels[1].X.Ticks, []float64{600, 800}) {
			t.Errorf("%s gives %+v", cases, plot.Panels)
		}
	}
}

func TestSupportedLoadsOfUnevenCasesStandSideBySide(t *testing.T) {
	source := comparisonOf("alternative topology slots", "x y", "a 100", "a 320", "b 100")
	source.Rankings = []results.Ranking{{Key: "alternative", For: "erlangs", Target: 1e-3}}
	for i := range source.Points {
		source.Points[i].Sizing = &results.Sizing{For: "erlangs", Target: 1e-3, Answer: new(200.0), Range: &results.Range{Low: 190, High: 205}}
	}
	for i := range source.Differences {
		source.Differences[i].For, source.Differences[i].Target = "erlangs", 1e-3
	}
	all := plots(source)
	for name, last := range map[string]chart.Point{"supported": {X: 2, Y: 200, Low: 190, High: 205}, "gains": {X: 2, Y: 20, Low: 10, High: 30}} {
		plot := all[name]
		if len(plot.Panels) != 1 || !slices.Equal(plot.X.Words, []string{"a, 100", "a, 320", "b, 100"}) || legend(plot) != "x; y" {
			t.Fatalf("%s is %+v", name, plot)
		}
		if marks := points(plot.Panels[0].Series, chart.Markers); len(marks) != 6 || marks[5] != last {
			t.Errorf("%s has the points %v", name, marks)
		}
	}
}

func TestAModelIsNotDrawnAgainForARivalThatItDoesNotDescribe(t *testing.T) {
	source := comparisonOf("assignment erlangs", "first_fit mine.star", "150", "200")
	for _, i := range []int{1, 3} {
		source.Points[i].Measures[0].Models[0].Assumes = results.Assume("assignment=first_fit")
	}
	plot := plots(source)["blocking-models"]
	if len(styles(plot.Panels[:1], chart.Line)) != 1 || len(styles(plot.Panels[1:], chart.Line)) != 0 || !strings.HasSuffix(legend(plot), "; Refined") {
		t.Errorf("got %q and %+v", legend(plot), plot.Panels)
	}
}

func TestTheConnectionsCarriedAreDrawnAsChangesFromTheFirstRival(t *testing.T) {
	source := comparisonOf("alternative erlangs", "x y", "150", "200")
	for i, hops := range []float64{2, 3, 4, 5} {
		source.Points[i].Measures = append(source.Points[i].Measures, results.Measure{Metric: "hops", Scope: "all", Simulated: &results.Interval{Estimate: hops, Low: hops, High: hops}})
	}
	marks := points(plots(source)["carried"].Panels[0].Series, chart.Markers)
	if got := lists.Map(marks, func(q chart.Point) float64 { return q.Y }); !slices.Equal(got, []float64{0, 0, 50, 25}) {
		t.Errorf("the changes are %v", got)
	}
}

func TestMapsShowEveryRivalAtOneLoad(t *testing.T) {
	shown := newAuthor(comparisonOf("alternative erlangs", "x y z", "150", "200", "250")).networkPoints()
	if got := lists.Map(shown, func(p results.Point) string { return p.Params[:2].String() }); strings.Join(got, ", ") != "alternative=x erlangs=200, alternative=y erlangs=200, alternative=z erlangs=200" {
		t.Errorf("the panels are %q", got)
	}
}
