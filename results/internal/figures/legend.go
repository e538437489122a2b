package figures

import (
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
			entries = append(entries, chart.Entry{Label: label, Style: style, Form: form})
		}
	}
	for i, value := range p.series {
		add(true, words.Capital(samples.Setting(results.Param{Key: p.keys[len(p.keys)-2], Value: value})), p.seriesStyle(i), chart.Markers)
	}
	add(p.hasSimulation, p.simulation, chart.Style{}, chart.Markers)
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

// modelLabel names a model, with the case that it was made for where that is not the one drawn.
func modelLabel(values []*results.Model) string {
	var assumed []string
	for _, m := range values {
		for _, setting := range m.Assumes.List() {
			if key, value, _ := strings.Cut(setting, "="); results.Assume(setting).OnlyShapes() {
				assumed = lists.AppendNew(assumed, "exponential periods")
			} else {
				assumed = lists.AppendNew(assumed, words.Setting(key, words.Value(value)))
			}
		}
	}
	if len(assumed) == 0 {
		return samples.ModelLabel(values[0])
	}
	return samples.ModelLabel(values[0]) + " (for " + strings.Join(assumed, ", ") + ")"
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
	add(p.hasSimulation, "Error bars that are smaller than their marker do not show.")
	add(hasStrip && p.reference != "", "The lower strip is the gap to the exponential model, (simulation − model)/model: the effect of the periods' shape, with any error that the model has for exponential periods.")
	add(hasStrip && p.reference == "", "The lower strip is (model − simulation)/simulation, with the simulation's interval in grey.")
	add(hasStrip && p.reference == "" && p.series != nil, "Of several series' intervals, the widest shows.")
	add(hasStrip && plot.Strip.Scale == chart.SignedLog, "Its scale is logarithmic away from zero.")
	add(p.reference == "" && slices.ContainsFunc(p.models, func(name string) bool {
		return slices.ContainsFunc(p.drawnModels[name], func(m *results.Model) bool { return m.Assumes != "" })
	}), "Where a model was made for another case, as the legend says, no error is drawn for it.")
	add(p.bestOnly && len(p.drawnModels) < len(p.models), "Only the best of the built-in models is drawn.")
	add(p.hasCommonLine, "A black line holds for every series.")
	add(p.drawn[chart.UpperBounds], "Arrows are upper bounds, where too few losses were seen.")
	add(p.hasZeros && p.y.Scale == chart.Log, "Zeros have no place on a log axis.")
	add(p.wasThinned, "Long series are thinned evenly; the CSV file has every value.")
	return strings.Join(sentences, " ")
}
