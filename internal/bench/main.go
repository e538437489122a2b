//go:build unix

// Bench times the built program, and prints the tables of docs/performance.md. "make bench" runs it.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
	"time"
)

var (
	program = flag.String("program", "bin/lambdaloss", "the program to time")
	folder  = flag.String("baseline", "internal/bench/baseline", "the folder with the baselines and their routes")
	only    = flag.String("only", "", "time only the rows whose name has this in it")
	rounds  = flag.Int("rounds", 3, "take the best of this many rounds")
	page    = flag.String("write", "", "put the tables into this page too, in place of those with the same heads")
)

func main() {
	flag.Parse()
	log.SetFlags(0)
	if *rounds < 1 || *page != "" && *only != "" {
		log.Fatal("-rounds must be 1 or more, and -write needs whole tables, so it does not go with -only")
	}
	scratch, err := os.MkdirTemp("", "bench")
	check(err)
	defer os.RemoveAll(scratch)
	for _, t := range tables(scratch) {
		if made := t.print(); *page != "" {
			text, err := os.ReadFile(*page)
			check(err)
			replaced, err := replaceTable(string(text), made)
			check(err)
			check(os.WriteFile(*page, []byte(replaced), 0o666))
		}
	}
}

func tables(scratch string) []table {
	return []table{meshCommands(), wholeRuns(scratch), growth(), scaling(), simulation(scratch), models(), rareLosses()}
}

// table is in Markdown. Its first column names the rows, and the others hold figures.
type table struct {
	heads []string
	rows  []row
}

type row struct {
	name    string
	measure func() []string
}

// print measures each row, shows it at once, and returns the whole table.
func (t table) print() string {
	var made strings.Builder
	out := io.MultiWriter(os.Stdout, &made)
	for _, r := range t.rows {
		if !strings.Contains(r.name, *only) {
			continue
		}
		if made.Len() == 0 {
			fmt.Println()
			fmt.Fprintf(out, "| %s |\n|---|%s\n", strings.Join(t.heads, " | "), strings.Repeat("--:|", len(t.heads)-1))
		}
		fmt.Fprintf(out, "| %s | %s |\n", r.name, strings.Join(r.measure(), " | "))
	}
	return made.String()
}

// replaceTable puts a table in the place of the one with the same first line.
func replaceTable(page, table string) (string, error) {
	heads, _, _ := strings.Cut(table, "\n")
	before, rest, found := strings.Cut(page, "\n"+heads+"\n")
	if !found {
		return "", fmt.Errorf("the page has no table that begins with %s", heads)
	}
	for strings.HasPrefix(rest, "|") {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	return before + "\n" + table + rest, nil
}

// usage is what a command took.
type usage struct {
	cpu, wall time.Duration
	bytes     int64
}

// lambdaloss runs the program, and throws its output away.
func lambdaloss(arguments string) usage {
	return measure(exec.Command(*program, strings.Fields(arguments)...))
}

func measure(cmd *exec.Cmd) usage {
	var messages strings.Builder
	cmd.Stderr = &messages
	began := time.Now()
	if err := cmd.Run(); err != nil {
		log.Fatalf("%s: %v\n%s", cmd, err, &messages)
	}
	u := usage{cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), time.Since(began), cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss}
	if runtime.GOOS != "darwin" { // the others count kilobytes
		u.bytes *= 1024
	}
	return u
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
