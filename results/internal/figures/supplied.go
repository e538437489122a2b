package figures

import (
	"cmp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

const suppliedName = "supplied"

// supplied shows the user's values of measures that no other figure has, such as a utilization.
func (a author) supplied() study {
	all := a.samples(func(m *results.Measure) bool {
		return samples.HasSupplied(m) && !isLoss(m) && m.Metric != "blocking" && !layout.OfNetworkPart(m.Scope)
	})
	if len(all) == 0 {
		return study{}
	}
	s := a.measures(all)
	s.name = suppliedName
	return s
}

// agreement plots every model against the simulation wherever a value was supplied. It needs no order among the points.
func (a author) agreement() []Figure {
	all := lists.Filter(a.samples(samples.HasSupplied), isTwoSided)
	if len(all) < 2 {
		return nil
	}
	slices.SortStableFunc(all, func(a, b sample) int { return cmp.Compare(a.Best(), b.Best()) })
	shown := lists.Spread(all, mostPointsPerLine)
	diagonal, band := chart.Series{Form: chart.Line}, chart.Series{Form: chart.Band}
	for _, s := range shown {
		diagonal.Points = append(diagonal.Points, chart.Exactly(s.Best(), s.Best()))
		band.Points = append(band.Points, percentages(s.Best(), s.Simulated, s.Best()))
	}
	panel := chart.Panel{Series: []chart.Series{diagonal}, Strip: []chart.Series{band}}
	legend := []chart.Entry{{Label: "Model = simulation", Form: chart.Line}}
	for k, name := range a.modelsIn(shown) {
		values := chart.Series{Form: chart.Markers, Style: chart.Style{Colour: k + 1, Marker: k}, Dense: len(shown) > 2*manyPoints}
		errors, label := values, ""
		for _, s := range shown {
			if m := s.Model(name); m != nil && m.Assumes == "" && m.Kind != results.Bound && m.Error != nil {
				value, percent := modelPoints(s.Best(), s, m)
				values.Points, errors.Points, label = append(values.Points, value), append(errors.Points, percent), samples.ModelLabel(m)
			}
		}
		if label != "" {
			panel.Series, panel.Strip = append(panel.Series, values), append(panel.Strip, errors)
			legend = append(legend, chart.Entry{Label: label, Style: values.Style, Form: chart.Markers})
		}
	}
	quantity := "value"
	if metrics := lists.Distinct(all, func(s sample) string { return s.Metric }); len(metrics) == 1 {
		quantity = words.Key(metrics[0])
	}
	plot := chart.Plot{
		X: chart.Axis{Label: "Simulated " + quantity, Scale: chart.Log}, Y: chart.Axis{Label: "Model's " + quantity, Scale: chart.Log},
		Legend: legend, Panels: []chart.Panel{panel},
	}
	plot.Strip, plot.Y.Low = stripAxis(plot.Panels, false), study{samples: shown, y: plot.Y}.floor(lowestOf(plot.Panels))
	return []Figure{{"agreement", words.Sentences(
		"Each model against the simulation, wherever a value was supplied. The lower strip is (model − simulation)/simulation, with the simulation's interval in grey.",
		words.LeftOut(len(shown), len(all), "points")), plot}}
}
