package validation

import (
	"fmt"
	"strconv"
	"testing"
)

// The table has the load that first fit supports at 0.1% blocking, and the gain of the simple rule of docs/priced.md.
func TestPricedBeatsTheSimpleRuleOnEveryBenchmark(t *testing.T) {
	needsTime(t)
	for _, row := range readRows(t, "testdata/supported.csv") {
		erlangs := must[float64](t)(strconv.ParseFloat(row[2], 64)) * (1 + must[float64](t)(strconv.ParseFloat(row[3], 64)))
		p := runAlone(t, fmt.Sprintf("%s assignment=priced erlangs=%g arrivals=1e6", row[1], erlangs))[0]
		if blocking := p.Measures[0].Simulated; blocking.High >= 1e-3 {
			t.Errorf("%s blocks %s", p.Params, blocking)
		}
	}
}
