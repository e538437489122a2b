package scenarios

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim"
)

const small = "port arrivals=2000 "

// noting returns options that collect what the run has to say.
func noting(dir string, notes *string) Options {
	return Options{Out: dir, Notify: func(message string) { *notes += message + "\n" }}
}

func TestAPointDoesNotDependOnItsPlace(t *testing.T) {
	alone, swept := run(t, small+"load=0.7", Options{}), run(t, small+"load=0.9,0.8,0.7", Options{Workers: 3})
	if *alone.Points[0].Measures[0].Simulated != *swept.Points[2].Measures[0].Simulated {
		t.Error("the sweep changed the point")
	}
	if other := run(t, small+"load=0.7 seed=2", Options{}); *alone.Points[0].Measures[0].Simulated == *other.Points[0].Measures[0].Simulated {
		t.Error("the seed changed nothing")
	}
}

func TestAnExtendedSweepComputesOnlyTheNewPoints(t *testing.T) {
	dir, notes := t.TempDir(), ""
	run(t, small+"load=0.5,0.7", Options{Out: dir})
	got := output(t, run(t, small+"load=0.5,0.6,0.7", noting(dir, &notes)))
	if got != output(t, run(t, small+"load=0.5,0.6,0.7", Options{})) || !strings.HasPrefix(notes, "2 of 3 points") {
		t.Errorf("notes: %s", notes)
	}
}

func TestShardsMergeIntoTheBytesOfOneRun(t *testing.T) {
	for command, carryOut := range map[string]func(*Scenario, context.Context, Options) (*results.Campaign, error){
		"run": (*Scenario).Run, "compare": (*Scenario).Compare,
		"dimension": func(s *Scenario, ctx context.Context, o Options) (*results.Campaign, error) {
			return s.Dimension(ctx, Goal{For: "wavelengths", Targets: []float64{0.1, 0.01}, Verify: true}, o)
		},
	} {
		s, dir := load(t, small+"blocked=dumped,cleared load=0.5,0.6,0.7"), t.TempDir()
		must(t)(carryOut(s, t.Context(), Options{Out: dir, Shard: 2, Shards: 2}))
		if _, err := Merge(dir); err == nil || !strings.Contains(err.Error(), "load=0.5") {
			t.Errorf("%s: half a campaign gives %v", command, err)
		}
		must(t)(carryOut(s, t.Context(), Options{Out: dir, Shard: 1, Shards: 2}))
		if output(t, must(t)(Merge(dir))) != output(t, must(t)(carryOut(s, t.Context(), Options{}))) {
			t.Errorf("%s: the merge differs from one run", command)
		}
	}
}

func TestDamagedRecordsAreNamedAndComputedAgain(t *testing.T) {
	dir := t.TempDir()
	want := output(t, run(t, small, Options{Out: dir}))
	records, err := filepath.Glob(filepath.Join(dir, "points", "*.json"))
	if err != nil || len(records) != 1 {
		t.Fatal(records, err)
	}
	whole, err := os.ReadFile(records[0])
	if err != nil {
		t.Fatal(err)
	}
	for _, damaged := range []string{"", string(whole[:len(whole)/2]), strings.Replace(string(whole), `"estimate":0.0`, `"estimate":0.1`, 1), "\x00\x00"} {
		write(t, "", records[0], damaged)
		notes := ""
		if output(t, run(t, small, noting(dir, &notes))) != want || !strings.Contains(notes, records[0]) {
			t.Errorf("%.20q: notes: %s", damaged, notes)
		}
	}
	write(t, "", records[0], strings.Replace(string(whole), `format":1`, `format":2`, 1))
	if _, err := load(t, small).Run(t.Context(), Options{Out: dir}); err == nil || !strings.Contains(err.Error(), "use a newer one") {
		t.Errorf("a record of a later format gives %v", err)
	}
}

func TestAChangedInputFileIsNotServedFromTheStore(t *testing.T) {
	dir := t.TempDir()
	arguments := "network arrivals=1000 topology=" + write(t, dir, "links.csv", "a,b\nx,y\n")
	run(t, arguments, Options{Out: dir})
	write(t, dir, "links.csv", "a,b\nx,z\n")
	if run(t, arguments, Options{Out: dir}).Points[0].Measure("blocking", "pair:x>z") == nil {
		t.Error("the old topology was served")
	}
}

func TestForeignFilesSurvive(t *testing.T) {
	dir := t.TempDir()
	path := write(t, dir, "campaign.json", "mine")
	_, err := load(t, small).Run(t.Context(), Options{Out: dir})
	if kept, _ := os.ReadFile(path); err == nil || string(kept) != "mine" {
		t.Errorf("error %v, content %q", err, kept)
	}
}

func TestResultsSurviveAStoreThatCannotBeWritten(t *testing.T) {
	dir := t.TempDir()
	var block sync.Once
	c, err := load(t, small+"load=0.5,0.6").Run(t.Context(), Options{Out: dir, Progress: func(float64) {
		block.Do(func() { write(t, dir, "points", "in the way") })
	}})
	if err == nil || len(c.Points) != 2 {
		t.Errorf("%d points, error %v", len(c.Points), err)
	}
}

func TestSimultaneousRunsShareAFolder(t *testing.T) {
	dir, s := t.TempDir(), load(t, small+"seed=1,2,...,30")
	var runs sync.WaitGroup
	for range 3 {
		runs.Go(func() {
			if _, err := s.Run(t.Context(), Options{Out: dir}); err != nil {
				t.Error(err)
			}
		})
	}
	runs.Wait()
	if output(t, must(t)(Merge(dir))) != output(t, must(t)(s.Run(t.Context(), Options{}))) {
		t.Error("the folder differs from one run")
	}
}

type policyFunc func(*sim.Conversion) int

func (f policyFunc) Convert(request *sim.Conversion) int { return f(request) }

func TestAFailingPointCostsNoOther(t *testing.T) {
	s := load(t, "node arrivals=2000 policy=stays,far,panics",
		ConversionPolicy("stays", policyFunc(func(r *sim.Conversion) int { return r.Wavelength })),
		ConversionPolicy("panics", policyFunc(func(*sim.Conversion) int { panic("oops") })))
	c, err := s.Run(t.Context(), Options{})
	if len(c.Points) != 1 || err == nil || !strings.Contains(err.Error(), "not among the candidates") || !strings.Contains(err.Error(), "panicked: oops") {
		t.Errorf("%d points, error %v", len(c.Points), err)
	}
}

func TestCancellationKeepsWhatHasFinished(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	reports := 0
	c, err := load(t, "port arrivals=1000,1e15").Run(ctx, Options{Workers: 1, Progress: func(float64) {
		if reports++; reports == 100 { // the first point makes 25
			cancel()
		}
	}})
	if len(c.Points) != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("%d points, error %v", len(c.Points), err)
	}
}

func TestCheckAllowsForTheNumberOfComparisons(t *testing.T) {
	c := run(t, "port arrivals=2e4 confidence=0.999 seed=1,2,...,20", Options{})
	blocking := &c.Points[3].Measures[0]
	exact := blocking.Model("engset-overflow")
	// With 23 degrees of freedom, t is 3.8 for one comparison and 5.4 for 60.
	for errors, wantFailures := range map[float64]int{4.8: 0, 7: 1} {
		exact.Value, exact.Verdict = blocking.Simulated.Estimate+errors*blocking.Simulated.StandardError, results.Differs
		if tested, failures := Check(c); tested != 60 || len(failures) != wantFailures {
			t.Errorf("%g standard errors off: %d tested, failures %q", errors, tested, failures)
		}
	}
}

// extends reports whether a CSV line is an older one, with any new columns at its end.
func extends(line, older string) bool { return strings.HasPrefix(line+",", older+",") }

// These folders were written by format 1. They must open in every later release, and must not be regenerated.
func TestStoredSamplesOpen(t *testing.T) {
	for _, name := range []string{"run", "compare", "dimension"} {
		dir := filepath.Join(t.TempDir(), name)
		if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "format-1", name))); err != nil {
			t.Fatal(err)
		}
		want, err := os.ReadFile(filepath.Join(dir, "expected.csv"))
		if err != nil {
			t.Fatal(err)
		}
		var got strings.Builder
		if err := must(t)(Merge(dir)).WriteCSV(&got); err != nil || !slices.EqualFunc(strings.Split(got.String(), "\n"), strings.Split(string(want), "\n"), extends) {
			t.Errorf("%s: error %v, and\n%s", name, err, &got)
		}
		if files, _ := filepath.Glob(filepath.Join(dir, "scenarios", "*.yaml")); name == "run" {
			notes := ""
			if must(t)(load(t, files[0]).Run(t.Context(), noting(dir, &notes))); !strings.HasPrefix(notes, "2 of 2 points") {
				t.Errorf("the stored scenario does not find its points: %s", notes)
			}
		}
	}
}
