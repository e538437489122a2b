package matlab

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Go's parser reads the expressions, once MATLAB's operators have been respelt
// as Go's of the same precedence. Those that Go would take in another sense are spoilt.
var respell = strings.NewReplacer(
	".*", "%", "./", "<<", ".'", ".T", "'", ".T", "~=", "!=", "~", "!", "&&", "&&", "&", "&&", "||", "||", "|", "||",
	"(:,", "("+whole+",", ":)", whole+")", "%", "?", "<<", "?", "//", "?", "**", "?", "np.", "", "numpy.", "", "math.", "",
)

// whole stands for the colon that takes a whole row or column.
const whole = "_all"

var numpyType = regexp.MustCompile(`,\s*(dtype\s*=\s*)?(np\.)?(float(64)?|double)\b`)

// parse returns nil for what it cannot read.
func parse(source string) ast.Expr {
	const longest = 1000 // bounds the depth of the tree
	if len(source) > longest {
		return nil
	}
	tree, err := parser.ParseExpr(respell.Replace(numpyType.ReplaceAllString(source, "")))
	if err != nil {
		return nil
	}
	return tree
}

var (
	arithmetic = map[token.Token]func(x, y float64) float64{
		token.ADD: func(x, y float64) float64 { return x + y },
		token.SUB: func(x, y float64) float64 { return x - y },
		token.MUL: func(x, y float64) float64 { return x * y },
		token.REM: func(x, y float64) float64 { return x * y },
		token.QUO: func(x, y float64) float64 { return x / y },
		token.SHL: func(x, y float64) float64 { return x / y },
	}
	tests = map[token.Token]func(x, y float64) bool{
		token.EQL:  func(x, y float64) bool { return x == y },
		token.NEQ:  func(x, y float64) bool { return x != y },
		token.LSS:  func(x, y float64) bool { return x < y },
		token.LEQ:  func(x, y float64) bool { return x <= y },
		token.GTR:  func(x, y float64) bool { return x > y },
		token.GEQ:  func(x, y float64) bool { return x >= y },
		token.LAND: func(x, y float64) bool { return x != 0 && y != 0 },
		token.LOR:  func(x, y float64) bool { return x != 0 || y != 0 },
	}

	// fillings are the functions that make a matrix of a size.
	fillings = map[string]func(row, column int) float64{
		"zeros": func(int, int) float64 { return 0 },
		"ones":  func(int, int) float64 { return 1 },
		"inf":   func(int, int) float64 { return math.Inf(1) },
		"false": func(int, int) float64 { return 0 },
		"true":  func(int, int) float64 { return 1 },
		"nan":   func(int, int) float64 { return math.NaN() },
		"eye":   func(row, column int) float64 { return truth(row == column) },
	}
	// cellwise are the functions of one argument. Python rounds halves in another way, which moves a length by 1 km at most.
	cellwise = map[string]func(float64) float64{
		"round": math.Round, "ceil": math.Ceil, "floor": math.Floor, "fix": math.Trunc, "abs": math.Abs,
		"array": unchanged, "asarray": unchanged, "double": unchanged, "single": unchanged, "sparse": unchanged, "full": unchanged,
	}
)

func unchanged(x float64) float64 { return x }

// evaluate may return a variable's own matrix, which the caller must not change.
func (p *Program) evaluate(e ast.Expr) (*Matrix, error) {
	if err := p.spend(1); err != nil {
		return nil, err
	}
	switch e := e.(type) {
	case *ast.BasicLit:
		x, err := strconv.ParseFloat(e.Value, 64)
		return scalar(x), err
	case *ast.ParenExpr:
		return p.evaluate(e.X)
	case *ast.Ident:
		return p.call(e.Name, nil)
	case *ast.CallExpr:
		if name, ok := e.Fun.(*ast.Ident); ok {
			return p.call(name.Name, e.Args)
		}
	case *ast.UnaryExpr:
		operator := e.Op
		if operator == token.NOT {
			operator = token.EQL
		}
		return p.binary(&ast.BinaryExpr{X: &ast.BasicLit{Value: "0"}, Op: operator, Y: e.X})
	case *ast.BinaryExpr:
		return p.binary(e)
	case *ast.SelectorExpr:
		if owner, ok := e.X.(*ast.Ident); ok && p.variables[owner.Name+"."+e.Sel.Name] != nil {
			return p.call(owner.Name+"."+e.Sel.Name, nil)
		}
		if m, err := p.evaluate(e.X); err == nil && e.Sel.Name == "T" {
			return p.matrix(m.Columns, m.Rows, func(row, column int) float64 { return m.At(column, row) })
		}
	}
	return nil, errUnsupported
}

func (p *Program) binary(e *ast.BinaryExpr) (*Matrix, error) {
	x, errX := p.evaluate(e.X)
	y, errY := p.evaluate(e.Y)
	if err := cmp.Or(errX, errY); err != nil {
		return nil, err
	}
	if test := tests[e.Op]; test != nil {
		return p.test(x, y, test)
	}
	isLinearAlgebra := !y.isScalar() && (e.Op == token.QUO || e.Op == token.MUL && !x.isScalar())
	if arithmetic[e.Op] == nil || isLinearAlgebra {
		return nil, errUnsupported
	}
	return p.combine(x, y, arithmetic[e.Op])
}

func (p *Program) test(x, y *Matrix, holds func(x, y float64) bool) (*Matrix, error) {
	m, err := p.combine(x, y, func(x, y float64) float64 { return truth(holds(x, y)) })
	if err == nil {
		m.logical = true
	}
	return m, err
}

// call gives a variable, a part of one, or a function's value.
func (p *Program) call(name string, arguments []ast.Expr) (*Matrix, error) {
	if v := p.variables[name]; v != nil {
		return p.index(v.Value, arguments)
	}
	values := make([]*Matrix, len(arguments))
	for i, argument := range arguments {
		var err error
		if values[i], err = p.evaluate(argument); err != nil {
			return nil, err
		}
	}
	switch name = strings.ToLower(name); {
	case fillings[name] != nil && len(values) == 0:
		return scalar(fillings[name](0, 0)), nil
	case fillings[name] != nil && len(values) <= 2:
		rows, rowErr := values[0].count()
		columns, columnErr := values[len(values)-1].count()
		if err := cmp.Or(rowErr, columnErr); err != nil {
			return nil, err
		}
		return p.matrix(rows, columns, fillings[name])
	case cellwise[name] != nil && len(values) == 1:
		return p.combine(values[0], values[0], func(x, _ float64) float64 { return cellwise[name](x) })
	case (name == "isinf" || name == "isnan") && len(values) == 1:
		return p.test(values[0], values[0], func(x, _ float64) bool {
			return name == "isinf" && math.IsInf(x, 0) || name == "isnan" && math.IsNaN(x)
		})
	case name == "max" && len(values) == 2:
		return p.combine(values[0], values[1], math.Max)
	case name == "min" && len(values) == 2:
		return p.combine(values[0], values[1], math.Min)
	case (name == "triu" || name == "tril") && len(values) == 1:
		return p.matrix(values[0].Rows, values[0].Columns, func(row, column int) float64 {
			if row != column && (row < column) != (name == "triu") {
				return 0
			}
			return values[0].At(row, column)
		})
	case name == "length" && len(values) == 1:
		return scalar(float64(max(values[0].Rows, values[0].Columns))), nil
	case name == "size" && len(values) == 2 && values[1].Cells[0] == 1:
		return scalar(float64(values[0].Rows)), nil
	case name == "size" && len(values) == 2 && values[1].Cells[0] == 2:
		return scalar(float64(values[0].Columns)), nil
	}
	return nil, errUnsupported
}

// block is the rows and columns that two subscripts select, counting from 0.
type block struct{ row, rows, column, columns int }

func (p *Program) block(m *Matrix, subscripts []ast.Expr) (b block, err error) {
	if len(subscripts) != 2 {
		return b, errUnsupported
	}
	span := func(e ast.Expr, size int) (first, count int, err error) {
		if name, ok := e.(*ast.Ident); ok && name.Name == whole && size > 0 {
			return 0, size, nil
		}
		at, err := p.evaluate(e)
		if err == nil {
			first, err = at.count()
		}
		return first - 1, 1, err
	}
	if b.row, b.rows, err = span(subscripts[0], m.Rows); err == nil {
		b.column, b.columns, err = span(subscripts[1], m.Columns)
	}
	return b, err
}

func (p *Program) index(m *Matrix, subscripts []ast.Expr) (*Matrix, error) {
	if m == nil {
		return nil, errUnsupported
	}
	if len(subscripts) == 0 {
		return m, nil
	}
	b, err := p.block(m, subscripts)
	if err != nil || b.row >= m.Rows || b.column >= m.Columns {
		return nil, errUnsupported
	}
	return p.matrix(b.rows, b.columns, func(row, column int) float64 { return m.At(b.row+row, b.column+column) })
}

// store sets a part of m, which grows as needed.
func (p *Program) store(m *Matrix, subscripts []ast.Expr, value *Matrix) error {
	if len(subscripts) == 1 {
		mask, err := p.evaluate(subscripts[0])
		if err != nil || !mask.logical || !mask.sameShape(m) || !value.isScalar() {
			return errUnsupported
		}
		for i, selected := range mask.Cells {
			if selected != 0 {
				m.Cells[i] = value.Cells[0]
			}
		}
		return p.spend(len(m.Cells))
	}
	b, err := p.block(m, subscripts)
	if err != nil || !value.isScalar() && (value.Rows != b.rows || value.Columns != b.columns) {
		return errUnsupported
	}
	if b.row >= m.Rows || b.column >= m.Columns {
		grown, err := p.matrix(max(m.Rows, b.row+1), max(m.Columns, b.column+1), func(row, column int) float64 {
			if row < m.Rows && column < m.Columns {
				return m.At(row, column)
			}
			return 0
		})
		if err != nil {
			return err
		}
		*m = *grown
	}
	for i := range b.rows * b.columns {
		row, column := i/b.columns, i%b.columns
		m.Cells[(b.row+row)*m.Columns+b.column+column] = value.At(row, column)
	}
	return p.spend(b.rows * b.columns)
}
