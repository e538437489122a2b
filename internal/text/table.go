package text

import (
	"slices"
	"strings"
	"unicode"
)

// Limits on a table. They admit a matrix of 2,000 by 2,000, or a row for each
// pair of 1,000 nodes.
const (
	maxLines   = 1_000_000
	maxColumns = 16_384
	maxCells   = 5_000_000
)

// Table is a delimited file without its comments, empty rows and empty margins.
// Which rows are a title or a header is for the reader of each format to say.
type Table struct {
	File
	Rows      []Row
	Comments  []Row // whole lines, each as one cell without its mark
	Delimiter rune  // ' ' stands for any run of white space

	// HasMarkedNames says that a name such as #1 was read where a comment could begin.
	HasMarkedNames bool

	marks decimalMarks
}

// Row is one line of a table. Its cells are unquoted and trimmed.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns cell i, or "" if the row has no such cell.
func (r Row) Cell(i int) string {
	if i < 0 || i >= len(r.Cells) {
		return ""
	}
	return r.Cells[i]
}

// Filled returns the cells that are not empty.
func (r Row) Filled() []string {
	if !slices.Contains(r.Cells, "") {
		return r.Cells
	}
	return slices.DeleteFunc(slices.Clone(r.Cells), func(cell string) bool { return cell == "" })
}

func (r Row) quoted() string { return Quote(strings.Join(r.Filled(), " ")) }

// Width returns the number of cells up to the last that is not empty.
func (r Row) Width() int {
	width := len(r.Cells)
	for width > 0 && r.Cells[width-1] == "" {
		width--
	}
	return width
}

// OpenTable reads the delimited text or .xlsx workbook at path, of at most limit
// bytes. Show the table's Notes once its numbers have been read.
func OpenTable(path string, limit int64) (*Table, error) {
	f, err := ReadAny(path, limit)
	if err != nil {
		return nil, err
	}
	return ReadTable(f)
}

// ReadTable splits f at commas, semicolons, tabs, bars or spaces, whichever it
// uses or names in a first line such as "sep=;". Comments begin with #, % or //.
func ReadTable(f File) (*Table, error) {
	return ReadTableOf(f, func(string) bool { return false })
}

// ReadTableOf is like [ReadTable], for a table with known names, which begin no comment.
func ReadTableOf(f File, isName func(string) bool) (*Table, error) {
	if strings.Count(f.Text, "\n") > maxLines {
		return nil, f.Errorf(maxLines+1, "the table has more than the limit of %d lines", maxLines)
	}
	t := &Table{File: f}
	body := f.Text
	if f.sheets != nil {
		t.Delimiter = '\t'
	} else if t.Delimiter, body = declaredDelimiter(body); t.Delimiter == 0 {
		t.Delimiter = detectDelimiter(body)
	}

	number, cells := 0, 0
	for line := range strings.Lines(t.quoteMarkedNames(body, isName)) {
		number++
		if isComment(line) {
			if failed := failedCell.FindStringSubmatch(line); failed != nil {
				return nil, f.Errorf(number, "the row begins with the spreadsheet error %s; mend the cell, or remove the row", failed[1])
			}
			t.Comments = append(t.Comments, Row{number, []string{strings.Trim(strings.TrimSpace(line), "#%/ ")}})
			continue
		}
		row, closed := split(withoutComment(line), t.Delimiter, maxColumns+1)
		if !closed {
			return nil, f.Errorf(number, "a quotation mark is not closed on this line")
		}
		if cells += len(row); cells > maxCells || len(row) > maxColumns {
			return nil, f.Errorf(number, "the table is over the limit of %d columns or %d cells", maxColumns, maxCells)
		}
		if row := (Row{number, row}); row.Width() > 0 {
			t.Rows = append(t.Rows, row)
		}
	}
	if f.sheets != nil && !t.padRows() {
		return nil, f.Errorf(number, "the table is over the limit of %d cells", maxCells)
	}
	t.trimMargins()
	t.marks = findDecimalMarks(t.Rows)
	return t, nil
}

// Split cuts a line, such as a comment, into cells as the table's rows were.
func (t *Table) Split(line string) []string {
	cells, _ := split(line, t.Delimiter, maxColumns)
	return cells
}

// split returns up to limit cells of a line, and whether its quotes were closed.
// encoding/csv cannot split at runs of spaces or take a space after a quote.
func split(line string, delimiter rune, limit int) (cells []string, closed bool) {
	isDelimiter := func(r rune) bool { return r == delimiter || delimiter == ' ' && unicode.IsSpace(r) }
	isPadding := func(r rune) bool { return unicode.IsSpace(r) && (r != delimiter || r == ' ') }
	for len(cells) < limit {
		line = strings.TrimLeftFunc(line, isPadding)
		if delimiter == ' ' {
			if line == "" || line[0] == '#' || strings.HasPrefix(line, "//") {
				break
			}
			if line[0] == '{' { // networkx ends a line with a dictionary
				return append(cells, strings.TrimSpace(line)), true
			}
		}
		var quoted string
		if strings.HasPrefix(line, `"`) {
			if quoted, line, closed = cutQuoted(line); !closed {
				return nil, false
			}
		}
		end := strings.IndexFunc(line, isDelimiter)
		if end < 0 {
			return append(cells, strings.TrimSpace(quoted+line)), true
		}
		cells = append(cells, strings.TrimSpace(quoted+line[:end]))
		if line = line[end:]; delimiter != ' ' {
			line = line[1:]
		}
	}
	return cells, true
}

// cutQuoted removes the quoted string at the start of s, in which "" is a quote.
func cutQuoted(s string) (quoted, rest string, closed bool) {
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if !strings.HasPrefix(s[i+1:], `"`) {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:], true
		}
		i++
	}
	return "", "", false
}

// padRows restores the empty cells that a workbook leaves off the end of a row,
// if the table has room for them.
func (t *Table) padRows() bool {
	width := 0
	for _, row := range t.Rows {
		width = max(width, row.Width())
	}
	if width*len(t.Rows) > maxCells {
		return false
	}
	for i, row := range t.Rows {
		t.Rows[i].Cells = append(t.Rows[i].Cells, make([]string, max(width-len(row.Cells), 0))...)
	}
	return true
}

// trimMargins drops the columns at either side that are empty in every row but
// a title, which may stand further left than its table.
func (t *Table) trimMargins() {
	left, right := maxCells, 0
	for _, row := range t.Rows {
		right = max(right, row.Width())
		if row.Width() > 1 {
			left = min(left, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
		}
	}
	for i, row := range t.Rows {
		cells := row.Cells[:min(right, len(row.Cells))]
		if row.Width() > left {
			cells = cells[left:]
		}
		t.Rows[i].Cells = cells
	}
}
