package results

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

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
			return d.String()
		}
	})
	differences.Heading = "difference from " + t.reference(first)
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
	table.Note("The differences are " + pairing + ", and their intervals hold all together.")
	if slices.ContainsFunc(rows, func(r Contender) bool { return r.Difference != nil && !r.Difference.Significant }) {
		table.Note("~ is not significant.")
	}
	addRanks(&table, rows)
	return table
}

// supportedTable has a row per alternative and target, with the load that it supports and its gain over the first.
func (t tabulator) supportedTable() layout.Table {
	key, asked := t.Rankings[0].Key, t.Points[0].Sizing
	table, rows := begin(t, t.Contenders(), append(t.sweepWithout(key), key), func(r Contender) Params { return r.asSet() })
	points := lists.Map(rows, func(r Contender) Point { return *r.Point })
	limit := words.Measure(asked.Limited()) + " of " + words.Number(asked.Target)
	if t.hasSeveralTargets() {
		limit = "each target of " + words.Measure(asked.Limited())
		table.Lead = slices.Insert(table.Lead, len(table.Lead)-1, targetColumn(points))
	}
	table.Heading, table.Title = "load supported at "+limit, "Load supported at "+limit
	loads := numbers(asked.For, points, func(p Point) string { load, _ := p.supportedCells(); return load })
	if asked.For == "erlangs" {
		loads.Label = "load (erlangs)"
	}
	table.Add(loads)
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
		gains.Heading = "gain over " + t.reference(t.Differences[0])
		table.Add(gains)
	}
	if first := t.Points[0].asSet().Get(key); slices.ContainsFunc(rows, func(r Contender) bool {
		return r.Place != nil && r.Difference == nil && r.asSet().Get(key) != first
	}) {
		table.Note("There are no gains where the first alternative has no load to gain over.")
	}
	addRanks(&table, rows)
	if slices.ContainsFunc(points, func(p Point) bool { return p.SettledBy == ByModel }) {
		table.Add(texts("settled by", points, Point.basis))
	}
	for _, p := range points {
		if p.addDoubts(&table); p.Range != nil && p.Range.Low == p.Range.High && !p.IsOpen() {
			table.Note(p.answerCell() + " is the most that " + p.For + " can be, and still meets the target. Gains and ranks take that load as it is.")
		}
	}
	return table
}

// supportedCells gives a simulated load no more digits than its range bears out.
func (p Point) supportedCells() (load, limits string) {
	switch {
	case p.SettledBy == ByModel || p.Range == nil || p.Answer == nil || p.Range.Low == p.Range.High:
		return p.answerCell(), ""
	case p.IsOpen():
		return "below " + words.Number(p.Range.High) + "?", p.rangeCell()
	}
	load, low, high := layout.Within(*p.Answer, p.Range.Low, p.Range.High)
	return load, low + " to " + high
}

// reference names the first alternative. A number alone would read as an amount.
func (t tabulator) reference(d Difference) string {
	if d.A.Text == "" {
		return d.Key + "=" + brief(d.A)
	}
	return t.name(Param{d.Key, d.A})
}

// comparedKey is empty unless the campaign is a comparison.
func (c *Campaign) comparedKey() string {
	switch {
	case len(c.Differences) > 0:
		return c.Differences[0].Key
	case len(c.Rankings) > 0:
		return c.Rankings[0].Key
	}
	return ""
}

// rivalNames shortens the paths of files in a comparison. For print, it names all values as the figures do.
func (c *Campaign) rivalNames(forPrint bool) map[Param]string {
	names := map[Param]string{}
	for _, key := range c.Sweep {
		if c.comparedKey() == "" || words.HoldsNames(key) {
			continue
		}
		values := lists.Distinct(c.Points, func(p Point) string { return p.asSet().Get(key).Text })
		short, titles := words.FileNames(values), words.Titles(values)
		for _, value := range lists.Filter(values, func(text string) bool { return text != "" }) {
			if at := (Param{key, Value{Text: value}}); forPrint {
				names[at] = cmp.Or(titles[value], words.Value(value))
			} else {
				names[at] = short[value]
			}
		}
	}
	return names
}

// hasCarried reports whether a measure stands in the table of the connections carried.
func (t tabulator) hasCarried(m *Measure) bool {
	return t.comparedKey() != "" && m.Simulated != nil && words.IsOfCarried(m.Metric, m.Scope)
}

// carriedTable tells why one routing policy blocks less than another. Without a network it has no rows.
func (t tabulator) carriedTable() layout.Table {
	key, measures := t.comparedKey(), t.rows(t.hasCarried)
	if !slices.ContainsFunc(measures, func(r row) bool { return r.Metric == "hops" }) {
		return layout.Table{}
	}
	table, rows := begin(t, t.Points, append(t.sweepWithout(key), key), func(p Point) Params { return p.asSet() })
	table.Heading, table.Title = "connections carried", "The connections carried"
	if t.isSizing() {
		table.Heading, table.Title = table.Heading+", near each one's supported load", table.Title+", near each one's supported load"
		if t.hasSeveralTargets() {
			table.Lead = slices.Insert(table.Lead, len(table.Lead)-1, targetColumn(rows))
		}
	}
	type name struct{ metric, scope string }
	for _, m := range lists.Distinct(measures, func(r row) name { return name{r.Metric, r.Scope} }) {
		heading, label := m.metric, m.metric
		if modulation, is := strings.CutPrefix(m.scope, "modulation:"); is {
			heading, label = "mod "+modulation, words.Scope(m.scope)
			table.Note("Under each modulation stands its share of the connections.")
		}
		column := numbers(heading, rows, func(p Point) string {
			if found := p.Measure(m.metric, m.scope); found != nil && (p.Sizing == nil || p.ranNearItsAnswer()) {
				return found.Simulated.rounded()
			}
			return ""
		})
		column.Label = label
		table.Add(column)
	}
	if len(table.Groups) == 0 {
		return layout.Table{}
	}
	table.Note("The last digit of each mean or share is uncertain; JSON and CSV have the intervals.")
	return table
}

// ranNearItsAnswer is false for a search that gave up, whose last run may have been at the least load of all.
func (p Point) ranNearItsAnswer() bool {
	const near = 0.25
	return p.Answer != nil && !p.IsOpen() && math.Abs(p.Params.Get(p.For).Number / *p.Answer - 1) < near
}

func (t tabulator) hasSeveralTargets() bool {
	return slices.ContainsFunc(t.Points, func(p Point) bool { return p.Target != t.Points[0].Target })
}

func (t tabulator) sweepWithout(key string) []string {
	return lists.Filter(t.Sweep, func(other string) bool { return other != key })
}

func addRanks(table *layout.Table, rows []Contender) {
	exact := !slices.ContainsFunc(rows, func(r Contender) bool { return r.Sizing == nil || r.SettledBy != ByModel })
	bracketed := slices.ContainsFunc(rows, Contender.IsBracketed)
	table.Add(texts("rank", rows, func(r Contender) string {
		if r.Place == nil {
			if r.IsBracketed() {
				table.Note("A load that the runs could only bracket has no rank, and may be higher than those that have one.")
			}
			return ""
		}
		if r.Place.Rank > 2 && !r.Place.Tied && !exact {
			table.Note("Below the first, ranks only order the estimates.")
		}
		first := "the " + words.First(r.Ranking.Metric, r.Ranking.For != "")
		if bracketed {
			first += " known"
		}
		switch {
		case r.Place.Tied && exact:
			return strconv.Itoa(r.Place.Rank) + ", equal to " + first
		case r.Place.Tied:
			table.Note("This run cannot tell a tied alternative from " + first + ".")
			return strconv.Itoa(r.Place.Rank) + ", tied with " + first
		case r.Place.Rank > 1:
			return strconv.Itoa(r.Place.Rank)
		case !exact && slices.ContainsFunc(r.Ranking.Alternatives, func(a Alternative) bool { return a.Tied }):
			return "1, " + first + " estimate"
		}
		return "1, " + first
	}))
}
