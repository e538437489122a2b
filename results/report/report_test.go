package report_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/report"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

type method func(*scenarios.Scenario, context.Context, scenarios.Options) (*results.Campaign, error)

var run, model, compare method = (*scenarios.Scenario).Run, (*scenarios.Scenario).Model, (*scenarios.Scenario).Compare

func dimension(key string, targets ...float64) method {
	return func(s *scenarios.Scenario, ctx context.Context, o scenarios.Options) (*results.Campaign, error) {
		return s.Dimension(ctx, scenarios.Goal{For: key, Targets: targets}, o)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// folder is a stored campaign with its report.
type folder string

func newFolder(t *testing.T, how method, words ...string) folder {
	t.Helper()
	f := folder(t.TempDir())
	f.compute(t, how, words...)
	return f
}

func (f folder) compute(t *testing.T, how method, words ...string) {
	t.Helper()
	must(how(must(scenarios.Load(words[0], words[1:])), t.Context(), scenarios.Options{Out: string(f)}))
	f.report(t)
}

func (f folder) open() *report.Report { return must(report.Open(string(f), nil)) }

func (f folder) report(t *testing.T) string {
	t.Helper()
	return must(f.open().Write(t.Context()))
}

func (f folder) path(name string) string { return filepath.Join(string(f), name) }
func (f folder) read(name string) string { return string(must(os.ReadFile(f.path(name)))) }
func (f folder) page() string            { return html.UnescapeString(f.read("index.html")) }

func (f folder) figures() []string {
	var names []string
	for _, path := range must(filepath.Glob(f.path("figures/*.svg"))) {
		names = append(names, strings.TrimSuffix(filepath.Base(path), ".svg"))
	}
	slices.Sort(names)
	return names
}

// labels checks a figure's three files, and returns the texts of the SVG one.
func (f folder) labels(t *testing.T, figure string) []string {
	t.Helper()
	if _, err := png.DecodeConfig(strings.NewReader(f.read("figures/" + figure + ".png"))); err != nil {
		t.Errorf("%s.png: %v", figure, err)
	}
	if !strings.HasSuffix(f.read("figures/"+figure+".pdf"), "%%EOF\n") {
		t.Errorf("%s.pdf is not whole", figure)
	}
	svg := f.read("figures/" + figure + ".svg")
	if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
		t.Errorf("%s.svg has a number that is not finite", figure)
	}
	var labels []string
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return labels
		}
		if text, ok := must(token, err).(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			labels = append(labels, string(text))
		}
	}
}

func wantAll(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, w := range wanted {
		if !strings.Contains(text, w) {
			t.Errorf("%q is missing from %.600q", w, text)
		}
	}
}

func TestEachKindOfCampaign(t *testing.T) {
	for _, c := range []struct {
		how                            method
		scenario, figures, label, says string
	}{
		{run, "port arrivals=1e5", "blocking", "traffic congestion", "Engset overflow holds"},
		{run, "port load=0,0.1,0.8 engine=jump arrivals=1e5", "blocking congestion", "Simulation, upper bound", "Arrows are upper bounds"},
		{model, "port load=0", "blocking", "Erlang B", "Nothing was simulated"},
		{model, "hybrid sources=8,10 load=0.5,1", "blocking blocking-together losses", "(b) sources = 10", "Only the best of"},
		{model, "tandem links=3 wavelengths=4", "blocking links", "Link of the path", "link:3"},
		{run, "network topology=ring:5 erlangs=20 arrivals=5e4", "blocking map pairs", "Utilization", "per pair"},
		{compare, "node converters=0,64 arrivals=1e5", "blocking blocking-models differences losses", "Change in blocking (%)", "converters = 64 lowers overall blocking"},
		{dimension("wavelengths", 0.1, 1e-3), "hybrid", "dimension loads", "Intended", "the answer is wavelengths ="},
		{dimension("converters", 1e-9), "node fibres=2", "dimension", "Unreachable at any value", "out of reach at 1 of 1 point"},
	} {
		t.Run(c.scenario, func(t *testing.T) {
			t.Parallel()
			f := newFolder(t, c.how, strings.Fields(c.scenario)...)
			if got := strings.Join(f.figures(), " "); got != c.figures {
				t.Errorf("the figures are %q, want %q", got, c.figures)
			}
			var labels []string
			for _, figure := range f.figures() {
				labels = append(labels, f.labels(t, figure)...)
			}
			if !slices.Contains(labels, c.label) {
				t.Errorf("no figure says %q: %q", c.label, labels)
			}
			wantAll(t, f.page(), c.says)
			wantAll(t, f.read("table.tex"), `\toprule`, `\bottomrule`)
		})
	}
}

func TestEqualCampaignsGiveEqualBytes(t *testing.T) {
	t.Parallel()
	a, b := newFolder(t, model, "port"), newFolder(t, model, "port")
	for _, name := range []string{"index.html", "table.tex", "results.csv", "figures/blocking.svg", "figures/blocking.pdf", "figures/blocking.png"} {
		if a.read(name) != b.read(name) {
			t.Errorf("%s differs", name)
		}
	}
	wantAll(t, a.read("figures/blocking.pdf"), "/CreationDate (D:1970")
}

func TestOnlyOurOwnFilesAreReplacedOrRemoved(t *testing.T) {
	t.Parallel()
	f := newFolder(t, model, "port", "load=0.5,0.6")
	for _, name := range []string{"index.html", "figures/blocking.svg"} {
		must(0, os.WriteFile(f.path(name), []byte("edited"), 0o666))
	}
	f.compute(t, model, "port")
	if got := f.figures(); !slices.Equal(got, []string{"blocking", "blocking-2"}) {
		t.Errorf("the figures are %q", got)
	}
	if f.read("index.html") != "edited" || f.read("figures/blocking.svg") != "edited" || f.report(t) != f.path("index-2.html") {
		t.Error("an edited file was overwritten")
	}
	wantAll(t, f.read("index-2.html"), `href="figures/blocking-2.svg"`)
}

func TestPartialAndEmptyCampaignsSaySo(t *testing.T) {
	t.Parallel()
	f := newFolder(t, model, "port", "load=0.5,0.6")
	for i, path := range must(filepath.Glob(f.path("points/*"))) {
		must(0, os.Remove(path))
		f.report(t)
		wantAll(t, f.page(), fmt.Sprintf("it has %d of the campaign's 2 parts", 1-i))
	}
	if len(f.figures()) > 0 {
		t.Errorf("an empty campaign keeps the figures %q", f.figures())
	}
}

func TestALargeCampaignMakesASmallPage(t *testing.T) {
	t.Parallel()
	f := newFolder(t, model, "port")
	r := f.open()
	c := r.Campaign()
	*c = results.Campaign{Sweep: []string{"fibres", "load"}}
	for i := range 10_000 {
		c.Points = append(c.Points, results.Point{
			Params:   results.Params{{Key: "fibres", Value: results.Value{Number: float64(i / 500)}}, {Key: "load", Value: results.Value{Number: float64(i % 500)}}},
			Warnings: []string{fmt.Sprint("warning ", i)},
			Measures: []results.Measure{{Metric: "blocking", Scope: "all", Models: []results.Model{{Name: "line", Value: float64(i) / 1e4}}}},
		})
	}
	must(r.Write(t.Context()))
	wantAll(t, f.page(), "Only 18 of 20 panels", "thinned evenly", "Only 200 of 10000 rows", "Only 50 of 10000 warnings")
	if size, rows := len(f.read("index.html")), strings.Count(f.read("results.csv"), "\n"); size > 1_000_000 || rows != 10_001 {
		t.Errorf("the page has %d bytes and the CSV file %d rows", size, rows)
	}
}

func TestCancellingWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	f := folder(t.TempDir())
	must(model(must(scenarios.Load("port", nil)), t.Context(), scenarios.Options{Out: string(f)}))
	before := len(must(os.ReadDir(string(f))))
	if _, err := f.open().Write(ctx); !errors.Is(err, context.Canceled) || len(must(os.ReadDir(string(f)))) > before {
		t.Errorf("got the error %v, or files", err)
	}
}

// oddNetwork has names that mean something to HTML, XML, LaTeX or a spreadsheet, and no positions.
func oddNetwork(t *testing.T) folder {
	t.Helper()
	file := filepath.Join(t.TempDir(), `<img src=x>$_.csv`)
	must(0, os.WriteFile(file, []byte("source,target\n<b&amp;,Москва\nМосква,東京\n東京,=1+1\n=1+1,<b&amp;\n"), 0o666))
	return newFolder(t, model, "network", "topology="+file+",ring:4")
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	f := oddNetwork(t)
	for _, name := range []string{"<b&amp;", "Москва", "東京", "=1+1"} {
		if !slices.Contains(f.labels(t, "map"), name) {
			t.Errorf("the map lacks %q", name)
		}
	}
	if page := f.read("index.html"); strings.Contains(page, "<img src=x") || strings.Contains(page, "<b&") {
		t.Error("a name became markup")
	}
	wantAll(t, f.read("table.tex"), `\textless{}img src=x\textgreater{}\$\_.csv`)
	if strings.Contains(f.read("results.csv"), ",=") {
		t.Error("a name became a formula")
	}
}

func TestAChosenFigureOutlastsLaterReports(t *testing.T) {
	t.Parallel()
	f := newFolder(t, model, "tandem", "links=3", "wavelengths=4", "cross_load=1,2")
	r := f.open()
	stem := must(r.Add(report.Figure{X: "link", Models: []string{"ipp"}}))
	must(r.Write(t.Context()))
	wantAll(t, f.page(), `<b>Figure 1.</b> Blocking.`)
	f.report(t)
	wantAll(t, strings.Join(f.labels(t, filepath.Base(stem)), "|"), "|IPP|", "|Link of the path")
}

func TestAChosenTableHasOnlyItsRowsAndModels(t *testing.T) {
	t.Parallel()
	c := must(model(must(scenarios.Load("port", []string{"load=0.5,0.6,0.7"})), t.Context(), scenarios.Options{}))
	var latex strings.Builder
	must(0, report.Table{Where: []string{"load=0.5,0.7"}, Models: []string{"erlang_b"}, Label: "tab:mine"}.WriteLaTeX(&latex, c))
	wantAll(t, latex.String(), "\n\\label{tab:mine}\n", "load & Erlang B \\\\", "$0.5$ &", "$0.7$ &")
	if strings.Contains(latex.String(), "$0.6$") || len(c.Points[0].Measures[0].Models) != 3 {
		t.Errorf("a row is not left out, or the campaign has changed:\n%s", &latex)
	}
	for want, table := range map[string]report.Table{
		"allowed: 0.5 | 0.6 | 0.7": {Where: []string{"load=0.9"}},
		"allowed: engset-overflow": {Models: []string{"akar"}},
		"as in tab:gains":          {Label: `x}\input{y`},
	} {
		if err := table.WriteLaTeX(io.Discard, c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives the error %v, want %q", table, err, want)
		}
	}
}
