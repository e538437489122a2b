package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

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
	a.resultFlags(cmd)
	a.checkFlag(cmd)
	return cmd
}

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "report DIR [key=value ...]", Short: "Write figures, tables and a web page from a folder's campaign",
		Long: "Write figures, tables and a web page from a folder's campaign.\n" +
			"The flags for a figure, and key=value to keep some points, add one particular figure to the usual ones.",
		Example: "  lambdaloss report study\n  lambdaloss report study degree=4 --models akar --scale linear --size 85x70mm",
		Args:    cobra.MinimumNArgs(1), ValidArgsFunction: completeFolder,
	}
	flags := newFigureFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		figure, err := flags.chosen(args[1:])
		if err != nil {
			return badInput(err)
		}
		return a.writeReport(cmd.Context(), args[0], figure, a.stdout)
	}
	return cmd
}

// report writes the usual report of a folder's campaign, and tells where it is.
func (a *app) report(ctx context.Context, dir string, tell io.Writer) error {
	return a.writeReport(ctx, dir, nil, tell)
}

// writeReport reads the folder afresh, since another run may have begun there. The figure may be nil.
func (a *app) writeReport(ctx context.Context, dir string, figure *report.Figure, tell io.Writer) error {
	// A large network's results fill the heap, which by default would grow to twice their size.
	// The first call also frees the results that were just printed.
	runtime.GC()
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	r, err := report.Open(dir, func(message string) { a.note("warning: " + message) })
	if err != nil {
		return badInput(err)
	}
	told := ""
	if figure != nil {
		stem, err := r.Add(*figure)
		if err != nil {
			return badInput(err)
		}
		told = "figure: " + stem + ".pdf, .svg and .png\n"
	}
	path, err := r.Write(ctx)
	if err != nil {
		return fmt.Errorf("the results are stored, but not their report: %w", err)
	}
	_, err = fmt.Fprintf(tell, "%sreport: %s\n", told, path)
	return err
}
