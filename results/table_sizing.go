package results

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// sizingTable has a row per question of dimensioning.
func (t tabulator) sizingTable() layout.Table {
	asked := t.Points[0].Sizing
	table, rows := begin(t, t.Points, t.Sweep, func(p Point) Params { return p.asSet() })
	table.Title = "Dimensioning for " + words.Key(asked.For)
	metric, scope := asked.Limited()
	if scope != "all" {
		table.Heading, table.Title = scope, table.Title+", by "+words.Measure(metric, scope)
	}
	table.Lead = append(table.Lead, targetColumn(rows), numbers(asked.For, rows, Point.answerCell))
	table.Add(numbers("range", rows, Point.rangeCell))
	table.Add(numbers(metric, rows, func(p Point) string {
		if p.showsItsSearch() {
			return p.limited().Simulated.String()
		}
		return layout.Number(p.Blocking, 4)
	}))
	table.Add(numbers("one step short", rows, func(p Point) string {
		switch {
		case p.Short != nil && p.Short.Simulated != nil:
			return p.Short.Simulated.String() + " at " + words.Number(p.Short.Value)
		case p.Short != nil && p.SettledBy == ByModel:
			return layout.Number(p.Short.Blocking, 4) + " at " + words.Number(p.Short.Value)
		}
		return ""
	}))
	table.Add(texts("settled by", rows, Point.basis))
	for _, metric := range []string{"intended_load", "offered_load"} {
		table.Add(numbers(metric, rows, func(p Point) string {
			if m := p.Measure(metric, "all"); m != nil {
				return layout.Number(m.Best(), 4)
			}
			return ""
		}))
	}
	verified := func(cell func(Point) string) func(Point) string {
		return func(p Point) string {
			if p.showsItsSearch() {
				return ""
			}
			return cell(p)
		}
	}
	table.Add(numbers("simulated", rows, verified(func(p Point) string { return p.limited().Simulated.String() })))
	table.Add(texts("against target", rows, verified(func(p Point) string { return p.Verified })))
	for _, p := range rows {
		if p.addDoubts(&table); p.Answer == nil {
			table.Note("Beside an unreachable target stands the floor.")
		} else if p.Range != nil && !p.IsOpen() && p.Verified != "misses" {
			table.Note("The true answer lies in the range. " + p.narrowing())
		}
	}
	for _, held := range lists.Distinct(rows, func(p Point) string { return p.Held }) {
		if held != "" {
			table.Note("Held fixed: " + held + ".")
		}
	}
	return table
}

func targetColumn(rows []Point) layout.Column {
	c := numbers("target", rows, func(p Point) string { return words.Number(p.Target) })
	if rows[0].Metric != "" {
		c.Label = "target"
	}
	return c
}

func (p Point) answerCell() string {
	switch {
	case p.Answer == nil:
		return "unreachable"
	case p.IsOpen():
		return words.Number(*p.Answer) + "?"
	}
	return words.Number(*p.Answer)
}

func (p Point) rangeCell() string {
	switch {
	case p.Range == nil:
		return ""
	case p.IsOpen():
		return words.Number(p.Range.Low) + " to " + words.Number(p.Range.High) + ", or none"
	}
	return words.Number(p.Range.Low) + " to " + words.Number(p.Range.High)
}

// narrowing names the keys that would let the simulation tell more.
func (p Point) narrowing() string {
	if p.Params.Get("arrivals").Number > 0 {
		return "To narrow it, raise arrivals."
	}
	return "To narrow it, lower precision, and raise max_arrivals if that is reached."
}

// limited is the measure that the target limits, or an empty one.
func (p Point) limited() *Measure {
	if m := p.Measure(p.Limited()); m != nil {
		return m
	}
	return &Measure{}
}

// showsItsSearch reports whether the point's simulation is the one that settled the answer, and not a fresh check of it.
func (p Point) showsItsSearch() bool {
	simulated := p.limited().Simulated
	return p.SettledBy == BySimulation && simulated != nil && simulated.Estimate == p.Blocking
}

func (p Point) modelIs(kind Kind) bool {
	return slices.ContainsFunc(p.limited().Models, func(m Model) bool { return m.Name == p.Model && m.Kind == kind })
}

func (p Point) basis() string {
	switch {
	case p.IsOpen():
		return "not settled"
	case p.SettledBy == BySimulation:
		return "simulation"
	case p.modelIs(Exact):
		return p.Model + ", exact"
	case p.modelIs(Bound):
		return p.Model + ", a bound"
	}
	return p.Model + ", model only"
}

// addDoubts says why an answer is missing, or may be wrong.
func (p Point) addDoubts(table *layout.Table) {
	switch {
	case p.Answer == nil:
		table.Note("Out of reach: " + p.Cause + ".")
	case p.IsOpen():
		table.Note("? A guess. It may be that no value of " + p.For + " meets the target: the simulation showed none to do so. " + p.narrowing())
	}
	switch {
	case p.SettledBy == BySimulation, p.modelIs(Exact):
		return
	case p.modelIs(Bound):
		table.Note("No policy can do better than a bound's answer, and the best may fall short of it.")
	default:
		table.Note("A model-only answer is only as good as its model; without --model, dimension takes an exact one, or else simulates.")
	}
	if p.Assumes != "" {
		table.Note("Model " + p.Model + " was made for another case: it assumes " + p.Assumes.String() + ".")
	}
	if m := p.limited().Model(p.Model); m != nil && m.Caution != "" {
		table.Note(m.cautionNote())
	}
}
