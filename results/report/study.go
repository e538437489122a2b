package report

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
)

const (
	panelsPerFigure = 9
	// A campaign's main study may fill two figures, and any other part of one.
	mostMainPanels, mostSidePanels = 2 * panelsPerFigure, 6
	mostLinesPerPanel              = 8
	manyPoints                     = 40
	mostPointsPerLine              = 400
)

// figure is a drawing with the name of its files.
type figure struct {
	name, caption string
	drawing       chart.Drawing
}

// study is one quantity over some keys. The last key is the x axis, the one
// before it tells the series of a panel apart, and the others make panels.
type study struct {
	name, caption string
	keys          []string
	samples       []sample
	y             chart.Axis
	mostPanels    int
	// bestOnly leaves out all models but the first, and apart gives every series a wide panel of its own.
	bestOnly, apart bool
	// form is Line or Steps for a study of answers, which are marked on their line; otherwise it is unset.
	form chart.Form
}

// figuresOf puts the series together if a panel can hold them with all their
// models. If not, it shows them together with the best model, and apart with all.
func (r *report) figuresOf(s study) []figure {
	if len(s.samples) == 0 {
		return nil
	}
	var series []results.Value
	if len(s.keys) > 1 && !s.apart {
		series = s.values(len(s.keys) - 2)
	}
	models := len(modelNames(s.samples))
	switch {
	case len(series) < 2 || len(series) > chart.Colours:
		return r.paginate(s, nil)
	case s.bestOnly || s.form != 0 || len(series)*models <= mostLinesPerPanel:
		return r.paginate(s, series)
	}
	together, apart := s, s
	together.bestOnly = true
	apart.name += "-models"
	return append(r.paginate(together, series), r.paginate(apart, nil)...)
}

func (s study) values(key int) []results.Value {
	return distinct(s.samples, func(one sample) results.Value { return one.at.Get(s.keys[key]) })
}

// paginate draws the study's panels on as many figures as they need.
func (r *report) paginate(s study, series []results.Value) []figure {
	last := len(s.keys) - 1
	panelKeys := s.keys[:last]
	if series != nil {
		panelKeys = s.keys[:last-1]
	}
	all := groupBy(s.samples, func(one sample) string { return one.at.Only(panelKeys).String() })
	shown := spread(all, s.mostPanels)
	x, places := xAxis(r.axisLabel(s.keys[last]), s.values(last))
	models, simulation := modelNames(s.samples), r.simulationLabel()

	var figures []figure
	for page := range slices.Chunk(shown, panelsPerFigure) {
		p := painter{study: s, series: series, places: places, models: models, simulation: simulation}
		plot := chart.Plot{X: x, Y: s.y, Wide: s.apart}
		for _, samples := range page {
			panel := p.panel(samples)
			panel.Title = mapped(samples[0].at.Only(panelKeys), setting)
			plot.Panels = append(plot.Panels, panel)
		}
		plot.Legend = p.legend()
		f := figure{s.name, s.caption + p.remarks() + leftOut(len(shown), len(all), "panels"), plot}
		if len(figures) > 0 {
			f.name += fmt.Sprintf("-part%d", len(figures)+1)
		}
		figures = append(figures, f)
	}
	return figures
}
