package figures

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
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
// first in a sensitivity test. Rivals stand together without models, which follow in the main study alone.
func (a author) figuresOf(s study) []Figure {
	if len(s.samples) == 0 {
		return nil
	}
	s = a.folded(s)
	series, models := a.series(s), len(a.modelsIn(s.samples))
	together, apart := s, s
	together.bestOnly, together.ofGaps = true, s.hasGaps()
	switch {
	case a.joinsRivals(s):
		apart.name += "-models"
		if s.joined = true; !s.leads || models == 0 {
			return a.paginate(s, series)
		}
		return append(a.paginate(s, series), a.paginate(apart, nil)...)
	case together.ofGaps && (s.bestOnly || s.apart || models <= 1):
		return a.paginate(together, series)
	case together.ofGaps:
		apart.name += "-models"
		return append(a.paginate(together, series), a.paginate(apart, nil)...)
	case series == nil || s.bestOnly || s.marked || models <= 1 || len(series)*models <= mostLinesPerPanel:
		return a.paginate(s, series)
	}
	together.name += "-together"
	return append(a.paginate(apart, nil), a.paginate(together, series)...)
}

// joinsRivals reports whether a study is one of simulated rivals, in which models would only be in the way.
func (a author) joinsRivals(s study) bool {
	return a.rivals.key != "" && !a.isSizing() && !s.apart && s.name != suppliedName && slices.ContainsFunc(s.samples, sample.IsSimulated)
}

// series lists the values of the key before the last, or is nil if they make panels instead.
func (a author) series(s study) []results.Value {
	if len(s.keys) < 2 || s.apart {
		return nil
	}
	values, most := s.values(s.seriesKey()), chart.Colours
	if s.seriesKey() == a.rivals.key {
		most = mostRivals
	}
	if len(values) < 2 || len(values) > most {
		return nil
	}
	return values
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
	models, ownX := a.modelsIn(s.samples), x.Words == nil && x.Mark.Name == "" && s.needsOwnRanges(shown, places)
	if s.joined {
		models = nil
	}

	var figures []Figure
	for page := range slices.Chunk(shown, panelsPerFigure) {
		p := a.newPainter(s, series, places, models)
		p.alongWords = x.Words != nil
		plot := chart.Plot{X: x, Y: s.y, Wide: s.apart}
		for _, ofPanel := range page {
			panel := p.panel(ofPanel)
			if len(panelKeys) > 0 {
				panel.Title = a.title(ofPanel[0].At.Only(panelKeys))
			}
			if ownX {
				panel.X = s.ownAxis(ofPanel, x.Label)
			}
			plot.Panels = append(plot.Panels, panel)
		}
		plot.Legend, plot.Strip = p.legend(), stripAxis(plot.Panels, s.ofGaps)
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

// title names a panel, in parts between which a line may break.
func (a author) title(at results.Params) (parts []string) {
	for _, p := range at {
		if p.Key == a.rivals.key || p.Key == "topology" { // a network's name speaks for itself
			parts = append(parts, a.names.Rival(p))
		} else {
			parts = append(parts, strings.Split(a.names.Setting(p), ", ")...)
		}
	}
	return parts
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
