package results_test

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

func TestEachKindIsJudgedByItsRule(t *testing.T) {
	interval := &results.Interval{Estimate: 0.1, Low: 0.097, High: 0.103}
	fewLosses := &results.Interval{Estimate: 0.001, High: 0.01, Bound: true}
	for _, c := range []struct {
		model     results.Model
		simulated *results.Interval
		tolerance float64
		want      results.Verdict
	}{
		{results.Model{Kind: results.Exact, Value: 0.102}, interval, 0, results.Agrees},
		{results.Model{Kind: results.Exact, Value: 0.096}, interval, 0, results.Differs},
		{results.Model{Kind: results.Exact, Value: 0.005}, fewLosses, 0, results.Undecided},
		{results.Model{Kind: results.Exact, Value: 0.1}, nil, 0, ""},
		{results.Model{Kind: results.Approximation, Value: 0.13}, interval, 0.5, results.Differs},
		{results.Model{Kind: results.Supplied, Value: 0.154}, interval, 0.5, results.Agrees},
		{results.Model{Kind: results.Supplied, Value: 0.155}, interval, 0.5, results.Differs},
		{results.Model{Kind: results.Supplied, Value: 0.048}, interval, 0.5, results.Differs},
		{results.Model{Kind: results.Supplied, Value: 0.1049, HalfWidth: 0.004}, interval, 0, results.Agrees},
		{results.Model{Kind: results.Supplied, Value: 0.1051, HalfWidth: 0.004}, interval, 0, results.Differs},
		{results.Model{Kind: results.Bound, Value: 1e-9}, interval, 0, results.Agrees},
		{results.Model{Kind: results.Bound, Value: 0.103}, interval, 0, results.Agrees},
		{results.Model{Kind: results.Bound, Value: 0.104}, interval, 0.5, results.Differs},
		{results.Model{Kind: results.Bound, Value: 0.005}, fewLosses, 0, results.Agrees},
		{results.Model{Kind: results.Bound, Value: 0.02}, fewLosses, 0, results.Differs},
	} {
		if got := c.model.Against(c.simulated, c.tolerance).Verdict; got != c.want {
			t.Errorf("%+v against %s within %g is %q, want %q", c.model, c.simulated, c.tolerance, got, c.want)
		}
	}
}
