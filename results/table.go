package results

import (
	"cmp"
	"io"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// Table is a part of a campaign, laid out for print. Its layout may change between releases.
type Table struct{ table layout.Table }

// Title says what the table shows.
func (t Table) Title() string { return t.table.Title }

// Labelled returns the table with a label, by which LaTeX can refer to it.
func (t Table) Labelled(label string) (Table, error) {
	t.table.Label = label
	return t, layout.CheckLabel(label)
}

// WriteLaTeX writes floats that need the packages booktabs and graphicx.
func (t Table) WriteLaTeX(w io.Writer) error {
	_, err := io.WriteString(w, t.table.LaTeX())
	return err
}

// WriteHTML writes a table element and its notes, without the title.
func (t Table) WriteHTML(w io.Writer) error {
	_, err := io.WriteString(w, t.table.HTML())
	return err
}

// Tables returns the tables of the main result, and those of the other measures.
// Each has at most 200 rows, and says if there are more.
func (c *Campaign) Tables() (main, others []Table) {
	if len(c.Points) == 0 {
		return nil, nil
	}
	t := tabulator{Campaign: c, models: c.Models(), mostRows: 200, mostParts: 10, names: c.rivalNames(true)}
	export := func(t layout.Table) Table { return Table{t} }
	return lists.Map(t.main(), export), lists.Map(t.others(), export)
}

// tabulator makes a campaign's tables, for a terminal and for print alike.
type tabulator struct {
	*Campaign
	models []string
	// mostRows limits a table, and mostParts the pairs or fibres of a point.
	mostRows, mostParts int
	// names replace some values of the swept keys.
	names map[Param]string
}

// main is the tables that answer the command.
func (t tabulator) main() []layout.Table {
	var tables []layout.Table
	supplied := t.rows(hasSupplied)
	switch {
	case t.isSizing() && len(t.Rankings) > 0:
		return withRows([]layout.Table{t.supportedTable(), t.carriedTable()})
	case t.isSizing():
		return []layout.Table{t.sizingTable()}
	case len(t.Differences) > 0:
		tables = append(tables, t.differenceTable(), t.carriedTable())
	default:
		tables = append(tables, t.overallTable())
		supplied = lists.Filter(supplied, func(r row) bool { return !isOverall(r.Measure) })
	}
	return append(tables[:1], withRows(append(tables[1:],
		t.measureTable("supplied values", "Supplied values", supplied),
		t.errorTable("errors where values were supplied", t.rows(hasSupplied)),
	))...)
}

func (t tabulator) leadsWithBlocking() bool {
	return !t.isSizing() && len(t.Differences) == 0
}

func (t tabulator) isSizing() bool {
	return !slices.ContainsFunc(t.Points, func(p Point) bool { return p.Sizing == nil })
}

func (t tabulator) overallTable() layout.Table {
	return t.measureTable("blocking", "Overall blocking", t.rows(isOverall))
}

// others is the tables of every measure that the main ones lack.
func (t tabulator) others() []layout.Table {
	hasOverall := t.leadsWithBlocking()
	rest := t.rows(func(m *Measure) bool { return !layout.OfNetworkPart(m.Scope) && (!hasOverall || !isOverall(m)) })
	var tables []layout.Table
	if len(t.Points) == 1 {
		tables = append(tables, t.measureTable("other measures", "Other measures", rest))
	} else {
		for _, rows := range lists.GroupBy(rest, func(r row) string { return r.Metric }) {
			tables = append(tables, t.measureTable(rows[0].Metric, words.Capital(words.Key(rows[0].Metric)), rows))
		}
	}
	return withRows(append(tables, t.networkTables()...))
}

func withRows(tables []layout.Table) []layout.Table {
	return slices.DeleteFunc(tables, func(t layout.Table) bool { return t.Rows() == 0 })
}

// begin picks the rows to show, and starts a table with a column for each of some keys.
func begin[T any](t tabulator, all []T, keys []string, params func(T) Params) (layout.Table, []T) {
	var table layout.Table
	rows := lists.Spread(all, t.mostRows)
	table.Note(words.LeftOut(len(rows), len(all), "rows"))
	for _, key := range keys {
		c := texts(key, rows, func(r T) string {
			if i := slices.IndexFunc(params(r), func(p Param) bool { return p.Key == key }); i >= 0 {
				return t.name(params(r)[i])
			}
			return ""
		})
		c.Numeric = !slices.ContainsFunc(rows, func(r T) bool { return params(r).Get(key).Text != "" })
		table.Lead = append(table.Lead, c)
	}
	return table, rows
}

func (t tabulator) name(p Param) string { return cmp.Or(t.names[p], brief(p.Value)) }

func brief(v Value) string {
	if v.Text != "" {
		return v.Text
	}
	return words.Number(v.Number)
}

func texts[T any](heading string, rows []T, cell func(T) string) layout.Column {
	return layout.Column{Heading: heading, Label: words.Key(heading), Cells: lists.Map(rows, cell)}
}

func numbers[T any](heading string, rows []T, cell func(T) string) layout.Column {
	c := texts(heading, rows, cell)
	c.Numeric = true
	return c
}
