package formats

import (
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// edgeList reads links that have no row that names their ends. Titles, and
// counts of nodes and links, may stand above them.
func (r *tableReader) edgeList() error {
	rows := r.table.Rows
	if r.table.Delimiter == '\t' && r.table.Sheets() == nil { // tabs may only be lining columns up
		for i, row := range rows {
			if len(row.Filled()) > 2 && !isIndexHeader(row) {
				rows[i].Cells = row.Filled()
			}
		}
	}
	l := list{width: usualWidth(rows), source: -1, target: -1}
	top, err := r.readTop(l.width)
	if err != nil {
		return err
	}
	l.rows = rows[top.size:]
	r.findLooseHeader(&l, top.titles)
	r.skip(slices.DeleteFunc(top.titles, func(row text.Row) bool { return row.Line == l.header.Line })...)
	if l.source < 0 && r.layout.Source == "" {
		if err := r.refuseLookalikes(l); err != nil {
			return err
		}
		if err := r.findEnds(&l); err != nil {
			return err
		}
	}
	if err := r.links(l); err != nil {
		return err
	}
	return r.checkCounts(top.counts, rows[max(top.size-1, 0)].Line)
}

// preamble is the rows above the first link.
type preamble struct {
	size   int
	titles []text.Row
	counts []int
}

func (r *tableReader) readTop(width int) (top preamble, err error) {
	rows := r.table.Rows
	for ; top.size < min(len(rows), maxTitleRows); top.size++ {
		row, below := rows[top.size], rows[top.size+1:]
		switch numbers := wholeNumbers(row); {
		case isIndexHeader(row), r.isTitleInWords(row, below):
			top.titles, r.Revised = append(top.titles, row), r.Revised || !r.isTitle(top.size, width)
		case len(numbers) > 0 && len(top.counts)+len(numbers) <= 2 && r.holdsCounts(top.size, width):
			top.counts = append(top.counts, numbers...)
		case r.isTitle(top.size, width):
			if r.mayBeLink(row, below, width, len(top.titles)) {
				return top, r.table.Errorf(row.Line, "this row does not fit the %d columns below, and may be a link or a title; a name with a space needs quotes, and %s skips a title",
					width, r.say("from_line:%d", row.Line+1))
			}
			top.titles = append(top.titles, row)
		case top.counts == nil && r.layout.shape() == "" && countsAndMore(row, below):
			top.counts, r.Revised = numbers[:2], true
		case strings.ContainsAny(row.Cell(0), "=*{") || strings.HasSuffix(row.Cell(0), ":") || row.Cell(1) == "=":
			return top, r.noLinks()
		default:
			return top, r.checkFirstLink(row, below)
		}
	}
	return top, r.noLinks()
}

func (r *tableReader) noLinks() error {
	return r.table.Errorf(r.table.Rows[0].Line, "found no links; expected %s", knownFormats)
}

// isIndexHeader recognises ",0,1,2", which pandas writes over a frame without names.
func isIndexHeader(row text.Row) bool {
	return len(row.Cells) > 2 && (row.Cells[0] == "" || key(row.Cells[0]) == "unnamed0") && row.Cells[1] == "0" && countsUp(row.Cells[1:])
}

// isTitleInWords recognises "NSFNET backbone 2020" above numbered nodes, and the
// "0,1,2" of pandas above named ones.
func (r *tableReader) isTitleInWords(row text.Row, below []text.Row) bool {
	if len(below) < 3 || len(row.Cells) < 3 || r.layout.shape() == List {
		return false
	}
	endsAre := func(kind func(string) bool) func(text.Row) bool {
		return func(row text.Row) bool { return kind(row.Cell(0)) && kind(row.Cell(1)) }
	}
	return endsAre(isName)(row) && all(below, endsAre(isWhole)) || row.Cells[0] == "0" && countsUp(row.Cells) && all(below, endsAre(isName))
}

// isTitle reports whether a row neither looks like a link nor names a node.
func (r *tableReader) isTitle(row, width int) bool {
	this := r.table.Rows[row]
	if r.recursBelow(this.Cell(0), row) || r.recursBelow(this.Cell(1), row) {
		return false
	}
	length, _ := cutUnit(this.Cell(2))
	switch rows := r.table.Rows; {
	case width == 2:
		last := rows[len(rows)-1]
		return this.Width() != 2 || len(wholeNumbers(last)) == 2 && !hasNumber(this)
	case len(this.Filled()) == width:
		if r.recursIn(this.Cell(2), row, 1, 2) { // after a column of ids
			return false
		}
		return !text.IsNumber(length) && !strings.HasPrefix(length, "{")
	}
	return len(this.Filled()) != 2 || len(this.Cells) != width || this.Cell(2) != ""
}

// mayBeLink reports whether a row of the wrong width has too much of a link to be dropped.
func (r *tableReader) mayBeLink(row text.Row, below []text.Row, width, titles int) bool {
	cells := row.Filled()
	if !slices.ContainsFunc(cells, isName) {
		return titles > 0 && len(cells) > 2
	}
	number, _ := cutUnit(cells[len(cells)-1])
	if len(cells) <= width || len(cells) > width+4 || width > 2 && !text.IsNumber(number) || width == 2 && isProse(cells) {
		return false
	}
	return slices.ContainsFunc(cells, func(cell string) bool { return isName(cell) && names(below, cell, 0, 1) })
}

// checkFirstLink refuses a first row that may as well be a header.
func (r *tableReader) checkFirstLink(row text.Row, below []text.Row) error {
	if len(below) < 3 || r.layout.shape() == List || r.layout.FromLine > 0 {
		return nil
	}
	apart := isName(row.Cell(0)) && isName(row.Cell(1)) && !names(below, row.Cell(0), 0, 1) && !names(below, row.Cell(1), 0, 1) && try(below, 0, 1).isNetwork()
	numbersColumns := len(row.Cells) > 2 && row.Cells[0] == "0" && countsUp(row.Cells) && all(below, func(link text.Row) bool {
		km, err := text.Number(link.Cell(2))
		return err != nil || km > 20
	})
	if apart || numbersColumns {
		return r.table.Errorf(row.Line, "%s may be a link or a header; say %s if it is a link, or %s to skip it",
			text.Quote(joined(row)), r.say(List), r.say("from_line:%d", row.Line+1))
	}
	return nil
}

// refuseLookalikes stops tables that would read as an edge list but are not one.
func (r *tableReader) refuseLookalikes(l list) error {
	if r.layout.shape() == List {
		return nil
	}
	if top := r.table.Rows[0]; l.width == 2 && top.Width() == 2 && column(top, lengthKeys) >= 0 {
		return r.table.Errorf(top.Line, "the header needs both a source and a target column")
	}
	if square := len(l.rows) == l.width || len(l.rows) == l.width-1; square && l.width > 5 {
		return r.table.Errorf(l.rows[0].Line, "this is square like a matrix, but its diagonal is not empty; say %s or %s", r.say(Matrix), r.say(List))
	}
	ragged := slices.DeleteFunc(slices.Clone(l.rows), func(row text.Row) bool { return len(row.Cells) == l.width })
	if len(ragged) > 1 && 3*len(ragged) > len(l.rows) && distinct(down(l.rows, 0)) {
		return r.table.Errorf(ragged[0].Line, "the rows differ in length; a name with a space needs quotes, and if each row is a node and its neighbours (an adjacency list), say %s", r.say(Neighbours))
	}
	return r.refuseTrailingNodes(l)
}
