package report

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

func (r *report) isSizing() bool { return r.Points[0].Sizing != nil }

// answers plots the answer against the target or, if there is only one, against the last swept key.
func (r *report) answers() study {
	sought := r.Points[0].For
	s := study{
		name: "dimension", caption: "The largest " + spoken(sought) + " that meets the blocking target.",
		keys: append(slices.Clip(r.Sweep), targetKey), y: chart.Axis{Label: r.axisLabel(sought)}, mostPanels: mostMainPanels, form: chart.Line,
	}
	// Loads have a unit, and resources are counted.
	if r.manifest.Units[sought] == "" {
		s.form, s.caption = chart.Steps, "The smallest value of "+spoken(sought)+" that meets the blocking target. Between answers, the steps keep to the safe side."
	}
	if len(r.Sweep) > 0 && len(distinct(r.Points, func(p results.Point) float64 { return p.Target })) == 1 {
		s.keys = slices.Concat([]string{targetKey}, r.Sweep)
	}
	for _, p := range r.Points {
		m := &results.Measure{}
		if p.Answer != nil {
			m.Models = []results.Model{{Name: p.Model, Value: *p.Answer}}
		}
		s.samples = append(s.samples, sample{p.Given, m}.with(targetKey, results.Value{Number: p.Target}))
	}
	return s
}

// loads shows how blocking, by freeing sources early, raises the offered load above the intended.
func (r *report) loads() study {
	s := study{
		name: "loads", caption: "The load that the sources offer at each answer, and the load that they would offer if nothing were blocked.",
		keys: append(slices.Clip(r.Sweep), achievedKey), y: chart.Axis{Label: "Total load (erlangs)"}, mostPanels: mostSidePanels, form: chart.Line,
	}
	for _, p := range r.Points {
		offered, intended := p.Measure("offered_load", "all"), p.Measure("intended_load", "all")
		if offered != nil && intended != nil && p.Blocking > 0 {
			m := &results.Measure{Models: []results.Model{
				{Name: "offered", Value: bestValue(offered)},
				{Name: "intended", Value: bestValue(intended)},
			}}
			s.samples = append(s.samples, sample{p.Given, m}.with(achievedKey, results.Value{Number: p.Blocking}))
		}
	}
	return s
}
