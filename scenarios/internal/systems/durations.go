package systems

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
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
	widest := width
	for header.Cell(width-1) != "" && width-first > 1 && weightiness(header.Cell(width-1)) == 0 &&
		!slices.ContainsFunc(body, func(row text.Row) bool { return text.IsQuantity(row.Cell(width - 1)) }) {
		width--
		read.notes = append(read.notes, fmt.Sprintf("%s: the column %s has no numbers, and is left out", table.Name, text.Quote(header.Cell(width))))
	}
	if width-first > 2 {
		return read, table.Errorf(body[0].Line, "there are %d columns; keep only the durations, and their weights if they have any", width)
	}
	places := []int{first} // of the durations, then the weights
	if width-first == 2 {
		if places, err = durationAndWeight(table, header, body, first); err != nil {
			return read, err
		}
	} else if heading := header.Cell(first); weightiness(heading) > 1 {
		return read, table.Errorf(header.Line, "the only column, %s, seems to hold weights; add the durations, or head it \"duration\"", text.Quote(heading))
	}
	columns := make([][]float64, 2)
	for _, row := range body {
		if row.Width() > widest {
			return read, table.Errorf(row.Line, "the row has %d cells, and the first has %d", row.Width(), widest)
		}
		for i, place := range places {
			name, number := "duration", table.Number
			if i > 0 {
				name, number = "weight", table.Quantity
			}
			x, err := number(row, place)
			if err != nil {
				return read, err
			}
			if x < 0 {
				return read, table.Errorf(row.Line, "the %s %g is negative", name, x)
			}
			columns[i] = append(columns[i], x)
		}
	}
	if header.Line == 0 && accumulates(columns[1]) {
		return read, table.Errorf(body[0].Line, "the second column may be a cumulative distribution; give each duration's own share, under the header \"duration,weight\"")
	}
	read.value.Modelled = sync.OnceValues(func() (analytic.Shape, error) { return analytic.Empirical(columns[0], columns[1]) })
	if read.value.Simulated, err = sim.Empirical(columns[0], columns[1]); err != nil {
		return read, table.Errorf(body[0].Line, "from here on, %v", err)
	}
	read.sha256, read.notes = table.SHA256, append(read.notes, table.Notes...)
	if len(places) == 2 {
		read.notes = append(read.notes, fmt.Sprintf("%s: column %d has the durations, and column %d their weights", table.Name, places[0]+1, places[1]+1))
	}
	return read, nil
}

// durationAndWeight tells two columns apart by their headings. Without any, the durations come first.
func durationAndWeight(table *text.Table, header text.Row, body []text.Row, first int) ([]int, error) {
	left, right := header.Cell(first), header.Cell(first+1)
	switch {
	case mentions(left+" "+right, "cdf", "cumul", "percentile", "quantile", "survival"):
		return nil, table.Errorf(header.Line, "this is a cumulative distribution; give each duration's own share, under the header \"duration,weight\"")
	case weightiness(right) > weightiness(left):
		return []int{first, first + 1}, nil
	case weightiness(left) > weightiness(right):
		return []int{first + 1, first}, nil
	case countsRows(body, first):
		return nil, table.Errorf(body[0].Line, "the first column may number the rows, or be the durations; remove it, or head the second column \"weight\"")
	case header.Line > 0:
		return nil, table.Errorf(header.Line, "it is not clear whether %s or %s weighs the other; keep only the durations, or head their weights \"weight\"", text.Quote(left), text.Quote(right))
	case commaMayBeDecimal(table, body):
		return nil, table.Errorf(body[0].Line, "the comma may be a decimal comma, or come before a weight; write decimal points, or add the header \"duration,weight\"")
	}
	return []int{first, first + 1}, nil
}

// accumulates reports whether weights rise to 1 or 100, as a distribution function does.
func accumulates(weights []float64) bool {
	n := len(weights)
	return n > 1 && slices.IsSorted(weights) && weights[0] < weights[n-1] && (weights[n-1] == 1 || weights[n-1] == 100)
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

// weightiness says how surely a heading names weights. "packets" may also be the length of a burst.
func weightiness(heading string) int {
	switch {
	case mentions(heading, "weight"):
		return 3
	case mentions(heading, "count", "freq", "prob", "share", "fraction", "percent", "pmf", "%"):
		return 2
	case mentions(heading, "packets"):
		return 1
	}
	return 0
}

func mentions(heading string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(text.Fold(heading), word) })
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
