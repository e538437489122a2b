package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// square is the place of a matrix in a table.
type square struct {
	above, rows []text.Row
	offset      int // 1 if each row starts with its node's name
}

func (m square) size() int { return len(m.rows[0].Cells) - m.offset }

var (
	infinite = regexp.MustCompile(`^(?i:\+?(\w+\.)?inf(inity)?|float\(.inf.\)|∞|x)$`)
	// The large numbers that programs use for infinity.
	standIn = wholly(`99+|10{4,}|32767|65535|2147483647`)
)

func isGap(cell string) bool {
	if x, err := text.Number(cell); err == nil {
		return x == 0 || x == -1
	}
	return isMissing(cell) || infinite.MatchString(cell) || strings.Trim(cell, "0,") == ""
}

func isMatrixCell(cell string) bool { return isGap(cell) || text.IsNumber(cell) }

// findMatrix recognises a matrix by its diagonal, or by the same names on two sides.
func (r *tableReader) findMatrix() (square, bool) {
	rows := squaredTriangle(r.table.Rows)
	if m := (square{rows: folded(rows, 0)}); len(m.rows) > 2 && m.hasDiagonal() {
		r.note("the %d numbers were read row by row as a square matrix", m.size()*m.size())
		return m, true
	}
	isData := func(row text.Row) bool {
		return len(row.Cells) > 2 && all(row.Cells[1:], isMatrixCell) && hasNumber(row)
	}
	for start := range min(len(rows), maxTitleRows) {
		for offset := range 2 {
			if m := (square{rows[:start], rows[start:], offset}); m.hasDiagonal() || m.isNamedTwice() {
				return m, true
			}
		}
		if start > 0 && isData(rows[start]) && isData(rows[start-1]) {
			break
		}
	}
	if r.layout.shape() != Matrix {
		return square{}, false
	}
	last := rows[len(rows)-1]
	m := square{}
	if len(rows) < len(last.Cells) || !isMatrixCell(last.Cells[0]) || rows[len(rows)-len(last.Cells)].Cell(0) == "" {
		m.offset = min(1, len(last.Cells)-1)
	}
	start := max(len(rows)-len(last.Cells)+m.offset, 0)
	m.above, m.rows = rows[:start], rows[start:]
	return m, true
}

// squaredTriangle fills out a matrix whose rows end, or start, at its diagonal.
// It returns any other table as it is.
func squaredTriangle(rows []text.Row) []text.Row {
	size := len(rows)
	lower, upper := size > 3 && size <= MaxNodes, size > 3 && size <= MaxNodes
	for i, row := range rows {
		lower = lower && len(row.Cells) == i+1 && isGap(row.Cells[i])
		upper = upper && len(row.Cells) == size-i && isGap(row.Cells[0])
	}
	if !lower && !upper {
		return rows
	}
	square := make([]text.Row, size)
	for i, row := range rows {
		square[i] = text.Row{Line: row.Line, Cells: make([]string, size)}
		if upper {
			copy(square[i].Cells[i:], row.Cells)
		} else {
			copy(square[i].Cells, row.Cells)
		}
	}
	return square
}

func (m square) hasDiagonal() bool {
	size := m.size()
	if size < 3 || len(m.rows) < 3 || size == 3 && len(m.rows) != 3 {
		return false
	}
	corner := m.rows[0].Cells[m.offset]
	if !isGap(corner) && !standIn.MatchString(nodeID(corner)) && (size < 5 || len(m.rows) != size) {
		return false
	}
	for i, row := range m.rows[:min(size, len(m.rows))] {
		mayBeCut := i == len(m.rows)-1 && i >= 3 && len(row.Cells) <= m.offset+i
		if !mayBeCut && (len(row.Cells) <= m.offset+i || nodeID(row.Cells[m.offset+i]) != nodeID(corner) || !all(row.Cells[m.offset:], isMatrixCell)) {
			return false
		}
	}
	return true
}

func (m square) isNamedTwice() bool {
	if m.offset == 0 || len(m.above) == 0 || m.size() < 2 || len(m.rows) != m.size() {
		return false
	}
	top, side := m.topNames(), down(m.rows, 0)
	return len(top) == len(side) && slices.Equal(slices.Sorted(slices.Values(top)), slices.Sorted(slices.Values(side)))
}

// topNames returns the row above the matrix without its corner, if it can name the columns.
func (m square) topNames() []string {
	if len(m.above) == 0 {
		return nil
	}
	top := m.above[len(m.above)-1]
	names := top.Cells[:top.Width()]
	if len(names) == m.size()+1 && (m.offset == 1 || names[0] == "") {
		names = names[1:]
	}
	if len(names) != m.size() || !distinct(names) || slices.Contains(names, "") || m.offset == 0 && (isProse(names) || !all(names, isName) && !countsUp(names)) {
		return nil
	}
	return names
}

func (r *tableReader) linkMatrix(m square) error {
	r.Format, r.Revised = "distance matrix", true
	if err := r.checkSquare(m); err != nil {
		return err
	}
	columnOf, err := r.matrixNodes(m)
	if err != nil {
		return err
	}
	lengths := make([][]float64, m.size()) // 0 for no link
	for i, row := range m.rows {
		lengths[i] = make([]float64, m.size())
		for j, at := range columnOf {
			if isGap(row.Cells[at]) {
				continue
			}
			if lengths[i][j], err = r.table.Number(row, at); err != nil {
				return err
			}
		}
	}
	noLink, err := r.noLinkValue(lengths, m.rows[0].Line)
	if err != nil {
		return err
	}
	return r.matrixLinks(m, lengths, noLink)
}

func (r *tableReader) checkSquare(m square) error {
	size := m.size()
	if size > MaxNodes {
		return r.table.Errorf(m.rows[0].Line, TooManyNodes, MaxNodes)
	}
	for i, row := range m.rows {
		switch {
		case i == size:
			return r.table.Errorf(row.Line, "the matrix has more rows than its %d columns; keep one matrix to a file, or say %s if these are links", size, r.say(List))
		case row.Width() > m.offset+size:
			return r.tooWide(row, m.offset+size)
		case len(row.Cells) < m.offset+size:
			return r.tooNarrow(row, m.offset+size)
		}
	}
	if len(m.rows) < size {
		return r.table.Errorf(r.table.LastLine(), "the matrix has %d of its %d rows; is the file cut off?", len(m.rows), size)
	}
	return nil
}

// matrixNodes lists a node for each row, and returns the cell that each has in a row.
func (r *tableReader) matrixNodes(m square) (columnOf []int, err error) {
	top, titles := m.topNames(), m.above
	if top != nil {
		titles = titles[:len(titles)-1]
	}
	for _, row := range titles {
		switch numbers := wholeNumbers(row); {
		case len(numbers) == 1 && numbers[0] == m.size():
		case len(row.Filled()) >= max(m.size(), 3) && all(row.Cells, isMatrixCell):
			return nil, r.table.Errorf(row.Line, "this row of numbers stands above a matrix that is square without it; to skip it, say %s", r.say("from_line:%d", m.rows[0].Line))
		default:
			r.skip(row)
		}
	}
	names := top
	if m.offset == 1 && (top == nil || !countsUp(down(m.rows, 0)) || !all(top, isName) || all(top, generatedName.MatchString)) {
		names = down(m.rows, 0)
	}
	if names == nil {
		r.note("the matrix names no nodes, so they were numbered from 1")
	}
	permuted := m.isNamedTwice()
	for i, row := range m.rows {
		id, at := strconv.Itoa(i+1), i
		if names != nil {
			id = names[i]
		}
		if permuted {
			at = slices.Index(top, id)
		} else if other := slices.Index(top, id); other >= 0 && other != i && isName(id) {
			return nil, r.table.Errorf(row.Line, "node %s has row %d but column %d, and the two sides do not have the same names", text.Quote(id), i+1, other+1)
		}
		r.Nodes, columnOf = append(r.Nodes, Node{ID: id, Line: row.Line}), append(columnOf, m.offset+at)
	}
	return columnOf, nil
}

// tally sums up the pairs of a matrix.
type tally struct {
	pairs, gaps     int
	largest, second float64
	atLargest       int
}

func tallyOf(lengths [][]float64) (t tally) {
	for i := range lengths {
		for j := range i {
			t.pairs++
			there, back := lengths[i][j], lengths[j][i]
			switch x := cmp.Or(min(there, back), max(there, back)); {
			case x == 0:
				t.gaps++
			case x > t.largest:
				t.largest, t.second, t.atLargest = x, t.largest, 1
			case x == t.largest:
				t.atLargest++
			default:
				t.second = max(t.second, x)
			}
		}
	}
	return t
}

// noLinkValue returns the large number that stands for no link, or 0.
func (r *tableReader) noLinkValue(lengths [][]float64, line int) (float64, error) {
	if r.layout.NoLink != "" {
		x, _ := text.Number(r.layout.NoLink) // 0 for none
		return x, nil
	}
	t := tallyOf(lengths)
	largest := strconv.FormatFloat(t.largest, 'f', -1, 64)
	looksInfinite := standIn.MatchString(largest) || t.largest >= 50*t.second && t.atLargest > 1 || t.largest > MaxKm
	switch {
	case t.second == 0: // one value only
	case t.largest == lengths[0][0], t.gaps == 0 && looksInfinite:
		r.note("%g was read as no link; if it is a length, say %s", t.largest, r.say("no_link:none"))
		return t.largest, nil
	case t.gaps == 0 && t.atLargest > 1 && 4*t.atLargest >= t.pairs, looksInfinite && t.largest >= 999 && t.atLargest > 1:
		return 0, r.table.Errorf(line, "%s stands for %d of the matrix's %d pairs, and may be a length or mean no link; say %s or %s",
			largest, t.atLargest, t.pairs, r.say("no_link:%s", largest), r.say("no_link:none"))
	}
	if t.gaps == 0 && t.pairs > 3 {
		r.note("the matrix links every pair of nodes; check that it holds links, and not traffic or the distances of routes")
	}
	return 0, nil
}

func (r *tableReader) matrixLinks(m square, lengths [][]float64, noLink float64) error {
	unit := r.statedUnit(m.rows[0].Line)
	var above, below int
	for i, row := range lengths {
		for j, x := range row {
			if i == j || x == 0 || x == noLink {
				continue
			}
			if i < j {
				above++
			} else if below++; x == lengths[j][i] {
				continue
			}
			r.Links = append(r.Links, Link{From: r.Nodes[i].ID, To: r.Nodes[j].ID, Km: x, Measured: true, Line: m.rows[i].Line})
		}
		if len(r.Links) > maxLinkLines {
			return r.table.Errorf(m.rows[i].Line, TooManyLinks, MaxLinks)
		}
	}
	if above > 0 && below > 0 && (above != below || len(r.Links) > above) {
		r.note("the matrix is not symmetric; two nodes are linked if either direction has a value")
	}
	bare := r.layout.Length == None || all(r.Links, func(l Link) bool { return l.Km == 1 })
	if bare {
		r.Format, unit = "adjacency matrix", 0
	}
	for i := range r.Links {
		r.Links[i].Km, r.Links[i].Measured = r.Links[i].Km*unit, !bare
	}
	return nil
}
