package formats

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

const (
	maxTitleRows   = 20  // how far down a table may start
	maxListColumns = 100 // how far to the right its columns are looked for
)

// tableReader fills a draft from a delimited table.
type tableReader struct {
	Draft
	role
	table  *text.Table
	layout Layout
}

// newTableReader takes the test for the names that the table is known to have, or nil.
func newTableReader(f text.File, as role, layout Layout, isNode func(string) bool) (r *tableReader, err error) {
	r = &tableReader{role: as, layout: layout}
	switch {
	case isProgram(f):
		err = r.runProgram(f)
	case isNode != nil:
		r.table, err = text.ReadTableOf(f, isNode)
	default:
		r.table, err = text.ReadTable(f)
	}
	if err != nil {
		return nil, err
	}
	if len(r.table.Rows) == 0 {
		return nil, f.Errorf(f.LastLine(), "the file is empty, or holds only comments")
	}
	return r, nil
}

func (r *tableReader) finish() *Draft {
	r.Notes = slices.Concat(r.table.Notes, r.Notes)
	r.RevisedAgain = r.RevisedAgain || r.table.HasMarkedNames
	return &r.Draft
}

func (r *tableReader) skip(rows ...text.Row) {
	for _, row := range rows {
		r.note("skipped line %d as a title or header: %s", row.Line, text.Quote(joined(row)))
	}
}

func joined(row text.Row) string { return strings.Join(row.Filled(), " ") }

// above returns the comments and rows that stand before a line, in that order.
func (r *tableReader) above(line int) []text.Row {
	var found []text.Row
	for _, rows := range [2][]text.Row{r.table.Comments, r.table.Rows} {
		end, _ := slices.BinarySearchFunc(rows, line, func(row text.Row, line int) int { return row.Line - line })
		found = append(found, rows[max(end-maxTitleRows, 0):end]...)
	}
	return found
}

var unitInTitle = regexp.MustCompile(`(?i)\b(?:` + lengthWords + `)\b[\pL ]{0,30}?(?: in | en | em |[(\[])(m|` + unitWords + `)\b`)

// statedUnit returns the kilometres in the unit that the user, or else a remark
// above the line, gives to lengths whose column does not.
func (r *tableReader) statedUnit(line int) float64 {
	if r.layout.Unit != "" {
		return KmPer(r.layout.Unit)
	}
	for _, row := range r.above(line) {
		if match := unitInTitle.FindStringSubmatch(joined(row)); match != nil && KmPer(match[1]) > 0 && KmPer(match[1]) != 1 {
			r.note("line %d gives the lengths in %s, so they were converted; if they are in km, say %s", row.Line, text.Quote(match[1]), r.say("unit:km"))
			return KmPer(match[1])
		}
	}
	return 1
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
	hint := ""
	if r.table.Delimiter == ' ' && strings.Contains(r.table.Text, " #") {
		hint = " A name that begins with # needs quotes"
	}
	return r.table.Errorf(row.Line, "this row has %d of the table's %d columns; is it cut off?%s", len(row.Cells), width, hint)
}

func hasNumber(row text.Row) bool { return slices.ContainsFunc(row.Cells, text.IsNumber) }

func isName(cell string) bool { return !isMissing(cell) && !text.IsQuantity(cell) }

func whole(cell string) (int, bool) {
	n, err := strconv.ParseUint(cell, 10, 30)
	return int(n), err == nil
}

func isWhole(cell string) bool {
	_, ok := whole(nodeID(cell))
	return ok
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

func all[T any](items []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(items, func(item T) bool { return !holds(item) })
}

// down returns the cells of a column, as ids.
func down(rows []text.Row, column int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = nodeID(row.Cell(column))
	}
	return cells
}

func setOf(cells []string) map[string]bool {
	set := make(map[string]bool)
	for _, cell := range cells {
		set[cell] = true
	}
	return set
}

func distinct(cells []string) bool { return len(setOf(cells)) == len(cells) }

// countsUp reports whether the cells are consecutive whole numbers.
func countsUp(cells []string) bool {
	for i, cell := range cells {
		if first, _ := whole(cells[0]); cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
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

// folded cuts size × size cells that stand on one line, or one to a line, into
// rows. It returns nil if the table is anything else. A size of 0 is any size.
func folded(rows []text.Row, size int) []text.Row {
	if count := wholeNumbers(rows[0]); len(rows) == 2 && len(count) == 1 && count[0]*count[0] == len(rows[1].Cells) {
		rows = rows[1:]
	}
	cells := rows[0].Cells
	if len(rows) > 1 {
		if !all(rows, func(row text.Row) bool { return len(row.Cells) == 1 }) {
			return nil
		}
		cells = down(rows, 0)
	}
	if size == 0 {
		size = int(math.Sqrt(float64(len(cells))))
	}
	if size < 2 || size*size != len(cells) {
		return nil
	}
	var square []text.Row
	for row := range slices.Chunk(cells, size) {
		square = append(square, text.Row{Line: rows[min(len(square)*size, len(rows)-1)].Line, Cells: row})
	}
	return square
}
