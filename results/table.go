package results

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
)

// WriteTable writes the campaign for people to read. The layout may change
// between releases; programs should read CSV or JSON.
func (c *Campaign) WriteTable(w io.Writer) error {
	if len(c.Points) == 0 {
		return nil
	}
	p := page{c, layout.WidthOf(w)}
	sections := []string{p.heading()}
	switch {
	case c.Points[0].Sizing != nil:
		sections = append(sections, p.sizingTable())
	case len(c.Differences) > 0:
		sections = append(sections, p.differenceTable())
	default:
		sections = append(append(sections, p.measureTables()...), p.networkTables()...)
	}
	_, err := io.WriteString(w, strings.Join(sections, "\n"))
	return err
}

// page is a campaign to be laid out at some width.
type page struct {
	*Campaign
	layout.Width
}

// heading gives the keys that all points share, and how they were simulated.
func (c page) heading() string {
	var shared Params
	for i, param := range c.Points[0].Params {
		if !layout.OfTheRun(param.Key) && !slices.ContainsFunc(c.Points, func(p Point) bool { return p.Params[i] != param }) {
			if param.Value.Text == "" && len(param.Value.String()) > 8 {
				param.Value.Text = fmt.Sprintf("%.6g", param.Value.Number)
			}
			shared = append(shared, param)
		}
	}
	heading := c.Wrap(c.Points[0].System+": "+shared.String(), "  ") + "\n"

	var engines []string
	arrivals := 0.0
	for _, p := range c.Points {
		engines, arrivals = appendNew(engines, p.Engine), arrivals+float64(p.Arrivals)
	}
	if len(engines) == 0 {
		return heading
	}
	confidence := ""
	if !slices.Contains(c.Sweep, "confidence") {
		confidence = fmt.Sprintf(", %.6g%% intervals", 100*c.Points[0].Params.Get("confidence").Number)
	}
	return heading + fmt.Sprintf("%s engine, %s arrivals%s\n", strings.Join(engines, " and "), layout.Number(arrivals, 2), confidence)
}

func appendNew(names []string, name string) []string {
	if name == "" || slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

// row is a measure of a point.
type row struct {
	*Point
	*Measure
}

// measureTables gives one table for a single point, and one per metric for a sweep.
func (c page) measureTables() []string {
	var metrics []string
	rows := map[string][]row{}
	anyExact := false
	for i := range c.Points {
		p := &c.Points[i]
		for k := range p.Measures {
			if m := &p.Measures[k]; !layout.OfNetworkPart(m.Scope) {
				metrics, rows[m.Metric] = appendNew(metrics, m.Metric), append(rows[m.Metric], row{p, m})
				anyExact = anyExact || slices.ContainsFunc(m.Models, func(m Model) bool { return m.Kind == Exact })
			}
		}
	}
	var tables []string
	var all []row
	for _, metric := range metrics {
		if all = append(all, rows[metric]...); len(c.Sweep) > 0 {
			tables = append(tables, metric+"\n"+c.Fit(c.measureTable(rows[metric])))
		}
	}
	if len(c.Sweep) == 0 {
		table := c.measureTable(all)
		table.Lead = slices.Insert(table.Lead, 0, column("metric", all, func(r row) string { return r.Metric }))
		tables = []string{c.Fit(table)}
	}
	if anyExact {
		tables = append(tables, "* the model is exact here\n")
	}
	return tables
}

func column[T any](heading string, rows []T, cell func(T) string) layout.Column {
	c := layout.Column{Heading: heading, Cells: make([]string, len(rows))}
	for i, r := range rows {
		c.Cells[i] = cell(r)
	}
	return c
}

func sweptColumns[T any](keys []string, rows []T, params func(T) Params) []layout.Column {
	columns := make([]layout.Column, len(keys))
	for i, key := range keys {
		columns[i] = column(key, rows, func(r T) string { return params(r).Get(key).String() })
	}
	return columns
}

func (c page) measureTable(rows []row) layout.Table {
	table := layout.Table{Lead: sweptColumns(c.Sweep, rows, func(r row) Params { return r.Params })}
	if slices.ContainsFunc(rows, func(r row) bool { return r.Scope != "all" }) {
		table.Lead = append(table.Lead, column("scope", rows, func(r row) string { return r.Scope }))
	}
	if slices.ContainsFunc(rows, func(r row) bool { return r.Engine != rows[0].Engine }) && !slices.Contains(c.Sweep, "engine") {
		table.Lead = append(table.Lead, column("engine", rows, func(r row) string { return r.Engine }))
	}
	if slices.ContainsFunc(rows, func(r row) bool { return r.Simulated != nil }) {
		table.Lead = append(table.Lead, column("simulated", rows, func(r row) string { return r.Simulated.String() }))
	}
	var names []string
	for _, r := range rows {
		for _, m := range r.Models {
			names = appendNew(names, m.Name)
		}
	}
	for _, name := range names {
		table.Groups = append(table.Groups, modelColumns(name, rows))
	}
	return table
}

func modelColumns(name string, rows []row) layout.Group {
	values, errors, verdicts := make([]string, len(rows)), make([]string, len(rows)), make([]string, len(rows))
	for i, r := range rows {
		m := r.Model(name)
		if m == nil {
			continue
		}
		values[i], verdicts[i] = layout.Number(m.Value, 4), string(m.Verdict)
		if m.Kind == Exact {
			values[i] += "*"
		}
		if m.Error != nil && !r.Simulated.Bound {
			errors[i] = layout.Percent(*m.Error)
		}
	}
	return layout.Group{{Heading: name, Cells: values}, {Cells: errors, Right: true}, {Cells: verdicts}}
}

// String writes the estimate ± the half-width, or a bound. A nil interval is empty.
func (i *Interval) String() string {
	switch {
	case i == nil:
		return ""
	case i.Bound && i.Low == 0 && i.High == 1:
		return layout.Number(i.Estimate, 4) + " (no interval)"
	case i.Bound && i.Low == 0:
		return "< " + layout.Number(i.High, 2)
	case i.Bound && i.High == 1:
		return "> " + layout.Number(i.Low, 5)
	case i.Bound:
		return layout.Number(i.Low, 2) + " to " + layout.Number(i.High, 2)
	}
	return layout.PlusMinus(i.Estimate, (i.High-i.Low)/2)
}
