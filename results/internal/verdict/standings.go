package verdict

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// One interval in twenty misses by chance, so a value fails only when it is well outside.
const (
	tolerance          = 0.05
	mostStandardErrors = 5
)

// standing is how one model fares on one kind of measure.
type standing struct {
	model, of, verdict string
	// exact says that the model claims to be exact for every value.
	exact                  bool
	judged, inside, failed int
	mean, worst            string
	worstAt, failsAt       string
}

// trial is a model's value that the simulation could judge.
type trial struct {
	samples.Sample
	model *results.Model
}

func (t trial) fails() bool {
	i, value := t.Simulated, t.model.Value
	switch {
	case t.model.Verdict == results.Agrees:
		return false
	case t.model.Kind == results.Exact:
		return math.Abs(value-i.Estimate) > mostStandardErrors*i.StandardError
	}
	return value+t.model.HalfWidth < (1-tolerance)*i.Low || value-t.model.HalfWidth > (1+tolerance)*i.High
}

const overall = "overall"

// standings judges each model where it describes the case.
func standings(c *results.Campaign) []standing {
	var all []standing
	models := c.Models()
	for _, kind := range []struct {
		name   string
		choose func(*results.Measure) bool
	}{{overall, samples.IsOverall}, {"per link", samples.BlockingBy("link")}, {"per size", samples.BlockingBy("size")}, {"per pair", samples.IsPairBlocking}} {
		simulated := samples.Of(c, c.Points, func(m *results.Measure) bool { return m.Simulated != nil && len(m.Models) > 0 && kind.choose(m) })
		for _, name := range models {
			var trials []trial
			label := ""
			for _, s := range simulated {
				if m := s.Model(name); m != nil && m.Assumes == "" {
					if label = samples.ModelLabel(m); m.Error != nil && m.Verdict != results.Undecided {
						trials = append(trials, trial{s, m})
					}
				}
			}
			if label != "" {
				all = append(all, judge(standing{model: label, of: kind.name}, trials))
			}
		}
	}
	return all
}

func judge(s standing, trials []trial) standing {
	if len(trials) == 0 {
		s.verdict = "undecided"
		return s
	}
	failures := lists.Filter(trials, trial.fails)
	s.judged, s.failed = len(trials), len(failures)
	s.exact = !slices.ContainsFunc(trials, func(t trial) bool { return t.model.Kind != results.Exact })
	switch s.failed {
	case 0:
		s.verdict = "holds"
	case s.judged:
		s.verdict = "fails"
	default:
		if s.verdict, s.failsAt = "holds in part", confinement(trials, failures); 2*s.failed > s.judged {
			s.verdict = "mostly fails"
		}
	}
	sum, worst := 0.0, trials[0]
	for _, t := range trials {
		if sum += math.Abs(*t.model.Error); math.Abs(*t.model.Error) > math.Abs(*worst.model.Error) {
			worst = t
		}
		if t.model.Verdict == results.Agrees {
			s.inside++
		}
	}
	s.mean, s.worst, s.worstAt = layout.Number(100*sum/float64(len(trials)), 2)+"%", layout.FinePercent(*worst.model.Error), samples.Settings(worst.At)
	if worst.Scope != "all" {
		s.worstAt = strings.TrimSuffix(words.Scope(worst.Scope)+", "+s.worstAt, ", ")
	}
	return s
}

func standingsTable(all []standing) layout.Table {
	var table layout.Table
	add := func(heading string, numeric bool, cell func(standing) string) {
		table.Add(layout.Column{Heading: heading, Numeric: numeric, Cells: lists.Map(all, cell)})
	}
	add("model", false, func(s standing) string {
		if s.exact {
			return s.model + " (exact)"
		}
		return s.model
	})
	if slices.ContainsFunc(all, func(s standing) bool { return s.of != overall }) {
		add("blocking", false, func(s standing) string { return s.of })
	}
	add("verdict", false, func(s standing) string { return s.verdict })
	add("mean error", true, func(s standing) string { return s.mean })
	add("worst error", true, func(s standing) string { return s.worst })
	add("values", true, func(s standing) string { return strconv.Itoa(s.judged) })
	add("inside the interval", true, func(s standing) string { return strconv.Itoa(s.inside) })
	add("failed", true, func(s standing) string { return strconv.Itoa(s.failed) })
	table.Note("An approximation fails where it lies more than 5% beyond the simulation's interval, and an exact model where it is more " +
		"than five standard errors off. Values with too few losses to judge are not counted, nor those of a model that was made for another case.")
	return table
}

// place says where a model that fails does so, or is empty.
func (s standing) place() string {
	if s.failed == 0 || s.worstAt == "" {
		return ""
	}
	if s.failsAt != "" {
		return fmt.Sprintf("%s (%s) fails only where %s. It is worst at %s.", s.model, s.of, s.failsAt, s.worstAt)
	}
	return fmt.Sprintf("%s (%s) is worst at %s.", s.model, s.of, s.worstAt)
}

// confinement names the values of each key to which the failures keep, where those are not all of its values.
func confinement(trials, failures []trial) string {
	const mostListed = 4
	var limits []string
	for _, p := range trials[0].At {
		value := func(t trial) results.Value { return t.At.Get(p.Key) }
		all, failing := lists.Distinct(trials, value), lists.Distinct(failures, value)
		numbers := func(values []results.Value) []float64 {
			return lists.Map(values, func(v results.Value) float64 { return v.Number })
		}
		low, high := slices.Min(numbers(failing)), slices.Max(numbers(failing))
		switch {
		case len(failing) == len(all):
		case len(failing) <= mostListed:
			failing = lists.Filter(all, func(v results.Value) bool { return slices.Contains(failing, v) })
			limits = append(limits, words.Key(p.Key)+" is "+strings.Join(lists.Map(failing, samples.Words), " or "))
		case low < high && (low > slices.Min(numbers(all)) || high < slices.Max(numbers(all))):
			limits = append(limits, fmt.Sprintf("%s is from %.7g to %.7g", words.Key(p.Key), low, high))
		}
	}
	return strings.Join(limits, ", and ")
}
