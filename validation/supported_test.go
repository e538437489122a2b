package validation

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// Exact models give the true loads, and with none chosen the same question is simulated.
func TestCoverageOfSupportedLoads(t *testing.T) {
	const link = "network topology=line:2 link_delay=0 erlangs=10 "
	for i, c := range []struct {
		arguments, metric string
		target            float64
	}{
		{"port wavelengths=8,9 precision=0.03", "", 0.05},
		{"port wavelengths=16,20", "", 1e-3},
		{"port wavelengths=16,17 precision=0.05", "time_congestion", 1e-2},
		{"port blocked=cleared on_period=exp,gamma:4 precision=0.03", "", 1e-2}, // no true gain
		{link + "wavelengths=2,3 precision=0.05", "", 1e-2},
		{link + "wavelengths=40,41 arrivals=2e5", "", 1e-2},
		{"hybrid wavelengths=4,5 precision=0.05", "", 1e-2},
		{"port fibres=2 wavelengths=6,8 engine=splitting precision=0.05", "", 1e-6},
	} {
		if i > 0 && !*long {
			break
		}
		t.Run(fmt.Sprint(c.arguments, " at ", c.target), func(t *testing.T) {
			compare := func(s *scenarios.Scenario, err error) (found *results.Campaign) {
				if err == nil {
					found, err = s.CompareLoads(t.Context(), scenarios.Goal{Targets: []float64{c.target}, Metric: c.metric}, scenarios.Options{})
				}
				if err != nil {
					t.Fatal(err)
				}
				return found
			}
			exact := compare(load(t, c.arguments), nil)
			if exact.Points[0].SettledBy != results.ByModel || exact.Points[1].SettledBy != results.ByModel {
				t.Fatal("no model is exact here")
			}
			gain, more := exact.Differences[0].Relative.Estimate, exact.Differences[0].Estimate
			var loads, gains, differences int
			count := func(covered *int, low, truth, high float64) {
				if low <= truth && truth <= high {
					*covered++
				}
			}
			runs := seeds()
			if strings.Contains(c.arguments, "splitting") {
				runs = 200 // each learns its levels some ten times
			}
			for seed := range runs {
				found := compare(load(t, fmt.Sprint(c.arguments, " seed=", seed+1)).WithModels("none"))
				count(&loads, found.Points[0].Range.Low, *exact.Points[0].Answer, found.Points[0].Range.High)
				for _, d := range found.Differences {
					count(&gains, d.Relative.Low, gain, d.Relative.High)
					count(&differences, d.Low, more, d.High)
				}
			}
			for _, covered := range []int{loads, gains, differences} {
				judgeCoverage(t, covered, runs)
			}
		})
	}
}
