package figures

import (
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

func (a author) isSizing() bool { return samples.IsSizing(a.Campaign) }

func (a author) hasSeveralTargets() bool {
	return slices.ContainsFunc(a.Points, func(p results.Point) bool { return p.Target != a.Points[0].Target })
}

// answers plots the answer against the target or, if there is only one, against the last swept key.
func (a author) answers() study {
	asked := a.Points[0].Sizing
	target := " that meets the target for " + words.Measure(asked.Limited()) + "."
	s := study{
		name: "dimension", caption: "The largest " + words.Key(asked.For) + target, simulation: "Answer, by " + a.settlers(),
		keys: a.sweepThen(samples.TargetKey), y: chart.Axis{Label: a.axisLabel(asked.For)}, mostPanels: mostMainPanels, joined: true, ownBars: true,
	}
	// Loads have a unit. Resources are counted, and no line can say where between two answers the count changes.
	if a.Units[asked.For] == "" && !slices.ContainsFunc(a.Points, func(p results.Point) bool { return p.Answer != nil && *p.Answer != math.Trunc(*p.Answer) }) {
		s.joined, s.caption = false, "The smallest value of "+words.Key(asked.For)+target
	}
	if slices.ContainsFunc(a.Points, func(p results.Point) bool { return p.Range != nil }) {
		s.caption += " A bar is the range that holds the true answer."
	}
	if len(a.Sweep) > 0 && !a.hasSeveralTargets() {
		s.keys = slices.Concat([]string{samples.TargetKey}, a.sweep())
	}
	return a.withAnswers(s)
}

// settlers names what gave the answers.
func (a author) settlers() string {
	return strings.Join(lists.Distinct(a.Points, func(p results.Point) string {
		if p.SettledBy == results.BySimulation {
			return "simulation"
		}
		return modelLabel([]*results.Model{{Name: p.Model, Assumes: p.Assumes}})
	}), " or ")
}

// withAnswers gives a study a sample for each answer, with its range as an interval. That of an unreachable target is empty.
func (a author) withAnswers(s study) study {
	open := 0
	for _, p := range a.Points {
		m := &results.Measure{}
		switch {
		case p.IsOpen():
			open++
			continue
		case p.Answer == nil:
		case p.Range == nil:
			m.Simulated = &results.Interval{Estimate: *p.Answer, Low: *p.Answer, High: *p.Answer}
		default:
			m.Simulated = &results.Interval{Estimate: *p.Answer, Low: p.Range.Low, High: p.Range.High}
		}
		s.samples = append(s.samples, sample{At: samples.Place(a.Campaign, &p), Measure: m})
	}
	if open > 0 {
		s.caption += " Left out: " + text.Count(open, "point") + " at which no value may meet the target."
	}
	return s
}

// loads shows how blocking, by freeing sources early, raises the offered load above the intended.
func (a author) loads() study {
	s := study{
		name: "loads", caption: "The load that the sources offer at each answer, and the load that they would offer if nothing were blocked.",
		keys: append(a.sweep(), achievedKey), y: chart.Axis{Label: "Total load (erlangs)"}, mostPanels: mostSidePanels, marked: true,
	}
	for _, p := range a.Points {
		offered, intended, blocking := p.Measure("offered_load", "all"), p.Measure("intended_load", "all"), p.Blocking
		if (p.SettledBy == results.BySimulation || p.Metric != "") && len(p.Measures) > 0 {
			blocking = p.Measures[0].Best()
		}
		if offered != nil && intended != nil && blocking > 0 {
			m := &results.Measure{Models: []results.Model{{Name: offeredLine, Value: offered.Best()}, {Name: intendedLine, Value: intended.Best()}}}
			s.samples = append(s.samples, sample{At: a.Swept(&p), Measure: m}.With(achievedKey, results.Value{Number: blocking}))
		}
	}
	return s
}
