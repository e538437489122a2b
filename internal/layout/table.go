// Package layout writes numbers with sensible digits, and lays one model of a
// table out for a terminal, for LaTeX and for a web page.
package layout

import (
	"cmp"
	"slices"
	"strings"
)

// Table has leading columns that name the rows, and groups of other columns.
type Table struct {
	// Heading stands above it in a terminal, and Title in print.
	Heading, Title string
	// Label is the name by which LaTeX refers to it, if any.
	Label  string
	Lead   []Column
	Groups []Group
	Notes  []string
}

// Group is columns that stay together. A terminal shows only the first one's heading.
type Group []Column

// Column is a heading with its cells.
type Column struct {
	// Heading is as the user would type it. Label, if set, replaces it in print.
	Heading, Label string
	Cells          []string
	// Numeric cells are the program's own numbers. Other cells may hold a user's names.
	Numeric bool
	// Right aligns the cells to the right in a terminal.
	Right bool
	// Spare columns are left out of a group where room is short.
	Spare bool
	// Aside columns are left out of LaTeX.
	Aside bool
}

// Filled reports whether any cell has text.
func (c Column) Filled() bool {
	return slices.ContainsFunc(c.Cells, func(cell string) bool { return cell != "" })
}

func (c Column) label() string { return cmp.Or(c.Label, c.Heading) }

// Add appends a group of those columns that are filled, if any is.
func (t *Table) Add(columns ...Column) {
	if columns = slices.DeleteFunc(columns, func(c Column) bool { return !c.Filled() }); len(columns) > 0 {
		t.Groups = append(t.Groups, columns)
	}
}

// Note adds a note, unless it is empty or there already.
func (t *Table) Note(note string) {
	if note != "" && !slices.Contains(t.Notes, note) {
		t.Notes = append(t.Notes, note)
	}
}

// HasMark reports whether some number ends in a note's mark.
func (t Table) HasMark(mark string) bool {
	return slices.ContainsFunc(t.columns(), func(c Column) bool {
		return c.Numeric && slices.ContainsFunc(c.Cells, func(cell string) bool { return strings.HasSuffix(cell, mark) })
	})
}

// Rows is the number of rows.
func (t Table) Rows() int {
	if columns := t.columns(); len(columns) > 0 {
		return len(columns[0].Cells)
	}
	return 0
}

func (t Table) columns() []Column { return slices.Concat(t.Lead, slices.Concat(t.Groups...)) }

// Narrowed leaves out spare columns, from the last group back, until the table fits or none is left.
func (t Table) Narrowed(fits func(Table) bool) Table {
	t.Groups = slices.Clone(t.Groups)
	for i := len(t.Groups) - 1; i >= 0 && !fits(t); i-- {
		first := t.Groups[i][0]
		t.Groups[i] = slices.DeleteFunc(slices.Clone(t.Groups[i]), func(c Column) bool { return c.Spare })
		if kept := &t.Groups[i][0]; first.Spare {
			kept.Heading, kept.Label = first.Heading+" "+kept.Heading, first.label()+" "+kept.label()
		}
	}
	return t
}
