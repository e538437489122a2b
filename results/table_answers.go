package results

import (
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// contender is a point of a comparison. The first of a group has no difference.
type contender struct {
	*Point
	difference *Difference
	place      *Alternative
}

func (t tabulator) contenders() []contender {
	// The differences follow the order of the points that have one.
	all, left := make([]contender, len(t.Points)), t.Differences
	for i := range t.Points {
		all[i] = contender{Point: &t.Points[i], place: t.ranked(&t.Points[i])}
		if len(left) > 0 && slices.Equal(left[0].Params, t.Points[i].Params) {
			all[i].difference, left = &left[0], left[1:]
		}
	}
	return all
}

// differenceTable has a row per alternative, with its difference from the first and its rank.
func (t tabulator) differenceTable() layout.Table {
	first := t.Differences[0]
	metric, scope := first.Compared()
	keys := append(lists.Filter(t.Sweep, func(key string) bool { return key != first.Key }), first.Key)
	table, rows := begin(t, t.contenders(), keys, func(r contender) Params { return r.Params })
	table.Title = words.Capital(words.Measure(metric, scope)) + " by " + words.Key(first.Key)
	if scope != "all" {
		table.Heading = scope
	}
	table.Add(numbers(metric, rows, func(r contender) string {
		if m := r.Measure(metric, scope); m != nil {
			return m.Simulated.String()
		}
		return ""
	}))
	differences := numbers("", rows, func(r contender) string {
		if r.difference == nil {
			return ""
		}
		return layout.PlusMinus(r.difference.Estimate, r.difference.halfWidth())
	})
	differences.Heading = "difference from " + brief(first.A)
	table.Add(differences)
	table.Add(numbers("relative", rows, func(r contender) string {
		switch d := r.difference; {
		case d == nil, d.Significant && d.Relative == nil:
			return ""
		case !d.Significant:
			return "~"
		default:
			return layout.PercentPlusMinus(d.Relative.Estimate, d.Relative.halfWidth())
		}
	}))
	table.Add(texts("rank", rows, func(r contender) string {
		switch {
		case r.place == nil:
			return ""
		case r.place.Rank == 1:
			return "1, the best"
		case r.place.Tied:
			return strconv.Itoa(r.place.Rank) + ", tied with the best"
		}
		return strconv.Itoa(r.place.Rank)
	}))
	pairing := "paired"
	if slices.ContainsFunc(t.Differences, func(d Difference) bool { return d.Unpaired }) {
		pairing = "unpaired where splitting was used"
	}
	table.Note("The differences are " + pairing + ", and their intervals hold all together. ~ is not significant.")
	if slices.ContainsFunc(rows, func(r contender) bool { return r.place != nil && r.place.Tied }) {
		table.Note("This run cannot tell a tied alternative from the best.")
	}
	return table
}

// sizingTable has a row per question of dimensioning.
func (t tabulator) sizingTable() layout.Table {
	sought := t.Points[0].For
	table, rows := begin(t, t.Points, t.Sweep, func(p Point) Params { return p.Given })
	table.Title = "Dimensioning for " + words.Key(sought)
	table.Lead = append(table.Lead,
		numbers("target", rows, func(p Point) string { return words.Number(p.Target) }),
		numbers(sought, rows, func(p Point) string {
			if p.Answer == nil {
				return "unreachable"
			}
			return words.Number(*p.Answer)
		}))
	table.Add(numbers("range", rows, func(p Point) string {
		if p.Range == nil {
			return ""
		}
		return words.Number(p.Range.Low) + " to " + words.Number(p.Range.High)
	}))
	table.Add(numbers("blocking", rows, func(p Point) string {
		if p.showsItsSearch() {
			return p.simulatedBlocking().String()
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
	table.Add(numbers("simulated", rows, verified(func(p Point) string { return p.simulatedBlocking().String() })))
	table.Add(texts("against target", rows, verified(func(p Point) string { return p.Verified })))
	for _, p := range rows {
		p.addSizingNotes(&table)
	}
	table.Note("Held fixed: " + t.Points[0].Held + ".")
	return table
}

func (p Point) simulatedBlocking() *Interval {
	if m := p.Measure("blocking", "all"); m != nil {
		return m.Simulated
	}
	return nil
}

// showsItsSearch reports whether the point's simulation is the one that settled the answer, and not a fresh check of it.
func (p Point) showsItsSearch() bool {
	simulated := p.simulatedBlocking()
	return p.SettledBy == BySimulation && simulated != nil && simulated.Estimate == p.Blocking
}

func (p Point) hasExactAnswer() bool {
	m := p.Measure("blocking", "all")
	return m != nil && slices.ContainsFunc(m.Models, func(m Model) bool { return m.Name == p.Model && m.Kind == Exact })
}

func (p Point) basis() string {
	switch {
	case p.SettledBy == BySimulation:
		return "simulation"
	case p.hasExactAnswer():
		return p.Model + ", exact"
	}
	return p.Model + ", model only"
}

func (p Point) addSizingNotes(table *layout.Table) {
	if p.Answer == nil {
		table.Note("Out of reach, with the floor shown: " + p.Cause + ".")
	}
	if p.Range != nil {
		table.Note("The true answer lies in the range, and the simulation could not narrow it further.")
	}
	if p.SettledBy == BySimulation {
		return
	}
	if !p.hasExactAnswer() {
		table.Note("A model-only answer is only as good as its model; without --model, dimension settles it by simulation.")
	}
	if p.Assumes != "" {
		table.Note("Model " + p.Model + " was made for another case: it assumes " + p.Assumes.String() + ".")
	}
	if overall := p.Measure("blocking", "all"); overall != nil {
		if m := overall.Model(p.Model); m != nil && m.Caution != "" {
			table.Note(m.cautionNote())
		}
	}
}
