// Package matlab follows the little programs in which researchers keep a matrix:
// assignments, arithmetic, for and if. It knows enough of Python and C to see
// when they change a variable. What a statement that it cannot follow may set
// becomes unknown, so a value is either right or absent.
package matlab

import (
	"go/ast"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// Literal stands in the source for an array in brackets, which the caller has read.
const Literal = "_literal"

// Variable is what a name holds at the end of a program.
type Variable struct {
	Name  string
	Value *Matrix // nil if it is unknown
	// Changed is the last statement that set it, or the one that made it unknown.
	Changed *Statement
	// IsLiteral says that it holds the array as it was written, whether or not that has a Value.
	IsLiteral bool
	// Wrapper is a call round the array that is not known, and so was passed over.
	Wrapper string

	byCell bool // some statement set a part of it
}

// Program is the state of a program that has run.
type Program struct {
	budget
	statements []*Statement
	array      [][]string
	variables  map[string]*Variable
	output     string // of the file's function
	arrayName  string // the variable that the array went to

	returned, mayHaveReturned bool
}

var header = regexp.MustCompile(`^function\s*\[?\s*(\w+)[\w\s,]*\]?\s*=`)

// Run runs the source. The array has the cells of its [Literal], which may be expressions.
func Run(source string, array [][]string) *Program {
	p := &Program{budget: fullBudget, statements: split(source), array: array, variables: make(map[string]*Variable)}
	for i, s := range p.statements {
		isFunction := word.FindString(s.Text) == "function"
		if match := header.FindStringSubmatch(s.Text); i == 0 && match != nil {
			p.output = match[1]
		} else if i > 0 && isFunction && !slices.ContainsFunc(p.statements[i:], (*Statement).hasLiteral) {
			p.statements = p.statements[:i] // the rest runs only if it is called
			break
		} else if s.hasLiteral() && !strings.Contains(s.Text, "=") {
			s.Text = "ans = " + s.Text
		}
	}
	p.run(nest(p.statements))
	return p
}

// Result returns the matrix that the program is about: its function's output,
// else the variable with the array, else the only one that is set cell by cell.
func (p *Program) Result() *Variable {
	output, array := p.variables[p.output], p.variables[p.arrayName]
	switch {
	case output != nil && (array == nil || output.Value != nil && !output.Value.isScalar() && !output.Value.logical):
		return output
	case array != nil:
		return array
	}
	var found *Variable
	for _, v := range p.variables {
		if v.byCell && found != nil {
			return nil
		} else if v.byCell {
			found = v
		}
	}
	return found
}

var (
	// onlyLooks matches a statement that shows a variable or takes its size.
	onlyLooks = regexp.MustCompile(`^(return\b.*|([\w\s,\[\]~]+=\s*)?(size|length|numel|len|disp|display|print)\([\w.]+(\s*,\s*\d)?\))$`)
	// runsOtherCode matches one that may set any variable without naming it.
	runsOtherCode = regexp.MustCompile(`^(eval|evalin|assignin|exec|load|run)\b\s*[^\s=]`)
)

// Uses returns the statements after its last change that do something else with a variable, or may.
func (p *Program) Uses(v *Variable) (uses []*Statement) {
	for _, s := range p.statements[slices.Index(p.statements, v.Changed)+1:] {
		if s.mentions(v.Name) && s.keyword == "" && !slices.Contains(s.targets, v.Name) && !onlyLooks.MatchString(s.Text) || runsOtherCode.MatchString(s.Text) {
			uses = append(uses, s)
		}
	}
	return uses
}

// Others returns, in order, the names of the variables that have no part in v.
func (p *Program) Others(v *Variable) []string {
	needed := map[string]bool{v.Name: true, Literal: true}
	for _, s := range slices.Backward(p.statements) {
		if s.keyword != "" || slices.ContainsFunc(s.targets, func(name string) bool { return needed[name] }) {
			for _, name := range word.FindAllString(s.Text, -1) {
				needed[name] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(p.variables)), func(name string) bool { return needed[name] })
}

func (p *Program) run(list []*Statement) {
	for _, s := range list {
		if p.returned {
			return
		}
		if s.Text == "return" && p.arrayName+p.output != "" {
			p.returned = true
		} else if err := p.step(s); err != nil {
			p.giveUp(s)
		}
	}
}

func (p *Program) step(s *Statement) error {
	switch {
	case p.spend(1) != nil, p.mayHaveReturned, s.keyword != "" && (!s.closed || s.jumps):
		return errUnsupported
	case s.keyword == "for" && s.target != nil:
		return p.loop(s)
	case s.keyword == "if" && s.values != nil:
		condition, err := p.evaluate(s.values[0])
		if err != nil {
			return err
		}
		if slices.Contains(condition.Cells, 0) {
			p.run(s.otherwise)
		} else {
			p.run(s.body)
		}
		return nil
	case s.keyword == "" && s.target != nil:
		return p.assign(s)
	}
	return errUnsupported
}

func (p *Program) loop(s *Statement) error {
	var bounds []float64
	for _, e := range s.values {
		bound, err := p.evaluate(e)
		if err != nil || !bound.isScalar() {
			return errUnsupported
		}
		bounds = append(bounds, bound.Cells[0])
	}
	if len(bounds) == 2 {
		bounds = slices.Insert(bounds, 1, 1)
	}
	if len(bounds) != 3 || bounds[1] == 0 {
		return errUnsupported
	}
	for x, step := bounds[0], bounds[1]; (bounds[2]-x)*step >= 0 && !p.returned; x += step {
		if err := p.spend(1); err != nil {
			return err
		}
		p.variables[s.targets[0]] = &Variable{Name: s.targets[0], Value: scalar(x), Changed: s}
		p.run(s.body)
	}
	return nil
}

var (
	// wrapped is the array alone, or inside a call such as np.array(..., dtype=int), with no arithmetic.
	wrapped = regexp.MustCompile(`=\s*(?:(?:\w+\.)*(\w+)\(\s*)?` + Literal + `\s*(,[^-+*/']*)?[\s)]*$`)
	// The calls that are known to keep an array's values, and those known to change them.
	keeps   = regexp.MustCompile(`^(?i:|(as)?(array|matrix)|mat|dataframe|tensor|double|single|full|list|(di)?graph)$`)
	changes = regexp.MustCompile(`^(round|ceil|floor|fix|abs|min|max|tri[ul]|transpose|reshape|sparse|repmat|kron|log\w*|sqrt|power|times|multiply|r?divide)$`)
)

// asWritten reports whether a statement assigns the array as it stands, and names an unknown call round it.
func (s *Statement) asWritten() (wrapper string, ok bool) {
	match := wrapped.FindStringSubmatch(s.Text)
	if match == nil || keeps.MatchString(match[1]) {
		return "", match != nil
	}
	return match[1], !changes.MatchString(match[1])
}

func (p *Program) assign(s *Statement) error {
	name := s.targets[0]
	if s.hasLiteral() {
		p.arrayName, p.variables[Literal] = name, &Variable{Value: p.arrayValue()}
		if wrapper, ok := s.asWritten(); ok {
			p.variables[name] = &Variable{Name: name, Value: p.variables[Literal].Value, Changed: s, IsLiteral: true, Wrapper: wrapper}
			return nil
		}
	}
	value, err := p.evaluate(s.values[0])
	if err != nil {
		return err
	}
	part, isPart := s.target.(*ast.CallExpr)
	if _, isWhole := s.target.(*ast.Ident); isWhole {
		p.variables[name] = &Variable{Name: name, Value: value.clone(), Changed: s, byCell: p.variables[name] != nil && p.variables[name].byCell}
		return p.spend(len(value.Cells))
	}
	if p.variables[name] == nil {
		p.variables[name] = &Variable{Name: name, Value: &Matrix{}}
	}
	v := p.variables[name]
	if !isPart || v.Value == nil {
		return errUnsupported
	}
	v.Changed, v.IsLiteral, v.byCell = s, false, true
	return p.store(v.Value, part.Args, value)
}

// arrayValue returns nil unless the array is a matrix of numbers.
func (p *Program) arrayValue() *Matrix {
	if len(p.array) == 0 {
		return nil
	}
	m := &Matrix{Rows: len(p.array), Columns: len(p.array[0])}
	known := make(map[string]*Matrix) // most cells are alike
	for _, row := range p.array {
		for _, cell := range row {
			if known[cell] == nil {
				value, err := p.evaluate(parse(cell))
				if err != nil || !value.isScalar() {
					return nil
				}
				known[cell] = value
			}
			m.Cells = append(m.Cells, known[cell].Cells[0])
		}
		if len(row) != m.Columns {
			return nil
		}
	}
	return m
}

// giveUp makes unknown all that a statement, or its block, may set.
func (p *Program) giveUp(s *Statement) {
	p.budget--
	p.mayHaveReturned = p.mayHaveReturned || s.Text == "return"
	if s.hasLiteral() && len(s.targets) > 0 {
		p.arrayName = s.targets[0]
		if _, ok := s.asWritten(); ok && s.target != nil {
			_ = p.assign(s) // the array is what the file is about, wherever it stands
			return
		}
	}
	for _, name := range s.targets {
		v := p.variables[name]
		if v == nil || v.Value != nil || v.IsLiteral {
			v = &Variable{Name: name, Changed: s, byCell: v != nil && v.byCell}
		}
		_, isPart := s.target.(*ast.CallExpr)
		v.byCell, p.variables[name] = v.byCell || isPart, v
	}
	for _, inner := range slices.Concat(s.body, s.otherwise) {
		p.giveUp(inner)
	}
}
