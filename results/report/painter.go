package report

import (
	"cmp"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

// painter turns samples into the panels of one figure, and notes what its legend and caption must explain.
// Alone in a panel, the simulation is black and each model has a colour. Among several series, colour
// and marker stand for the series. A model always has its own dash.
type painter struct {
	study
	series     []results.Value
	places     map[results.Value]float64
	models     []string
	simulation string

	drawn                           map[chart.Form]bool
	drawnModels                     map[string]bool
	hasErrors, hasZeros, wasThinned bool
	hasSimulation, hasCommonLine    bool
}

func (p *painter) x(s sample) float64 { return p.places[s.at.Get(p.keys[len(p.keys)-1])] }

func (p *painter) panel(samples []sample) chart.Panel {
	if p.drawn == nil {
		p.drawn, p.drawnModels = map[chart.Form]bool{}, map[string]bool{}
	}
	var panel chart.Panel
	place := func(s sample) int {
		if p.series == nil {
			return 0
		}
		return slices.Index(p.series, s.at.Get(p.keys[len(p.keys)-2]))
	}
	lines := make([][]chart.Series, len(p.models))
	groups := groupBy(samples, place)
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b sample) int { return cmp.Compare(p.x(a), p.x(b)) })
		p.wasThinned = p.wasThinned || len(group) > mostPointsPerLine
		group = spread(group, mostPointsPerLine)
		base := chart.Series{Style: p.seriesStyle(place(group[0])), Place: place(group[0]), Places: len(p.series), Dense: len(group) > manyPoints}
		p.addMarks(&panel, base, group)
		for k := range p.models {
			if values, errors := p.modelLines(base, k, group); len(values.Points) > 0 {
				lines[k], p.drawnModels[p.models[k]] = append(lines[k], values), true
				panel.Errors = appendFilled(panel.Errors, errors)
			}
		}
	}
	// The best model goes last, on top.
	for _, same := range slices.Backward(lines) {
		if len(same) > 1 && len(same) == len(groups) && !slices.ContainsFunc(same, func(s chart.Series) bool { return !slices.Equal(s.Points, same[0].Points) }) {
			same, p.hasCommonLine = []chart.Series{{Form: same[0].Form, Style: chart.Style{Dash: same[0].Style.Dash}, Points: same[0].Points}}, true
		}
		panel.Series = append(panel.Series, same...)
	}
	slices.Reverse(panel.Errors)
	if !slices.ContainsFunc(panel.Errors, func(s chart.Series) bool { return s.Form == chart.Line }) {
		panel.Errors = nil
	}
	p.note(panel)
	return panel
}

func appendFilled(all []chart.Series, s chart.Series) []chart.Series {
	if len(s.Points) == 0 {
		return all
	}
	return append(all, s)
}

func (p *painter) seriesStyle(place int) chart.Style {
	if p.series == nil {
		return chart.Style{}
	}
	return chart.Style{Colour: place + 1, Marker: place}
}

func (p *painter) modelStyle(series chart.Style, model int) chart.Style {
	if p.series == nil {
		return chart.Style{Colour: model + 1, Dash: model}
	}
	return chart.Style{Colour: series.Colour, Dash: model, Marker: series.Marker}
}

// addMarks adds the simulation's points. Without a simulation it marks answers, and a few
// values of each of several series, which colour alone would not tell apart in greyscale.
func (p *painter) addMarks(panel *chart.Panel, base chart.Series, samples []sample) {
	points := map[chart.Form][]chart.Point{}
	add := func(form chart.Form, q chart.Point) { points[form] = append(points[form], q) }
	for _, s := range samples {
		switch x, i := p.x(s), s.Simulated; {
		case i == nil && len(s.Models) == 0:
			add(chart.Unreachable, chart.Exactly(x, 0))
		case i == nil:
			if p.series != nil || p.form != 0 {
				add(chart.Markers, chart.Exactly(x, s.value()))
			}
		case i.Bound && i.Low == 0 && i.Estimate <= 0.5:
			add(chart.UpperBounds, chart.Exactly(x, i.High))
		default:
			p.hasSimulation = true
			add(chart.Markers, chart.Point{X: x, Y: i.Estimate, Low: i.Low, High: i.High})
			if !i.Bound && i.Estimate > 0 {
				add(chart.Band, chart.Point{X: x, Low: 100 * (i.Low/i.Estimate - 1), High: 100 * (i.High/i.Estimate - 1)})
			}
		}
	}
	if mostMarks := 12; !slices.ContainsFunc(samples, isSimulated) && p.form == 0 {
		points[chart.Markers], base.Dense = spread(points[chart.Markers], mostMarks), false
	}
	for _, form := range []chart.Form{chart.Markers, chart.UpperBounds, chart.Unreachable} {
		base.Form, base.Points = form, points[form]
		panel.Series = appendFilled(panel.Series, base)
	}
	base.Form, base.Points = chart.Band, points[chart.Band]
	panel.Errors = appendFilled(panel.Errors, base)
}

func (p *painter) modelLines(base chart.Series, model int, samples []sample) (values, errors chart.Series) {
	base.Form, base.Style = chart.Line, p.modelStyle(base.Style, model)
	values, errors = base, base
	values.Form, errors.Marked = cmp.Or(p.form, chart.Line), p.series != nil
	for _, s := range samples {
		m := s.Model(p.models[model])
		if m == nil || p.bestOnly && m != &s.Models[0] {
			continue
		}
		values.Points = append(values.Points, chart.Exactly(p.x(s), m.Value))
		if m.Error != nil && s.Simulated != nil && !s.Simulated.Bound {
			errors.Points = append(errors.Points, chart.Exactly(p.x(s), 100**m.Error))
		}
	}
	return values, errors
}

func (p *painter) note(panel chart.Panel) {
	p.hasErrors = p.hasErrors || len(panel.Errors) > 0
	for _, s := range panel.Series {
		p.drawn[s.Form] = true
		p.hasZeros = p.hasZeros || s.Form != chart.Unreachable && slices.ContainsFunc(s.Points, func(q chart.Point) bool { return q.Y == 0 })
	}
}

func (p *painter) legend() []chart.Entry {
	var entries []chart.Entry
	add := func(needed bool, label string, style chart.Style, form chart.Form) {
		if needed {
			entries = append(entries, chart.Entry{Label: label, Style: style, Form: form})
		}
	}
	for i, value := range p.series {
		add(true, setting(results.Param{Key: p.keys[len(p.keys)-2], Value: value}), p.seriesStyle(i), chart.Markers)
	}
	add(p.hasSimulation, p.simulation, chart.Style{}, chart.Markers)
	add(p.drawn[chart.UpperBounds], "simulation, upper bound", chart.Style{}, chart.UpperBounds)
	add(p.drawn[chart.Unreachable], "unreachable at any value", chart.Style{}, chart.Unreachable)
	for k, name := range p.models {
		add(p.drawnModels[name], name, p.modelStyle(chart.Style{}, k), chart.Line)
	}
	return entries
}

// remarks are sentences for the caption.
func (p *painter) remarks() string {
	text := ""
	add := func(needed bool, sentence string) {
		if needed {
			text += " " + sentence
		}
	}
	add(p.hasSimulation, "Error bars that are smaller than their marker do not show.")
	add(p.hasErrors, "The lower strip is (model − simulation)/simulation, with the simulation's interval in grey; large errors turn its scale logarithmic.")
	add(p.bestOnly && len(p.models) > 1, "Only the best model is drawn.")
	add(p.hasCommonLine, "A black line holds for every series.")
	add(p.drawn[chart.UpperBounds], "Arrows are upper bounds, where too few losses were seen.")
	add(p.hasZeros && p.y.Scale == chart.Log, "Zeros have no place on a log axis.")
	add(p.wasThinned, "Long series are thinned evenly; the CSV file has every value.")
	return text
}
