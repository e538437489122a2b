package results

import (
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// differenceTable has a row per alternative, with its difference from the first and its rank.
func (t tabulator) differenceTable() layout.Table {
	first := t.Differences[0]
	metric, scope := first.Compared()
	table, rows := begin(t, t.Contenders(), append(t.sweepWithout(first.Key), first.Key), func(r Contender) Params { return r.Params })
	table.Title = words.Capital(words.Measure(metric, scope)) + " by " + words.Key(first.Key)
	if scope != "all" {
		table.Heading = scope
	}
	table.Add(numbers(metric, rows, func(r Contender) string {
		if m := r.Measure(metric, scope); m != nil {
			return m.Simulated.String()
		}
		return ""
	}))
	differences := numbers("", rows, func(r Contender) string {
		switch d := r.Difference; {
		case d == nil:
			return ""
		case d.Bound:
			return d.limits()
		default:
			return d.Interval.String()
		}
	})
	differences.Heading = "difference from " + brief(first.A)
	table.Add(differences)
	table.Add(numbers("relative", rows, func(r Contender) string {
		switch d := r.Difference; {
		case d == nil, d.Significant && d.Relative == nil:
			return ""
		case !d.Significant:
			return "~"
		default:
			return d.Relative.percent()
		}
	}))
	pairing := "paired"
	if slices.ContainsFunc(t.Differences, func(d Difference) bool { return d.Unpaired }) {
		pairing = "unpaired where splitting was used"
	}
	table.Note("The differences are " + pairing + ", and their intervals hold all together. ~ is not significant.")
	addRanks(&table, rows)
	return table
}

// supportedTable has a row per alternative and target, with the load that it supports and its gain over the first.
func (t tabulator) supportedTable() layout.Table {
	key, asked := t.Rankings[0].Key, t.Points[0].Sizing
	table, rows := begin(t, t.Contenders(), append(t.sweepWithout(key), key), func(r Contender) Params { return r.asSet() })
	points := lists.Map(rows, func(r Contender) Point { return *r.Point })
	limit := words.Measure(asked.Limited()) + " of " + words.Number(asked.Target)
	if slices.ContainsFunc(t.Points, func(p Point) bool { return p.Target != asked.Target }) {
		limit = "each target of " + words.Measure(asked.Limited())
		table.Lead = slices.Insert(table.Lead, len(table.Lead)-1, targetColumn(points))
	}
	table.Heading, table.Title = "load supported at "+limit, "Load supported at "+limit
	table.Add(numbers(asked.For, points, func(p Point) string { load, _ := p.supportedCells(); return load }))
	table.Add(numbers("range", points, func(p Point) string { _, limits := p.supportedCells(); return limits }))
	if slices.ContainsFunc(points, func(p Point) bool { return p.SettledBy == BySimulation && p.Range != nil }) {
		table.Note("Each range is a confidence interval of its own.")
	}
	if len(t.Differences) > 0 {
		gains := numbers("", rows, func(r Contender) string {
			switch d := r.Difference; {
			case d == nil || d.Relative == nil:
				return ""
			case d.Relative.StandardError == 0:
				return layout.ExactPercent(d.Relative.Estimate)
			default:
				table.Note("The gains' intervals hold all together.")
				return d.Relative.percent()
			}
		})
		gains.Heading = "gain over " + t.Differences[0].reference()
		table.Add(gains)
	}
	addRanks(&table, rows)
	if slices.ContainsFunc(points, func(p Point) bool { return p.SettledBy == ByModel }) {
		table.Add(texts("settled by", points, Point.basis))
	}
	for _, p := range points {
		p.addDoubts(&table)
	}
	return table
}

// supportedCells gives a simulated load no more digits than its range bears out.
func (p Point) supportedCells() (load, limits string) {
	switch {
	case p.SettledBy == ByModel || p.Range == nil || p.Answer == nil || p.Range.Low == p.Range.High:
		return p.answerCell(), ""
	case p.IsOpen():
		return p.answerCell(), p.rangeCell()
	}
	load, low, high := layout.Within(*p.Answer, p.Range.Low, p.Range.High)
	return load, low + " to " + high
}

// reference names the first alternative. A number alone would read as an amount.
func (d *Difference) reference() string {
	if d.A.Text == "" {
		return d.Key + "=" + brief(d.A)
	}
	return d.A.Text
}

func (t tabulator) sweepWithout(key string) []string {
	return lists.Filter(t.Sweep, func(other string) bool { return other != key })
}

func addRanks(table *layout.Table, rows []Contender) {
	table.Add(texts("rank", rows, func(r Contender) string {
		if r.Place == nil {
			return ""
		}
		first := "the " + words.First(r.Ranking.Metric, r.Ranking.For != "")
		switch {
		case r.Place.Tied:
			table.Note("This run cannot tell a tied alternative from " + first + ".")
			return strconv.Itoa(r.Place.Rank) + ", tied with " + first
		case r.Place.Rank > 1:
			return strconv.Itoa(r.Place.Rank)
		case slices.ContainsFunc(r.Ranking.Alternatives, func(a Alternative) bool { return a.Tied }):
			return "1, " + first + " estimate"
		}
		return "1, " + first
	}))
}
