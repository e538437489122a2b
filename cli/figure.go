package cli

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lambdaloss/lambdaloss/results/report"
)

// extras are what a report is asked for beside its usual files. Either may be nil.
type extras struct {
	figure *report.Figure
	table  *report.Table
}

// addTo returns lines that say where the files will be.
func (e extras) addTo(r *report.Report) (told string, err error) {
	if e.figure != nil {
		stem, err := r.Add(*e.figure)
		if err != nil {
			return "", err
		}
		told = "figure: " + stem + ".pdf, .svg and .png\n"
	}
	if e.table != nil {
		path, err := r.AddTable(*e.table)
		if err != nil {
			return "", err
		}
		told += "table: " + path + "\n"
	}
	return told, nil
}

// figureFlags choose one particular figure and table.
type figureFlags struct {
	*pflag.FlagSet
	figure              report.Figure
	size, yRange, label string
}

func newFigureFlags(cmd *cobra.Command) *figureFlags {
	f := &figureFlags{FlagSet: pflag.NewFlagSet("figure", pflag.ContinueOnError)}
	f.StringVar(&f.figure.X, "x", "", "draw a figure with this swept `KEY`, or link or size, on the x axis")
	f.StringSliceVar(&f.figure.Metrics, "metric", nil, "the figure's `METRICS` (default: blocking)")
	f.StringSliceVar(&f.figure.Scopes, "scope", nil, "the figure's `SCOPES`, such as link:2 (default: all)")
	f.StringSliceVar(&f.figure.Models, "models", nil, "the `MODELS` to draw and to tabulate, or none")
	f.StringVar(&f.figure.YScale, "scale", "", "the y axis's `SCALE`: log or linear")
	f.StringVar(&f.figure.XScale, "x-scale", "", "the x axis's `SCALE`: log or linear")
	f.StringVar(&f.yRange, "y-range", "", "the ends of the y axis, as `LOW,HIGH`")
	f.StringVar(&f.figure.XLabel, "x-label", "", "the `TEXT` under the x axis")
	f.StringVar(&f.figure.YLabel, "y-label", "", "the `TEXT` beside the y axis")
	f.StringVar(&f.size, "size", "", "the figure's `SIZE`: column, page, a width, or both sides as in 3.5x2.5in or 85x60mm")
	cmd.Flags().AddFlagSet(f.FlagSet)
	cmd.Flags().StringVar(&f.label, "label", "", "write a LaTeX table with this `LABEL`, as in tab:gains")
	completeFlag(cmd, "scale", "log", "linear")
	completeFlag(cmd, "x-scale", "log", "linear")
	completeFlag(cmd, "size", "column", "page")
	return f
}

func (f *figureFlags) chosen(conditions []string) (e extras, err error) {
	if len(conditions) > 0 || len(f.figure.Models) > 0 || f.label != "" {
		e.table = &report.Table{Where: conditions, Models: f.figure.Models, Label: f.label}
	}
	e.figure, err = f.chosenFigure(conditions)
	return e, err
}

// chosenFigure is nil if neither a flag nor a condition asks for one.
func (f *figureFlags) chosenFigure(conditions []string) (_ *report.Figure, err error) {
	asked := len(conditions) > 0
	f.VisitAll(func(flag *pflag.Flag) { asked = asked || flag.Changed })
	if !asked {
		return nil, nil
	}
	for _, condition := range conditions {
		if !strings.Contains(condition, "=") {
			return nil, fmt.Errorf("report takes one folder, and then key=value to choose a figure's points, not %q", condition)
		}
	}
	if f.figure.Where = conditions; f.yRange != "" {
		low, high, _ := strings.Cut(f.yRange, ",")
		var lowErr, highErr error
		f.figure.YLow, lowErr = strconv.ParseFloat(strings.TrimSpace(low), 64)
		f.figure.YHigh, highErr = strconv.ParseFloat(strings.TrimSpace(high), 64)
		if lowErr != nil || highErr != nil || f.figure.YLow == f.figure.YHigh {
			return nil, fmt.Errorf("--y-range %s is not allowed; write two numbers, as in 1e-6,1", f.yRange)
		}
	}
	if f.size != "" {
		f.figure.Width, f.figure.Height, err = parseSize(f.size)
	}
	return &f.figure, err
}

var sizePattern = regexp.MustCompile(`^(\d*\.?\d+) ?(in|cm|mm|pt)?(?: ?x ?(\d*\.?\d+) ?(in|cm|mm|pt)?)?$`)

// parseSize returns inches, and no height if none is given.
func parseSize(size string) (width, height float64, err error) {
	parts := sizePattern.FindStringSubmatch(strings.NewReplacer("column", "3.5", "page", "7", "×", "x").Replace(strings.ToLower(size)))
	if parts == nil {
		return 0, 0, fmt.Errorf("--size %s is not allowed; write column, page, a width such as 85mm, or both sides as in 3.5x2.5in", size)
	}
	inches := func(number, unit, otherUnit string) float64 {
		value, _ := strconv.ParseFloat(number, 64) // an absent height is 0
		if unit == "" {
			unit = otherUnit
		}
		return value / map[string]float64{"": 1, "in": 1, "cm": 2.54, "mm": 25.4, "pt": 72}[unit]
	}
	return inches(parts[1], parts[2], parts[4]), inches(parts[3], parts[4], parts[2]), nil
}
