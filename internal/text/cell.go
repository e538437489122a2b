package text

import (
	"regexp"
	"slices"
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

// IsNumber reports whether a cell is a number, with either decimal mark.
func IsNumber(cell string) bool {
	_, err := Number(cell)
	return err == nil || withPoint.MatchString(cell) || withComma.MatchString(cell)
}

// Number reads a cell, which may have a decimal comma or thousands separators.
// Where that is ambiguous, as in 1,250, the table's other numbers decide.
func (t *Table) Number(row Row, column int) (float64, error) {
	cell := row.Cell(column)
	x, err := Number(cell)
	if err == nil && (!strings.Contains(cell, ".") || t.marks.point || !t.marks.comma && t.Delimiter != ';') {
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
	if err != nil {
		return 0, t.Errorf(row.Line, "column %d: %v", column+1, err)
	}
	return x, nil
}

func (t *Table) noteOnce(note string) {
	if !slices.Contains(t.Notes, note) {
		t.Notes = append(slices.Clip(t.Notes), note)
	}
}
