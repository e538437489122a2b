package supplied

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

var declared = []*keys.Key{
	{Name: "load", Kind: keys.Real, Max: 10},
	{Name: "fibres", Kind: keys.Count, Min: 1, Max: 100, Words: []string{keys.Auto}},
	{Name: "link_delay", Kind: keys.Seconds, Max: 100, Unit: "s"},
}

func tableOf(t *testing.T, content string) (*Table, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path, declared)
}

func TestTablesAreReadOrRefused(t *testing.T) {
	for content, want := range map[string]string{
		"load,mine\n0.30000000000000004,0.1":                "load=0.3 [{mine 0.1 0 }]",
		"My study\nLoad (%);mine (%)\n30;2,5":               "load=0.3 [{mine 0.025 0 }]",
		"link_delay (ms),mine\n5,10%":                       "link_delay=0.005 [{mine 0.1 0 }]",
		"load,paper (%),paper_half_width,mine\n1,2,0.5,NaN": "load=1 [{paper 0.02 0.005 } {mine 0 0 NaN}]",
		"load,mine,theirs\n1,,0.5":                          "load=1 [{theirs 0.5 0 }]",
		"laod,mine\n1,0.1":                                  "looks like a typo of load",
		"load,mine\n1,0.1\n1,0.2":                           "t.csv:3: \"mine\" is no key",
		"load,mine\n1,0,1":                                  "a header must name every column",
		"load,mine\n11,0.1":                                 "t.csv:2: load:",
		"load (ms),mine\n1,0.1":                             "cannot be given in",
		"load,mine,x_half_width\n1,0.1,0.1":                 `no column "x"`,
		"load,mine,mine_half_width\n1,0.1,-1":               "is negative",
		"load,fibres\n1,2":                                  "no column of values",
	} {
		table, err := tableOf(t, content)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(table.Rows[0].Params, table.Rows[0].Values)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

// campaign has two points at each of the loads 0.3 and 0.5, all with a blocking of 0.1 ± 0.03.
func campaign() *results.Campaign {
	c := &results.Campaign{}
	for i := range 4 {
		c.Points = append(c.Points, results.Point{
			Params: results.Params{{Key: "load", Value: results.Value{Number: []float64{0.3, 0.5}[i/2]}}, {Key: "fibres", Value: results.Value{Number: float64(1 + i%2)}}},
			Measures: []results.Measure{
				{Metric: "blocking", Scope: "all", Simulated: &results.Interval{Estimate: 0.1, Low: 0.07, High: 0.13}},
				{Metric: "utilization", Scope: "link:A>B", Simulated: &results.Interval{Estimate: 0.5, Low: 0.4, High: 0.6}},
			},
		})
	}
	return c
}

func TestRowsMeetTheirPointsAndAreChecked(t *testing.T) {
	for _, c := range []struct {
		content   string
		tolerance float64
		tested    int
		failure   string // of the only one
	}{
		{"load,fibres,mine\n0.3000000001,2,0.12", 0, 1, ""},
		{"load,mine\n0.5,0.12", 0, 2, ""},
		{"load,fibres,mine\n0.5,auto,0.12", 0, 2, ""},
		{"load,fibres,mine\n0.3,2,0.14", 0, 1, "mine gives 0.14"},
		{"load,fibres,mine\n0.3,2,0.14", 0.1, 1, ""},
		// Half-widths of 0.03 and 0.04 make 0.05.
		{"load,fibres,mine,mine_half_width\n0.3,1,0.149,0.04\n0.3,2,0.151,0.04", 0, 2, "mine gives 0.151"},
		{"load,fibres,metric,scope,mine\n0.3,2,Utilization,link:A>B,0.55", 0, 1, ""},
		{"load,fibres,metric,mine\n0.3,2,utilisation,0.55", 0, 1, "there is no metric"},
		{"load,fibres,mine\n0.3001,2,0.1", 0, 1, "t.csv:2: no point has load=0.3001"},
		{"load,fibres,mine\n0.3,2,nan", 0, 1, `"mine" is nan`},
	} {
		table, err := tableOf(t, c.content)
		if err != nil {
			t.Fatal(err)
		}
		judged := campaign()
		table.AddTo(judged)
		table.AddTo(judged) // which replaces the first
		tested, failures := Check(judged, c.tolerance)
		if tested != c.tested || len(failures) != min(len(c.failure), 1) || !strings.Contains(strings.Join(failures, ""), c.failure) {
			t.Errorf("%q: tested %d, with the failures %q; want %d and %q", c.content, tested, failures, c.tested, c.failure)
		}
	}
}
