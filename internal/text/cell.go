package text

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Numbers as spreadsheets show them, by decimal mark. Some, such as 1,250, fit both.
var (
	withPoint = regexp.MustCompile(`^[-+]?([1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+|\d+)(\.\d+)?([eE][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?([1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+|\d+)(,\d+)?([eE][-+]?\d+)?$`)

	fromPoint = strings.NewReplacer(",", "", "'", "", "’", "", " ", "", "\u00a0", "", "\u202f", "")
	fromComma = strings.NewReplacer(",", ".", ".", "")
)

// decimalMarks records the marks that a table uses beyond doubt.
type decimalMarks struct{ point, comma bool }

func findDecimalMarks(rows []Row) decimalMarks {
	var marks decimalMarks
	for _, row := range rows {
		for _, cell := range row.Cells {
			cell, _ = cutPercent(cell)
			if !marks.point && strings.Contains(cell, ".") && withPoint.MatchString(cell) && !withComma.MatchString(cell) {
				marks.point = true
			}
			if !marks.comma && strings.Contains(cell, ",") && withComma.MatchString(cell) && !withPoint.MatchString(cell) {
				marks.comma = true
			}
		}
	}
	return marks
}

// IsNumber reports whether a cell is a number, with either decimal mark, or is [Spoilt].
func IsNumber(cell string) bool {
	_, err := Number(cell)
	return err == nil || withPoint.MatchString(cell) || withComma.MatchString(cell) || Spoilt(cell) != nil
}

// Number reads a cell, which may have a decimal comma or thousands separators.
// Where that is ambiguous, as in 1,250, the table's other numbers decide.
func (t *Table) Number(row Row, column int) (float64, error) {
	return t.number(row.Cell(column), row, column)
}

// Quantity is like Number, but also reads 2.5% as 0.025.
func (t *Table) Quantity(row Row, column int) (float64, error) {
	cell, percent := cutPercent(row.Cell(column))
	x, err := t.number(cell, row, column)
	if err != nil || !percent {
		return x, err
	}
	// Moving the point gives the very number that 0.025 would; dividing may not.
	return strconv.ParseFloat(strconv.FormatFloat(x, 'f', -1, 64)+"e-2", 64)
}

// IsQuantity reports whether a cell is a number or a percentage.
func IsQuantity(cell string) bool {
	cell, _ = cutPercent(cell)
	return IsNumber(cell)
}

func cutPercent(cell string) (number string, found bool) {
	number, found = strings.CutSuffix(cell, "%")
	return strings.TrimSpace(number), found
}

// IsPlaceholder reports whether a cell says that a number is lacking, as programs and people write it.
func IsPlaceholder(cell string) bool {
	return slices.Contains([]string{"nan", "na", "n/a", "#n/a", "none", "null", "inf", "-inf", "-", "–", "—", "?"}, strings.ToLower(cell))
}

// HeaderAndBody returns the rows from the first that has a number, or only placeholders, on. The header
// is the row above them, unless that is narrower: then it is a title, as all further up are. Titles get a note.
func (t *Table) HeaderAndBody() (header Row, body []Row) {
	first := slices.IndexFunc(t.Rows, func(row Row) bool {
		// Split at spaces, a title such as "Measured in 2024" has a number too.
		isTitle := t.Delimiter == ' ' && !IsQuantity(row.Cells[0]) && row.Width() != t.Rows[len(t.Rows)-1].Width()
		hasWords := slices.ContainsFunc(row.Filled(), func(cell string) bool { return !IsPlaceholder(cell) })
		return !isTitle && slices.ContainsFunc(row.Cells, IsQuantity) || !hasWords
	})
	if first < 0 {
		first = len(t.Rows)
	}
	if body = t.Rows[first:]; first > 0 && (len(body) == 0 || t.Rows[first-1].Width() >= body[0].Width()) {
		first--
		header = t.Rows[first]
	}
	if first > 0 {
		note := fmt.Sprintf("skipped %s as a title, from %s on", Count(first, "line"), t.Rows[0].quoted())
		if header.Line > 0 {
			note += fmt.Sprintf("; the header is line %d, %s", header.Line, header.quoted())
		}
		t.noteOnce(note)
	}
	return header, body
}

func (t *Table) number(cell string, row Row, column int) (float64, error) {
	x, err := Number(cell)
	if err == nil && (!strings.Contains(cell, ".") || t.marks.point || t.sheets != nil || !t.marks.comma && t.Delimiter != ';') {
		return x, nil
	}

	point, comma := withPoint.MatchString(cell), withComma.MatchString(cell)
	if point && comma && strings.ContainsAny(cell, ".,") {
		switch {
		case t.marks.point != t.marks.comma:
			comma = t.marks.comma
		case t.Delimiter == ';' && strings.Contains(cell, ","):
			t.noteOnce("numbers such as 1,250 were read with a decimal comma, not as thousands")
		case strings.Contains(cell, "."):
			return 0, t.Errorf(row.Line, "%s may have a decimal point or a thousands separator; write it with a decimal comma or with no separator", Quote(cell))
		default:
			return 0, t.Errorf(row.Line, "%s may have a decimal comma or a thousands separator; write it with a decimal point or with no separator", Quote(cell))
		}
	}
	switch {
	case comma:
		if strings.Contains(cell, ".") {
			t.noteOnce("the file has decimal commas, so a point was read as a thousands separator")
		}
		x, err = Number(fromPoint.Replace(fromComma.Replace(cell)))
	case point:
		x, err = Number(fromPoint.Replace(cell))
	}
	switch {
	case err == nil:
		return x, nil
	case shownDate.MatchString(cell):
		return 0, t.Errorf(row.Line, "column %d: %v; a spreadsheet may have made a date of what was typed, so type it again as a number", column+1, err)
	}
	return 0, t.Errorf(row.Line, "column %d: %v", column+1, err)
}

// shownDate is a date as a spreadsheet saves it in text: 01-May, May-01, 1.5.2024 or 2024-05-01.
var shownDate = regexp.MustCompile(`^(\d\d?[-. ]+\pL{3}|\pL{3}[-. ]+\d\d|\d{1,4}[-./]\d\d?[-./]\d{2,4}( [\d:]+)?)$`)

func (t *Table) noteOnce(note string) {
	if !slices.Contains(t.Notes, note) {
		t.Notes = append(slices.Clip(t.Notes), note)
	}
}
