package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func (a *app) traceCommand() *cobra.Command {
	var requests string
	t := scenarios.Tracing{Notify: a.note}
	cmd := a.scenarioCommand("trace SCENARIO [key=value ...]", "Write one run's requests and decisions as CSV, or replay your own",
		"  lambdaloss trace elastic --requests 1e4 > first.csv\n  lambdaloss trace elastic assignment=mine.star --replay first.csv > mine.csv",
		func(ctx context.Context, s *scenarios.Scenario) error {
			if requests != "" {
				n, err := text.Number(requests)
				if t.Requests = int(n); err != nil || n < 1 || n > 1e15 || n != float64(t.Requests) {
					return badInput(fmt.Errorf("--requests %s is not allowed; allowed: a whole number from 1 to 1e15", text.Quote(requests)))
				}
			}
			if t.ReplayName == "-" {
				t.Replay, t.ReplayName = os.Stdin, "standard input"
			} else if t.ReplayName != "" {
				file, err := os.Open(t.ReplayName)
				if err != nil {
					return badInput(fmt.Errorf("--replay: %w", err))
				}
				defer file.Close()
				t.Replay = file
			}
			return s.Trace(ctx, a.stdout, t)
		})
	cmd.Flags().StringVar(&requests, "requests", "", "stop after `N` requests (default: 1000, or all that are replayed)")
	cmd.Flags().StringVar(&t.ReplayName, "replay", "", "take the requests from the table in `FILE`, or - for standard input: time, holding, source, target, size")
	return cmd
}
