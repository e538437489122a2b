package figures

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

const (
	panelsPerFigure = 9
	// A campaign's main study may fill two figures, and any other part of one.
	mostMainPanels, mostSidePanels = 2 * panelsPerFigure, 6
	mostLinesPerPanel              = 8
)

// figuresOf puts the series together if a panel can hold them with all their models. If not, it
// gives two views: apart with every model, and together with the best. The second view comes
// first where the series are the question: in a comparison or a sensitivity test.
func (a author) figuresOf(s study) []Figure {
	if len(s.samples) == 0 {
		return nil
	}
	s = s.folded()
	series, models := s.series(), len(a.modelsIn(s.samples))
	together, apart := s, s
	together.bestOnly, together.reference = true, s.exponentialModel()
	switch {
	case together.reference != "" && (s.bestOnly || s.apart || models == 1):
		return a.paginate(together, series)
	case together.reference == "" && (series == nil || s.bestOnly || s.form != 0 || models == 1 || len(series)*models <= mostLinesPerPanel):
		return a.paginate(s, series)
	case together.reference != "" || len(a.Differences) > 0:
		apart.name += "-models"
		return append(a.paginate(together, series), a.paginate(apart, nil)...)
	}
	together.name += "-together"
	return append(a.paginate(apart, nil), a.paginate(together, series)...)
}

// series lists the values of the key before the last, or is nil if they make panels instead.
func (s study) series() []results.Value {
	if len(s.keys) > 1 && !s.apart {
		if values := s.values(s.keys[len(s.keys)-2]); len(values) > 1 && len(values) <= chart.Colours {
			return values
		}
	}
	return nil
}

func (a author) modelsIn(all []sample) []string {
	return lists.Filter(a.models, func(name string) bool {
		return slices.ContainsFunc(all, func(s sample) bool { return s.Model(name) != nil })
	})
}

// paginate draws the study's panels on as many figures as they need.
func (a author) paginate(s study, series []results.Value) []Figure {
	panelKeys := s.keys[:len(s.keys)-1]
	if series != nil {
		panelKeys = s.keys[:len(s.keys)-2]
	}
	all := lists.GroupBy(s.samples, func(one sample) string { return one.At.Only(panelKeys).String() })
	shown := lists.Spread(all, s.mostPanels)
	x, places, xRemark := a.xAxis(s)
	s.simulation = cmp.Or(s.simulation, a.simulationLabel())

	var figures []Figure
	for page := range slices.Chunk(shown, panelsPerFigure) {
		p := newPainter(s, series, places, a.modelsIn(s.samples))
		plot := chart.Plot{X: x, Y: s.y, Wide: s.apart}
		for _, ofPanel := range page {
			panel := p.panel(ofPanel)
			if len(panelKeys) > 0 {
				panel.Title = strings.Split(samples.Settings(ofPanel[0].At.Only(panelKeys)), ", ")
			}
			plot.Panels = append(plot.Panels, panel)
		}
		plot.Legend, plot.Strip = p.legend(), stripAxis(plot.Panels, s.reference != "")
		cut := ""
		if s.y.Low == nil {
			if plot.Y.Low = s.floor(lowestOf(plot.Panels)); plot.Y.Low != nil {
				cut = "Lower values run off the axis; the CSV file has them."
			}
		}
		f := Figure{s.name, words.Sentences(s.caption, xRemark, p.remarks(plot), cut, words.LeftOut(len(shown), len(all), "panels")), plot}
		if len(figures) > 0 {
			f.Name += fmt.Sprintf("-part%d", len(figures)+1)
		}
		figures = append(figures, f)
	}
	return figures
}

// lowestOf is the least positive value drawn.
func lowestOf(panels []chart.Panel) float64 {
	lowest := math.Inf(1)
	for _, panel := range panels {
		for _, s := range panel.Series {
			for _, q := range s.Points {
				for _, y := range []float64{q.Y, q.Low} {
					if y > 0 {
						lowest = min(lowest, y)
					}
				}
			}
		}
	}
	return lowest
}

// stripAxis turns logarithmic where large percentages would flatten the small ones.
func stripAxis(panels []chart.Panel, ofGaps bool) chart.Axis {
	axis, large := chart.Axis{Label: "Model error (%)", Zero: true}, 40.0
	if ofGaps {
		axis.Label, large = "Gap to exp. (%)", 300
	}
	for _, panel := range panels {
		for _, s := range panel.Strip {
			if slices.ContainsFunc(s.Points, func(q chart.Point) bool { return max(-q.Low, q.High) > large }) {
				axis.Scale = chart.SignedLog
			}
		}
	}
	return axis
}
