package figures

import (
	"cmp"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/chart"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

const (
	manyPoints        = 40
	mostPointsPerLine = 400
)

// painter turns samples into the panels of one figure, and notes what its legend and caption must explain.
// Alone in a panel, the simulation is black and each model has a colour. Among several series, colour
// and marker stand for the series. A rival keeps its own everywhere, and alone in a panel its models are
// black. A model always has its own dash.
type painter struct {
	study
	author
	series     []results.Value
	places     map[results.Value]float64
	alongWords bool

	drawn                                                      map[chart.Form]bool
	drawnModels                                                map[string][]*results.Model
	drawnRivals                                                map[int]bool
	hasZeros, hasPositive, wasThinned, wasBridged, wasWithheld bool
	hasSimulation, hasCommonLine                               bool
}

func (a author) newPainter(s study, series []results.Value, places map[results.Value]float64, models []string) *painter {
	a.models = models
	return &painter{
		study: s, author: a, series: series, places: places,
		drawn: map[chart.Form]bool{}, drawnModels: map[string][]*results.Model{}, drawnRivals: map[int]bool{},
	}
}

func (p *painter) x(s sample) float64 { return p.places[s.At.Get(p.xKey())] }

func (p *painter) place(s sample) int {
	if p.series == nil {
		return 0
	}
	return slices.Index(p.series, s.At.Get(p.seriesKey()))
}

// coloursRivals reports whether colour stands for the rivals, as it does unless it is needed for another key.
func (p *painter) coloursRivals() bool {
	if p.series != nil {
		return p.seriesKey() == p.rivals.key
	}
	return p.rivals.key != "" && (p.alongWords || p.xKey() != p.rivals.key) && slices.ContainsFunc(p.study.samples, sample.IsSimulated)
}

func (p *painter) panel(all []sample) chart.Panel {
	var panel chart.Panel
	byRival, lines := p.coloursRivals(), make([][]chart.Series, len(p.models))
	groups := lists.GroupBy(all, p.place)
	if byRival {
		groups = lists.GroupBy(all, p.rivals.of)
	}
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b sample) int { return cmp.Compare(p.x(a), p.x(b)) })
		p.wasThinned = p.wasThinned || len(group) > mostPointsPerLine
		group = lists.Spread(group, mostPointsPerLine)
		base := chart.Series{Style: p.seriesStyle(p.place(group[0])), Place: p.place(group[0]), Places: len(p.series), Dense: len(group) > manyPoints}
		if byRival {
			base.Style, p.drawnRivals[p.rivals.of(group[0])] = rivalStyle(p.rivals.of(group[0])), true
		}
		p.addMarks(&panel, base, group)
		var strip []chart.Series
		best := p.best(group)
		for k, name := range p.models {
			if !p.bestOnly || best[name] {
				values, errors := p.modelLines(base, k, group)
				lines[k], strip = appendFilled(lines[k], values), appendFilled(strip, errors)
			}
		}
		if p.ofGaps {
			panel.Strip = appendFilled(panel.Strip, p.gaps(base, group))
		} else if len(strip) > 0 { // the interval of a series with no model would hide the others' errors
			panel.Strip = append(appendFilled(panel.Strip, p.band(base, group)), strip...)
		}
	}
	// The best model goes last, on top.
	for _, same := range slices.Backward(lines) {
		if len(same) > 1 && len(same) == len(groups) && !slices.ContainsFunc(same, func(s chart.Series) bool { return !slices.Equal(s.Points, same[0].Points) }) {
			same[0].Style.Colour, same[0].Place, same[0].Places = 0, 0, 0
			same, p.hasCommonLine = same[:1], true
		}
		panel.Series = append(panel.Series, same...)
	}
	slices.Reverse(panel.Strip)
	for _, s := range panel.Series {
		p.drawn[s.Form] = true
		p.hasZeros = p.hasZeros || s.Form != chart.Unreachable && slices.ContainsFunc(s.Points, func(q chart.Point) bool { return q.Y == 0 })
		p.hasPositive = p.hasPositive || slices.ContainsFunc(s.Points, func(q chart.Point) bool { return q.High > 0 })
	}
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

// modelLook is a line, or crosses for values that are estimates themselves.
func (p *painter) modelLook(series chart.Style, model int) (chart.Style, chart.Form) {
	style := chart.Style{Colour: series.Colour, Dash: model, Marker: series.Marker}
	if p.series == nil {
		if style.Colour = model + 1; p.coloursRivals() {
			style.Colour = 0
		}
	}
	if slices.ContainsFunc(p.drawnModels[p.models[model]], func(m *results.Model) bool { return m.HalfWidth > 0 }) {
		style.Marker = -1 - model
		return style, chart.Markers
	}
	return style, chart.Line
}

// addMarks adds the simulation's points. Without a simulation it marks a few
// values of each of several series, which colour alone would not tell apart in greyscale.
func (p *painter) addMarks(panel *chart.Panel, base chart.Series, group []sample) {
	points := map[chart.Form][]chart.Point{}
	add := func(form chart.Form, q chart.Point) { points[form] = append(points[form], q) }
	for _, s := range group {
		switch x, i := p.x(s), s.Simulated; {
		case i == nil && len(s.Models) == 0 && p.isSizing():
			add(chart.Unreachable, chart.Exactly(x, 0))
		case i == nil:
			if first := slices.IndexFunc(s.Models, func(m results.Model) bool { return slices.Contains(p.models, m.Name) }); first >= 0 && (p.series != nil || p.marked) {
				add(chart.Markers, chart.Exactly(x, s.Models[first].Value))
			}
		case i.Bound && i.Low == 0 && i.Estimate <= 0.5:
			add(chart.UpperBounds, chart.Exactly(x, i.High))
		default:
			p.hasSimulation = true
			add(chart.Markers, chart.Point{X: x, Y: i.Estimate, Low: i.Low, High: i.High})
		}
	}
	if mostMarks := 12; !slices.ContainsFunc(group, sample.IsSimulated) && !p.marked {
		points[chart.Markers], base.Dense = lists.Spread(points[chart.Markers], mostMarks), false
	}
	if p.joined && !p.alongWords && len(points[chart.Markers]) > 1 {
		points[chart.Line] = points[chart.Markers]
	}
	for _, form := range []chart.Form{chart.Line, chart.Markers, chart.UpperBounds, chart.Unreachable} {
		base.Form, base.Points = form, points[form]
		panel.Series = appendFilled(panel.Series, base)
	}
}

func isTwoSided(s sample) bool {
	return s.IsSimulated() && !s.Simulated.Bound && s.Simulated.Estimate > 0
}

// percentages gives the simulation's interval in percent above some value.
func percentages(x float64, i *results.Interval, value float64) chart.Point {
	return chart.Point{X: x, Y: 100 * (i.Estimate/value - 1), Low: 100 * (i.Low/value - 1), High: 100 * (i.High/value - 1)}
}

func (p *painter) band(base chart.Series, group []sample) chart.Series {
	base.Form = chart.Band
	for _, s := range lists.Filter(group, isTwoSided) {
		base.Points = append(base.Points, percentages(p.x(s), s.Simulated, s.Simulated.Estimate))
	}
	return base
}

// gaps is how far the simulation lies from the exponential case.
func (p *painter) gaps(base chart.Series, group []sample) chart.Series {
	base.Form = chart.Markers
	for _, s := range group {
		if g := s.Gap; g != nil {
			base.Points = append(base.Points, chart.Point{X: p.x(s), Y: 100 * g.Estimate, Low: 100 * g.Low, High: 100 * g.High})
		}
	}
	return base
}

// modelLines gives no error for a model of another case, nor for a bound.
func (p *painter) modelLines(base chart.Series, model int, group []sample) (values, errors chart.Series) {
	values, errors = base, base
	name := p.models[model]
	if p.coloursRivals() && p.isOfAnotherRival(name, group) {
		p.wasWithheld = true
		return values, errors
	}
	followsShapes := slices.ContainsFunc(group, func(s sample) bool {
		m := s.Model(name)
		return m != nil && m.Kind == results.Approximation && m.Assumes == "" && s.Exponential() != nil
	})
	for _, s := range group {
		m := s.Judged(name, p.Tolerance)
		if m == nil {
			// A model of period shapes is not solved for exponential ones, where it becomes the exact model.
			if followsShapes && len(s.Models) > 0 && s.Models[0].Kind == results.Exact && words.IsExponential(s.At.Get(p.xKey()).Text) {
				values.Points, p.wasBridged = append(values.Points, chart.Exactly(p.x(s), s.Models[0].Value)), true
			}
			continue
		}
		p.drawnModels[name] = append(p.drawnModels[name], m)
		value, percent := modelPoints(p.x(s), s, m)
		if values.Points = append(values.Points, value); m.Error != nil && m.Assumes == "" && m.Kind != results.Bound && isTwoSided(s) {
			errors.Points = append(errors.Points, percent)
		}
	}
	values.Style, values.Form = p.modelLook(base.Style, model)
	errors.Style, errors.Form, errors.Marked = values.Style, values.Form, p.series != nil
	return values, errors
}

// isOfAnotherRival reports whether a model was made for none of a rival's points, but for those of another.
func (p *painter) isOfAnotherRival(model string, group []sample) bool {
	describes := func(s sample) bool {
		m := s.Model(model)
		return m != nil && (m.Assumes == "" || m.Assumes.OnlyShapes())
	}
	return !slices.ContainsFunc(group, describes) && slices.ContainsFunc(p.study.samples, describes)
}

// modelPoints gives a model's value and, if it has one, its error in percent.
func modelPoints(x float64, s sample, m *results.Model) (value, percent chart.Point) {
	value = chart.Point{X: x, Y: m.Value, Low: m.Value - m.HalfWidth, High: m.Value + m.HalfWidth}
	if m.Error != nil && s.IsSimulated() {
		percent = percentages(x, &results.Interval{Estimate: value.Y, Low: value.Low, High: value.High}, s.Simulated.Estimate)
	}
	return value, percent
}
