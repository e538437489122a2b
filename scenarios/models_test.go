package scenarios

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
)

func choosing(t *testing.T, s *Scenario, models ...string) *Scenario {
	t.Helper()
	s, err := s.WithModels(models...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAFolderGainsModelsWithoutANewSimulation(t *testing.T) {
	var asked atomic.Int64
	counting := ConversionPolicy("counting", policyFunc(func(c *sim.Conversion) int {
		asked.Add(1)
		return c.Candidates[0]
	}))
	for name, carryOut := range map[string]command{"run": (*Scenario).Run, "compare": (*Scenario).Compare} {
		usual, dir := load(t, "node fibres=2 wavelengths=4 converters=2 policy=far,counting arrivals=2e3", counting), t.TempDir()
		for i, s := range []*Scenario{choosing(t, usual, "none"), choosing(t, usual, "AKAR"), usual, choosing(t, usual, "refined"), choosing(t, usual, "none")} {
			want, before := output(t, must(t)(carryOut(s, t.Context(), Options{}))), asked.Load()
			if got := output(t, must(t)(carryOut(s, t.Context(), Options{Out: dir}))); got != want || output(t, must(t)(Merge(dir))) != want {
				t.Errorf("%s with models %s: from the folder\n%s\nand afresh\n%s", name, s.models(), got, want)
			}
			if simulated := asked.Load() > before; simulated != (i == 0) || strings.Contains(want, `"akar"`) != s.models().has("akar") {
				t.Errorf("%s with models %s: simulated is %t, and the output\n%s", name, s.models(), simulated, want)
			}
		}
	}
}

func TestPointsThatLackAChosenModelAreMissing(t *testing.T) {
	s, dir := load(t, "port arrivals=1e3"), t.TempDir()
	must(t)(choosing(t, s, "none").Run(t.Context(), Options{Out: dir}))
	must(t)(choosing(t, s, "engset").Run(t.Context(), Options{Out: dir, Prepare: true}))
	if _, err := Merge(dir); err == nil || !strings.Contains(err.Error(), "lacks 1 of 1") {
		t.Errorf("merge: %v", err)
	}
	if got := must(t)(Resume(t.Context(), Options{Out: dir})).Models(); !reflect.DeepEqual(got, []string{"engset"}) {
		t.Errorf("the recipe chose %q", got)
	}
	if stored, _ := os.ReadDir(filepath.Join(dir, "points")); len(stored) != 1 {
		t.Errorf("there are %d records", len(stored))
	}
}

func TestASearchSolvesTheModelThatItIsToTrust(t *testing.T) {
	s := choosing(t, load(t, "port precision=0.2"), "none")
	for model, want := range map[string]int{"": 0, "engset": 1} {
		p := must(t)(s.Dimension(t.Context(), Goal{For: "wavelengths", Targets: []float64{0.05}, Model: model}, Options{})).Points[0]
		if p.Answer == nil || len(p.Measures[0].Models) != want {
			t.Errorf("with --model %q: %+v", model, p)
		}
	}
}

func TestAnUnknownModelIsRefused(t *testing.T) {
	_, unknown := choosing(t, load(t, "port"), "engste").Run(t.Context(), Options{})
	_, nothing := choosing(t, load(t, "port"), "none").Model(t.Context(), Options{})
	_, both := load(t, "port").WithModels("none", "engset")
	for want, err := range map[string]error{"did you mean engset?": unknown, "nothing to solve": nothing, "or just none": both} {
		if !errors.As(err, new(*InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q: %v", want, err)
		}
	}
}

// A model that ignores a key that it does read would give a point the value of another.
func TestASharedSolutionIsEachPointsOwn(t *testing.T) {
	const mesh = " topology=ring:4 paths=2 erlangs=8 "
	for _, arguments := range []string{
		"network wavelengths=4 link_delay=0" + mesh, "network wavelengths=4" + mesh, "elastic slots=10 request_slots=1..2" + mesh,
		"elastic topology=line:2 slots=6 request_slots=1..2 erlangs=2 holding_cutoff=2 ", "node fibres=2 wavelengths=4 converters=2 ", "port ", "hybrid ", "tandem links=2 wavelengths=4 cross_load=2 ",
	} {
		for _, k := range load(t, arguments).setup.Keys {
			values := k.Words
			if k.Min <= 1 && k.Max >= 2 && k.Max < 1e4 {
				values = []string{"1", "2"}
			} else if strings.Contains(k.Help, "shape") {
				values = []string{"exp", "gamma:2"}
			}
			if len(values) < 2 || strings.Contains(arguments, " "+k.Name+"=") {
				continue
			}
			s, err := Load(strings.Fields(arguments)[0], append(strings.Fields(arguments)[1:], k.Name+"="+strings.Join(values, ", ")))
			if err != nil {
				continue
			}
			together, err := s.Model(t.Context(), Options{Workers: 1})
			for i := 0; err == nil && i < len(values); i++ { // else some value is refused
				alone := must(t)(load(t, arguments+k.Name+"="+values[i]).Model(t.Context(), Options{}))
				if !reflect.DeepEqual(together.Points[i], alone.Points[0]) {
					t.Errorf("%s%s=%s depends on the points beside it", arguments, k.Name, values[i])
				}
			}
		}
	}
}
