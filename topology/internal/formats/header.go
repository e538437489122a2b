package formats

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// list is a table with a record to a row.
type list struct {
	header text.Row // its cells line up with the rows'; Line is 0 if there is none
	rows   []text.Row
	width  int

	source, target int // -1 until they are known

	// keyed is the header as it stands, if it is a row that names both ends by
	// the usual keys. Only such a header is trusted to name every column that matters.
	keyed text.Row
}

// endsTest reports whether two columns of the rows can hold the ends of records.
type endsTest func(rows []text.Row, source, target int) bool

// findHeader looks for a row that names a source and a target column. Nodes may
// well be called A and B, so a row whose cells are nodes is no header.
func (r *tableReader) findHeader(isNode func(name string, row int) bool, areEnds endsTest) (l list, found bool) {
	rows := r.table.Rows
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		if hasNumber(row) {
			continue
		}
		l = list{rows: rows[i+1:], width: row.Width(), header: row}
		if i+1 < len(rows) {
			l.header = r.fit(row, len(rows[i+1].Cells))
		}
		l.source, l.target = r.namedEnds(l.header)
		if l.source < 0 || l.target < 0 || isNode(l.header.Cells[l.source], i) || isNode(l.header.Cells[l.target], i) {
			continue
		}
		if column(row, sourceKeys) >= 0 && column(row, targetKeys) >= 0 {
			l.keyed = row
		}
		if len(l.rows) > 0 && !l.fitsRows() {
			continue
		}
		l.width = l.header.Width()
		if shifted := l.withRowNames(); len(l.rows) > 0 && shifted.hasRowNames() && areEnds(l.rows, shifted.source, shifted.target) {
			l = shifted
		}
		r.skip(rows[:i]...)
		return l, true
	}
	return list{}, false
}

// fitsRows rules out a title such as "Links from A to B", which has the words but not the shape.
func (l list) fitsRows() bool {
	next := l.rows[0]
	if len(next.Cells) <= max(l.source, l.target) || !hasNumber(next) && column(next, sourceKeys[:3]) >= 0 {
		return false
	}
	return l.keyed.Line > 0 || len(next.Cells) >= l.header.Width()
}

// withRowNames makes room for a first column that the header leaves out, as R does.
func (l list) withRowNames() list {
	l.header.Cells = append([]string{""}, l.header.Cells...)
	l.width = l.header.Width()
	if l.source >= 0 {
		l.source, l.target = l.source+1, l.target+1
	}
	return l
}

func (l list) hasRowNames() bool {
	return all(l.rows, func(row text.Row) bool { return len(row.Cells) == l.width }) && distinct(down(l.rows, 0))
}

// namedEnds returns the columns that a header gives the two nodes, or -1.
func (r *tableReader) namedEnds(header text.Row) (source, target int) {
	if source, target = byName(header, r.layout.Source), byName(header, r.layout.Target); source >= 0 && target >= 0 {
		return source, target
	}
	if source, target = column(header, sourceKeys), column(header, targetKeys); source >= 0 && target >= 0 {
		return source, target
	}
	if source, target = endsByWords(header.Cells); source >= 0 && target >= 0 {
		return source, target
	}
	return -1, -1
}

// tail is a word that belongs to the one before it, as in "Node A" and "length (m)".
var tail = regexp.MustCompile(`^(?:[(\[].*|#|[A-Z12]|(?i:id|node|in|m|` + unitWords + `))$`)

// fit joins the words of a header that spaces have cut into more cells than the rows have.
func (r *tableReader) fit(header text.Row, width int) text.Row {
	if r.table.Delimiter != ' ' && r.table.Delimiter != '\t' || len(header.Cells) <= width || len(header.Cells) > maxListColumns {
		return header
	}
	var cells []string
	for i, word := range header.Cells {
		startsName := strings.EqualFold(word, "node") && tail.MatchString(header.Cell(i+1))
		isNode := len(word) == 1 && slices.Contains([]string{"from", "to"}, key(header.Cell(i-1))) // in a title
		if i > 0 && tail.MatchString(word) && !startsName && !isNode {
			cells[len(cells)-1] += " " + word
		} else {
			cells = append(cells, word)
		}
	}
	if len(cells) != width {
		return header
	}
	return text.Row{Line: header.Line, Cells: cells}
}

// findLooseHeader gives a list the title or the comment that has a name for each
// of its columns, if there is one. The ends are left unknown unless it names them.
func (r *tableReader) findLooseHeader(l *list, titles []text.Row) {
	var candidates []text.Row
	for _, comment := range r.table.Comments {
		if line := comment.Cells[0]; comment.Line < l.rows[0].Line && comment.Line >= l.rows[0].Line-maxTitleRows {
			line = line[strings.Index(line, ":")+1:] // after "Format:" or the like
			for _, cells := range [3][]string{strings.Fields(line), strings.Split(line, ","), r.table.Split(line)} {
				candidates = append(candidates, text.Row{Line: comment.Line, Cells: cells})
			}
		}
	}
	comments := len(candidates)
	for i, row := range slices.Backward(append(candidates, titles...)) {
		named := *l
		named.header = r.fit(row, l.width)
		named.source, named.target = r.namedEnds(named.header)
		if shifted := named.withRowNames(); i >= comments && shifted.width == l.width && l.width > 2 && shifted.hasRowNames() && all(row.Cells, generatedName.MatchString) {
			named = shifted
		}
		if named.header.Width() == l.width && (named.source >= 0 || r.namesColumns(named.header, i >= comments)) {
			*l = named
			return
		}
	}
}

// generatedName is what R and pandas call a column that has no name.
var generatedName = wholly(`[VX]?\d+`)

// namesColumns reports whether a line of the right width is a header, though it
// does not name the ends.
func (r *tableReader) namesColumns(row text.Row, isRow bool) bool {
	if r.table.Delimiter == ' ' && isProse(row.Cells) {
		return false
	}
	return isRow || len(row.Cells) > 2 && slices.ContainsFunc(row.Cells[2:], isLengthName) && !slices.ContainsFunc(row.Cells[:2], isLengthName)
}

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

func byName(header text.Row, name string) int {
	if name == "" || isWhole(name) {
		return -1
	}
	return column(header, []string{key(name)})
}

// chosen returns the column that the user gives by its number or its name, or
// else the one that was found.
func (r *tableReader) chosen(l list, given string, found int) (int, error) {
	if given == "" {
		return found, nil
	}
	if number, ok := whole(given); ok && number >= 1 && number <= l.width {
		return number - 1, nil
	}
	if named := byName(l.header, given); named >= 0 || given == None {
		return named, nil
	}
	line, names := r.table.Rows[0].Line, ""
	if l.header.Line > 0 {
		line, names = l.header.Line, ", or are named "+quoteAll(l.header.Filled())
	}
	return 0, r.table.Errorf(line, "there is no column %s; the columns count from 1 to %d%s", text.Quote(given), l.width, names)
}

// chooseEnds puts the user's columns in place of those that were found.
func (r *tableReader) chooseEnds(l *list) (err error) {
	if l.source, err = r.chosen(*l, r.layout.Source, l.source); err != nil {
		return err
	}
	l.target, err = r.chosen(*l, r.layout.Target, l.target)
	return err
}

// label names a column in a note.
func (l list) label(column int) string {
	if name := l.header.Cell(column); name != "" {
		return text.Quote(name)
	}
	return strconv.Itoa(column + 1)
}

// noteUnread names the columns that are not among those used.
func (r *tableReader) noteUnread(l list, hint string, used ...int) {
	var unread []string
	for i := range l.width {
		if i != l.source && i != l.target && !slices.Contains(used, i) {
			unread = append(unread, l.label(i))
		}
	}
	if len(unread) == 1 {
		r.note("column %s was not read%s", unread[0], hint)
	} else if len(unread) > 1 {
		r.note("columns %s were not read%s", strings.Join(abridged(unread), ", "), hint)
	}
}

// checkRecord refuses a row that does not fit its list, or ends before the column of its value.
func (r *tableReader) checkRecord(l list, row text.Row, value int) error {
	switch {
	case row.Width() > l.width:
		return r.tooWide(row, l.width)
	case len(row.Cells) <= max(l.source, l.target, value):
		return r.tooNarrow(row, l.width)
	case row.Cells[l.source] == "" || row.Cells[l.target] == "":
		return r.table.Errorf(row.Line, "this row needs both a source and a target node")
	}
	return nil
}
