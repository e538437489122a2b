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

// One interval in twenty misses by chance, so one of the program's own values fails only when it is well outside.
const (
	leeway             = 0.05
	mostStandardErrors = 5
)

// group is measures on which a model is judged together.
type group struct{ name, measures string }

var (
	overall = group{"overall", "overall blocking"}
	perLink = group{"per link", "the blocking of links"}
	perSize = group{"per size", "the blocking of sizes"}
	perPair = group{"per pair", "the blocking of pairs"}
	// Only supplied values are judged on the rest.
	rest = group{"other measures", "the other measures"}
)

var isOfLink, isOfSize = samples.BlockingBy("link"), samples.BlockingBy("size")

func groupOf(m *results.Measure) group {
	switch {
	case samples.IsOverall(m):
		return overall
	case isOfLink(m):
		return perLink
	case isOfSize(m):
		return perSize
	case samples.IsPairBlocking(m):
		return perPair
	}
	return rest
}

// standing is how one model fares on one group of measures.
type standing struct {
	model, verdict string
	of             group
	// kind is that of all of its values, or empty if they are of several.
	kind                              results.Kind
	judged, undecided, inside, failed int
	mean, worst                       string
	worstAt, failsAt                  string
	// tolerance is that allowed to a supplied value.
	tolerance float64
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
	case t.model.Kind == results.Supplied:
		return true
	case t.model.Kind == results.Exact, t.model.Kind == results.Bound:
		return math.Abs(value-i.Estimate) > mostStandardErrors*i.StandardError
	}
	return value < (1-leeway)*i.Low || value > (1+leeway)*i.High
}

// standings judges each model where it describes the case.
func (j judge) standings() []standing {
	var all []standing
	models := j.Models()
	for _, of := range []group{overall, perLink, perSize, perPair, rest} {
		simulated := samples.Of(j.Campaign, j.Points, func(m *results.Measure) bool {
			return m.Simulated != nil && len(m.Models) > 0 && groupOf(m) == of && (of != rest || samples.HasSupplied(m))
		})
		for _, name := range models {
			s := standing{of: of}
			var trials []trial
			for _, one := range simulated {
				m := one.Judged(name, j.Tolerance)
				if m == nil || m.Assumes != "" || of == rest && m.Kind != results.Supplied {
					continue
				}
				if s.model == "" {
					s.model, s.kind = samples.ModelLabel(m), m.Kind
				} else if s.kind != m.Kind {
					s.kind = ""
				}
				if m.Verdict == results.Undecided {
					s.undecided++
				} else {
					trials = append(trials, trial{one, m})
				}
			}
			if s.model != "" {
				all = append(all, j.withErrors(j.weighed(s, trials), trials))
			}
		}
	}
	return all
}

func (j judge) weighed(s standing, trials []trial) standing {
	failures := lists.Filter(trials, trial.fails)
	if s.judged, s.failed = len(trials), len(failures); s.kind == results.Supplied {
		s.tolerance = j.Tolerance
	}
	s.inside = len(lists.Filter(trials, func(t trial) bool { return t.model.Against(t.Simulated, 0).Verdict == results.Agrees }))
	switch {
	case s.judged == 0:
		s.verdict = "undecided"
	case s.failed == 0:
		s.verdict = "holds"
	case s.failed == s.judged:
		s.verdict = "fails"
	default:
		if s.verdict, s.failsAt = "holds in part", j.confinement(trials, failures); 2*s.failed > s.judged {
			s.verdict = "mostly fails"
		}
	}
	return s
}

// withErrors adds the mean size of the errors, and the largest. A bound's distance is no error.
func (j judge) withErrors(s standing, trials []trial) standing {
	trials = lists.Filter(trials, func(t trial) bool { return t.model.Error != nil && t.model.Kind != results.Bound })
	if len(trials) == 0 {
		return s
	}
	sum, worst := 0.0, trials[0]
	for _, t := range trials {
		if sum += math.Abs(*t.model.Error); math.Abs(*t.model.Error) > math.Abs(*worst.model.Error) {
			worst = t
		}
	}
	s.mean, s.worst, s.worstAt = layout.Number(100*sum/float64(len(trials)), 2)+"%", layout.FinePercent(*worst.model.Error), j.names.Settings(worst.At)
	if s.of == rest {
		s.worstAt = strings.TrimSuffix(words.Measure(worst.Metric, worst.Scope)+", "+s.worstAt, ", ")
	} else if worst.Scope != "all" {
		s.worstAt = strings.TrimSuffix(words.Scope(worst.Scope)+", "+s.worstAt, ", ")
	}
	return s
}

func (j judge) standingsTable(all []standing) layout.Table {
	var table layout.Table
	add := func(heading string, numeric bool, cell func(standing) string) {
		table.Add(layout.Column{Heading: heading, Numeric: numeric, Cells: lists.Map(all, cell)})
	}
	add("model", false, func(s standing) string {
		if s.kind == results.Exact {
			return s.model + " (exact)"
		}
		return s.model
	})
	if slices.ContainsFunc(all, func(s standing) bool { return s.of != overall }) {
		add("blocking", false, func(s standing) string { return s.of.name })
	}
	add("verdict", false, func(s standing) string { return s.verdict })
	add("mean error", true, func(s standing) string { return s.mean })
	add("worst error", true, func(s standing) string { return s.worst })
	add("values", true, func(s standing) string { return strconv.Itoa(s.judged) })
	add("inside the interval", true, func(s standing) string {
		if s.kind == results.Bound {
			return ""
		}
		return strconv.Itoa(s.inside)
	})
	add("failed", true, func(s standing) string { return strconv.Itoa(s.failed) })
	table.Note("An approximation fails where it lies more than 5% beyond the simulation's interval, and an exact model where it is more " +
		"than five standard errors off.")
	for _, s := range all {
		switch {
		case s.kind == results.Bound:
			table.Note("A bound fails only where it is that far above the simulation.")
		case s.kind == results.Supplied && j.Tolerance > 0:
			table.Note("A supplied value fails, here as under --check, where it lies more than " + words.Share(j.Tolerance) + " beyond the interval.")
		case s.kind == results.Supplied:
			table.Note("A supplied value fails, here as under --check, where it lies outside the interval; --tolerance allows it more.")
		}
	}
	table.Note("Values that the run was too short to judge are not counted, nor those of a model that was made for another case.")
	return table
}

// place says where a model that fails does so, or is empty.
func (s standing) place() string {
	if s.failed == 0 || s.worstAt == "" {
		return ""
	}
	if s.failsAt != "" {
		return fmt.Sprintf("%s (%s) fails only where %s. Its largest error is at %s.", s.model, s.of.name, s.failsAt, s.worstAt)
	}
	return fmt.Sprintf("%s (%s) has its largest error at %s.", s.model, s.of.name, s.worstAt)
}

// confinement names the values of each key to which the failures keep, where those are not all of its values.
func (j judge) confinement(trials, failures []trial) string {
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
			limits = append(limits, words.Key(p.Key)+" is "+strings.Join(lists.Map(failing, func(v results.Value) string {
				return j.names.Value(results.Param{Key: p.Key, Value: v})
			}), " or "))
		case low < high && (low > slices.Min(numbers(all)) || high < slices.Max(numbers(all))):
			limits = append(limits, fmt.Sprintf("%s is from %.7g to %.7g", words.Key(p.Key), low, high))
		}
	}
	return strings.Join(limits, ", and ")
}
