package formats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// edgeList reads rows of source, target and perhaps length that have no known
// header. Titles, and counts of nodes and links, may stand above them.
func (r *tableReader) edgeList() error {
	rows := r.table.Rows
	if r.table.Delimiter == '\t' { // tabs may only be lining columns up
		for i, row := range rows {
			if len(row.Filled()) > 2 {
				rows[i].Cells = row.Filled()
			}
		}
	}
	width := usualWidth(rows)
	start := 0
	var counts []int
	for ; start < min(len(rows), maxTitleRows); start++ {
		if numbers := wholeNumbers(rows[start]); len(numbers) > 0 && len(counts)+len(numbers) <= 2 && r.holdsCounts(start, width) {
			counts = append(counts, numbers...)
		} else if r.isTitle(start, width) {
			r.skip(rows[start])
		} else {
			break
		}
	}
	if start == len(rows) || start == maxTitleRows || strings.ContainsAny(rows[start].Cell(0), "=*{") || strings.HasSuffix(rows[start].Cell(0), ":") {
		return r.table.Errorf(rows[0].Line, "found no links; expected %s", knownFormats)
	}
	rows = rows[start:]

	c := columns{source: 0, target: 1, value: -1, wavelengths: -1, fibres: -1, width: width}
	if err := r.refuseLookalikes(rows, width); err != nil {
		return err
	}
	if width > 2 {
		c.value = 2
		if !strings.HasPrefix(rows[0].Cell(2), "{") {
			r.note("the columns were read as source, target and length in km")
		}
	}
	if width > 3 {
		r.note("columns after the third were not read")
	}
	if err := r.links(rows, c, 1); err != nil {
		return err
	}
	return r.checkCounts(counts, r.table.Rows[max(start-1, 0)].Line)
}

// wholeNumbers returns the cells of a row if all are whole numbers.
func wholeNumbers(row text.Row) []int {
	var numbers []int
	for _, cell := range row.Filled() {
		n, ok := whole(cell)
		if !ok {
			return nil
		}
		numbers = append(numbers, n)
	}
	return numbers
}

// holdsCounts reports whether a row of whole numbers gives counts, not a link.
func (r *tableReader) holdsCounts(row, width int) bool {
	numbers, below := wholeNumbers(r.table.Rows[row]), r.table.Rows[row+1:]
	if len(numbers) == 1 || len(r.table.Rows[row].Cells) < width {
		return true
	}
	// Where "14 21" could also be a link, the rows below decide.
	nodes, links := numbers[0], numbers[1]
	ids := make(map[int]bool)
	for _, link := range below {
		ends := wholeNumbers(text.Row{Cells: []string{link.Cell(0), link.Cell(1)}})
		if len(ends) == 0 {
			return true
		}
		for _, id := range ends {
			if ids[id] = true; id > nodes || len(ids) > nodes {
				return false
			}
		}
	}
	return len(below) > 0 && (links == len(below) || links > len(below) && links > nodes+1)
}

// isTitle reports whether a row neither looks like a link nor names a node.
func (r *tableReader) isTitle(row, width int) bool {
	this := r.table.Rows[row]
	if r.recursBelow(this.Cell(0), row) || r.recursBelow(this.Cell(1), row) {
		return false
	}
	length := strings.TrimSpace(strings.TrimSuffix(this.Cell(2), "km"))
	switch rows := r.table.Rows; {
	case width == 2:
		last := rows[len(rows)-1]
		return this.Width() != 2 || len(wholeNumbers(last)) == 2 && !hasNumber(this)
	case len(this.Filled()) == width:
		return !text.IsNumber(length) && !strings.HasPrefix(length, "{")
	}
	return len(this.Filled()) != 2 || len(this.Cells) != width || this.Cell(2) != ""
}

// refuseLookalikes stops tables that would read as an edge list but are not one.
func (r *tableReader) refuseLookalikes(rows []text.Row, width int) error {
	if top := r.table.Rows[0]; width == 2 && top.Width() == 2 && column(top, lengthKeys) >= 0 {
		return r.table.Errorf(top.Line, "the header needs both a source and a target column")
	}
	square := len(rows) == width || len(rows) == width-1
	if width > 2 && square && (width > 5 || zeroDiagonal(rows, max(width-1, 3))) {
		return r.table.Errorf(rows[0].Line, "this looks like a matrix, but a topology needs a row for each link: source, target, km")
	}
	if width < 4 || len(rows) < 3 {
		return nil
	}
	first, _ := whole(rows[0].Cell(0))
	for i, row := range rows {
		if row.Cell(0) != strconv.Itoa(first+i) {
			return nil
		}
	}
	if slices.ContainsFunc(rows[:min(len(rows), maxTitleRows)], func(row text.Row) bool {
		return slices.ContainsFunc(rows, func(other text.Row) bool { return other.Cell(1) == row.Cell(2) })
	}) {
		return r.table.Errorf(rows[0].Line, "the first column may number the links or name their sources; add a header such as: id source target km")
	}
	return nil
}

// checkCounts holds the list to the counts on top, which is how a cut-off one shows.
func (r *tableReader) checkCounts(counts []int, line int) error {
	nodes, links := len(r.Nodes), len(r.Links)
	switch {
	case len(counts) == 0:
		return nil
	case len(counts) == 1 && counts[0] != nodes && counts[0] != links:
		return r.table.Errorf(line, "the count %d fits neither the %d nodes nor the %d links below; is the file cut off?", counts[0], nodes, links)
	case len(counts) == 1:
		r.note("line %d was read as a count", line)
		return nil
	case counts[1] > links && (counts[1] != 2*links || counts[0] != nodes):
		return r.table.Errorf(r.table.LastLine(), "the file ends after %d of the %d links announced on line %d; is it cut off?", links, counts[1], line)
	case counts[0] < nodes:
		return r.table.Errorf(r.Nodes[counts[0]].Line, "the links have %d nodes, but the top of the file announces %d", nodes, counts[0])
	case counts[0] > MaxNodes:
		return r.table.Errorf(line, TooManyNodes, MaxNodes)
	case counts[1] != links:
		r.note("line %d announces %d links, but %d are listed; all were read", line, counts[1], links)
	default:
		r.note("the numbers on top were read as counts: %d nodes and %d links", counts[0], counts[1])
	}
	return r.addUnlinkedNodes(counts[0], line)
}

// addUnlinkedNodes adds the numbered nodes that the count includes and no link names.
func (r *tableReader) addUnlinkedNodes(total, line int) error {
	if total == len(r.Nodes) {
		return nil
	}
	first := 1
	if r.Nodes[0].ID == "0" {
		first = 0
	}
	if highest, numbered := r.highestNumber(); !numbered || highest >= first+total {
		return r.table.Errorf(line, "the top of the file announces %d nodes, but the links have %d", total, len(r.Nodes))
	}
	for n := first; n < first+total; n++ {
		id := strconv.Itoa(n)
		if !slices.ContainsFunc(r.Nodes, func(node Node) bool { return strings.TrimLeft(node.ID, "0") == strings.TrimLeft(id, "0") }) {
			r.Nodes = append(r.Nodes, Node{ID: id, Line: line})
		}
	}
	r.sortNumberedNodes()
	return nil
}
