package scenarios

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

func TestCheckJudgesACampaignBuiltByHand(t *testing.T) {
	for _, c := range []struct {
		kind           results.Kind
		value          float64
		tested, failed int
	}{
		{results.Exact, 0.1, 1, 0}, {results.Exact, 0.12, 1, 1}, {results.Approximation, 0.5, 0, 0},
		{results.Bound, 0.001, 1, 0}, {results.Bound, 0.12, 1, 1},
	} {
		tested, failures := Check(&results.Campaign{Points: []results.Point{{Measures: []results.Measure{{
			Metric: "blocking", Scope: "all", Simulated: &results.Interval{Estimate: 0.1, Low: 0.09, High: 0.11},
			Models: []results.Model{{Name: "m", Kind: c.kind, Value: c.value}},
		}}}}})
		if tested != c.tested || len(failures) != c.failed {
			t.Errorf("%+v: %d are tested, with the failures %q", c, tested, failures)
		}
	}
}
