package validation

import (
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func TestOwnReferenceValues(t *testing.T) { checkReference(t, "testdata/by-hand.csv") }

func TestIndependentReferenceValues(t *testing.T) { checkReference(t, "testdata/reference.csv") }

func TestExtendedReferenceValues(t *testing.T) { checkReference(t, "testdata/reference-extended.csv") }

func TestFurtherReferenceValues(t *testing.T) { checkReference(t, "testdata/reference-further.csv") }

// The published values are means of ten short runs, and their deviation is that of one.
func TestTheFlexibleGridBenchmarkIsReproduced(t *testing.T) {
	needsTime(t)
	s := must[*scenarios.Scenario](t)(load(t, "elastic-benchmark precision=0.02").Against("../examples/elastic-published.csv"))
	points := must[*results.Campaign](t)(s.Run(t.Context(), scenarios.Options{})).Points
	for _, p := range points {
		published := p.Measures[0].Model("published")
		expect(t, &p, "blocking", "all", published.Value, published.HalfWidth/math.Sqrt(10))
	}
	if len(points) != 12 {
		t.Errorf("there are %d points", len(points))
	}
}

func checkReference(t *testing.T, path string) {
	solved, simulated := map[string]*results.Point{}, map[string][]results.Point{}
	for _, row := range readRows(t, path) {
		arguments, metric, scope, model, kind := strings.ReplaceAll(row[0], "=../", "=../../"), row[1], row[2], row[3], row[4]
		value, valueErr := strconv.ParseFloat(row[5], 64)
		halfWidth, widthErr := strconv.ParseFloat(row[6], 64)
		if err := errors.Join(valueErr, widthErr); err != nil {
			t.Fatal(err)
		}
		if _, foreign, reads := strings.Cut(arguments, "demands="); reads && strings.HasPrefix(foreign, "../") {
			if _, err := os.Stat(foreign); err != nil {
				t.Logf("skipping the row for %s: that file is not ours to ship, and is absent", foreign)
				continue
			}
		}
		if model == "" && kind == "exact" {
			model = exactModel(arguments)
		}
		if model != "" {
			if solved[arguments] == nil {
				solved[arguments] = solve(t, arguments)
			}
			tolerance := 1e-6
			if model == "reduced-load" {
				tolerance = 1e-3
			}
			got := solved[arguments].Measure(metric, scope).Model(model)
			if got == nil || math.Abs(got.Value/value-1) > tolerance || kind != "approximation" && string(got.Kind) != kind {
				t.Errorf("%s: %s (%s) of %s is %+v, want %g", arguments, metric, scope, model, got, value)
			}
		}
		if kind == "approximation" || kind == "bound" {
			continue
		}
		if _, tried := simulated[arguments]; !tried {
			simulated[arguments] = nil
			if thorough() || isQuick(arguments, value) {
				simulated[arguments] = runAlone(t, arguments+referenceEffort(arguments, value))
			}
		}
		for i := range simulated[arguments] {
			expect(t, &simulated[arguments][i], metric, scope, value, halfWidth/2.093) // t for the baseline's 20 batches
		}
	}
}

// exactModel names the model that must give an exact row's value, where the row does not.
func exactModel(arguments string) string {
	switch {
	case strings.Contains(arguments, "source_groups"):
		return "engset-overflow"
	case strings.HasPrefix(arguments, "hybrid"), strings.HasPrefix(arguments, "tandem") && !strings.Contains(arguments, "gamma"):
		return "chain"
	}
	return ""
}

func isMesh(arguments string) bool {
	return strings.HasPrefix(arguments, "network") || strings.HasPrefix(arguments, "elastic")
}

// isQuick says whether losses are common enough, and arrivals cheap enough, for 1% to take a fraction of a second.
func isQuick(arguments string, value float64) bool {
	return value > 0.1 || value > 0.025 && !isMesh(arguments) && !strings.Contains(arguments+" ", "duration_ratio=100")
}

// referenceEffort runs every engine that applies.
func referenceEffort(arguments string, value float64) string {
	if value < 1e-5 {
		return " precision=0.15 engine=splitting"
	}
	effort := " precision=0.01 max_arrivals=3e7"
	switch dear := strings.Contains(arguments, "capacity_loss") || strings.Contains(arguments, "repack"); {
	case dear && *long: // these search the whole network for each request
		return " precision=0.01 max_arrivals=5e8"
	case dear:
		return " arrivals=3e5"
	case *long:
		effort = " precision=0.002 max_arrivals=5e8"
	}
	delayed := strings.HasPrefix(arguments, "network") && !strings.Contains(arguments+" ", "link_delay=0 ")
	if delayed || strings.Contains(arguments, "gamma") || strings.Contains(arguments, "cutoff") || strings.Contains(arguments, "retries") {
		return effort
	}
	return effort + " engine=jump,calendar"
}
