package results

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// WriteTable writes the main result for people to read, with a row per point and
// a line on what else there is. The layout may change between releases; programs
// should read CSV or JSON.
func (c *Campaign) WriteTable(w io.Writer) error {
	return c.writeText(w, func(s screen) []string {
		tables := s.main()
		var hidden []string
		if s.leadsWithBlocking() {
			tables[0], hidden = s.shortTable()
		}
		tables[len(tables)-1].Note(s.whatElse(hidden))
		return lists.Map(tables, s.Text)
	})
}

// WriteAllTables is like WriteTable, but writes every measure and model.
func (c *Campaign) WriteAllTables(w io.Writer) error {
	return c.writeText(w, func(s screen) []string {
		// The notes go to the end, each once.
		tables, last := append(s.main(), s.others()...), layout.Table{}
		for i := range tables {
			for _, note := range tables[i].Notes {
				last.Note(note)
			}
			tables[i].Notes = nil
		}
		tables[len(tables)-1].Notes = last.Notes
		return lists.Map(tables, s.Text)
	})
}

// screen is a campaign to be laid out at some width.
type screen struct {
	tabulator
	layout.Width
}

func (c *Campaign) writeText(w io.Writer, sections func(screen) []string) error {
	if len(c.Points) == 0 {
		return nil
	}
	s := screen{tabulator{c, c.Models(), math.MaxInt, math.MaxInt, c.rivalNames(false)}, layout.WidthOf(w)}
	_, err := io.WriteString(w, s.heading()+"\n"+strings.Join(sections(s), "\n"))
	return err
}

// isUnused tells a key that only says that some option is not in use.
func isUnused(p Param) bool {
	return p.Value.Text == "auto" || slices.Contains([]string{
		"node_weights=degree", "policy_parameter=0", "reserve=0", "path_choice=in_order", "duplex=one_way",
		"hot_spot=even", "path_file=none", "converters_at=none", "holding_cutoff=none", "release=source",
	}, Params{p}.String())
}

// heading gives the keys that all points share, and how they were simulated.
func (s screen) heading() string {
	fixed := lists.Map(slices.DeleteFunc(s.Fixed(), isUnused), func(p Param) string { return p.Key + "=" + brief(p.Value) })
	heading := s.Wrap(strings.TrimPrefix(s.Points[0].System+": "+strings.Join(fixed, " "), ": "), "  ") + "\n"
	var engines []string
	arrivals := 0.0
	for _, p := range s.Points {
		engines, arrivals = lists.AppendNew(engines, p.Engine), arrivals+float64(p.Arrivals)
	}
	if len(engines) == 0 {
		return heading
	}
	facts := []string{strings.Join(engines, " and ") + " engine"}
	if arrivals > 0 && s.isSizing() { // a search runs many more than it keeps
		facts = append(facts, layout.Number(arrivals, 2)+" arrivals in the runs shown")
	} else if arrivals > 0 {
		facts = append(facts, layout.Number(arrivals, 2)+" arrivals")
	}
	if levels := lists.Distinct(s.Points, func(p Point) float64 { return p.Params.Get("confidence").Number }); len(levels) == 1 && levels[0] > 0 {
		facts = append(facts, words.Share(levels[0])+" intervals")
	}
	return heading + strings.Join(facts, ", ") + "\n"
}

// shortTable is the first table, kept from wrapping if it would then fill the screen. It gives the
// last models' errors without their values, and then leaves those models out and returns their names.
// Supplied values and the best of the program's own models always stay.
func (s screen) shortTable() (table layout.Table, hidden []string) {
	const fewLines = 10
	fits := func(t layout.Table) bool {
		blocks := s.Blocks(t)
		return blocks == 1 || blocks*(t.Rows()+2) <= fewLines
	}
	if s.overallTable().Rows() == 0 {
		return layout.Table{Notes: []string{"There is no overall blocking: no measure has the metric blocking and the scope all."}}, nil
	}
	var all []Model
	for _, r := range s.rows(isOverall) {
		all = append(all, r.Models...)
	}
	models := lists.Filter(s.models, func(name string) bool {
		return slices.ContainsFunc(all, func(m Model) bool { return m.Name == name })
	})
	kept := 1 + len(lists.Distinct(lists.Filter(all, func(m Model) bool { return m.Kind == Supplied }), func(m Model) string { return m.Name }))
	for shown := len(models); ; shown-- {
		s.models = models[:shown]
		full := s.overallTable()
		table = full.Narrowed(fits)
		if firstOwn := len(full.Groups) - 1 - (shown - kept); shown <= kept || fits(table) && len(table.Groups[firstOwn]) == len(full.Groups[firstOwn]) {
			if !table.HasMark("*") {
				table.Notes = slices.DeleteFunc(table.Notes, func(note string) bool { return note == exactNote })
			}
			return table, models[shown:]
		}
	}
}

// whatElse names what the main tables leave out.
func (s screen) whatElse(models []string) string {
	var others []string
	for _, r := range s.rows(func(m *Measure) bool { return !isOverall(m) && !layout.OfNetworkPart(m.Scope) && !s.hasCarried(m) }) {
		switch kind, _, isPart := strings.Cut(r.Scope, ":"); {
		case len(s.Differences) > 0 && !s.isSizing() && s.Differences[0].isOf(r.Measure): // which is shown
		case r.Metric != "blocking":
			others = lists.AppendNew(others, r.Metric)
		case isPart:
			others = lists.AppendNew(others, "each "+kind)
		default:
			others = lists.AppendNew(others, r.Scope+" blocking")
		}
	}
	if len(s.metrics(layout.OfNetworkPart)) > 0 {
		others = append(others, "each pair and link")
	}
	if len(s.Differences)+len(s.Rankings) > 0 && len(s.models) > 0 {
		models = []string{"the models"}
	}
	if others = append(models, others...); len(others) == 0 {
		return ""
	}
	for shown := len(others); ; shown-- {
		line := "--all adds " + strings.Join(others[:shown], ", ")
		if shown < len(others) {
			line += fmt.Sprintf(" and %d more", len(others)-shown)
		}
		if shown == 1 || len(line) < int(s.Width) {
			return line + "."
		}
	}
}
