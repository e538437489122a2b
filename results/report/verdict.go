package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
)

// One interval in twenty misses by chance, so a value fails only when it is well outside.
const (
	tolerance          = 0.05
	mostStandardErrors = 5
)

// standing is how one model fares on one kind of measure.
type standing struct {
	Model, Of, Verdict string
	// Exact says that the model claims to be exact for every value.
	Exact                  bool
	Judged, Inside, Failed int
	Median, Worst, WorstAt string
	FailsAt                string
}

// trial is a model's value that the simulation could judge.
type trial struct {
	sample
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
	return value < (1-tolerance)*i.Low || value > (1+tolerance)*i.High
}

func (r *report) standings() []standing {
	var all []standing
	for _, kind := range []struct {
		name   string
		choose func(*results.Measure) bool
	}{{"overall", isOverall}, {"per link", isLinkBlocking}, {"per pair", isPairBlocking}} {
		samples := filtered(r.samples(r.Points, kind.choose), isSimulated)
		for _, name := range modelNames(samples) {
			var trials []trial
			for _, s := range samples {
				if m := s.Model(name); m != nil && m.Error != nil && m.Verdict != results.Undecided {
					trials = append(trials, trial{s, m})
				}
			}
			all = append(all, judge(standing{Model: name, Of: kind.name}, trials))
		}
	}
	return all
}

func judge(s standing, trials []trial) standing {
	if len(trials) == 0 {
		s.Verdict = "undecided"
		return s
	}
	failures := filtered(trials, trial.fails)
	s.Judged, s.Failed = len(trials), len(failures)
	s.Inside = len(filtered(trials, func(t trial) bool { return t.model.Verdict == results.Agrees }))
	s.Exact = !slices.ContainsFunc(trials, func(t trial) bool { return t.model.Kind != results.Exact })
	switch s.Failed {
	case 0:
		s.Verdict = "holds"
	case s.Judged:
		s.Verdict = "fails"
	default:
		if s.Verdict, s.FailsAt = "holds in part", confinement(trials, failures); 2*s.Failed > s.Judged {
			s.Verdict = "mostly fails"
		}
	}
	sizes := mapped(trials, func(t trial) float64 { return math.Abs(*t.model.Error) })
	worst := trials[slices.Index(sizes, slices.Max(sizes))]
	slices.Sort(sizes)
	s.Median = strings.TrimPrefix(layout.Percent((sizes[len(sizes)/2]+sizes[(len(sizes)-1)/2])/2), "+")
	s.Worst, s.WorstAt = layout.Percent(*worst.model.Error), settings(worst.at)
	if worst.Scope != "all" {
		s.WorstAt = strings.TrimSuffix(worst.Scope+", "+s.WorstAt, ", ")
	}
	return s
}

// confinement names the values of each key to which the failures keep, where those are not all of its values.
func confinement(trials, failures []trial) string {
	const mostListed = 4
	var limits []string
	for _, p := range trials[0].at {
		value := func(t trial) results.Value { return t.at.Get(p.Key) }
		all, failing := distinct(trials, value), distinct(failures, value)
		numbers := func(values []results.Value) []float64 {
			return mapped(values, func(v results.Value) float64 { return v.Number })
		}
		low, high := slices.Min(numbers(failing)), slices.Max(numbers(failing))
		switch {
		case len(failing) == len(all):
		case len(failing) <= mostListed:
			failing = filtered(all, func(v results.Value) bool { return slices.Contains(failing, v) })
			limits = append(limits, spoken(p.Key)+" is "+strings.Join(mapped(failing, brief), " or "))
		case low < high && (low > slices.Min(numbers(all)) || high < slices.Max(numbers(all))):
			limits = append(limits, fmt.Sprintf("%s is from %.7g to %.7g", spoken(p.Key), low, high))
		}
	}
	return strings.Join(limits, ", and ")
}
