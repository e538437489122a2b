package figures

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

func (a author) isSizing() bool { return a.Points[0].Sizing != nil }

// answers plots the answer against the target or, if there is only one, against the last swept key.
func (a author) answers() study {
	sought := a.Points[0].For
	s := study{
		name: "dimension", caption: "The largest " + words.Key(sought) + " that meets the blocking target.", simulation: "Range of the answer",
		keys: append(a.sweep(), samples.TargetKey), y: chart.Axis{Label: a.axisLabel(sought)}, mostPanels: mostMainPanels, form: chart.Line,
	}
	// Loads have a unit, and resources are counted.
	if a.Units[sought] == "" && !slices.ContainsFunc(a.Points, func(p results.Point) bool { return p.Answer != nil && *p.Answer != float64(int(*p.Answer)) }) {
		s.form, s.caption = chart.Steps, "The smallest value of "+words.Key(sought)+" that meets the blocking target. Between answers, the steps keep to the safe side."
	}
	if len(a.Sweep) > 0 && len(lists.Distinct(a.Points, func(p results.Point) float64 { return p.Target })) == 1 {
		s.keys = slices.Concat([]string{samples.TargetKey}, a.Sweep)
	}
	for _, p := range a.Points {
		m := &results.Measure{}
		switch {
		case p.Answer == nil:
		case p.SettledBy == results.ByModel:
			m.Models = []results.Model{{Name: p.Model, Value: *p.Answer, Assumes: p.Assumes}}
		default:
			if m.Models = []results.Model{{Name: simulatedLine, Value: *p.Answer}}; p.Range != nil {
				m.Simulated = &results.Interval{Estimate: *p.Answer, Low: p.Range.Low, High: p.Range.High}
			}
		}
		s.samples = append(s.samples, sample{At: samples.Place(a.Campaign, &p), Measure: m})
	}
	return s
}

// loads shows how blocking, by freeing sources early, raises the offered load above the intended.
func (a author) loads() study {
	s := study{
		name: "loads", caption: "The load that the sources offer at each answer, and the load that they would offer if nothing were blocked.",
		keys: append(a.sweep(), achievedKey), y: chart.Axis{Label: "Total load (erlangs)"}, mostPanels: mostSidePanels, form: chart.Line,
	}
	for _, p := range a.Points {
		offered, intended, blocking := p.Measure("offered_load", "all"), p.Measure("intended_load", "all"), p.Blocking
		if p.SettledBy == results.BySimulation && len(p.Measures) > 0 {
			blocking = p.Measures[0].Best()
		}
		if offered != nil && intended != nil && blocking > 0 {
			m := &results.Measure{Models: []results.Model{{Name: offeredLine, Value: offered.Best()}, {Name: intendedLine, Value: intended.Best()}}}
			s.samples = append(s.samples, sample{At: p.Given, Measure: m}.With(achievedKey, results.Value{Number: blocking}))
		}
	}
	return s
}
