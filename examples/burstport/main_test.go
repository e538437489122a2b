package main

import (
	"encoding/json"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/cli"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func TestMain(m *testing.M) {
	if err := scenarios.Register(burstport); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

func command(t *testing.T, line string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := (cli.Program{Name: "burstport"}).Run(t.Context(), strings.Fields(line), &stdout, &stderr); code != 0 {
		t.Fatalf("%s exits %d: %s", line, code, &stderr)
	}
	return stdout.String()
}

func TestABurstFillsAGap(t *testing.T) {
	wavelengths := make([][]booking, 1)
	for _, c := range []struct {
		burst booking
		want  bool
	}{{booking{5, 6}, true}, {booking{0, 1}, true}, {booking{1, 5}, true}, {booking{5.5, 7}, false}, {booking{0, 9}, false}} {
		if book(wavelengths, 0, c.burst) != c.want {
			t.Errorf("%v: booked is not %t", c.burst, c.want)
		}
	}
}

func TestWithoutAnOffsetEveryClassSeesErlangB(t *testing.T) {
	if table := command(t, "run burstport offset=0 arrivals=1e5 confidence=0.999 --check --all"); strings.Count(table, "0.07005*") != 3 {
		t.Error(table)
	}
}

func TestAtALongOffsetTheHighClassSeesItsOwnLoadAlone(t *testing.T) {
	var c results.Campaign
	if err := json.Unmarshal([]byte(command(t, "run burstport erlangs=8 offset=20 arrivals=2e5 --format json")), &c); err != nil {
		t.Fatal(err)
	}
	want, err := analytic.ErlangB(8, 4)
	if got := c.Points[0].Measure("blocking", "high").Simulated; err != nil || math.Abs(got.Estimate-want) > 4*got.StandardError {
		t.Errorf("%s, and Erlang B is %g (%v)", got, want, err)
	}
}

func TestItHasEveryCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range [][2]string{
		{"list", "burstport "}, {"show burstport", "high_share: 0.5"}, {"run burstport --help", "burstport run port"},
		{"model burstport erlangs=4,5,6", "0.0700"}, {"compare burstport offset=0;3 --scope high arrivals=1e4", "the best"},
		{"dimension burstport offset=0 --for wavelengths --target 1e-2", " 11 "},
		{"run burstport erlangs=4.5,5 arrivals=1e4 --out d --shard 1/2", "simulated"}, {"resume d --shard 2/2", "simulated"}, {"merge d", "4.5"},
		{"submit burstport --out e --dry-run", "sbatch"},
	} {
		if got := command(t, c[0]); !strings.Contains(got, c[1]) {
			t.Errorf("%s:\n%s", c[0], got)
		}
	}
	if page, err := os.ReadFile(filepath.Join("d", "index.html")); err != nil || !strings.Contains(string(page), "burstport.test run") {
		t.Errorf("the report does not name the program: %v", err)
	}
}
