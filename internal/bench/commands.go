//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// patience ends the rounds of a command early, which keeps the whole bench within a few minutes.
const patience = 2 * time.Second

// quickest runs a command for some rounds.
func quickest(arguments string) usage {
	best := lambdaloss(arguments)
	for round, spent := 1, best.wall; round < *rounds && spent < patience; round++ {
		u := lambdaloss(arguments)
		if spent += u.wall; u.wall < best.wall {
			best = u
		}
	}
	return best
}

func (u usage) time() string   { return rounded(u.wall.Seconds()) + " s" }
func (u usage) memory() string { return fmt.Sprintf("%.0f MB", float64(u.bytes)/1e6) }

// tableOf has a row for each list of arguments.
func tableOf(heads []string, measure func(arguments string) []string, list ...string) table {
	t := table{heads: heads}
	for _, arguments := range list {
		t.rows = append(t.rows, row{"`" + arguments + "`", func() []string { return measure(arguments) }})
	}
	return t
}

func meshCommands() table {
	return tableOf([]string{"arguments", "`run`", "`run --models none`", "`model`"}, func(arguments string) []string {
		return []string{quickest("run " + arguments).time(), quickest("run --models none " + arguments).time(), quickest("model " + arguments).time()}
	},
		"elastic",
		"elastic routing=hops paths=50 holding_cutoff=2 erlangs=200",
		"elastic topology=jpn48",
		"elastic slots=1000",
		"elastic seed=1,2,...,8",
		"network",
	)
}

func models() table {
	return tableOf([]string{"arguments of `model`", "time"}, func(arguments string) []string { return []string{quickest("model " + arguments).time()} },
		"port fibres=64 wavelengths=1024",
		"node",
		"node fibres=16 wavelengths=16 converters=64 --models akar",
		"node fibres=32 wavelengths=32 converters=256 --models refined",
		"tandem",
		"tandem links=3 wavelengths=8 --models chain",
		"tandem links=20 wavelengths=1024 --models ipp",
		"tandem links=10 wavelengths=128",
		"hybrid sources=60 wavelengths=30 --models chain",
		"hybrid sources=1000 wavelengths=500 --models refined",
		"network topology=torus:5x10 wavelengths=80 erlangs=1500 --models reduced-load",
		"network topology=usnet wavelengths=80 erlangs=500",
	)
}

// rareLosses reads the blocking that each run finds.
func rareLosses() table {
	return tableOf([]string{"arguments", "blocking", "time"}, func(arguments string) []string {
		var output bytes.Buffer
		cmd := exec.Command(*program, strings.Fields("run "+arguments+" precision=0.15 --format json")...)
		cmd.Stdout = &output
		u := measure(cmd)
		var found struct {
			Points []struct {
				Measures []struct{ Simulated struct{ Estimate float64 } }
			}
		}
		check(json.Unmarshal(output.Bytes(), &found))
		return []string{strings.Replace(fmt.Sprintf("%.0e", found.Points[0].Measures[0].Simulated.Estimate), "e-0", "e-", 1), u.time()}
	},
		"port load=0.1",
		"port fibres=2 wavelengths=8 load=0.05 blocked=cleared on_period=gamma:0.5 off_period=gamma:2",
		"node fibres=4 range=full converters=32 load=0.05",
		"node fibres=4 range=full converters=32 load=0.04 periods=gamma:0.5",
		"tandem links=3 wavelengths=8 cross_load=0.1 local_load=0.03",
		"hybrid sources=15 wavelengths=12 burst_load=0.1 circuit_load=0.1",
		"network erlangs=20 link_delay=0",
		"network erlangs=25 conversion=full",
	)
}

func wholeRuns(scratch string) table {
	const manyPoints = "port arrivals=1e5 seed=1,2,...,10000"
	cells := func(u usage) []string { return []string{u.time(), u.memory()} }
	t := tableOf([]string{"arguments", "time", "memory"}, func(arguments string) []string { return cells(quickest("run " + arguments)) },
		"network topology=torus:25x30 arrivals=2e6",
		"port load=0.5,0.6,...,0.9",
		"port arrivals=1e8",
		"port arrivals=1e9",
		"port arrivals=1e5 seed=1,2,...,1000",
		manyPoints,
	)
	stored := func() []string {
		return cells(measure(exec.Command(*program, append(strings.Fields("run "+manyPoints), "--out", filepath.Join(scratch, "out"))...)))
	}
	t.rows = append(t.rows, row{"the same with `--out`, which stores each point and writes the report", stored}, row{"the same again, from the store", stored})
	return t
}

func growth() table {
	t := table{heads: []string{"arguments", "usual size", "ten times"}}
	for _, c := range []struct{ arguments, usual, tenfold string }{
		{"port", "fibres=4", "fibres=40"},
		{"port periods=gamma:0.25", "fibres=4", "fibres=40"},
		{"node", "fibres=8", "fibres=80"},
		{"tandem", "links=5", "links=50"},
		{"hybrid", "sources=10 wavelengths=3", "sources=100 wavelengths=30"},
		{"network", "topology=torus:4x4", "topology=torus:12x13"},
	} {
		cell := func(size string) string {
			u := quickest("run " + c.arguments + " arrivals=2e7 " + size)
			return u.time() + ", " + u.memory()
		}
		t.rows = append(t.rows, row{fmt.Sprintf("`%s %s`, and `%s`", c.arguments, c.usual, c.tenfold), func() []string { return []string{cell(c.usual), cell(c.tenfold)} }})
	}
	return t
}

func scaling() table {
	return tableOf([]string{"arguments", "two workers' rate, against one's"}, func(arguments string) []string {
		return []string{rounded(quickest("run --workers 1 "+arguments).wall.Seconds() / quickest("run --workers 2 "+arguments).wall.Seconds())}
	},
		"port arrivals=1e9",
		"port arrivals=1e5 seed=1,2,...,3000",
	)
}
