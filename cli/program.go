// Package cli is the commands of lambdaloss: flags, progress and exit codes. A program
// with systems or policies of its own has them all; see examples/burstport.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/version"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// Program is the commands under a name. Its systems are the built-in ones and those of [scenarios.Register].
type Program struct {
	// Name stands in help and messages. If it is empty, it is lambdaloss.
	Name string
	// Plugins are policies that its scenarios may choose.
	Plugins []scenarios.Plugin
}

// Main carries out the process's command line, and exits.
func (p Program) Main() {
	p.Name = cmp.Or(p.Name, usualName)
	// The ballast is never touched. It keeps the collector from running hundreds of
	// times a second on the tiny heap of a sweep of short points.
	ballast := make([]byte, 16<<20)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second signal ends the program at once
		// Laying out millions of pairs cannot be cancelled. Files appear whole or not at all, so nothing is torn.
		time.Sleep(900 * time.Millisecond)
		fmt.Fprintln(os.Stderr, p.Name+": interrupted")
		os.Exit(exitFailure)
	})
	// A reader that has seen enough, such as head, must not end the program before its report is written.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	code := p.Run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

const usualName = "lambdaloss"

// The exit codes.
const (
	exitOK = iota
	exitFailure
	exitBadInput
	exitCheckFailed
)

var errCheckFailed = errors.New("the check failed")

func badInput(err error) error { return &scenarios.InputError{Err: err} }

// app holds the flags and the outputs.
type app struct {
	Program
	models, pythonFiles     []string
	stdout, stderr          io.Writer
	format                  string
	out, shard              string
	workers                 int
	check, all, splitPoints bool
	metric, scope, against  string
	tolerance               share
	sought                  string
	targets                 []string
}

// Run carries out a command line, and returns the exit code: 0 on success, 2 on bad input, 3 on a
// failed check, and 1 otherwise.
func (p Program) Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	p.Name = cmp.Or(p.Name, usualName)
	a := &app{Program: p, stdout: stdout, stderr: stderr, format: "table"}
	// Whatever cobra refuses before a command starts is a fault of the command line.
	started := false
	root := &cobra.Command{
		Use:     p.Name,
		Short:   "Simulate blocking in optical networks, and check it against theory",
		Example: "  lambdaloss run port load=0.5,0.6,...,0.9\n  lambdaloss run port --help    (the keys of a system)",
		Version: version.String(), SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			err := errors.Join(cmd.ValidateRequiredFlags(), a.checkFormat())
			started = err == nil
			return err
		},
	}
	root.AddCommand(
		a.runCommand(), a.modelCommand(), a.compareCommand(), a.dimensionCommand(), a.traceCommand(), a.topologyCommand(),
		a.listCommand(), a.showCommand(), a.reportCommand(), a.mergeCommand(), a.resumeCommand(), a.submitCommand(), a.serveCommand())
	a.pythonFlag(root.Commands())
	for _, cmd := range append(root.Commands(), root) {
		cmd.Example = strings.ReplaceAll(cmd.Example, usualName, p.Name)
	}
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	err := root.ExecuteContext(ctx)
	if err == nil || errors.Is(err, syscall.EPIPE) {
		return exitOK
	}
	fmt.Fprintln(stderr, p.Name+":", err)
	switch input := (*scenarios.InputError)(nil); {
	case !started || errors.As(err, &input):
		return exitBadInput
	case errors.Is(err, errCheckFailed):
		return exitCheckFailed
	}
	return exitFailure
}

func init() { cobra.EnableCommandSorting = false }

// note writes a line to standard error.
func (a *app) note(message string) { fmt.Fprintln(a.stderr, message) }
