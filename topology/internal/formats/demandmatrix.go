package formats

import (
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// matrix reads a square table with a row for each source and a column for each
// target. Names may run along the top, down the side, both or neither.
func (r demandReader) matrix(rows []text.Row) error {
	top := rows[0]
	if top.Width() == 4 && len(r.nodes.Order) > 4 && r.nodes.Has(top.Cells[0]) && r.nodes.Has(top.Cells[1]) && text.IsNumber(top.Cells[2]) {
		return r.tooWide(top, 3) // a record with a decimal comma, most likely
	}
	var labels []string // of the columns
	var labelledRows bool
	switch {
	case r.isMatrixHeader(rows):
		rows, labels = rows[1:], top.Cells[:top.Width()]
		if corner := labels[0]; corner == "" || !r.nodes.Has(corner) && len(labels) != len(rows) {
			labels, labelledRows = labels[1:], true
		} else if len(rows) > 0 {
			labelledRows = len(rows[0].Cells) > len(labels) || isName(rows[0].Cells[0])
		}
	case isName(top.Cells[0]) || len(top.Cells) == len(r.nodes.Order)+1 && len(rows) == len(r.nodes.Order):
		for _, row := range rows {
			labels = append(labels, row.Cells[0])
		}
		labelledRows = true
	case len(top.Cells) != len(r.nodes.Order):
		return r.table.Errorf(top.Line, "this row has %d columns; expected source, target and value, or a matrix with a column for each of the %d nodes",
			len(top.Cells), len(r.nodes.Order))
	}
	if len(labels) > MaxNodes {
		return r.table.Errorf(top.Line, TooManyNodes, MaxNodes)
	}

	names := labels
	if labels == nil || r.onlyNumbersColumns(labels) {
		names = r.nodes.Order
		r.note("the matrix names no nodes, so its rows and columns follow the topology's order: %s", r.nodes.listing())
	}
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return r.table.Errorf(top.Line, "the matrix names node %s twice", text.Quote(name))
		}
		// An empty record has the name checked, even if its column is all zeros.
		r.Demands = append(r.Demands, Demand{From: name, To: name, Line: top.Line})
	}
	if !labelledRows {
		labels = nil
	}
	return r.matrixRows(rows, names, labels)
}

func (r demandReader) isMatrixHeader(rows []text.Row) bool {
	top, size := rows[0], len(r.nodes.Order)
	distinct := len(slices.Compact(slices.Sorted(slices.Values(top.Cells)))) == len(top.Cells)
	names := slices.DeleteFunc(slices.Clone(top.Cells[1:]), func(cell string) bool { return !isName(cell) })
	return 2*len(names) >= len(top.Cells)-1 && len(names) > 0 ||
		distinct && (len(rows) == size+1 || isName(top.Cells[0]) && !r.nodes.Has(top.Cells[0]) || top.Cells[0] == "" && len(top.Cells) != size)
}

// onlyNumbersColumns recognises labels that count from 0 or 1 and are not the
// nodes' names, as pandas and spreadsheets write them.
func (r demandReader) onlyNumbersColumns(labels []string) bool {
	if len(labels) != len(r.nodes.Order) {
		return false
	}
	first, _ := whole(labels[0])
	allNodes := true
	for i, label := range labels {
		if first > 1 || label != strconv.Itoa(first+i) {
			return false
		}
		allNodes = allNodes && r.nodes.Has(label)
	}
	return !allNodes
}

// matrixRows reads the cells. If labels is not nil, each row starts with one of them.
func (r demandReader) matrixRows(rows []text.Row, names, labels []string) error {
	offset := min(len(labels), 1)
	width := offset + len(names)
	taken := make([]bool, len(names))
	blanks := 0
	for i, row := range rows {
		from := i
		if labels != nil {
			from = labelIndex(labels, row.Cells[0])
		}
		switch {
		case from < 0:
			return r.table.Errorf(row.Line, "row %s is an unknown node: no column has that name", text.Quote(row.Cells[0]))
		case from >= len(names):
			return r.table.Errorf(row.Line, "the matrix has more rows than its %d columns", len(names))
		case taken[from]:
			return r.table.Errorf(row.Line, "node %s has a row already", text.Quote(names[from]))
		case row.Width() > width:
			return r.tooWide(row, width)
		case len(row.Cells) < width:
			return r.tooNarrow(row, width)
		}
		taken[from] = true
		for to, name := range names {
			if isMissing(row.Cells[offset+to]) {
				if to != from {
					blanks++
				}
				continue
			}
			value, err := r.table.Quantity(row, offset+to)
			if err != nil {
				return err
			}
			if value != 0 {
				r.Demands = append(r.Demands, Demand{From: names[from], To: name, Value: value, Line: row.Line})
			}
		}
	}
	if missing := slices.Index(taken, false); missing >= 0 {
		return r.table.Errorf(r.table.LastLine(), "the matrix has %d of its %d rows, and none for %s; is the file cut off?",
			len(rows), len(names), text.Quote(names[missing]))
	}
	if blanks > 0 {
		r.note("cells without a value were read as no demand: %d", blanks)
	}
	return nil
}

func labelIndex(labels []string, label string) int {
	if i := slices.Index(labels, label); i >= 0 {
		return i
	}
	return slices.IndexFunc(labels, func(other string) bool { return text.Fold(other) == text.Fold(label) })
}

// zeroDiagonal reports whether the last size cells of the diagonal that ends at
// the bottom right are zero or missing, as they are in a matrix.
func zeroDiagonal(rows []text.Row, size int) bool {
	if len(rows) < size {
		return false
	}
	for i := 1; i <= size; i++ {
		row := rows[len(rows)-i]
		if cell := row.Cell(len(row.Cells) - i); !isMissing(cell) && strings.Trim(cell, "0.,eE+%") != "" {
			return false
		}
	}
	return true
}
