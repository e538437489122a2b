package systems

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/sim"
)

// readDurations reads one column of durations, or a duration and its weight in each row.
func readDurations(path string) (read input[keys.Law], err error) {
	const largest = 64 << 20
	table, err := text.OpenTable(path, largest)
	if err != nil {
		return read, err
	}
	header, body := table.HeaderAndBody()
	if len(body) == 0 {
		return read, table.Errorf(table.LastLine(), "there is no duration; write one in each row, with or without a weight beside it")
	}
	first, width := 0, body[0].Width()
	if header.Line > 0 && header.Cell(0) == "" && width > 1 {
		first = 1 // the row numbers of pandas and R
		read.notes = append(read.notes, table.Name+": the first column has no heading, and is taken for row numbers")
	}
	if width-first > 2 {
		return read, table.Errorf(body[0].Line, "there are %d columns; keep only the durations, and their weights if they have any", width)
	}
	if width-first == 2 && countsRows(body, first) {
		if !weighs(header.Cell(first + 1)) {
			return read, table.Errorf(body[0].Line, "the first column may number the rows, or be the durations; remove it, or head the second column \"weight\"")
		}
	} else if width-first == 2 && header.Line == 0 && commaMayBeDecimal(table, body) {
		return read, table.Errorf(body[0].Line, "the comma may be a decimal comma, or come before a weight; write decimal points, or add the header \"duration,weight\"")
	}
	columns := make([][]float64, 2)
	for _, row := range body {
		if row.Width() > width {
			return read, table.Errorf(row.Line, "the row has %d cells, and the first has %d", row.Width(), width)
		}
		for i := first; i < width; i++ {
			name, number := "duration", table.Number
			if i > first {
				name, number = "weight", table.Quantity
			}
			x, err := number(row, i)
			if err != nil {
				return read, err
			}
			if x < 0 {
				return read, table.Errorf(row.Line, "the %s %g is negative", name, x)
			}
			columns[i-first] = append(columns[i-first], x)
		}
	}
	read.value.Modelled = sync.OnceValues(func() (analytic.Shape, error) { return analytic.Empirical(columns[0], columns[1]) })
	if read.value.Simulated, err = sim.Empirical(columns[0], columns[1]); err != nil {
		return read, table.Errorf(body[0].Line, "from here on, %v", err)
	}
	read.sha256, read.notes = table.SHA256, append(read.notes, table.Notes...)
	return read, nil
}

// countsRows reports whether a column goes 0, 1, 2, ... or 1, 2, 3, ...
func countsRows(body []text.Row, column int) bool {
	start, _ := strconv.Atoi(body[0].Cell(column))
	for i, row := range body {
		if row.Cell(column) != strconv.Itoa(start+i) {
			return false
		}
	}
	return start <= 1 && len(body) > 3
}

func weighs(heading string) bool {
	return slices.ContainsFunc([]string{"weight", "count", "freq", "prob", "share", "packets", "%"}, func(word string) bool { return strings.Contains(text.Fold(heading), word) })
}

// commaMayBeDecimal reports whether rows such as 0,25 or 1,05 look more like one number than two.
func commaMayBeDecimal(table *text.Table, body []text.Row) bool {
	if strings.ContainsAny(table.Text, ".;\t") || strings.Contains(table.Text, ", ") || !strings.Contains(table.Text, ",") {
		return false
	}
	seen := map[string]bool{}
	return slices.ContainsFunc(body, func(row text.Row) bool {
		repeated := seen[row.Cell(0)]
		seen[row.Cell(0)] = true
		return repeated || row.Cell(0) == "0" || len(row.Cell(1)) > 1 && row.Cell(1)[0] == '0'
	})
}
