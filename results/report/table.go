package report

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/choice"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
)

// Table chooses a part of a campaign's main table, for LaTeX. The zero value is all of it.
type Table struct {
	// Where keeps only some rows, as in a [Figure].
	Where []string
	// Models names those to show, or is just "none". A comparison has them in a second table.
	Models []string
	// Label is the name for \ref, such as "tab:gains". A second table adds "-models" to it.
	Label string
}

const table choice.Of = "table"

// AddTable has the report write the table too, and returns the path that it will have.
// Later reports leave that file alone, unless they add the same table.
func (r *Report) AddTable(t Table) (string, error) {
	var latex bytes.Buffer
	if err := t.WriteLaTeX(&latex, r.campaign); err != nil {
		return "", err
	}
	parts := []string{t.Label}
	if t.Label == "" {
		parts = slices.Concat([]string{"table"}, t.Where, t.Models)
	}
	name := choice.FileName(parts) + ".tex"
	r.tables = append(r.tables, fileOf(name, latex.Bytes()))
	return filepath.Join(r.folder.Dir, name), nil
}

// WriteLaTeX writes the table of a campaign, as [results.Table.WriteLaTeX] does.
func (t Table) WriteLaTeX(w io.Writer, c *results.Campaign) error {
	if c == nil || len(c.Points) == 0 {
		return errors.New("there are no results to tabulate")
	}
	part, err := t.rowsOf(c)
	if err == nil {
		err = t.keepModels(part, c.Models())
	}
	if err != nil {
		return err
	}
	main, others := part.Tables()
	tables, labels := main[:1], []string{t.Label, ""}
	if len(t.Models) > 0 && len(part.Models()) > 0 && len(part.Differences) > 0 && len(others) > 0 {
		if tables = append(tables, others[0]); t.Label != "" {
			labels[1] = t.Label + "-models"
		}
	}
	for i, one := range tables {
		if one, err = one.Labelled(labels[i]); err == nil {
			err = one.WriteLaTeX(w)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// rowsOf returns a campaign of the chosen points. Their differences and ranks stay those of the whole.
func (t Table) rowsOf(c *results.Campaign) (*results.Campaign, error) {
	rows := c.Contenders()
	place := func(row results.Contender) results.Params { return samples.Place(c, row.Point) }
	keys := lists.Map(place(rows[0]), func(p results.Param) string { return p.Key })
	for _, condition := range t.Where {
		key, values, err := table.Condition(condition, keys, func(key string) []results.Value {
			return lists.Distinct(rows, func(row results.Contender) results.Value { return place(row).Get(key) })
		})
		if err != nil {
			return nil, err
		}
		rows = lists.Filter(rows, func(row results.Contender) bool { return slices.Contains(values, place(row).Get(key)) })
	}
	part := &results.Campaign{Sweep: c.Sweep, Rankings: c.Rankings, Tolerance: c.Tolerance}
	for _, row := range rows {
		if part.Points = append(part.Points, *row.Point); row.Difference != nil {
			part.Differences = append(part.Differences, *row.Difference)
		}
	}
	return part, nil
}

// keepModels takes the others from copies of the measures. An answer keeps the model that gave it.
func (t Table) keepModels(part *results.Campaign, allowed []string) (err error) {
	if len(t.Models) == 0 || samples.IsSizing(part) {
		return nil
	}
	var kept []string
	if len(t.Models) > 1 || text.Fold(t.Models[0]) != "none" {
		kept, err = table.PickAll("model", t.Models, allowed)
	}
	for i, p := range part.Points {
		part.Points[i].Measures = lists.Map(p.Measures, func(m results.Measure) results.Measure {
			m.Models = lists.Filter(m.Models, func(m results.Model) bool { return slices.Contains(kept, m.Name) })
			return m
		})
	}
	return err
}
