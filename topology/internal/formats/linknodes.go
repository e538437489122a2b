package formats

import (
	"cmp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// nodesFromLinks lists the nodes in order of appearance, or of number if all are numbers.
func (r *tableReader) nodesFromLinks() error {
	seen, spelling := make(map[string]bool), make(map[string]string)
	for _, link := range r.Links {
		for _, id := range [2]string{link.From, link.To} {
			if seen[id] {
				continue
			}
			if len(r.Nodes) == MaxNodes {
				return r.table.Errorf(link.Line, TooManyNodes, MaxNodes)
			}
			if other, ok := spelling[text.Fold(id)]; ok {
				r.note("%s and %s (line %d) were read as different nodes", text.Quote(other), text.Quote(id), link.Line)
			}
			seen[id], spelling[text.Fold(id)] = true, id
			r.Nodes = append(r.Nodes, Node{ID: id, Line: link.Line})
		}
	}
	r.sortNumberedNodes()
	return nil
}

func (r *tableReader) sortNumberedNodes() {
	if _, numbered := r.highestNumber(); numbered {
		slices.SortStableFunc(r.Nodes, func(a, b Node) int {
			x, _ := whole(a.ID)
			y, _ := whole(b.ID)
			return cmp.Compare(x, y)
		})
	}
}

// highestNumber returns the largest node id, if every id is a whole number.
func (r *tableReader) highestNumber() (highest int, numbered bool) {
	for _, node := range r.Nodes {
		n, ok := whole(node.ID)
		if !ok {
			return 0, false
		}
		highest = max(highest, n)
	}
	return highest, true
}

// recursIn reports whether a later row has name in one of two columns.
func (r *tableReader) recursIn(name string, row, source, target int) bool {
	return isName(name) && names(r.table.Rows[row+1:], name, source, target)
}

// recursBelow reports whether a later row has name in one of its first two cells.
func (r *tableReader) recursBelow(name string, row int) bool {
	return names(r.table.Rows[row+1:], name, 0, 1)
}

// recurs looks above too, or the last link of A-B, B-C, C-D, D-A would pass for a header.
func (r *tableReader) recurs(name string, row int) bool {
	return r.recursBelow(name, row) || names(r.table.Rows[:row], name, 0, 1)
}

func names(rows []text.Row, name string, source, target int) bool {
	return name != "" && slices.ContainsFunc(rows, func(row text.Row) bool { return row.Cell(source) == name || row.Cell(target) == name })
}
