package text

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A name such as #1 begins with a comment's mark. A line that begins with one is
// a row only if the table shows that it has such names.
var (
	markedName   = regexp.MustCompile(`^[#%][\pL\pN]`)
	markedNumber = regexp.MustCompile(`^#\d+$`)
)

// markedLines tells the rows that begin with a marked name from comments.
type markedLines struct {
	delimiter rune
	lines     [][]string      // the cells of each line; nil for a blank one or a plain comment
	ends      map[string]bool // the first two cells of the lines that are rows for sure
	names     map[string]bool // the marked names beyond doubt
	model     []string        // a row from the middle of the table
}

// quoteMarkedNames returns the body with quotes round the names that would pass
// for comments, and notes the lines that are in doubt.
func (t *Table) quoteMarkedNames(body string, isName func(string) bool) string {
	if !strings.ContainsAny(body, "#%") || strings.Count(body, string(t.Delimiter)) > maxCells {
		return body
	}
	lines := strings.Split(body, "\n")
	m := newMarkedLines(lines, t.Delimiter)
	m.findNames(isName)
	var rows, doubtful []int
	for i, cells := range m.lines {
		switch {
		case cells == nil || !markedName.MatchString(cells[0]):
		case m.names[cells[0]], len(m.names) > 0 && m.isRecord(cells) && !m.ends[cells[0][1:]]: // else a row that is commented out
			rows, m.names[cells[0]] = append(rows, i+1), true
		case m.isRecord(cells):
			doubtful = append(doubtful, i+1)
		}
	}
	for i, cells := range m.lines {
		if cells != nil && (m.names[cells[0]] || !markedName.MatchString(cells[0])) && m.quote(cells) {
			lines[i], t.HasMarkedNames = strings.Join(cells, string(t.Delimiter)), true
		}
	}
	if len(rows) > 0 {
		t.noteOnce(fmt.Sprintf("names begin with a comment's mark, so such lines were read as rows: %s, from line %d on", Count(len(rows), "line"), rows[0]))
	}
	if len(doubtful) > 0 {
		t.noteOnce(fmt.Sprintf("skipped %s that may be a row, from line %d on; a name that begins with # or %% needs quotes", Count(len(doubtful), "comment"), doubtful[0]))
	}
	return strings.Join(lines, "\n")
}

func newMarkedLines(lines []string, delimiter rune) *markedLines {
	m := &markedLines{delimiter: delimiter, lines: make([][]string, len(lines)), ends: map[string]bool{}, names: map[string]bool{}}
	var sure, marked [][]string
	for i, line := range lines {
		isMarked := markedName.MatchString(strings.TrimSpace(line)) && !failedCell.MatchString(line)
		if isComment(line) && !isMarked || len(line) > longestMarked {
			continue
		}
		cells := m.split(withoutComment(line))
		switch {
		case len(cells) < 2:
			continue
		case isMarked:
			marked = append(marked, cells)
		default:
			sure, m.ends[cells[0]], m.ends[cells[1]] = append(sure, cells), true, true
		}
		m.lines[i] = cells
	}
	if len(sure) < 2 { // a header at most
		sure = append(sure, marked...)
	}
	if len(sure) > 0 {
		m.model = sure[len(sure)/2]
	}
	return m
}

// longestMarked is room for a row of the largest matrix.
const longestMarked = 1 << 16

// split leaves quotes as they are, so that the cells can be joined again.
func (m *markedLines) split(line string) []string {
	if m.delimiter == ' ' {
		return strings.Fields(line)
	}
	cells := strings.Split(strings.TrimRight(line, " \t"+string(m.delimiter)), string(m.delimiter))
	for i := range min(len(cells), 2) {
		if trimmed := strings.TrimSpace(cells[i]); !strings.Contains(trimmed, `"`) {
			cells[i] = trimmed
		}
	}
	return cells
}

// findNames takes a marked cell for a name where it stands second in a row.
func (m *markedLines) findNames(isName func(string) bool) {
	widthAfter := make(map[string]int)
	for _, cells := range m.lines {
		if cells != nil {
			widthAfter[cells[0]] = len(cells)
		}
	}
	for _, cells := range m.lines {
		for i, cell := range cells {
			if !markedName.MatchString(cell) || IsPlaceholder(cell) || failedCell.MatchString(cell) {
				continue
			}
			inRow := !markedName.MatchString(cells[0]) || m.isRecord(cells)
			// Between spaces, it may as well begin a remark after the row.
			certain := m.delimiter != ' ' || widthAfter[cell] == len(cells) || markedNumber.MatchString(cell) && len(cells) == len(m.model)
			if i == 1 && inRow && certain || isName(cell) {
				m.names[cell] = true
			}
		}
	}
}

// isRecord reports whether a line that begins with a mark has the shape of a row.
func (m *markedLines) isRecord(cells []string) bool {
	if len(cells) != len(m.model) {
		return false
	}
	numeric := func(cell string) bool { return IsQuantity(strings.TrimSpace(cell)) }
	if !slices.EqualFunc(cells[2:], m.model[2:], func(a, b string) bool { return numeric(a) == numeric(b) }) {
		return false
	}
	return slices.ContainsFunc(cells[2:], numeric) || markedNumber.MatchString(cells[0]) || m.ends[cells[1]] && !numeric(cells[1])
}

// quote puts quotes round the names that need them, and reports whether any did.
func (m *markedLines) quote(cells []string) (changed bool) {
	for i, cell := range cells {
		if m.names[cell] && (i == 0 || m.delimiter == ' ') {
			cells[i], changed = `"`+cell+`"`, true
		}
	}
	return changed
}
