package matlab

import (
	"errors"
	"slices"
)

// Matrix holds numbers row by row. A scalar is one by one, and truth is 0 or 1.
type Matrix struct {
	Rows, Columns int
	Cells         []float64

	logical bool // the result of a comparison, which selects cells
}

// errUnsupported stands for all that is not followed, whether MATLAB allows it or not.
var errUnsupported = errors.New("not supported")

func scalar(x float64) *Matrix { return &Matrix{Rows: 1, Columns: 1, Cells: []float64{x}} }

func (m *Matrix) isScalar() bool { return len(m.Cells) == 1 }

// At returns a cell, counting from 0. A scalar has its value everywhere.
func (m *Matrix) At(row, column int) float64 {
	if m.isScalar() {
		return m.Cells[0]
	}
	return m.Cells[row*m.Columns+column]
}

func (m *Matrix) clone() *Matrix {
	copied := *m
	copied.Cells = slices.Clone(m.Cells)
	return &copied
}

func (m *Matrix) sameShape(other *Matrix) bool {
	return m.Rows == other.Rows && m.Columns == other.Columns
}

// budget is the work that a program has left, in cells and steps.
type budget int

// fullBudget allows a few statements for each cell of a matrix of 500 nodes, and
// keeps an endless loop to about a second.
const fullBudget budget = 20_000_000

func (b *budget) spend(work int) error {
	if *b -= budget(work); *b < 0 {
		return errUnsupported
	}
	return nil
}

func (b *budget) matrix(rows, columns int, cell func(row, column int) float64) (*Matrix, error) {
	if err := b.spend(rows * columns); err != nil {
		return nil, err
	}
	m := &Matrix{Rows: rows, Columns: columns, Cells: make([]float64, rows*columns)}
	for i := range m.Cells {
		m.Cells[i] = cell(i/columns, i%columns)
	}
	return m, nil
}

// combine applies an operation cell by cell.
func (b *budget) combine(x, y *Matrix, operation func(x, y float64) float64) (*Matrix, error) {
	if !x.sameShape(y) && !x.isScalar() && !y.isScalar() {
		return nil, errUnsupported
	}
	return b.matrix(max(x.Rows, y.Rows), max(x.Columns, y.Columns), func(row, column int) float64 {
		return operation(x.At(row, column), y.At(row, column))
	})
}

// count returns a scalar that can be a size or an index.
func (m *Matrix) count() (int, error) {
	const largest = 1 << 20 // keeps the product of two within the budget's range
	if x := m.Cells[0]; !m.isScalar() || !(x >= 1 && x <= largest) || x != float64(int(x)) {
		return 0, errUnsupported
	}
	return int(m.Cells[0]), nil
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
