package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/report"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func completeFolder(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

func (a *app) folder(dir string) scenarios.Folder {
	return scenarios.Folder{Dir: dir, Plugins: a.Plugins, Notify: a.note}
}

func (a *app) mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "merge DIR", Short: "Print a folder's campaign as one run would, or list what it lacks",
		Args: cobra.ExactArgs(1), ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := a.folder(args[0]).Merge(cmd.Context())
			if err != nil {
				return err
			}
			if _, err := a.supply(c); err != nil { // the report gives the notes
				return err
			}
			return errors.Join(a.print(c), a.verdict(c), a.report(cmd.Context(), args[0], a.stderr))
		},
	}
	a.resultFlags(cmd)
	a.checkFlags(cmd)
	a.againstFlag(cmd)
	return cmd
}

func (a *app) resumeCommand() *cobra.Command {
	var recipe string
	cmd := &cobra.Command{
		Use: "resume DIR", Short: "Compute what a folder's campaign lacks, from the folder alone",
		Args: cobra.ExactArgs(1), ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			a.out = args[0]
			return a.campaign(cmd.Context(), func(o scenarios.Options) (*results.Campaign, error) {
				c, err := a.folder(args[0]).Resume(cmd.Context(), recipe, o)
				a.tolerate(c)
				return c, err
			})
		},
	}
	a.workFlags(cmd)
	a.splitFlag(cmd)
	a.checkFlags(cmd)
	cmd.Flags().StringVar(&recipe, "recipe", "", "the campaign's `FILE` within the folder (default: that of the last one started)")
	return cmd
}

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "report DIR [key=value ...]", Short: "Write figures, tables and a web page from a folder's campaign",
		Long: "Write figures, tables and a web page from a folder's campaign.\n" +
			"The flags for a figure, and key=value to keep some points, add one particular figure to the usual ones.\n" +
			"key=value, --models and --label also add a LaTeX table of just those rows and models.",
		Example: "  lambdaloss report study\n  lambdaloss report study degree=4 --models akar --scale linear --size 85x80mm\n  lambdaloss report study load=0.3,0.5 --models akar --label tab:akar",
		Args:    cobra.MinimumNArgs(1), ValidArgsFunction: completeFolder,
	}
	flags := newFigureFlags(cmd)
	a.againstFlag(cmd)
	a.checkFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		asked, err := flags.chosen(args[1:])
		if err != nil {
			return badInput(err)
		}
		c, err := a.writeReport(cmd.Context(), args[0], asked, a.stdout)
		if err != nil {
			return err
		}
		if a.against != "" {
			err = a.print(c)
		}
		return errors.Join(err, a.verdict(c))
	}
	return cmd
}

// report writes the usual report of a folder's campaign, and tells where it is.
func (a *app) report(ctx context.Context, dir string, tell io.Writer) error {
	_, err := a.writeReport(ctx, dir, extras{}, tell)
	return err
}

// writeReport reads the folder afresh, since another run may have begun there.
func (a *app) writeReport(ctx context.Context, dir string, asked extras, tell io.Writer) (*results.Campaign, error) {
	// A large network's results fill the heap, which by default would grow to twice their size.
	// The first call also frees the results that were just printed.
	runtime.GC()
	defer debug.SetGCPercent(debug.SetGCPercent(20))
	r, err := report.Open(dir, func(message string) { a.note("warning: " + message) })
	if err != nil {
		return nil, badInput(err)
	}
	if a.tolerate(r.Campaign()); a.out == "" { // else the run has stored its table
		notes, err := a.supply(r.Campaign())
		if err != nil {
			return nil, err
		}
		for _, note := range notes {
			a.note("note: " + note)
		}
	}
	told, err := asked.addTo(r)
	if err != nil {
		return nil, badInput(err)
	}
	path, err := r.Write(ctx)
	if err != nil {
		return nil, fmt.Errorf("the results are stored, but not their report: %w", err)
	}
	_, err = fmt.Fprintf(tell, "%sreport: %s\n", told, path)
	return r.Campaign(), err
}
