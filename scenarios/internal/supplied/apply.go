package supplied

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

// AddTo sets the table's values beside a campaign's results, in place of any that were
// supplied before, and returns notes for the user. A nil table adds nothing.
func (t *Table) AddTo(c *results.Campaign) (notes []string) {
	if t == nil || c == nil {
		return nil
	}
	points := make([]results.Params, len(c.Points))
	for i := range c.Points {
		points[i] = c.Points[i].Params
		for k := range c.Points[i].Measures {
			m := &c.Points[i].Measures[k]
			m.Models = slices.DeleteFunc(m.Models, func(m results.Model) bool { return m.Kind == results.Supplied })
		}
	}
	a := &adder{file: t.File, tolerance: t.Tolerance, notes: slices.Clone(t.Notes), builtIn: c.Models(), measures: map[*results.Point]map[[2]string]*results.Measure{}}
	matcher := newMatcher(points)
	for _, row := range t.Rows {
		places := matcher.of(row)
		switch {
		case len(places) == 0:
			a.unused(row, "no point has "+row.Params.String())
		case len(row.Values) == 0:
			a.unused(row, "the row has no value")
		case len(places) > 1:
			a.note("a row stands for every point that has its keys, and some rows have several")
		}
		for _, i := range places {
			for _, v := range row.Values {
				if problem := a.add(&c.Points[i], row, v); problem != "" {
					a.unused(row, problem)
				}
			}
		}
	}
	c.Unjudged, c.Tolerance = a.problems, t.Tolerance
	return a.notes
}

// adder adds values to points, and keeps account of those that it cannot.
type adder struct {
	file            string
	tolerance       float64
	notes, problems []string
	builtIn         []string
	measures        map[*results.Point]map[[2]string]*results.Measure
}

func (a *adder) unused(row Row, problem string) {
	// A row's problems come one after the other.
	if line := fmt.Sprintf("%s:%d: %s", a.file, row.Line, problem); len(a.problems) == 0 || a.problems[len(a.problems)-1] != line {
		a.problems = append(a.problems, line)
	}
}

func (a *adder) note(note string) {
	if !slices.Contains(a.notes, note) {
		a.notes = append(a.notes, note)
	}
}

func (a *adder) measure(p *results.Point, metric, scope string) *results.Measure {
	if scope == "all" {
		return p.Measure(metric, scope)
	}
	if a.measures[p] == nil {
		a.measures[p] = make(map[[2]string]*results.Measure, len(p.Measures))
		for k, m := range p.Measures {
			a.measures[p][[2]string{m.Metric, m.Scope}] = &p.Measures[k]
		}
	}
	return cmp.Or(a.measures[p][[2]string{metric, scope}], a.measures[p][[2]string{metric, text.Fold(scope)}])
}

// add returns why a value cannot be added, or "".
func (a *adder) add(p *results.Point, row Row, v Value) (problem string) {
	metric, scope := cmp.Or(row.Metric, "blocking"), cmp.Or(row.Scope, "all")
	if named := text.Fold(v.Name); row.Metric == "" && named != metric && a.measure(p, named, scope) != nil {
		metric = named
		a.note("the column " + v.Name + " is taken to give that metric")
	}
	m := a.measure(p, metric, scope)
	switch {
	case m == nil:
		return lacks(p, metric, scope)
	case v.Lacking != "":
		return text.Quote(v.Name) + " is " + v.Lacking
	case slices.ContainsFunc(m.Models, func(m results.Model) bool { return m.Kind == results.Supplied && m.Name == v.Name }):
		return text.Quote(v.Name) + " has a value for this point already"
	case metric == "blocking" && (v.Number < 0 || v.Number > 1):
		a.note(text.Quote(v.Name) + " has values that are no probabilities; mark percentages with %, in the cells or in the heading")
	}
	if slices.Contains(a.builtIn, v.Name) {
		a.note("the column " + v.Name + " has the name of a built-in model, and is called " + v.Name + " (supplied)")
		v.Name += " (supplied)"
	}
	place := slices.IndexFunc(m.Models, func(other results.Model) bool { return other.Assumes != "" || other.Kind == results.Bound })
	if place < 0 {
		place = len(m.Models)
	}
	model := results.Model{Name: v.Name, Kind: results.Supplied, Value: v.Number, HalfWidth: v.HalfWidth}.Against(m.Simulated, a.tolerance)
	if m.Simulated != nil && isDoubtful(p) {
		model.Verdict = results.Undecided
	}
	m.Models = slices.Insert(m.Models, place, model)
	return ""
}

func lacks(p *results.Point, metric, scope string) string {
	const mostListed = 8
	var metrics, scopes []string
	for _, m := range p.Measures {
		if !slices.Contains(metrics, m.Metric) {
			metrics = append(metrics, m.Metric)
		}
		if m.Metric == metric && len(scopes) < mostListed {
			scopes = append(scopes, m.Scope)
		}
	}
	if len(scopes) == 0 {
		return fmt.Sprintf("there is no metric %s%s; allowed: %s", text.Quote(metric), keys.Suggest(metric, metrics), strings.Join(metrics, " | "))
	}
	return fmt.Sprintf("%s has no scope %s; it has %s", metric, text.Quote(scope), "scopes such as "+strings.Join(scopes, ", "))
}

// isDoubtful reports whether the run was too short to judge the program's own models.
func isDoubtful(p *results.Point) bool {
	m := p.Measures[0]
	return p.Doubtful || m.Simulated != nil && !m.Simulated.Bound && slices.ContainsFunc(m.Models, func(m results.Model) bool { return m.Verdict == results.Undecided })
}
