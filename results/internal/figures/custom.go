package figures

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
)

// CustomPrefix starts the name of every figure that was asked for.
const CustomPrefix = "custom-"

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
)

var unsafeInName = regexp.MustCompile(`[^\pL\pN_]+`)

// Custom draws a choice, or says what is wrong with it.
func Custom(source Source, c Choice) (Figure, error) {
	a := newAuthor(source)
	s, err := a.chosenStudy(c)
	if err == nil {
		s, err = s.where(c.Where)
	}
	if err == nil {
		s, err = s.along(c.X)
	}
	if err == nil && len(c.Models) > 0 {
		a.models, err = a.chosenModels(c.Models, s.samples)
	}
	if err != nil {
		return Figure{}, err
	}
	if s = s.folded(); len(c.Models) == 0 {
		s.reference = s.exponentialModel()
		s.bestOnly = s.reference != "" || s.form == 0 && len(s.series())*len(a.modelsIn(s.samples)) > mostLinesPerPanel
	}
	name := strings.Join(slices.Concat([]string{cmp.Or(s.name, "blocking")}, c.Scopes, []string{"by", s.xKey()}, c.Where), "-")
	s.name, s.mostPanels = CustomPrefix+strings.Trim(unsafeInName.ReplaceAllString(name, "-"), "-"), len(s.samples)+1
	if s.y, err = c.yAxis(s.y); err != nil {
		return Figure{}, err
	}
	pages := a.paginate(s, s.series())
	if len(pages) > 1 {
		return Figure{}, fmt.Errorf("the figure would have more than %d panels; choose some points with key=value, or fewer scopes", panelsPerFigure)
	}
	pages[0].Drawing, err = c.finish(pages[0].Drawing.(chart.Plot))
	return pages[0], err
}

// pick finds a name among those allowed, however it is spelt.
func pick(what, name string, allowed []string) (string, error) {
	const mostListed = 12
	if slices.Contains(allowed, name) {
		return name, nil
	}
	if i := slices.IndexFunc(allowed, func(a string) bool { return text.Fold(a) == text.Fold(name) }); i >= 0 {
		return allowed[i], nil
	}
	list := strings.Join(allowed[:min(len(allowed), mostListed)], " | ")
	if len(allowed) > mostListed {
		list += " | ..."
	}
	return "", fmt.Errorf("the figure cannot have the %s %s; allowed: %s", what, text.Quote(name), cmp.Or(list, "none"))
}

func pickAll(what string, names, allowed []string) (picked []string, err error) {
	for _, name := range names {
		if name, err = pick(what, name, allowed); err != nil {
			return nil, err
		}
		picked = lists.AppendNew(picked, name)
	}
	return picked, nil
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
	} else if len(a.Differences) > 0 {
		allowed = append(allowed, differenceMetric)
	}
	metrics, err := pickAll("metric", c.Metrics, allowed)
	if err != nil {
		return study{}, err
	}
	if len(metrics) == 0 {
		metrics = []string{usual}
	}
	for name, whole := range map[string]func() study{answerMetric: a.answers, differenceMetric: a.differences} {
		if slices.Contains(metrics, name) {
			if len(metrics) > 1 || len(c.Scopes) > 0 {
				return study{}, fmt.Errorf("the metric %s goes with no other metric, and with no scope", name)
			}
			return whole(), nil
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
	scopes, err := pickAll("scope", asked, allowed)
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
func (s study) where(conditions []string) (study, error) {
	for _, condition := range conditions {
		name, list, _ := strings.Cut(condition, "=")
		key, err := pick("key", name, lists.Filter(s.keys, func(key string) bool { return !strings.Contains(key, " ") }))
		if err != nil {
			return s, err
		}
		asked := lists.Map(strings.Split(list, ","), func(word string) string {
			if number, err := strconv.ParseFloat(word, 64); err == nil {
				return results.Value{Number: number}.String()
			}
			return word
		})
		values, err := pickAll(key, asked, lists.Map(s.values(key), results.Value.String))
		if err != nil {
			return s, err
		}
		s.samples = lists.Filter(s.samples, func(one sample) bool { return slices.Contains(values, one.At.Get(key).String()) })
		if len(values) == 1 && len(s.keys) > 1 {
			s.keys, s.caption = without(s.keys, key), strings.TrimSuffix(s.caption, ".")+", "+samples.Setting(s.samples[0].At.Only([]string{key})[0])+"."
		}
	}
	return s, nil
}

// along makes a key the x axis.
func (s study) along(x string) (study, error) {
	if x == "" || slices.Contains(s.keys, partKeys[x]) {
		return s, nil
	}
	key, err := pick("x axis", x, lists.Filter(s.keys, func(key string) bool { return !strings.Contains(key, " ") }))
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
	return pickAll("model", names, a.modelsIn(all))
}

func scaleOf(name string, usual chart.Scale) (chart.Scale, error) {
	if name == "" {
		return usual, nil
	}
	name, err := pick("scale", name, []string{"linear", "log"})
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
