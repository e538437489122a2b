package validation

import (
	"maps"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/results"
)

// TestAccuracy scores every model on its system's grid, against the exact model
// where there is one and otherwise against the simulation.
func TestAccuracy(t *testing.T) {
	if !*long {
		t.Skip("needs -long")
	}
	for system, papers := range map[string][]string{
		"node": {"akar"}, "tandem": {"ipp"}, "hybrid": {"fixed-point", "fixed-point-eq6"}, "network": {"reduced-load"},
	} {
		t.Run(system, func(t *testing.T) {
			errors, where := gridErrors(t, system)
			for _, name := range slices.Sorted(maps.Keys(errors)) {
				e := errors[name]
				t.Logf("%-16s %d points, mean %.2f%%, worst %.1f%% at %s", name, len(e), 100*stat.Mean(e, nil), 100*floats.Max(e), where[name][floats.MaxIdx(e)])
			}
			for _, paper := range papers {
				if len(errors["refined"]) != len(errors[paper]) || !(stat.Mean(errors["refined"], nil) <= stat.Mean(errors[paper], nil)/2) {
					t.Errorf("refined does not halve the error of %s on the whole grid", paper)
				}
			}
		})
	}
}

func gridErrors(t *testing.T, system string) (errors map[string][]float64, where map[string][]string) {
	grid, err := os.ReadFile("testdata/grid-" + system + ".txt")
	if err != nil {
		t.Fatal(err)
	}
	errors, where = map[string][]float64{}, map[string][]string{}
	for line := range strings.Lines(string(grid)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		m := solve(t, line).Measures[0]
		truth := m.Models[0].Value
		if m.Models[0].Kind != results.Exact {
			truth = run(t, line+" precision=0.005")[0].Measures[0].Simulated.Estimate
		}
		for _, model := range m.Models {
			errors[model.Name], where[model.Name] = append(errors[model.Name], math.Abs(model.Value/truth-1)), append(where[model.Name], line)
		}
	}
	return errors, where
}
