// Package supplied reads a table of the user's own values, and sets them beside a
// campaign's results as models. docs/validation.md describes the table.
package supplied

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

// Table is a file as it was read. A result folder keeps it in this form.
type Table struct {
	// File is the file's name without its folder.
	File string `json:"file"`
	Rows []Row  `json:"rows"`
	// Notes say what reading had to assume or to leave out.
	Notes []string `json:"notes,omitempty"`
	// Tolerance is that within which its values are judged.
	Tolerance float64 `json:"tolerance,omitempty"`
}

// Row gives values for one measure of the points that have its Params.
type Row struct {
	Line   int            `json:"line"`
	Params results.Params `json:"params"`
	// Metric and Scope are empty where the table does not give them.
	Metric string  `json:"metric,omitempty"`
	Scope  string  `json:"scope,omitempty"`
	Values []Value `json:"values"`
}

// Value is a cell of a model's column.
type Value struct {
	Name      string  `json:"name"`
	Number    float64 `json:"number"`
	HalfWidth float64 `json:"half_width,omitempty"`
	// Lacking holds a mark such as NaN that stands in the place of the number.
	Lacking string `json:"lacking,omitempty"`
}

const (
	largestFile = 32 << 20
	// A value beyond this is no measure of ours, and its error could overflow.
	largestValue = 1e30
)

// Read reads a table whose columns may name the declared keys. Its errors are bad input.
func Read(path string, declared []*keys.Key) (*Table, error) {
	t, err := read(path, declared)
	return t, keys.BadInput(err)
}

func read(path string, declared []*keys.Key) (*Table, error) {
	source, err := text.OpenTable(path, largestFile)
	if err != nil {
		return nil, err
	}
	header, body := source.HeaderAndBody()
	if len(body) == 0 {
		return nil, source.Errorf(0, "there is no row with a number")
	}
	if header.Line == 0 {
		return nil, source.Errorf(body[0].Line, "a header must name every column, as in: load,my_model")
	}
	r := reader{Table: source, folder: filepath.Dir(path)}
	if err := r.readHeader(header, body, declared); err != nil {
		return nil, err
	}
	t, seen := &Table{File: filepath.Base(path)}, map[string]int{}
	for _, line := range body {
		row, err := r.row(line)
		if err != nil {
			return nil, err
		}
		for _, v := range row.Values {
			identity := fmt.Sprintln(row.Params, cmp.Or(row.Metric, "blocking"), cmp.Or(row.Scope, "all"), v.Name)
			if first, twice := seen[identity]; twice {
				return nil, source.Errorf(line.Line, "%s is no key, so it is read as a model, and has a value for this point already, on line %d; a column for a key may be missing or misnamed", text.Quote(v.Name), first)
			}
			seen[identity] = line.Line
		}
		t.Rows = append(t.Rows, row)
	}
	t.Notes = slices.Concat(source.Notes, r.notes)
	return t, nil
}

// reader turns the lines of a table into rows.
type reader struct {
	*text.Table
	folder  string
	columns []column
	notes   []string
}

func (r *reader) row(line text.Row) (Row, error) {
	row := Row{Line: line.Line, Params: results.Params{}}
	if line.Width() > len(r.columns) {
		return row, r.Errorf(line.Line, "the row has %d cells, and the header %d", line.Width(), len(r.columns))
	}
	for _, c := range r.columns {
		switch cell := line.Cell(c.place); c.role {
		case keyColumn:
			value, err := r.keyValue(line, c)
			if err != nil {
				return row, err
			}
			row.Params = append(row.Params, results.Param{Key: c.key.Name, Value: value})
		case metricColumn:
			row.Metric = text.Fold(cell)
		case scopeColumn:
			row.Scope = cell
		case modelColumn:
			if cell == "" {
				continue
			}
			value, err := r.modelValue(line, c)
			if err != nil {
				return row, err
			}
			row.Values = append(row.Values, value)
		}
	}
	return row, nil
}

// quantity reads a cell, which is in percent if it or its heading says so.
func (r *reader) quantity(line text.Row, c column) (float64, error) {
	x, err := r.Quantity(line, c.place)
	if c.unit == "%" && !strings.HasSuffix(line.Cell(c.place), "%") {
		x = text.Tidy(x / 100)
	}
	return x, err
}

func (r *reader) keyValue(line text.Row, c column) (results.Value, error) {
	cell := line.Cell(c.place)
	if c.key.Kind != keys.Path && text.IsQuantity(cell) {
		x, err := r.quantity(line, c)
		if err != nil {
			return results.Value{}, err
		}
		// A spreadsheet's 0.30000000000000004 is to be the same point as a typed 0.3.
		if tidy := text.Tidy(x); c.key.Kind != keys.Count && len(strconv.FormatFloat(tidy, 'e', -1, 64)) < len("1.23456789e+00") {
			x = tidy
		}
		if cell = strconv.FormatFloat(x, 'g', -1, 64); c.key.Kind == keys.Seconds && c.unit != c.key.Unit {
			cell += c.unit
		}
	}
	value, err := c.key.Parse(cell)
	if err != nil {
		return value, r.Errorf(line.Line, "%s: %v", c.key.Name, err)
	}
	// A file is looked for beside the table first.
	if beside := keys.Within(r.folder, value.Text); value.Text == cell && !slices.Contains(c.key.Words, cell) && isFile(beside) {
		value.Text = beside
	}
	return value, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func (r *reader) modelValue(line text.Row, c column) (v Value, err error) {
	if v.Name = c.name; text.IsPlaceholder(line.Cell(c.place)) {
		v.Lacking = line.Cell(c.place)
		return v, nil
	}
	if v.Number, err = r.quantity(line, c); err != nil {
		return v, err
	}
	if c.halfWidth != nil && line.Cell(c.halfWidth.place) != "" && !text.IsPlaceholder(line.Cell(c.halfWidth.place)) {
		if v.HalfWidth, err = r.quantity(line, *c.halfWidth); err == nil && v.HalfWidth < 0 {
			err = r.Errorf(line.Line, "the half-width of %s is negative", text.Quote(c.name))
		}
	}
	if err == nil && max(v.Number, -v.Number, v.HalfWidth) > largestValue {
		err = r.Errorf(line.Line, "%s is too large to be a measure", text.Quote(c.name))
	}
	return v, err
}
