// Bench times the built program beside the baseline simulator, in one run, and
// prints the ratios. "make bench" runs it.
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/cpu"
)

var (
	program = flag.String("program", "bin/lambdaloss", "the program to time")
	folder  = flag.String("baseline", "internal/bench/baseline", "the folder with the baselines and their routes")
	only    = flag.String("only", "", "time only the workloads whose name has this in it")
	rounds  = flag.Int("rounds", 3, "take the best of this many rounds")
)

type workload struct {
	name, baseline, arguments string
	arrivals                  float64
}

const mesh = " topology=nsfnet22 routing=length assignment=first_fit "

var workloads = []workload{
	{"port", "baseline hybrid 64 16 .25 0 1 1 1 1 ", "port fibres=4 wavelengths=16 load=0.8", 3e8},
	{"port, large", "baseline hybrid 1024 64 .0596026 0 1 1 1 1 ", "port fibres=16 wavelengths=64 load=0.9", 3e8},
	{"hybrid", "baseline hybrid 30 10 15 .15 100 1 1 1 ", "hybrid sources=30 wavelengths=10 burst_load=0.15 circuit_load=0.15", 3e8},
	{"port, gamma", "baseline hybrid 64 16 .25 0 1 1 .25 .25 ", "port on_period=gamma:0.25 off_period=gamma:0.25", 3e7},
	{"node", "baseline node 8 8 16 .3 circular 4 far ", "node", 5e7},
	{"network", "baseline network 16 .1 .01 random ", "network erlangs=100", 1e7},
	{"network, instant", "mesh network" + mesh + "erlangs=100 arrivals=", "network" + mesh + "erlangs=100 link_delay=0", 5e7},
	{"network, wide", "mesh network" + mesh + "erlangs=900 wavelengths=80 paths=3 arrivals=", "network" + mesh + "erlangs=900 wavelengths=80 paths=3 link_delay=0", 4e7},
	{"elastic", "mesh elastic topology=nsfnet22 arrivals=", "elastic", 2e7},
	{"elastic, script", "", "elastic assignment=examples/policies/first_fit.star", 2e6},
	{"tandem", "", "tandem", 2e7},
}

func main() {
	flag.Parse()
	log.SetFlags(0)
	scratch, err := os.MkdirTemp("", "bench")
	check(err)
	defer os.RemoveAll(scratch)
	for _, name := range []string{"baseline", "mesh"} {
		if output, err := exec.Command("g++", "-O2", "-std=c++17", "-o", filepath.Join(scratch, name), filepath.Join(*folder, name+".cc")).CombinedOutput(); err != nil {
			check(fmt.Errorf("the baseline could not be built: %w\n%s", err, output))
		}
	}
	_, _, links := measure(exec.Command(*program, "topology", "nsfnet22", "--format", "csv"))
	check(os.WriteFile(filepath.Join(scratch, "nsfnet22"), links, 0o666))
	fmt.Printf("CPU time on one core, best of %d, with warm-up, less that of the models\n", *rounds)
	fmt.Printf("%-24s %12s %12s %7s\n", "workload", "ns/arrival", "baseline ns", "ratio")
	for _, w := range workloads {
		if strings.Contains(w.name, *only) {
			w.compare(scratch)
		}
	}
	if *only == "" {
		scaling("one long point", "port arrivals=1e9")
		scaling("many short points", "port arrivals=1e5 seed=1,2,...,3000")
	}
}

// compare has a row for each set of instructions that the workload can use and the processor has.
func (w workload) compare(scratch string) {
	forms := []string{""}
	if w.name == "port" || w.name == "port, large" || w.name == "hybrid" {
		forms = []string{"off", "avx2", "avx512"}[:1+count(cpu.X86.HasAVX2)+count(cpu.X86.HasAVX512F)]
	}
	ours, models, theirs := slices.Repeat([]float64{math.Inf(1)}, len(forms)), math.Inf(1), math.Inf(1)
	for range *rounds {
		solving, _, _ := run("model "+w.arguments, 1)
		models, theirs = min(models, float64(solving)), min(theirs, w.timeBaseline(scratch))
		for i, form := range forms {
			check(os.Setenv("LAMBDALOSS_VECTOR", form))
			both, _, _ := run(fmt.Sprint("run ", w.arguments, " arrivals=", w.arrivals), 1)
			ours[i] = min(ours[i], float64(both))
		}
	}
	cell := func(x float64) string {
		if math.IsInf(x, 0) {
			return "-"
		}
		return fmt.Sprintf("%.1f", x)
	}
	for i, form := range forms {
		each := (ours[i] - models) / w.arrivals
		fmt.Printf("%-24s %12s %12s %7s\n", w.name+" "+form, cell(each), cell(theirs), cell(theirs/each))
	}
}

func count(has bool) int {
	if has {
		return 1
	}
	return 0
}

// timeBaseline gives nanoseconds per arrival, or infinity if there is no baseline.
func (w workload) timeBaseline(scratch string) float64 {
	const arrivals, withWarmUp = 3_000_000, 1.05 // it adds a batch to its twenty
	if w.baseline == "" {
		return math.Inf(1)
	}
	words := strings.Fields(w.baseline + strconv.Itoa(arrivals))
	routes, err := os.Open(filepath.Join(*folder, "nsfnet-uniform-routes.txt"))
	check(err)
	defer routes.Close()
	cmd := exec.Command(filepath.Join(scratch, words[0]), words[1:]...)
	cmd.Dir, cmd.Stdin = scratch, routes
	used, _, _ := measure(cmd)
	return float64(used) / arrivals / withWarmUp
}

func scaling(name, arguments string) {
	best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for range *rounds {
		for i := range best {
			_, wall, _ := run("run "+arguments, i+1)
			best[i] = min(best[i], wall)
		}
	}
	fmt.Printf("two workers against one, %s: %.2f times the rate\n", name, float64(best[0])/float64(best[1]))
}

func run(arguments string, workers int) (used, wall time.Duration, output []byte) {
	return measure(exec.Command(*program, strings.Fields(fmt.Sprint(arguments, " --format json --workers ", workers))...))
}

func measure(cmd *exec.Cmd) (used, wall time.Duration, output []byte) {
	began := time.Now()
	output, err := cmd.Output()
	check(err)
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), time.Since(began), output
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
