//go:build unix

package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/cpu"
)

// workload has as many arrivals as take about a second.
type workload struct {
	name, baseline, arguments string
	arrivals                  float64
	// lanes says that it runs in vector lanes, and so has a row for each set of instructions.
	lanes bool
}

const mesh = " topology=nsfnet22 routing=length assignment=first_fit "

var workloads = []workload{
	{"`port`", "baseline hybrid 64 16 .25 0 1 1 1 1 ", "port fibres=4 wavelengths=16 load=0.8", 3e8, true},
	{"`port`, 1,024 sources on 64 wavelengths", "baseline hybrid 1024 64 .0596026 0 1 1 1 1 ", "port fibres=16 wavelengths=64 load=0.9", 3e8, true},
	{"`hybrid`", "baseline hybrid 30 10 15 .15 100 1 1 1 ", "hybrid sources=30 wavelengths=10 burst_load=0.15 circuit_load=0.15", 3e8, true},
	{"`port`, gamma periods", "baseline hybrid 64 16 .25 0 1 1 .25 .25 ", "port on_period=gamma:0.25 off_period=gamma:0.25", 2e7, false},
	{"`node`", "baseline node 8 8 16 .3 circular 4 far ", "node", 3e7, false},
	{"`tandem`", "", "tandem", 1e7, false},
	{"`network`, signalled", "baseline network 16 .1 .01 random ", "network erlangs=100", 1e7, false},
	{"`network`, instant", "mesh network" + mesh + "erlangs=100 arrivals=", "network" + mesh + "erlangs=100 link_delay=0", 5e7, false},
	{
		"`network`, wide: instant, 80 wavelengths, 3 paths", "mesh network" + mesh + "erlangs=900 wavelengths=80 paths=3 arrivals=",
		"network" + mesh + "erlangs=900 wavelengths=80 paths=3 link_delay=0", 4e7, false,
	},
	{"`elastic`", "mesh elastic topology=nsfnet22 arrivals=", "elastic", 2e7, false},
	{"`elastic`, `holding_cutoff=2`", "mesh elastic topology=nsfnet22 holding_cutoff=2 arrivals=", "elastic holding_cutoff=2", 1e7, false},
	{"`elastic`, first fit as a script", "", "elastic assignment=examples/policies/first_fit.star", 5e5, false},
}

// simulation times each workload beside the baseline, turn by turn.
func simulation(scratch string) table {
	t := table{heads: []string{"workload", "ns per arrival", "baseline", "ratio"}}
	prepare := sync.OnceFunc(func() { buildBaselines(scratch) })
	add := func(w workload, vector string) {
		t.rows = append(t.rows, row{w.name, func() []string {
			prepare()
			return w.compare(scratch, vector)
		}})
	}
	for _, w := range workloads {
		if !w.lanes {
			add(w, "")
			continue
		}
		for _, form := range []struct {
			name, vector string
			has          bool
			speed        float64 // roughly, against the vector forms
		}{{"AVX-512", "avx512", cpu.X86.HasAVX512F, 1}, {"AVX2", "avx2", cpu.X86.HasAVX2, 1}, {"plain Go", "off", true, 0.25}} {
			if form.has {
				add(workload{w.name + ", " + form.name, w.baseline, w.arguments, w.arrivals * form.speed, true}, form.vector)
			}
		}
	}
	return t
}

func buildBaselines(scratch string) {
	for _, name := range []string{"baseline", "mesh"} {
		measure(exec.Command("g++", "-O2", "-std=c++17", "-o", filepath.Join(scratch, name), filepath.Join(*folder, name+".cc")))
	}
	links, err := exec.Command(*program, "topology", "nsfnet22", "--format", "csv").Output()
	check(err)
	check(os.WriteFile(filepath.Join(scratch, "nsfnet22"), links, 0o666))
}

func (w workload) compare(scratch, vector string) []string {
	ours, theirs := math.Inf(1), math.Inf(1)
	for range *rounds {
		cmd := exec.Command(*program, strings.Fields(fmt.Sprint("run ", w.arguments, " arrivals=", w.arrivals, " --models none --workers 1"))...)
		cmd.Env = append(os.Environ(), "LAMBDALOSS_VECTOR="+vector)
		if ours = min(ours, float64(measure(cmd).cpu)/w.arrivals); w.baseline != "" {
			theirs = min(theirs, w.timeBaseline(scratch))
		}
	}
	if w.baseline == "" {
		return []string{rounded(ours), "", ""}
	}
	return []string{rounded(ours), rounded(theirs), "**" + rounded(theirs/ours) + "**"}
}

// timeBaseline gives nanoseconds per arrival.
func (w workload) timeBaseline(scratch string) float64 {
	const arrivals, withWarmUp = 2_000_000, 1.05 // it adds a batch to its twenty
	words := strings.Fields(w.baseline + strconv.Itoa(arrivals))
	routes, err := os.Open(filepath.Join(*folder, "nsfnet-uniform-routes.txt"))
	check(err)
	defer routes.Close()
	cmd := exec.Command(filepath.Join(scratch, words[0]), words[1:]...)
	cmd.Dir, cmd.Stdin = scratch, routes
	return float64(measure(cmd).cpu) / arrivals / withWarmUp
}

// rounded keeps two digits, and all before the point.
func rounded(x float64) string {
	return strconv.FormatFloat(x, 'f', max(1-int(math.Floor(math.Log10(x))), 0), 64)
}
