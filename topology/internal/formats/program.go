package formats

import (
	"math"
	"regexp"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/matlab"
)

var setsCell = regexp.MustCompile(`(?m)^[^%#\n]*\b[A-Za-z]\w*\(\s*\d+\s*,\s*\d+\s*\)\s*=[^=]`)

// isProgram recognises code that holds a table: in brackets, or set cell by cell.
func isProgram(f text.File) bool {
	return isArray(f) || f.Sheets() == nil && setsCell.MatchString(f.Text[:min(len(f.Text), 1<<14)])
}

const saveTheMatrix = "run the program, save the finished matrix as CSV (in MATLAB with writematrix, in Python with numpy.savetxt), and give that file"

// runProgram takes as the table the matrix that the file's statements leave.
func (r *tableReader) runProgram(f text.File) (err error) {
	const longestCode = 2 << 20 // room for a statement for each of the most links
	code := f.Text
	r.table, r.Revised = &text.Table{File: f, Delimiter: ' '}, true
	if isArray(f) {
		if r.table, code, err = readArray(f); err != nil {
			return err
		}
	}
	if len(code) > longestCode {
		return f.Errorf(1, "the program is longer than the limit of %d MiB; %s", longestCode>>20, saveTheMatrix)
	}
	var array [][]string
	for _, row := range r.table.Rows {
		array = append(array, row.Cells)
	}
	program := matlab.Run(code, array)
	v := program.Result()
	switch {
	case v == nil && array == nil:
		return f.Errorf(1, "this MATLAB program sets several matrices, and returns none of them; %s", saveTheMatrix)
	case v == nil:
		return nil // the array lies in a comment or a string, where nothing can change it
	case v.Value == nil && !v.IsLiteral:
		return f.Errorf(v.Changed.Line, "the statement %s sets the matrix in a way that is not followed (only MATLAB's arithmetic, for and if are); %s",
			text.Quote(v.Changed.Shown()), saveTheMatrix)
	case v.IsLiteral:
		r.workOutCells(v.Value)
	default:
		r.adoptMatrix(v)
	}
	if v.Wrapper != "" {
		r.note("the array was read as it is written, and not what %s makes of it", text.Quote(v.Wrapper))
	}
	r.noteSettings(program.Others(v), r.role)
	if uses := program.Uses(v); len(uses) > 0 {
		r.note("%s was read as line %d leaves it, and not what the program goes on to do with it: line %d, %s",
			text.Quote(v.Name), v.Changed.Line, uses[0].Line, text.Quote(uses[0].Shown()))
	}
	return nil
}

// workOutCells puts numbers in place of cells such as 450*2.
func (r *tableReader) workOutCells(m *matlab.Matrix) {
	for i, row := range r.table.Rows {
		for j, cell := range row.Cells {
			if m != nil && !isMatrixCell(cell) {
				row.Cells[j], r.RevisedAgain = numberCell(m.At(i, j)), true
			}
		}
	}
}

func (r *tableReader) adoptMatrix(v *matlab.Variable) {
	r.note("the program was run: %s was read as line %d leaves it, %s", text.Quote(v.Name), v.Changed.Line, text.Quote(v.Changed.Shown()))
	written := r.table.Rows
	r.table.Rows = make([]text.Row, v.Value.Rows)
	for i := range r.table.Rows {
		row := text.Row{Line: v.Changed.Line, Cells: make([]string, v.Value.Columns)}
		sameShape := len(written) == v.Value.Rows && len(written[i].Cells) == v.Value.Columns
		if sameShape {
			row.Line = written[i].Line
		}
		for j := range row.Cells {
			row.Cells[j] = numberCell(v.Value.At(i, j))
			unchanged := sameShape && (isGap(row.Cells[j]) && isGap(written[i].Cells[j]) || row.Cells[j] == written[i].Cells[j])
			r.RevisedAgain = r.RevisedAgain || !unchanged
		}
		r.table.Rows[i] = row
	}
}

func numberCell(x float64) string {
	if math.IsInf(x, 0) {
		return "Inf"
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
