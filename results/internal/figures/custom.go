package figures

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/choice"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// Choice is a figure that was asked for. Package report describes the fields.
type Choice struct {
	X               string
	Metrics, Scopes []string
	Models          []string
	Where           []string
	XScale, YScale  string
	YLow, YHigh     float64
	XLabel, YLabel  string
	Width, Height   float64
}

const (
	// differenceMetric and answerMetric name the results of compare and dimension.
	differenceMetric, answerMetric = "difference", "answer"
	pointsPerInch                  = 72

	figure choice.Of = "figure"
)

// Custom draws a choice, or says what is wrong with it.
func Custom(source Source, c Choice) (Figure, error) {
	a := newAuthor(source)
	s, err := a.chosenStudy(c)
	if err == nil {
		s, err = a.where(s, c.Where)
	}
	if err == nil {
		s, err = s.along(c.X)
	}
	if err == nil && len(c.Models) > 0 && !s.ownBars { // answers and differences have no models
		a.models, err = a.chosenModels(c.Models, s.samples)
	}
	if err != nil {
		return Figure{}, err
	}
	if len(s.samples) == 0 {
		return Figure{}, errors.New("no point has such a value to draw")
	}
	switch s = a.folded(s); {
	case len(c.Models) > 0 && len(a.models) > 0:
	case a.joinsRivals(s):
		s.joined = true
	case len(c.Models) == 0:
		s.ofGaps = s.hasGaps()
		s.bestOnly = s.ofGaps || len(a.series(s))*len(a.modelsIn(s.samples)) > mostLinesPerPanel
	}
	s.name, s.mostPanels = choice.FileName(slices.Concat([]string{cmp.Or(s.name, "blocking")}, c.Scopes, []string{"by", s.xKey()}, c.Where)), len(s.samples)+1
	if s.y, err = c.yAxis(s.y); err != nil {
		return Figure{}, err
	}
	pages := a.paginate(s, a.series(s))
	if len(pages) > 1 {
		return Figure{}, fmt.Errorf("the figure would have more than %d panels; choose some points with key=value, or fewer scopes", panelsPerFigure)
	}
	pages[0].Drawing, err = c.finish(pages[0].Drawing.(chart.Plot))
	return pages[0], err
}

// measureNames lists a name of each chosen measure, once.
func (a author) measureNames(name func(*results.Measure) string) []string {
	var names []string
	seen := map[string]bool{"": true}
	for i := range a.Points {
		for k := range a.Points[i].Measures {
			if n := name(&a.Points[i].Measures[k]); !seen[n] {
				seen[n], names = true, append(names, n)
			}
		}
	}
	return names
}

func (a author) chosenStudy(c Choice) (study, error) {
	allowed, usual := a.measureNames(func(m *results.Measure) string { return m.Metric }), "blocking"
	if a.isSizing() {
		allowed, usual = append(allowed, answerMetric), answerMetric
	}
	if len(a.Differences) > 0 {
		allowed = append(allowed, differenceMetric)
	}
	metrics, err := figure.PickAll("metric", c.Metrics, allowed)
	if err != nil {
		return study{}, err
	}
	if len(metrics) == 0 {
		metrics = []string{usual}
	}
	wholes := map[string]func() study{answerMetric: a.answers, differenceMetric: a.differences}
	if a.isSupportedLoads() {
		wholes = map[string]func() study{answerMetric: a.supportedLoads, differenceMetric: a.gains}
	}
	for _, name := range []string{answerMetric, differenceMetric} {
		if slices.Contains(metrics, name) {
			if len(metrics) > 1 || len(c.Scopes) > 0 {
				return study{}, fmt.Errorf("the metric %s goes with no other metric, and with no scope", name)
			}
			return wholes[name](), nil
		}
	}
	return a.chosenMeasures(metrics, c)
}

// partKeys are the x axes that run over scopes.
var partKeys = map[string]string{"link": linkKey, "size": sizeKey}

func (a author) chosenMeasures(metrics []string, c Choice) (study, error) {
	allowed := a.measureNames(func(m *results.Measure) string {
		if slices.Contains(metrics, m.Metric) {
			return m.Scope
		}
		return ""
	})
	asked, partKey := c.Scopes, partKeys[c.X]
	if len(asked) == 0 && partKey != "" {
		asked = lists.Filter(allowed, func(scope string) bool { return strings.HasPrefix(scope, c.X+":") && !strings.Contains(scope, ">") })
	}
	if len(asked) == 0 {
		asked, partKey = []string{"all"}, ""
	}
	scopes, err := figure.PickAll("scope", asked, allowed)
	if err != nil {
		return study{}, err
	}
	all := a.samples(func(m *results.Measure) bool {
		return slices.Contains(metrics, m.Metric) && slices.Contains(scopes, m.Scope)
	})
	if partKey != "" {
		// The scope is on the axis, and so no part of a series' name.
		all = lists.Map(lists.Map(all, numbered(partKey)), func(s sample) sample {
			return sample{At: s.At, Measure: &results.Measure{Metric: s.Metric, Scope: "all", Simulated: s.Simulated, Models: s.Models}}
		})
	}
	s := a.measures(all)
	if s.name = strings.Join(metrics, "-"); partKey != "" {
		s.keys, s.caption = append(s.keys, partKey), strings.Replace(s.caption, "Overall b", "B", 1)
	}
	if a.isSizing() {
		s.keys = append(s.keys, samples.TargetKey)
	}
	return s, nil
}

// where keeps the samples at which swept keys have some values, each given as key=value,value.
func (a author) where(s study, conditions []string) (study, error) {
	for _, condition := range conditions {
		key, values, err := figure.Condition(condition, lists.Filter(s.keys, func(key string) bool { return !strings.Contains(key, " ") }), s.values)
		if err != nil {
			return s, err
		}
		s.samples = lists.Filter(s.samples, func(one sample) bool { return slices.Contains(values, one.At.Get(key)) })
		if len(values) == 1 && len(s.keys) > 1 {
			s.keys, s.caption = without(s.keys, key), words.Sentences(s.caption, "Only for "+a.names.Setting(results.Param{Key: key, Value: values[0]})+".")
		}
	}
	return s, nil
}

// along makes a key the x axis.
func (s study) along(x string) (study, error) {
	if x == "" || slices.Contains(s.keys, partKeys[x]) {
		return s, nil
	}
	key, err := figure.Pick("x axis", x, lists.Filter(s.keys, func(key string) bool { return !strings.Contains(key, " ") }))
	// Measures or alternatives stay side by side, and otherwise the old x key makes the series.
	if s.keys = append(without(s.keys, key), key); slices.Contains(s.keys, measureKey) {
		s.keys = beforeLast(s.keys, measureKey)
	}
	return s, err
}

func (a author) chosenModels(names []string, all []sample) ([]string, error) {
	if len(names) == 1 && text.Fold(names[0]) == "none" {
		if !slices.ContainsFunc(all, sample.IsSimulated) {
			return nil, errors.New("nothing was simulated, so a figure without models would be empty")
		}
		return nil, nil
	}
	return figure.PickAll("model", names, a.modelsIn(all))
}

func scaleOf(name string, usual chart.Scale) (chart.Scale, error) {
	if name == "" {
		return usual, nil
	}
	name, err := figure.Pick("scale", name, []string{"linear", "log"})
	if name == "log" {
		return chart.Log, err
	}
	return chart.Linear, err
}

func (c Choice) yAxis(axis chart.Axis) (_ chart.Axis, err error) {
	if axis.Scale, err = scaleOf(c.YScale, axis.Scale); err != nil {
		return axis, err
	}
	if axis.Label = cmp.Or(c.YLabel, axis.Label); c.YLow == 0 && c.YHigh == 0 {
		return axis, nil
	}
	const farthest = 1e100
	if !(c.YLow < c.YHigh && c.YLow > -farthest && c.YHigh < farthest) || axis.Scale == chart.Log && c.YLow < 1/farthest {
		return axis, fmt.Errorf("the y axis cannot run from %g to %g; give the lower end first, and above 0 on a log scale", c.YLow, c.YHigh)
	}
	axis.Low, axis.High, axis.Zero = &c.YLow, &c.YHigh, axis.Zero && c.YLow <= 0 && c.YHigh >= 0
	return axis, nil
}

// finish sets the x axis and the size.
func (c Choice) finish(plot chart.Plot) (_ chart.Plot, err error) {
	const leastInches, mostInches = 2, 20
	if c.XScale != "" && plot.X.Words != nil {
		return plot, errors.New("the x axis has words, or values that fit no scale, so its scale cannot be chosen")
	}
	if plot.X.Scale, err = scaleOf(c.XScale, plot.X.Scale); err != nil {
		return plot, err
	}
	for _, panel := range plot.Panels {
		if panel.X != nil {
			panel.X.Scale, _ = scaleOf(c.XScale, panel.X.Scale) // it has just been read
			panel.X.Label = cmp.Or(c.XLabel, panel.X.Label)
		}
	}
	for _, inches := range []float64{c.Width, c.Height} {
		if inches != 0 && !(inches >= leastInches && inches <= mostInches) {
			return plot, fmt.Errorf("a side of the figure cannot be %.3g inches; allowed: %d to %d", inches, leastInches, mostInches)
		}
	}
	plot.X.Label, plot.Width, plot.Height = cmp.Or(c.XLabel, plot.X.Label), c.Width*pointsPerInch, c.Height*pointsPerInch
	if needed := chart.Height(plot); c.Height > 0 && needed > plot.Height+1 {
		return plot, fmt.Errorf("the figure needs a height of %.1f inches at this width; give it more room, or fewer panels or models", needed/pointsPerInch+0.05)
	}
	return plot, nil
}
