package formats

import (
	"slices"
	"strings"
	"unicode"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// neighbourLists reads rows of a node and then its neighbours, if that is what the table holds.
func (r *tableReader) neighbourLists() (found bool, err error) {
	rows, marked := r.colonRows()
	start := 0
	if r.layout.Shape != Neighbours {
		if start = findNeighbourLists(rows, marked); start < 0 {
			return false, nil
		}
		if !marked && all(rows[start:], func(row text.Row) bool { return len(row.Filled()) == 3 && text.IsNumber(row.Cells[2]) }) {
			return true, r.table.Errorf(rows[start].Line, "each row may be a link and its length, or a node and its two neighbours (an adjacency list); say %s or %s", r.say(List), r.say(Neighbours))
		}
	}
	r.skip(rows[:start]...)
	r.Format, r.Revised = "adjacency list", true
	listed := make(map[[2]string]bool)
	for _, row := range rows[start:] {
		from := nodeID(row.Cell(0))
		for _, to := range row.Filled()[1:] {
			if to = nodeID(to); !listed[[2]string{to, from}] {
				listed[[2]string{from, to}] = true
				r.Links = append(r.Links, Link{From: from, To: to, Line: row.Line})
			}
		}
		if len(r.Links) > maxLinkLines {
			return true, r.table.Errorf(row.Line, TooManyLinks, MaxLinks)
		}
	}
	if err := r.nodesFromLinks(r.table.File); err != nil {
		return true, err
	}
	r.orderNodesAs(down(rows[start:], 0))
	return true, nil
}

// orderNodesAs puts named nodes in the order of their rows, and those without one last.
func (r *tableReader) orderNodesAs(ids []string) {
	if _, numbered := r.highestNumber(); numbered {
		return
	}
	place := make(map[string]int)
	for i, id := range ids {
		place[id] = i - len(ids)
	}
	slices.SortStableFunc(r.Nodes, func(a, b Node) int { return place[a.ID] - place[b.ID] })
}

// colonRows returns the table's rows, split anew if each has the form "node: neighbours"
// or "node -> neighbours".
func (r *tableReader) colonRows() (rows []text.Row, marked bool) {
	lines := strings.Split(r.table.Text, "\n")
	for _, row := range r.table.Rows {
		node, rest, found := strings.Cut(strings.Replace(lines[row.Line-1], "->", ":", 1), ":")
		if node = strings.Trim(node, " \t\"'"); !found || node == "" || strings.ContainsAny(node, ",;{\t") || len(rows) > 0 && rows[len(rows)-1].Line == row.Line {
			return r.table.Rows, false
		}
		divides := unicode.IsSpace
		if strings.ContainsAny(rest, ",;") || strings.Contains(node, " ") {
			divides = func(c rune) bool { return c == ',' || c == ';' }
		}
		cells := []string{node}
		for _, cell := range strings.FieldsFunc(rest, divides) {
			if cell = strings.Trim(cell, " \t\"'[]"); cell != "" {
				cells = append(cells, cell)
			}
		}
		rows = append(rows, text.Row{Line: row.Line, Cells: cells})
	}
	return rows, true
}

// findNeighbourLists returns the row at which the lists start, or -1. Each node
// has one row. Unless colons mark them, they list every link at both of its ends
// or, as networkx does, at the first, which leaves the last node alone.
func findNeighbourLists(rows []text.Row, marked bool) int {
	for start := range min(len(rows)-1, 3) {
		body := rows[start:]
		heads := setOf(down(body, 0))
		if len(heads) < len(body) {
			continue
		}
		arcs, strangers := make(map[[2]string]bool), 0
		for _, row := range body {
			for _, cell := range row.Filled()[1:] {
				if arcs[[2]string{nodeID(row.Cells[0]), nodeID(cell)}] = true; !heads[nodeID(cell)] {
					strangers++
				}
			}
		}
		mutual := true
		for arc := range arcs {
			mutual = mutual && arcs[[2]string{arc[1], arc[0]}]
		}
		wide := slices.ContainsFunc(body, func(row text.Row) bool { return len(row.Filled()) > 2 })
		endsAlone := start == 0 && strangers == 0 && body[len(body)-1].Width() == 1
		if marked && 3*strangers < len(arcs) && len(arcs) > 1 || wide && (mutual || endsAlone) {
			return start
		}
	}
	return -1
}
