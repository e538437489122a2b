package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/lambdaloss/lambdaloss/results"
)

var formats = []string{"table", "csv", "json"}

func (a *app) formatFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.format, "format", "table", "write the results as table, csv or json")
	completeFlag(cmd, "format", formats...)
}

// resultFlags adds the flags that say how to print a campaign.
func (a *app) resultFlags(cmd *cobra.Command) {
	a.formatFlag(cmd)
	cmd.Flags().BoolVar(&a.all, "all", false, "print every measure and model in the table, not only the main result")
}

func (a *app) checkFormat() error {
	if a.format = strings.ToLower(a.format); !slices.Contains(formats, a.format) {
		return fmt.Errorf("--format %s is not allowed; allowed: %s", a.format, strings.Join(formats, " | "))
	}
	return nil
}

// print writes the results, and then their warnings, where a terminal leaves them in view.
func (a *app) print(c *results.Campaign) error {
	defer a.warn(c)
	if err := a.write(c); !errors.Is(err, syscall.EPIPE) {
		return err
	}
	return nil
}

func (a *app) write(c *results.Campaign) error {
	switch a.format {
	case "csv":
		return c.WriteCSV(a.stdout)
	case "json":
		return c.WriteJSON(a.stdout)
	}
	if a.all {
		return c.WriteAllTables(a.stdout)
	}
	return c.WriteTable(a.stdout)
}

// warn writes each warning once, with the points that it concerns.
func (a *app) warn(c *results.Campaign) {
	const mostWarnings, mostPoints = 20, 3
	for _, row := range c.Unjudged[:min(len(c.Unjudged), mostPoints)] {
		a.note("warning: " + row)
	}
	if len(c.Unjudged) > mostPoints {
		a.note(fmt.Sprintf("warning: %d more supplied rows are not used; --format json lists them", len(c.Unjudged)-mostPoints))
	}
	var warnings []string
	concerned := map[string][]*results.Point{}
	for i := range c.Points {
		for _, warning := range c.Points[i].Warnings {
			if concerned[warning] == nil {
				warnings = append(warnings, warning)
			}
			concerned[warning] = append(concerned[warning], &c.Points[i])
		}
	}
	for _, warning := range warnings[:min(len(warnings), mostWarnings)] {
		points := concerned[warning]
		var where []string
		for _, p := range points[:min(len(points), mostPoints)] {
			label := c.Swept(p)
			if p.Sizing != nil {
				label = append(slices.Clone(label), results.Param{Key: "target", Value: results.Value{Number: p.Target}})
			}
			where = append(where, label.String())
		}
		if len(points) > mostPoints {
			where = append(where, fmt.Sprintf("%d more", len(points)-mostPoints))
		}
		if len(points) < len(c.Points) {
			warning = strings.Join(where, "; ") + ": " + warning
		}
		a.note("warning: " + warning)
	}
	if len(warnings) > mostWarnings {
		a.note(fmt.Sprintf("warning: %d more are left out here; --format json has them all", len(warnings)-mostWarnings))
	}
}
