package figures

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

func (p *painter) legend() []chart.Entry {
	var entries []chart.Entry
	add := func(needed bool, label string, style chart.Style, form chart.Form) {
		if needed {
			entries = append(entries, chart.Entry{Label: label, Style: style, Form: form, Joined: form == chart.Markers && p.joined && p.drawn[chart.Line]})
		}
	}
	for i, value := range p.series {
		if at := (results.Param{Key: p.seriesKey(), Value: value}); !p.coloursRivals() {
			add(true, words.Capital(p.names.Setting(at)), p.seriesStyle(i), chart.Markers)
		} else if place := slices.Index(p.rivals.values, value); p.drawnRivals[place] {
			add(true, p.rivalLabel(place), rivalStyle(place), chart.Markers)
		}
	}
	simulation := strings.TrimSuffix("Simulation, "+p.intervals(), ", ")
	switch isBlack := p.series == nil && !p.coloursRivals(); {
	case !p.hasSimulation || p.joined && p.simulation == "": // there is nothing else that a marker could be
	case isBlack:
		add(true, cmp.Or(p.simulation, simulation), chart.Style{}, chart.Markers)
	default:
		entries = append(entries, chart.Entry{Label: cmp.Or(p.simulation, simulation) + " (markers)", Bare: true})
	}
	add(p.drawn[chart.UpperBounds], "Simulation, upper bound", chart.Style{}, chart.UpperBounds)
	add(p.drawn[chart.Unreachable], "Unreachable at any value", chart.Style{}, chart.Unreachable)
	for k, name := range p.models {
		if drawn := p.drawnModels[name]; len(drawn) > 0 {
			style, form := p.modelLook(chart.Style{}, k)
			add(true, modelLabel(drawn), style, form)
		}
	}
	return entries
}

// rivalLabel gives a capital to the program's own words, and not to the user's.
func (p *painter) rivalLabel(place int) string {
	label := p.names.Rival(p.rivals.param(place))
	if p.rivals.key == words.RivalKey || strings.Contains(p.rivals.values[place].Text, ".") && strings.Contains(label, ".") {
		return label
	}
	return words.Capital(label)
}

// modelLabel names a model, with the case that it was made for where that is not the one drawn.
func modelLabel(values []*results.Model) string {
	const exponential = "exponential periods"
	var assumed []string
	for _, m := range values {
		for _, setting := range m.Assumes.List() {
			if key, value, _ := strings.Cut(setting, "="); results.Assume(setting).OnlyShapes() {
				assumed = lists.AppendNew(assumed, exponential)
			} else {
				assumed = lists.AppendNew(assumed, words.Setting(key, words.Value(value)))
			}
		}
	}
	label := samples.ModelLabel(values[0])
	if values[0].Kind == results.Bound && !strings.HasSuffix(label, "bound") {
		label += ", a lower bound"
	}
	if len(assumed) == 0 {
		return label
	}
	// Where it describes the case, it may have been solved for other settings than these.
	if !slices.Equal(assumed, []string{exponential}) && slices.ContainsFunc(values, func(m *results.Model) bool { return m.Assumes == "" }) {
		return label + " (in places for " + strings.Join(assumed, ", ") + ")"
	}
	return label + " (for " + strings.Join(assumed, ", ") + ")"
}

// remarks are sentences for the caption.
func (p *painter) remarks(plot chart.Plot) string {
	var sentences []string
	add := func(needed bool, sentence string) {
		if needed {
			sentences = append(sentences, sentence)
		}
	}
	hasStrip := slices.ContainsFunc(plot.Panels, func(panel chart.Panel) bool { return len(panel.Strip) > 0 })
	hasModel := func(choose func(*results.Model) bool) bool {
		return slices.ContainsFunc(p.models, func(name string) bool { return slices.ContainsFunc(p.drawnModels[name], choose) })
	}
	add(p.hasSimulation && p.joined && !p.ownBars, "Markers are the simulation, each with its "+cmp.Or(p.intervals(), "interval")+".")
	add(p.joined && p.drawn[chart.Line], "Lines only join the points.")
	add(p.hasSimulation && (!p.isSizing() || slices.ContainsFunc(p.Points, func(q results.Point) bool { return q.Range != nil })),
		"Error bars that are smaller than their marker do not show.")
	add(hasStrip && p.ofGaps, "The lower strip is the gap from the same point with exponential periods, as a share of its blocking.")
	add(hasStrip && !p.ofGaps, "The lower strip is (model − simulation)/simulation, with the simulation's interval in grey.")
	add(hasStrip && !p.ofGaps && p.series != nil, "Of several series' intervals, the widest shows.")
	add(hasStrip && plot.Strip.Scale == chart.SignedLog, "Its scale is logarithmic away from zero.")
	add(p.y.Scale == chart.SignedLog, "The y axis is logarithmic away from zero.")
	add(hasStrip && !p.ofGaps && hasModel(func(m *results.Model) bool { return m.Assumes != "" }),
		"Where a model was made for another case, as the legend says, no error is drawn for it.")
	add(hasModel(func(m *results.Model) bool { return m.Kind == results.Bound }), "A bound is a lower limit under any policy, and no estimate.")
	add(p.wasWithheld, "A model is drawn only for the alternatives that it describes.")
	add(p.wasBridged, "At exponential periods, the line of a model of shapes takes the exact model's value.")
	add(p.bestOnly && len(p.drawnModels) < len(p.models), "Only the best of the built-in models are drawn.")
	add(p.hasCommonLine, "A black line holds for every series.")
	add(p.drawn[chart.UpperBounds], "Arrows are upper bounds, where too few losses were seen.")
	add(p.hasZeros && p.hasPositive && p.y.Scale == chart.Log, "Zeros have no place on a log axis.")
	add(p.wasThinned, "Long series are thinned evenly; the CSV file has every value.")
	return strings.Join(sentences, " ")
}
