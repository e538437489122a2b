package topology

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// TestCases holds each file in testdata/cases to its row of expected.csv.
func TestCases(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(fixture(t, "cases/expected.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	refusals := map[string]string{
		"links.properties": "Java properties", "omnet.ned": "OMNeT++ NED", "date-cell.xlsx": "cell C3 holds a date", "formula-cell.xlsx": "cell C3 holds a formula",
	}
	// Only this one is open to two readings.
	layouts := map[string]Layout{"adjacency-list.adjlist": {Shape: "neighbours"}}
	for _, row := range rows[1:] {
		name, topology, want := row[0], cmp.Or(row[2], row[0]), strings.Join(row[3:8], ",")
		t.Run(name, func(t *testing.T) {
			path := filepath.Join("testdata", "cases", topology)
			n, err := Load(path)
			if refusals[name] != "" {
				if err == nil || !strings.Contains(err.Error(), refusals[name]) || !strings.HasSuffix(row[8], "refuse") {
					t.Errorf("got error %v, want %q", err, refusals[name])
				}
				return
			}
			if name == "first-link-dropped.txt" || layouts[name] != (Layout{}) {
				if err == nil || !strings.Contains(err.Error(), "may be a link") || row[8] != "read-or-refuse" {
					t.Fatalf("got error %v, want the doubt named", err)
				}
				if n, err = LoadAs(path, layouts[name]); layouts[name] == (Layout{}) {
					return
				}
			}
			if err != nil {
				t.Fatal(err)
			}
			checkInvariants(t, n)
			km, demands := 0.0, ","
			for _, l := range n.Links {
				km += l.Km
			}
			if row[5] == "" && n.Nodes[0].Placed {
				km = 0 // the table leaves out lengths that come from coordinates
			}
			if row[1] == "demands" {
				traffic, err := n.ReadDemands(filepath.Join("testdata", "cases", name))
				if err != nil {
					t.Fatal(err)
				}
				total := 0.0
				for _, d := range traffic.Demands {
					total += d.Weight
				}
				demands = fmt.Sprintf("%d,%g", traffic.Records, total)
			}
			if got := strings.Replace(fmt.Sprintf("%d,%d,%.6g,%s", len(n.Nodes), len(n.Links), km, demands), ",0,", ",,", 1); got != want {
				t.Errorf("got %s, want %s: %s; notes %q", got, want, describeLinks(n), n.Notes)
			}
		})
	}
}
