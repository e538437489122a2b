package report

import (
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
)

const (
	mostRows = 200
	// errorHeading marks the column that follows a model's values.
	errorHeading = "error"
)

// table is what both the page and the LaTeX file show.
type table struct {
	Title, Note string
	Columns     []column
}

type column struct {
	Heading string
	Cells   []string
	// Numeric cells are the program's own numbers. Other cells may hold a user's names.
	Numeric bool
}

// Rows lists the indices of the rows.
func (t table) Rows() []struct{} { return make([]struct{}, len(t.Columns[0].Cells)) }

// add appends a column, unless all its cells are empty.
func (t *table) add(heading string, numeric bool, cells []string) {
	if slices.ContainsFunc(cells, func(cell string) bool { return cell != "" }) {
		t.Columns = append(t.Columns, column{heading, cells, numeric})
	}
}

// newTable picks the rows to show, and starts with a column for each of their coordinates.
func newTable[T any](title string, all []T, at func(T) results.Params) (table, []T) {
	rows := spread(all, mostRows)
	t := table{Title: title, Note: leftOut(len(rows), len(all), "rows")}
	if len(rows) == 0 {
		return t, nil
	}
	for _, p := range at(rows[0]) {
		values := mapped(rows, func(row T) results.Value { return at(row).Get(p.Key) })
		t.add(spoken(p.Key), !slices.ContainsFunc(values, func(v results.Value) bool { return v.Text != "" }), mapped(values, brief))
	}
	return t, rows
}

// tables lists the campaign's tables. The first is the one for a paper.
func (r *report) tables() []table {
	var tables []table
	switch {
	case r.isSizing():
		tables = append(tables, r.sizingTable())
	case len(r.Differences) > 0:
		tables = append(tables, r.differenceTable())
	}
	if len(r.Points) == 1 {
		tables = append(tables, measureTable("All measures", r.samples(r.Points, func(m *results.Measure) bool { return !layout.OfNetworkPart(m.Scope) })))
	} else {
		tables = append(tables, measureTable("Overall blocking", r.samples(r.Points, isOverall)),
			measureTable("Other measures", r.samples(r.Points, func(m *results.Measure) bool { return !layout.OfNetworkPart(m.Scope) && !isOverall(m) })))
	}
	return filtered(append(tables, r.pairTable()), func(t table) bool { return len(t.Columns) > 0 })
}

func measureTable(title string, all []sample) table {
	t, rows := newTable(title, all, func(s sample) results.Params { return s.at })
	if slices.ContainsFunc(rows, func(s sample) bool { return s.Metric != "blocking" }) {
		t.add("metric", false, mapped(rows, func(s sample) string { return spoken(s.Metric) }))
	}
	if slices.ContainsFunc(rows, func(s sample) bool { return s.Scope != "all" }) {
		t.add("scope", false, mapped(rows, func(s sample) string { return s.Scope }))
	}
	t.add("simulated", true, mapped(rows, func(s sample) string { return s.Simulated.String() }))
	anyExact := false
	for _, name := range modelNames(rows) {
		values, errors := make([]string, len(rows)), make([]string, len(rows))
		for i, s := range rows {
			m := s.Model(name)
			if m == nil {
				continue
			}
			if values[i] = layout.Number(m.Value, 4); m.Kind == results.Exact {
				values[i], anyExact = values[i]+"*", true
			}
			if m.Error != nil && s.Simulated != nil && !s.Simulated.Bound {
				errors[i] = layout.Percent(*m.Error)
			}
		}
		t.add(name, true, values)
		t.add(errorHeading, true, errors)
	}
	if anyExact {
		t.Note += " An asterisk marks a model that is exact there."
	}
	return t
}

func (r *report) pairTable() table {
	const pairsPerPoint = 10
	var worst []sample
	for _, p := range spread(r.Points, mostNetworkPanels) {
		pairs := r.worstFirst(p)
		worst = append(worst, mapped(pairs[:min(len(pairs), pairsPerPoint)], func(pair ranked) sample { return pair.sample })...)
	}
	t := measureTable("Blocking of the worst pairs", worst)
	t.Note += " The CSV file has every pair and fibre of every point."
	return t
}

func (r *report) differenceTable() table {
	first := r.Differences[0]
	t, rows := newTable("Paired differences in overall blocking from "+setting(results.Param{Key: first.Key, Value: first.A}),
		r.Differences, func(d results.Difference) results.Params { return d.Params.Only(r.Sweep) })
	plusMinus := func(i *results.Interval, scale float64) string {
		return layout.PlusMinus(scale*i.Estimate, scale*(i.High-i.Low)/2)
	}
	t.add("difference", true, mapped(rows, func(d results.Difference) string { return plusMinus(&d.Interval, 1) }))
	t.add("relative (%)", true, mapped(rows, func(d results.Difference) string {
		if d.Relative == nil {
			return ""
		}
		return plusMinus(d.Relative, 100)
	}))
	t.add("finding", false, mapped(rows, func(d results.Difference) string { return strings.TrimPrefix(direction(d), "makes ") }))
	t.Note += " The intervals hold all together."
	return t
}

func (r *report) sizingTable() table {
	t, rows := newTable("Dimensioning for "+spoken(r.Points[0].For), r.Points, func(p results.Point) results.Params { return p.Given })
	add := func(heading string, numeric bool, cell func(results.Point) string) {
		t.add(heading, numeric, mapped(rows, cell))
	}
	add("target", true, func(p results.Point) string { return brief(results.Value{Number: p.Target}) })
	add(spoken(r.Points[0].For), true, func(p results.Point) string {
		if p.Answer == nil {
			return "unreachable"
		}
		return brief(results.Value{Number: *p.Answer})
	})
	add("blocking", true, func(p results.Point) string { return layout.Number(p.Blocking, 4) })
	add("one step short", true, func(p results.Point) string {
		if p.Short == nil {
			return ""
		}
		return layout.Number(p.Short.Blocking, 4)
	})
	add("model", false, func(p results.Point) string { return p.Model })
	for _, metric := range []string{"intended_load", "offered_load"} {
		add(spoken(metric), true, func(p results.Point) string {
			if m := p.Measure(metric, "all"); m != nil {
				return layout.Number(bestValue(m), 4)
			}
			return ""
		})
	}
	add("simulated", true, func(p results.Point) string {
		if m := p.Measure("blocking", "all"); m != nil {
			return m.Simulated.String()
		}
		return ""
	})
	add("against target", false, func(p results.Point) string { return p.Verified })
	if slices.ContainsFunc(rows, func(p results.Point) bool { return p.Answer == nil }) {
		t.Note += " Where the target is unreachable, the blocking is the least that can be had."
	}
	return t
}
