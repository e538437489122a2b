// Lambdaloss simulates blocking in optical networks, and checks the simulation
// against analytic models. Run it without arguments for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/version"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func main() {
	// The ballast is never touched. It keeps the collector from running hundreds of
	// times a second on the tiny heap of a sweep of short points.
	ballast := make([]byte, 16<<20)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second signal ends the program at once
		// Laying out millions of pairs cannot be cancelled. Files appear whole or not at all, so nothing is torn.
		time.Sleep(900 * time.Millisecond)
		fmt.Fprintln(os.Stderr, "lambdaloss: interrupted")
		os.Exit(exitFailure)
	})
	// A reader that has seen enough, such as head, must not end the program before its report is written.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	code := lambdaloss(ctx, os.Args[1:], os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(code)
}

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
	stdout, stderr          io.Writer
	format                  string
	out, shard              string
	workers                 int
	check, all, splitPoints bool
	metric, scope, against  string
	tolerance               share
}

func lambdaloss(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{stdout: stdout, stderr: stderr, format: "table"}
	// Whatever cobra refuses before a command starts is a fault of the command line.
	started := false
	root := &cobra.Command{
		Use:     "lambdaloss",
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
		a.runCommand(), a.modelCommand(), a.compareCommand(), a.dimensionCommand(), a.topologyCommand(),
		a.listCommand(), a.showCommand(), a.reportCommand(), a.mergeCommand(), a.resumeCommand(), a.submitCommand())
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	err := root.ExecuteContext(ctx)
	if err == nil || errors.Is(err, syscall.EPIPE) {
		return exitOK
	}
	fmt.Fprintln(stderr, "lambdaloss:", err)
	switch input := (*scenarios.InputError)(nil); {
	case !started || errors.As(err, &input) || keys.IsBadInput(err):
		return exitBadInput
	case errors.Is(err, errCheckFailed):
		return exitCheckFailed
	}
	return exitFailure
}

func init() { cobra.EnableCommandSorting = false }

// note writes a line to standard error.
func (a *app) note(message string) { fmt.Fprintln(a.stderr, message) }
