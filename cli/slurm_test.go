package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

func needCluster(t *testing.T) {
	// Only the test cluster will do: a user's real one must get no jobs from a test.
	if config, _ := os.ReadFile(os.Getenv("SLURM_CONF")); !strings.Contains(string(config), "ClusterName=lambdaloss-test") {
		t.Skip("the test cluster is absent; .ci/with-slurm starts one")
	}
}

func drain(t *testing.T) {
	await(t, "an empty queue", 200*time.Millisecond, func() bool { return succeed(t, "squeue", "--noheader") == "" })
}

func TestOnSlurmTasksShareAPointAndOutliveACancellation(t *testing.T) {
	needCluster(t)
	t.Setenv("SBATCH_ARRAY_INX", "0-2")
	dir, scenario := t.TempDir(), []string{"tandem", "arrivals=1.2e8"}
	submit := slices.Concat([]string{"submit", "--out", dir, "--tasks", "2", "--throttle", "2"}, scenario, []string{"--"})
	said := succeed(t, "lambdaloss", submit...)
	if !strings.Contains(said, "1 of 1 points, in 2 tasks") {
		t.Fatal(said)
	}
	await(t, "saved work", 50*time.Millisecond, func() bool {
		saved, _ := filepath.Glob(filepath.Join(dir, "work", "*", "2-of-2.json")) // the pattern is well formed
		return len(saved) > 0 || records(t, dir) > 0
	})
	_ = exec.Command("scancel", regexp.MustCompile(`\d+`).FindString(said)+"_2").Run() // on a fast machine it has ended
	drain(t)
	if said := succeed(t, "lambdaloss", append(submit, "--quiet", "--wait", "--output", filepath.Join(dir, "task-%a"))...); said != "" && !strings.HasPrefix(said, "nothing") {
		t.Error(said)
	}
	merges, _ := filepath.Glob(filepath.Join(dir, "logs", "merge-*"))
	if _, err := os.Stat(filepath.Join(dir, "index.html")); err != nil || len(merges) > 2 {
		t.Errorf("after the merges %q: %v", merges, err)
	}
	if succeed(t, "lambdaloss", "merge", dir, "--format", "json") != succeed(t, "lambdaloss", append([]string{"run", "--format", "json"}, scenario...)...) {
		t.Error("the merge differs from an unbroken run")
	}
}

func TestOnSlurm(t *testing.T) {
	needCluster(t)
	base := filepath.Join(t.TempDir(), `it's a "100%j" $test`)
	if err := os.Mkdir(base, 0o777); err != nil {
		t.Fatal(err)
	}
	links := filepath.Join(base, "links.csv")
	if err := os.WriteFile(links, []byte("a,b\nx,y\ny,z\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	// Six points on a cluster whose max_array_tasks allows three tasks.
	dir, scenario := filepath.Join(base, "out"), []string{"network", "topology=" + links, "erlangs=20,22,...,30", "arrivals=1e5"}
	submit := func(options ...string) string {
		return succeed(t, "lambdaloss", slices.Concat([]string{"submit", "--out", dir}, scenario, options)...)
	}

	said := submit("--", "--hold")
	jobs := regexp.MustCompile(`job (\d+)`).FindAllStringSubmatch(said, -1)
	if len(jobs) != 2 || !strings.Contains(said, "6 of 6 points, in 3 tasks") {
		t.Fatal(said)
	}
	succeed(t, "scancel", jobs[0][1]+"_2")
	succeed(t, "scontrol", "release", jobs[0][1]+"_1,"+jobs[0][1]+"_3,"+jobs[1][1])
	drain(t)
	if log, err := os.ReadFile(filepath.Join(dir, "logs", "merge-"+jobs[1][1]+".log")); err != nil || !strings.Contains(string(log), "lacks 2 of 6 points") {
		t.Fatalf("the first merge logged %q, %v", log, err)
	}

	if said := submit(); !strings.Contains(said, "2 of 6 points, in 1 tasks") {
		t.Fatal(said)
	}
	drain(t)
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
