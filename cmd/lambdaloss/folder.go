package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/results/report"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func completeFolder(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

func (a *app) mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "merge DIR", Short: "Print a folder's campaign as one run would, or list what it lacks",
		Args: cobra.ExactArgs(1), ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := scenarios.Merge(args[0])
			if err != nil {
				return err
			}
			return errors.Join(a.print(c), a.verdict(c), a.report(cmd.Context(), args[0], a.stderr))
		},
	}
	a.formatFlag(cmd)
	a.checkFlag(cmd)
	return cmd
}

func (a *app) reportCommand() *cobra.Command {
	return &cobra.Command{
		Use: "report DIR", Short: "Write figures, tables and a web page from a folder's campaign",
		Args: cobra.ExactArgs(1), ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error { return a.report(cmd.Context(), args[0], a.stdout) },
	}
}

// report writes the report of a folder's campaign, and tells where it is. It
// reads the folder afresh, since another run may have begun there.
func (a *app) report(ctx context.Context, dir string, tell io.Writer) error {
	runtime.GC() // or the results just printed would set how far the heap may grow
	folder := store.Store{Dir: dir, Notify: func(message string) { a.note("warning: " + message) }}
	manifest, err := folder.Manifest()
	if err != nil {
		return badInput(err)
	}
	c, missing, err := folder.Collect(manifest)
	if err != nil {
		return err
	}
	if len(missing) > 0 {
		a.note(fmt.Sprintf("warning: the report lacks %d of %d points, which are not in %s yet; merge lists them", len(missing), len(manifest.Jobs), dir))
	}
	path, err := report.Write(ctx, folder, manifest, c)
	if err != nil {
		return fmt.Errorf("the results are stored, but not their report: %w", err)
	}
	_, err = fmt.Fprintln(tell, "report:", path)
	return err
}
