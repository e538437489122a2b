package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

var (
	nodesHeading = regexp.MustCompile(`(?i)^\W*(nodes|vertices|nodos|nós|knoten|n(oe|œ)uds)\b[^\pL]*(\(.*|:.*)?$`)
	linksHeading = regexp.MustCompile(`(?i)^\W*(links|edges|arcs|enlaces|kanten|liens)\W*$`)
	otherHeading = regexp.MustCompile(`(?i)^\W*(nodes|vertices|coordinates|demands|traffic|traffic matrix|requests)\W*$`)
)

// nodeTable is a block of rows that may list the nodes before the links do.
type nodeTable struct {
	header text.Row // Line is 0 if there is none
	rows   []text.Row
	rest   []text.Row
}

// takeNodeTable removes a table of nodes from the top, and returns its nodes.
func (r *tableReader) takeNodeTable() ([]Node, error) {
	rows := r.table.Rows
	if r.layout.Shape == List {
		return nil, nil
	}
	for start := range min(len(rows), 4) {
		t := r.blockAt(rows, start)
		if len(t.rows) < 2 || len(t.rest) == 0 || r.isLinkHeader(rows[start]) {
			continue
		}
		ids := setOf(down(t.rows, 0))
		marked := t.header.Line > 0 || slices.ContainsFunc(r.above(t.rows[0].Line), func(row text.Row) bool { return nodesHeading.MatchString(joined(row)) })
		headed := slices.ContainsFunc(t.rest[:min(len(t.rest), 3)], r.isLinkHeader)
		if (!marked || !headed) && !t.isReferredTo(ids) {
			continue
		}
		strangers := len(slices.DeleteFunc(down(t.rows, 1), func(cell string) bool { return ids[cell] }))
		switch {
		case !marked && !headed && 2*strangers <= len(t.rows):
			continue // links, like the rest
		case !marked && !headed && t.rows[0].Width() == usualWidth(t.rest) && !t.cannotBeLinks() && !t.isCounted(rows[:start]):
			if len(t.rows) < 3 || t.rows[0].Width() < 3 {
				continue
			}
			return nil, r.table.Errorf(t.rows[0].Line, "lines %d to %d may list nodes or links; say %s if they are links, or %s to skip them",
				t.rows[0].Line, t.rows[len(t.rows)-1].Line, r.say(List), r.say("from_line:%d", t.rest[0].Line))
		}
		r.skip(rows[:start]...)
		r.table.Rows = t.rest
		return r.nodesIn(t)
	}
	return nil, nil
}

func (r *tableReader) isLinkHeader(row text.Row) bool {
	source, _ := r.namedEnds(row)
	return source >= 0 && !hasNumber(row)
}

// blockAt returns the unbroken rows from start on that each begin with an id of their own.
func (r *tableReader) blockAt(rows []text.Row, start int) (t nodeTable) {
	if top := rows[start]; !hasNumber(top) && nodeName.MatchString(plain(top.Cell(0))) && start+1 < len(rows) && rows[start+1].Width() == top.Width() {
		t.header, start = top, start+1
	} else if names := r.commentAbove(top); len(names.Cells) == top.Width() && nodeName.MatchString(plain(names.Cell(0))) && !r.isLinkHeader(names) && !slices.ContainsFunc(names.Cells, isLengthName) && !nodeName.MatchString(plain(names.Cell(1))) {
		t.header = names
	}
	seen := make(map[string]bool)
	end := start
	for ; end < len(rows) && !seen[rows[end].Cell(0)]; end++ {
		if end > start {
			previous, row := rows[end-1], rows[end]
			alike := row.Width() == previous.Width() && isName(row.Cell(0)) == isName(previous.Cell(0))
			goesOn := row.Width() > 1 && countsUp([]string{previous.Cell(0), row.Cell(0)})
			if row.Line > previous.Line+1 || !alike && !goesOn || r.isLinkHeader(row) || linksHeading.MatchString(joined(row)) {
				break
			}
		}
		seen[rows[end].Cell(0)] = true
	}
	t.rows, t.rest = rows[start:end], rows[end:]
	return t
}

// isReferredTo reports whether the rest, past a title or two, joins most of the ids and nothing else.
func (t nodeTable) isReferredTo(ids map[string]bool) bool {
	for first := range 2 { // the links may have ids of their own
		joins := func(row text.Row) bool { return ids[nodeID(row.Cell(first))] && ids[nodeID(row.Cell(first+1))] }
		start := slices.IndexFunc(t.rest, joins)
		if start < 0 || start > 2 || !all(t.rest[start:], joins) ||
			slices.ContainsFunc(t.rest[:start], func(row text.Row) bool { return row.Width() >= t.rest[start].Width() && ids[row.Cell(first)] }) {
			continue
		}
		if 4*try(t.rest[start:], first, first+1).nodes >= 3*len(ids) {
			return true
		}
	}
	return false
}

// cannotBeLinks reports whether the first two columns hold things of different kinds.
func (t nodeTable) cannotBeLinks() bool {
	first, second := down(t.rows, 0), down(t.rows, 1)
	return t.labelsNumbers() || all(second, text.IsNumber) && (all(first, isName) || all(first, isWhole) && !all(second, isWhole))
}

// isCounted reports whether a count on top is that of the block's rows, and the links' count is not.
func (t nodeTable) isCounted(above []text.Row) bool {
	var counts []int
	for _, row := range above {
		counts = append(counts, wholeNumbers(row)...)
	}
	return len(counts) > 0 && counts[0] == len(t.rows) && !slices.Contains(counts, len(t.rows)+len(t.rest))
}

// commentAbove returns the words of a comment on the line before a row.
func (r *tableReader) commentAbove(row text.Row) text.Row {
	for _, comment := range r.table.Comments {
		if comment.Line == row.Line-1 {
			return text.Row{Line: comment.Line, Cells: strings.Fields(strings.NewReplacer(",", " ", ";", " ").Replace(comment.Cells[0]))}
		}
	}
	return text.Row{}
}

// labelsNumbers recognises "1 Alder", as Trivial Graph Format has it.
func (t nodeTable) labelsNumbers() bool {
	return all(down(t.rows, 0), isWhole) && all(down(t.rows, 1), isName)
}

func (r *tableReader) nodesIn(t nodeTable) ([]Node, error) {
	if len(t.rows) > MaxNodes {
		return nil, r.table.Errorf(t.rows[MaxNodes].Line, TooManyNodes, MaxNodes)
	}
	label := column(t.header, []string{"name", "label", "nodename", "city"})
	x, y := column(t.header, longitudeKeys), column(t.header, latitudeKeys)
	if x < 0 || y < 0 {
		x, y, r.Planar = column(t.header, []string{"x"}), column(t.header, []string{"y"}), true
	}
	unnamedLabels := t.header.Line == 0 && t.labelsNumbers()
	nodes := make([]Node, len(t.rows))
	for i, row := range t.rows {
		n := Node{ID: nodeID(row.Cell(0)), Line: row.Line}
		if label > 0 {
			n.Label = row.Cell(label)
		} else if unnamedLabels {
			words := row.Cells[1:]
			if end := slices.IndexFunc(words, text.IsNumber); r.table.Delimiter != ' ' || end >= 0 {
				words = words[:1]
			}
			n.Label = strings.Join(words, " ")
		}
		if n.Placed = !isMissing(row.Cell(x)) && !isMissing(row.Cell(y)); n.Placed {
			var errX, errY error
			n.X, errX = r.table.Number(row, x)
			n.Y, errY = r.table.Number(row, y)
			if err := cmp.Or(errX, errY); err != nil {
				return nil, err
			}
		}
		nodes[i] = n
	}
	r.note("lines %d to %d were read as a table of nodes, not as links", t.rows[0].Line, t.rows[len(t.rows)-1].Line)
	if t.header.Line > 0 {
		r.noteUnread(list{header: t.header, width: t.header.Width()}, "", label, x, y)
	}
	return nodes, nil
}

// adoptNodes puts the nodes of a table in place of those that the links name.
func (r *tableReader) adoptNodes(nodes []Node) {
	listed := make(map[string]bool)
	for _, n := range nodes {
		listed[n.ID] = true
	}
	if stranger := slices.IndexFunc(r.Nodes, func(n Node) bool { return !listed[n.ID] }); stranger >= 0 {
		r.note("the table of nodes was not used, since the links name a node %s that it lacks", text.Quote(r.Nodes[stranger].ID))
		r.Revised = r.Revised || r.layout.Length == None
		return
	}
	unmeasured := slices.ContainsFunc(r.Links, func(l Link) bool { return !l.Measured })
	r.Revised = r.Revised || !slices.EqualFunc(nodes, r.Nodes, func(a, b Node) bool { return a.ID == b.ID && a.Label == "" && (!a.Placed || !unmeasured) })
	r.Nodes = nodes
}

// dropLaterSections ends the links at a heading such as "# demands".
func (r *tableReader) dropLaterSections() {
	rows := r.table.Rows
	if len(rows) < 3 || r.layout.Shape == List {
		return
	}
	first := slices.IndexFunc(rows, func(row text.Row) bool { return len(row.Filled()) > 1 && hasNumber(row) })
	for _, row := range slices.Concat(r.table.Comments, rows) {
		if first < 0 || first+1 >= len(rows) || row.Line <= rows[first+1].Line || row.Width() > 1 || !otherHeading.MatchString(row.Cells[0]) {
			continue
		}
		if end := slices.IndexFunc(r.table.Rows, func(other text.Row) bool { return other.Line >= row.Line }); end >= 0 {
			r.note("the links end at line %d, %s; the rest was not read", row.Line, text.Quote(row.Cells[0]))
			r.table.Rows, r.Revised = r.table.Rows[:end], true
		}
	}
}

// refuseTrailingNodes stops at a last block that has one row for each node so
// far, and a second column that has none of them.
func (r *tableReader) refuseTrailingNodes(l list) error {
	start := len(l.rows) - 1
	for start > 0 && l.rows[start].Line == l.rows[start-1].Line+1 {
		start--
	}
	links, block := l.rows[:start], l.rows[start:]
	nodes, ids := setOf(slices.Concat(down(links, 0), down(links, 1))), down(block, 0)
	isNode := func(id string) bool { return nodes[id] }
	if l.width > 2 && len(block) > 2 && len(block) == len(nodes) && distinct(ids) && all(ids, isNode) && !all(down(block, 1), isNode) {
		return r.table.Errorf(block[0].Line, "the rows from here on may list nodes or links; say %s if they are links, or write \"# nodes\" above them", r.say(List))
	}
	return nil
}
