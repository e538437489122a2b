package formats

import (
	"cmp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// isSquare recognises a list of as many rows as each has numbers, with nothing on its diagonal.
func isSquare(e *element) bool {
	if !e.isList() || len(e.children) < 3 {
		return false
	}
	for i, row := range e.children {
		if !row.isList() || len(row.children) != len(e.children) || !isGap(row.children[i].value) ||
			!all(row.children, func(cell *element) bool { return len(cell.children) == 0 && isMatrixCell(cell.value) }) {
			return false
		}
	}
	return true
}

// jsonMatrix reads the file's matrix of links or of demands as a table, and returns it, or nil.
func (r *reader) jsonMatrix(top *element) *element {
	matrices := top.outermost(isSquare)
	named := slices.DeleteFunc(slices.Clone(matrices), func(e *element) bool { return trafficName.MatchString(e.key) != r.role.is(demandsRole) })
	if len(named) == 0 && len(matrices) == 1 && r.role.is(demandsRole) && matrices[0].key == "matrix" {
		named = matrices
	}
	if len(named) == 0 {
		return nil
	}
	if len(named) > 1 {
		r.fail(named[1].line, "%s is a second matrix, after %s; keep one to a file", text.Quote(named[1].name), text.Quote(named[0].name))
		return named[0]
	}
	matrix := named[0].markRead()
	t := &tableReader{role: r.role, layout: r.layout, table: &text.Table{File: r.file, Delimiter: ',', Rows: matrixRows(top, matrix)}}
	t.layout.Shape, t.Notes = Matrix, r.Notes
	if outer := top.around(matrix); t.layout.Unit == "" && outer != nil && !r.role.is(demandsRole) {
		if unit := outer[len(outer)-1].field(unitKeys...); unit != nil && KmPer(unit.value) > 0 {
			t.layout.Unit = unit.markRead().value
		}
	}
	if r.role.is(demandsRole) {
		t.Directed, t.Numbered = true, true
		r.err = demandReader{t, r.roster}.read()
	} else {
		r.err = t.network()
	}
	r.Draft, r.layout.NoLink = *t.finish(), ""
	r.Format, r.RevisedAgain = "JSON matrix", matrix.key == "adjacency" // once taken for lists of neighbours
	return matrix
}

// matrixRows puts the names from a list of nodes beside the matrix above it.
func matrixRows(top, matrix *element) (rows []text.Row) {
	if outer := top.around(matrix); outer != nil {
		nodes := outer[len(outer)-1].child(slices.Concat(nodeListKeys, []string{"names", "labels", "nodenames"})...)
		if nodes.isList() && len(nodes.children) == len(matrix.children) {
			names := text.Row{Line: nodes.markRead().line, Cells: []string{""}}
			for _, node := range nodes.children {
				names.Cells = append(names.Cells, cmp.Or(node.value, node.text("name", "label", "id")))
			}
			rows = append(rows, names)
		}
	}
	for i, cells := range matrix.children {
		row := text.Row{Line: cells.line}
		if len(rows) > i {
			row.Cells = []string{rows[0].Cells[i+1]}
		}
		for _, cell := range cells.children {
			row.Cells = append(row.Cells, cell.value)
		}
		rows = append(rows, row)
	}
	return rows
}
