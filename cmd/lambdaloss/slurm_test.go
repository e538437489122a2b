package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestOnSlurm(t *testing.T) {
	// Only the test cluster will do: a user's real one must get no jobs from a test.
	if config, _ := os.ReadFile(os.Getenv("SLURM_CONF")); !strings.Contains(string(config), "ClusterName=lambdaloss-test") {
		t.Skip("the test cluster is absent; .ci/with-slurm starts one")
	}
	base := filepath.Join(t.TempDir(), `it's a "100%j" $test`)
	if err := os.Mkdir(base, 0o777); err != nil {
		t.Fatal(err)
	}
	links := filepath.Join(base, "links.csv")
	if err := os.WriteFile(links, []byte("a,b\nx,y\ny,z\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	// Six points on a cluster whose MaxArraySize allows three tasks.
	dir, scenario := filepath.Join(base, "out"), []string{"network", "topology=" + links, "erlangs=20,22,...,30", "arrivals=1e5"}
	submit := func(options ...string) string {
		return succeed(t, "lambdaloss", slices.Concat([]string{"submit", "--out", dir}, scenario, options)...)
	}
	drain := func() {
		await(t, "an empty queue", 200*time.Millisecond, func() bool { return succeed(t, "squeue", "--noheader") == "" })
	}

	said := submit("--", "--hold")
	jobs := regexp.MustCompile(`job (\d+)`).FindAllStringSubmatch(said, -1)
	if len(jobs) != 2 || !strings.Contains(said, "6 of 6 points, in 3 tasks") {
		t.Fatal(said)
	}
	succeed(t, "scancel", jobs[0][1]+"_2")
	succeed(t, "scontrol", "release", jobs[0][1]+"_1,"+jobs[0][1]+"_3,"+jobs[1][1])
	drain()
	if log, err := os.ReadFile(filepath.Join(dir, "logs", "merge-"+jobs[1][1]+".log")); err != nil || !strings.Contains(string(log), "lacks 2 of 6 points") {
		t.Fatalf("the first merge logged %q, %v", log, err)
	}

	if said := submit(); !strings.Contains(said, "2 of 6 points, in 1 tasks") {
		t.Fatal(said)
	}
	drain()
	if _, err := os.Stat(filepath.Join(dir, "index.html")); err != nil {
		t.Errorf("the second merge wrote no report: %v", err)
	}
	if succeed(t, "lambdaloss", "merge", dir, "--format", "json") != succeed(t, "lambdaloss", append([]string{"run", "--format", "json"}, scenario...)...) {
		t.Error("the merge differs from an unbroken run")
	}
	if said := submit(); !strings.HasPrefix(said, "nothing to submit") {
		t.Error(said)
	}
}
