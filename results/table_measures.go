package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// row is a measure of a point.
type row struct {
	*Point
	*Measure
}

func isOverall(m *Measure) bool { return m.Metric == "blocking" && m.Scope == "all" }

func hasSupplied(m *Measure) bool {
	return slices.ContainsFunc(m.Models, func(m Model) bool { return m.Kind == Supplied })
}

func (t tabulator) rows(choose func(*Measure) bool) []row {
	var rows []row
	for i := range t.Points {
		p := &t.Points[i]
		for k := range p.Measures {
			if choose(&p.Measures[k]) {
				rows = append(rows, row{p, &p.Measures[k]})
			}
		}
	}
	return rows
}

// measureTable sets the models beside the simulation.
func (t tabulator) measureTable(heading, title string, all []row) layout.Table {
	table, rows := begin(t, all, t.Sweep, func(r row) Params { return r.asSet() })
	table.Heading, table.Title = heading, title
	lead := func(c layout.Column, needed func(row) bool) {
		if slices.ContainsFunc(rows, needed) {
			table.Lead = append(table.Lead, c)
		}
	}
	if t.isSizing() {
		lead(numbers("target", rows, func(r row) string { return words.Number(r.Target) }), func(r row) bool { return r.Target != rows[0].Target })
	}
	lead(texts("metric", rows, func(r row) string { return r.Metric }), func(r row) bool { return !strings.HasPrefix(heading, r.Metric) })
	lead(texts("scope", rows, func(r row) string { return r.Scope }), func(r row) bool { return r.Scope != "all" })
	lead(texts("engine", rows, func(r row) string { return r.Engine }), func(r row) bool { return r.Engine != rows[0].Engine && !slices.Contains(t.Sweep, "engine") })
	lead(numbers("simulated", rows, func(r row) string { return r.Simulated.String() }), func(r row) bool { return r.Simulated != nil })
	addGap(&table, rows)
	for _, name := range t.models {
		t.addModel(&table, name, rows)
	}
	table.Note(t.assumptionsNote(rows))
	return table
}

// addGap adds the result of a sensitivity test: how far the period shapes move the measure.
func addGap(table *layout.Table, rows []row) {
	var sources []string
	table.Add(numbers("gap to exponential", rows, func(r row) string {
		switch {
		case r.Gap == nil:
			return ""
		case r.Gap.From == FromSimulation:
			sources = lists.AppendNew(sources, "a second simulation")
		default:
			sources = lists.AppendNew(sources, "the exact model "+r.Gap.From)
		}
		return r.Gap.percent()
	}))
	if len(sources) > 0 {
		table.Note("The gap is a share of the blocking with exponential periods, which is from " + strings.Join(sources, " or ") + ".")
	}
}

const (
	exactNote = "* The model is exact here."
	boundNote = "≥ A lower bound, and no estimate. It agrees unless the simulation's whole interval lies below it."
)

// addModel adds a model's values. A model of another case has no error and no verdict, and a bound has no error.
func (t tabulator) addModel(table *layout.Table, name string, rows []row) {
	values := layout.Column{Heading: name, Label: words.Model(name), Cells: make([]string, len(rows)), Numeric: true}
	errors := layout.Column{Heading: "error", Cells: make([]string, len(rows)), Numeric: true, Right: true}
	verdicts := layout.Column{Heading: "verdict", Cells: make([]string, len(rows)), Spare: true, Aside: true}
	valued, judged, marked := 0, 0, false
	for i, r := range rows {
		m := r.Judged(name, t.Tolerance)
		if m == nil {
			continue
		}
		if values.Cells[i], valued = m.cell(), valued+1; r.dwarfs(m) {
			values.Cells[i], marked = "far too low", true
			table.Note("Model " + name + " gives under a thousandth of the best estimate. JSON and CSV have its value.")
			continue
		}
		switch m.Kind {
		case Supplied:
			if values.Label = name; t.Tolerance > 0 && m.Verdict != "" {
				table.Note("A supplied value agrees if it lies within " + words.Share(t.Tolerance) + " of the simulation's interval.")
			}
		case Bound:
			table.Note(boundNote)
		case Exact:
			table.Note(exactNote)
		}
		if m.Assumes != "" {
			continue
		}
		if m.Caution != "" {
			values.Cells[i], marked = values.Cells[i]+cautionMark, true
			table.Note(cautionMark + " " + m.cautionNote())
		}
		if verdicts.Cells[i] = string(m.Verdict); m.Error != nil && m.Kind != Bound && r.Simulated != nil && !r.Simulated.Bound {
			errors.Cells[i], judged = m.errorCell(), judged+1
		}
	}
	// Where room is short, the errors tell more than the values, if most values have one and no note points at a value.
	values.Spare = 2*judged > valued && !marked
	errors.Spare = !values.Spare
	table.Add(values, errors, verdicts)
}

// dwarfs reports whether a model that is known to be far off, or made for another case, gives
// so much less than the row's best estimate that its digits would only distract.
func (r row) dwarfs(m *Model) bool {
	best := r.Models[0].Value
	if r.Simulated != nil && !r.Simulated.Bound {
		best = r.Simulated.Estimate
	}
	return m.Kind == Approximation && (m.Caution != "" || m.Assumes != "") && m.Value < best/1000
}

func (m *Model) cell() string {
	switch {
	case m.Assumes != "":
		return layout.Number(m.Value, 4) + "†"
	case m.Kind == Bound:
		return "≥ " + layout.AtLeast(m.Value, 4)
	case m.Kind == Exact:
		return layout.Number(m.Value, 4) + "*"
	case m.HalfWidth > 0:
		return layout.PlusMinus(m.Value, m.HalfWidth)
	}
	return layout.Number(m.Value, 4)
}

const cautionMark = "‡"

func (m *Model) cautionNote() string { return "Model " + m.Name + " " + m.Caution + "." }

func (m *Model) errorCell() string {
	if m.Verdict == Differs {
		return layout.FinePercent(*m.Error)
	}
	return layout.Percent(*m.Error)
}

// assumptionsNote says once what the marked models assume.
func (t tabulator) assumptionsNote(rows []row) string {
	var names []string
	assumed := map[string][]string{}
	for _, r := range rows {
		for _, m := range r.Models {
			if m.Assumes == "" || !slices.Contains(t.models, m.Name) {
				continue
			}
			for _, setting := range m.Assumes.List() {
				names, assumed[m.Name] = lists.AppendNew(names, m.Name), lists.AppendNew(assumed[m.Name], setting)
			}
		}
	}
	if len(names) == 0 {
		return ""
	}
	settings := func(name string) string { return strings.Join(slices.Sorted(slices.Values(assumed[name])), " ") }
	return "† Made for another case: " + strings.Join(lists.Map(lists.GroupBy(names, settings), func(alike []string) string {
		return words.List(alike) + " for " + settings(alike[0])
	}), "; ") + "."
}

// networkTables lists the pairs and fibres of a network, from the largest value down.
func (t tabulator) networkTables() []layout.Table {
	isPair := func(m *Measure) bool { return m.Metric == "blocking" && layout.OfNetworkPart(m.Scope) }
	tables := []layout.Table{t.errorTable("errors in the blocking of pairs", t.rows(isPair))}
	for _, metric := range t.metrics(layout.OfNetworkPart) {
		all := t.rows(func(m *Measure) bool { return m.Metric == metric && layout.OfNetworkPart(m.Scope) })
		var shown []row
		for _, rows := range lists.GroupBy(all, func(r row) *Point { return r.Point }) {
			slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(b.Best(), a.Best()) })
			shown = append(shown, rows[:min(len(rows), t.mostParts)]...)
		}
		part, _, _ := strings.Cut(all[0].Scope, ":")
		by := " by " + part + ", from the highest down"
		table := t.measureTable(metric+by, words.Capital(words.Key(metric))+by, shown)
		table.Note(words.LeftOut(len(shown), len(all), part+"s"))
		tables = append(tables, table)
	}
	return tables
}

// metrics lists those that have a measure of a chosen scope.
func (t tabulator) metrics(choose func(scope string) bool) []string {
	var metrics []string
	for i := range t.Points {
		for k := range t.Points[i].Measures {
			if m := &t.Points[i].Measures[k]; choose(m.Scope) {
				metrics = lists.AppendNew(metrics, m.Metric)
			}
		}
	}
	return metrics
}

// errorSummary is a model's relative errors in one metric, over the rows that have a verdict.
type errorSummary struct {
	model            *Model // at its worst
	worst            row
	judged, agreeing int
	sum              float64
}

func (t tabulator) summarize(name string, rows []row) (s errorSummary) {
	for _, r := range rows {
		m := r.Judged(name, t.Tolerance)
		if m == nil || m.Error == nil || m.Kind == Bound || m.Verdict == Undecided || m.Assumes != "" {
			continue
		}
		if s.judged, s.sum = s.judged+1, s.sum+math.Abs(*m.Error); m.Verdict == Agrees {
			s.agreeing++
		}
		if s.model == nil || math.Abs(*m.Error) > math.Abs(*s.model.Error) {
			s.model, s.worst = m, r
		}
	}
	return s
}

// errorTable gives each model's mean and worst error.
func (t tabulator) errorTable(heading string, rows []row) layout.Table {
	var all []errorSummary
	for _, ofMetric := range lists.GroupBy(rows, func(r row) string { return r.Metric }) {
		for _, name := range t.models {
			if s := t.summarize(name, ofMetric); s.judged > 0 {
				all = append(all, s)
			}
		}
	}
	table := layout.Table{Heading: heading, Title: words.Capital(heading), Lead: []layout.Column{
		texts("model", all, func(s errorSummary) string { return s.model.Name }),
	}}
	if slices.ContainsFunc(all, func(s errorSummary) bool { return s.worst.Metric != "blocking" }) {
		table.Lead = append(table.Lead, texts("metric", all, func(s errorSummary) string { return s.worst.Metric }))
	}
	table.Add(texts("agrees", all, func(s errorSummary) string { return fmt.Sprintf("%d of %d", s.agreeing, s.judged) }))
	table.Add(numbers("mean error", all, func(s errorSummary) string { return layout.Number(100*s.sum/float64(s.judged), 2) + "%" }))
	table.Add(numbers("worst error", all, func(s errorSummary) string { return layout.FinePercent(*s.model.Error) }))
	table.Add(texts("at", all, func(s errorSummary) string {
		if s.worst.Scope == "all" {
			return t.Swept(s.worst.Point).String()
		}
		return strings.TrimSpace(t.Swept(s.worst.Point).String() + " " + s.worst.Scope)
	}))
	return table
}
