package cli

import (
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// sweep has many points that each take a few milliseconds.
var sweep = []string{"run", "port", "load=0.5,0.51,...,0.89", "arrivals=1e6", "--format", "json"}

func records(t *testing.T, dir string) int {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Join(dir, "points")) // absent at first
	return len(slices.DeleteFunc(entries, func(e os.DirEntry) bool { return filepath.Ext(e.Name()) != ".json" }))
}

// await waits for a condition. The deadline only keeps a fault from hanging the tests.
func await(t *testing.T, what string, every time.Duration, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !condition(); time.Sleep(every) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for " + what)
		}
	}
}

// stopAtRandom signals a run at a random moment after it has stored a further point.
func stopAtRandom(t *testing.T, dir string, signal os.Signal, args []string) {
	t.Helper()
	before := records(t, dir)
	cmd := exec.Command("lambdaloss", args...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	ended := make(chan error, 1)
	go func() { ended <- cmd.Wait() }()
	await(t, "a point", time.Millisecond, func() bool { return records(t, dir) > before || len(ended) > 0 })
	time.Sleep(rand.N(10 * time.Millisecond))
	_ = cmd.Process.Signal(signal) // it may have ended
	t.Log("stopped:", <-ended)
}

func TestAKilledCampaignResumesToTheSameBytes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	want := succeed(t, "lambdaloss", sweep...)
	for name, shards := range map[string][][]string{"whole": {nil}, "sharded": {{"--shard", "1/2"}, {"--shard", "2/2"}}} {
		dir := t.TempDir()
		for _, shard := range shards {
			args := slices.Concat(sweep, []string{"--out", dir}, shard)
			for _, signal := range []os.Signal{os.Kill, os.Interrupt, os.Kill} {
				stopAtRandom(t, dir, signal, args)
			}
			if got := succeed(t, "lambdaloss", args...); shard == nil && got != want {
				t.Error("the resumed run differs from an unbroken one")
			}
		}
		if succeed(t, "lambdaloss", "merge", dir, "--format", "json") != want {
			t.Errorf("%s: the merge differs from an unbroken run", name)
		}
	}
}

func savedWork(dir string) (content string) {
	paths, _ := filepath.Glob(filepath.Join(dir, "work", "*", "*.json")) // the pattern is well formed
	for _, path := range paths {
		data, _ := os.ReadFile(path) // it may just have been removed
		content += string(data)
	}
	return content
}

func TestAKilledPointResumesToTheSameBytes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	point, dir := []string{"run", "tandem", "arrivals=5e7", "--format", "json"}, t.TempDir()
	for _, signal := range []os.Signal{os.Kill, syscall.SIGTERM} {
		before, cmd := savedWork(dir), exec.Command("lambdaloss", append(point, "--out", dir, "--workers", "1")...)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		await(t, "saved work", 10*time.Millisecond, func() bool { return savedWork(dir) != before || records(t, dir) > 0 })
		time.Sleep(rand.N(300 * time.Millisecond))
		_ = cmd.Process.Signal(signal) // it may have ended
		t.Log("stopped:", cmd.Wait(), "with", len(savedWork(dir)), "bytes saved")
	}
	if succeed(t, "lambdaloss", append(point, "--out", dir)...) != succeed(t, "lambdaloss", point...) || savedWork(dir) != "" {
		t.Error("the resumed run differs from an unbroken one, or leaves its work behind")
	}
}

func TestAClosedPipeLeavesAFreshReport(t *testing.T) {
	dir := t.TempDir()
	reader, writer, err := os.Pipe()
	if err != nil || reader.Close() != nil || runtime.GOOS == "windows" {
		t.Skip("needs a pipe that breaks")
	}
	cmd := exec.Command("lambdaloss", "model", "port", "load=0.123", "--out", dir)
	cmd.Stdout = writer
	if err := errors.Join(cmd.Run(), writer.Close()); err != nil || !strings.Contains(readFile(t, filepath.Join(dir, "index.html")), "0.123") {
		t.Errorf("the report is stale: %v", err)
	}
}

func TestVectorsChangeNoByte(t *testing.T) {
	outputs := map[string]bool{}
	for _, form := range []string{"off", "avx2", "avx512"} {
		t.Setenv("LAMBDALOSS_VECTOR", form)
		outputs[succeed(t, "lambdaloss", "run", "hybrid", "burst_share=0, 0.5, 1", "arrivals=1e6", "--format", "json")] = true
	}
	if len(outputs) != 1 {
		t.Errorf("there are %d different outputs", len(outputs))
	}
}
