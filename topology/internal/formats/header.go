package formats

import (
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// maxTitleRows is how far down a table may start.
const maxTitleRows = 20

// tableReader fills a draft from a delimited table.
type tableReader struct {
	Draft
	table *text.Table
}

func newTableReader(f text.File) (*tableReader, error) {
	table, err := text.ReadTable(f)
	if err != nil {
		return nil, err
	}
	if len(table.Rows) == 0 {
		return nil, f.Errorf(f.LastLine(), "the file is empty, or holds only comments")
	}
	return &tableReader{table: table}, nil
}

func (r *tableReader) finish() *Draft {
	r.Notes = slices.Concat(r.table.Notes, r.Notes)
	return &r.Draft
}

func (r *tableReader) skip(row text.Row) {
	r.note("skipped line %d as a title or header: %s", row.Line, text.Quote(strings.Join(row.Filled(), " ")))
}

// columns says where a table keeps the two nodes of a record and its number.
type columns struct {
	source, target      int
	value               int // -1 if there is none
	wavelengths, fibres int // likewise
	width               int
}

// findHeader looks for a row that names a source and a target column, and
// returns it with the rows below. Nodes may well be called A and B, so a row
// whose cells are nodes is no header.
func (r *tableReader) findHeader(isNode func(name string, row int) bool) (header text.Row, c columns, body []text.Row) {
	rows := r.table.Rows
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		c = columns{source: column(row, sourceKeys), target: column(row, targetKeys), value: -1, width: row.Width()}
		if c.source < 0 || c.target < 0 || hasNumber(row) ||
			isNode(row.Cells[c.source], i) || isNode(row.Cells[c.target], i) {
			continue
		}
		// A title such as "Links from A to B" has the words but not the shape.
		if i+1 < len(rows) && (len(rows[i+1].Cells) <= max(c.source, c.target) || !hasNumber(rows[i+1]) && column(rows[i+1], sourceKeys[:3]) >= 0) {
			continue
		}
		for _, title := range rows[:i] {
			r.skip(title)
		}
		return row, c, rows[i+1:]
	}
	return text.Row{}, columns{}, nil
}

func hasNumber(row text.Row) bool { return slices.ContainsFunc(row.Cells, text.IsNumber) }

// column returns the cell of a header that has the earliest of the keys, or -1.
func column(header text.Row, keys []string) int {
	found, rank := -1, len(keys)
	for i, cell := range header.Cells {
		if at := slices.Index(keys, key(cell)); at >= 0 && at < rank {
			found, rank = i, at
		}
	}
	return found
}

// checkRecord refuses a row that does not fit its table.
func (r *tableReader) checkRecord(row text.Row, c columns) error {
	switch {
	case row.Width() > c.width:
		return r.tooWide(row, c.width)
	case len(row.Cells) <= max(c.source, c.target, c.value):
		return r.tooNarrow(row, c.width)
	case row.Cells[c.source] == "" || row.Cells[c.target] == "":
		return r.table.Errorf(row.Line, "this row needs both a source and a target node")
	}
	return nil
}

func (r *tableReader) tooWide(row text.Row, width int) error {
	hint := ""
	switch r.table.Delimiter {
	case ',':
		hint = "; a decimal comma, or a comma in a name, needs quotes or semicolons between the columns"
	case ' ':
		hint = "; a name with a space needs quotes"
	}
	return r.table.Errorf(row.Line, "this row has %d columns where the table has %d%s", row.Width(), width, hint)
}

func (r *tableReader) tooNarrow(row text.Row, width int) error {
	return r.table.Errorf(row.Line, "this row has %d of the table's %d columns; is it cut off?", len(row.Cells), width)
}

// usualWidth returns the commonest number of filled cells. In a tie the later
// rows win, since titles come first.
func usualWidth(rows []text.Row) int {
	rowsOfWidth, usual := make(map[int]int), 0
	for _, row := range rows {
		width := len(row.Filled())
		if rowsOfWidth[width]++; rowsOfWidth[width] >= rowsOfWidth[usual] && width > 1 {
			usual = width
		}
	}
	return usual
}

// zeroDiagonal reports whether the last size cells of the diagonal that ends at
// the bottom right are zero or missing, as they are in a matrix.
func zeroDiagonal(rows []text.Row, size int) bool {
	if len(rows) < size {
		return false
	}
	for i := 1; i <= size; i++ {
		row := rows[len(rows)-i]
		if cell := row.Cell(len(row.Cells) - i); !isMissing(cell) && strings.Trim(cell, "0.,eE+") != "" {
			return false
		}
	}
	return true
}
