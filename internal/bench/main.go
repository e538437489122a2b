// Bench times the built program beside the baseline simulator, in one run, and
// prints the ratios. "make bench" runs it.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/lambdaloss/lambdaloss/results"
)

var (
	program = flag.String("program", "bin/lambdaloss", "the program to time")
	folder  = flag.String("baseline", "internal/bench/baseline", "the folder with baseline.cc and its routes")
	only    = flag.String("only", "", "time only the workloads whose name has this in it")
	rounds  = flag.Int("rounds", 5, "take the best of this many rounds")
)

type workload struct {
	name, baseline, arguments string
	arrivals                  float64
}

var workloads = []workload{
	{"port", "hybrid 64 16 .25 0 1 1 1 1", "port fibres=4 wavelengths=16 load=0.8", 1e8},
	{"port, gamma", "hybrid 64 16 .25 0 1 1 .25 .25", "port fibres=4 wavelengths=16 load=0.8 on_period=gamma:0.25 off_period=gamma:0.25", 3e7},
	{"node", "node 8 8 16 .3 circular 4 far", "node fibres=8 wavelengths=8 converters=16 load=0.3 range=circular degree=4", 5e7},
	{"hybrid", "hybrid 30 10 15 .15 100 1 1 1", "hybrid sources=30 wavelengths=10 burst_load=0.15 circuit_load=0.15 duration_ratio=100", 1e8},
	{"network", "network 16 .1 .01 random", "network erlangs=100", 1e7},
	{"network, instant", "network 16 .1 0 first", "network erlangs=100 link_delay=0 assignment=first_fit", 5e7},
	{"tandem", "", "tandem", 5e7},
}

func main() {
	flag.Parse()
	log.SetFlags(0)
	scratch, err := os.MkdirTemp("", "bench")
	check(err)
	defer os.RemoveAll(scratch)
	baseline := filepath.Join(scratch, "baseline")
	if output, err := exec.Command("g++", "-O2", "-std=c++17", "-o", baseline, filepath.Join(*folder, "baseline.cc")).CombinedOutput(); err != nil {
		log.Printf("no ratios, since the baseline could not be built: %v\n%s", err, output)
		baseline = ""
	}
	fmt.Printf("CPU time on one core, best of %d, with start-up, warm-up and models\n", *rounds)
	fmt.Printf("%-18s %12s %10s %12s %7s\n", "workload", "ns/arrival", "ns/event", "baseline ns", "ratio")
	for _, w := range workloads {
		if strings.Contains(w.name, *only) {
			w.compare(baseline)
		}
	}
	if *only == "" {
		scaling("one long point", "port arrivals=4e8")
		scaling("many short points", "port arrivals=1e5 seed=1,2,...,3000")
	}
}

func (w workload) compare(baseline string) {
	const baselineArrivals, withWarmUp = 3e6, 1.05 // it adds a batch to its twenty
	ours, theirs, events := math.Inf(1), math.Inf(1), 0.0
	for range *rounds {
		cpu, _, output := run(fmt.Sprint(w.arguments, " arrivals=", w.arrivals), 1)
		ours, events = min(ours, float64(cpu)/w.arrivals), eventsPerArrival(output)
		if baseline != "" && w.baseline != "" {
			cmd := exec.Command(baseline, strings.Fields(fmt.Sprint(w.baseline, " ", baselineArrivals))...)
			routes, err := os.Open(filepath.Join(*folder, "nsfnet-uniform-routes.txt"))
			check(err)
			cmd.Stdin = routes
			cpu, _, _ := measure(cmd)
			check(routes.Close())
			theirs = min(theirs, float64(cpu)/baselineArrivals/withWarmUp)
		}
	}
	cell := func(x float64) string {
		if math.IsInf(x, 0) {
			return "-"
		}
		return fmt.Sprintf("%.1f", x)
	}
	fmt.Printf("%-18s %12s %10s %12s %7s\n", w.name, cell(ours), cell(ours/events), cell(theirs), cell(theirs/ours))
}

// eventsPerArrival counts an arrival and the end of each holding time that follows
// from it. It is zero for a network, whose messages the output does not show.
func eventsPerArrival(output []byte) float64 {
	var c results.Campaign
	check(json.Unmarshal(output, &c))
	switch p := c.Points[0]; p.System {
	case "network":
		return 0
	case "tandem":
		var arrivals, carried, ends float64
		for link := range int(p.Params.Get("links").Number) {
			entering := p.Params.Get("local_load").Number
			if link == 0 {
				entering = p.Params.Get("cross_load").Number
			}
			carried = (carried + entering) * (1 - p.Measure("blocking", fmt.Sprint("link:", link+1)).Simulated.Estimate)
			arrivals, ends = arrivals+entering, ends+carried
		}
		return 1 + ends/arrivals
	}
	return 2
}

func scaling(name, arguments string) {
	best := [2]time.Duration{math.MaxInt64, math.MaxInt64}
	for range *rounds {
		for i := range best {
			_, wall, _ := run(arguments, i+1)
			best[i] = min(best[i], wall)
		}
	}
	fmt.Printf("two workers against one, %s: %.2f times the rate\n", name, float64(best[0])/float64(best[1]))
}

func run(arguments string, workers int) (cpu, wall time.Duration, output []byte) {
	return measure(exec.Command(*program, strings.Fields(fmt.Sprint("run --format json --workers ", workers, " ", arguments))...))
}

func measure(cmd *exec.Cmd) (cpu, wall time.Duration, output []byte) {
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
