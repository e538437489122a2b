package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Roster is what a demand table needs to know of its network.
type Roster struct {
	Order []string               // node names, as the topology lists them
	Has   func(name string) bool // whether a cell refers to a node
}

func (r Roster) listing() string { return strings.Join(abridged(r.Order), ", ") }

// ParseDemands reads a demand matrix, rows of source, target and value, or the
// demands of a topology file. The draft's demands refer to nodes by name.
func ParseDemands(f text.File, layout Layout, nodes Roster) (*Draft, error) {
	f, err := layout.narrow(f, demandsRole)
	if err != nil {
		return nil, err
	}
	if read := structuredReader(f, layout); read != nil {
		draft, err := readStructured(f, demandsRole, layout, func(r *reader) {
			r.roster = nodes
			read(r)
		})
		if err == nil {
			draft.nameDemandEnds()
			draft.dropEquipmentPrefixes(nodes)
			draft.numberPlaceholders(nodes)
		}
		return draft, err
	}
	table, err := newTableReader(f, demandsRole, layout, nodes.Has)
	if err != nil {
		return nil, err
	}
	r := demandReader{table, nodes}
	r.Directed, r.Numbered = true, true
	if err := r.read(); err != nil {
		return nil, err
	}
	return r.finish(), nil
}

var placeholder = regexp.MustCompile(`^(?i:node ?)?\d+$`)

// numberPlaceholders matches the "Node 0", "Node 1", ... of a file of traffic
// alone to the topology's nodes in order, as Net2Plan does.
func (d *Draft) numberPlaceholders(nodes Roster) {
	if !d.Numbered || len(d.Nodes) != len(nodes.Order) {
		return
	}
	meant, known := make(map[string]string), true
	for i, node := range d.Nodes {
		name := cmp.Or(node.Label, node.ID)
		if !placeholder.MatchString(name) {
			return
		}
		meant[name] = nodes.Order[i]
	}
	for name := range d.References {
		if known = known && nodes.Has(name); meant[name] == "" {
			return
		}
	}
	if known {
		return
	}
	for i, demand := range d.Demands {
		d.Demands[i].From, d.Demands[i].To = meant[demand.From], meant[demand.To]
	}
	d.note("the file only numbers its nodes, so they follow the topology's order: %s", nodes.listing())
}

// nameDemandEnds replaces ids, which mean nothing in another file, by labels.
func (d *Draft) nameDemandEnds() {
	labels, uses := make(map[string]string), make(map[string]int)
	for _, node := range d.Nodes {
		labels[node.ID] = node.Label
		uses[node.Label]++
	}
	name := func(id string) string {
		switch label := labels[id]; {
		case label == "":
			return id
		case uses[label] > 1:
			return label + "#" + id
		default:
			return label
		}
	}
	for i, demand := range d.Demands {
		d.Demands[i].From, d.Demands[i].To = name(demand.From), name(demand.To)
	}
}

type demandReader struct {
	*tableReader
	nodes Roster
}

func (r demandReader) read() error {
	shape := r.layout.shape()
	if shape != Matrix {
		if l, found := r.findHeader(func(name string, _ int) bool { return r.nodes.Has(name) }, r.areEnds); found {
			return r.records(l)
		}
	}
	rows := r.table.Rows
	if square := folded(rows, len(r.nodes.Order)); square != nil && shape != List {
		r.note("the %d numbers were read row by row as a square matrix", len(square)*len(square))
		return r.matrix(square)
	}
	start, width := 0, len(rows[len(rows)/2].Cells)
	for ; !r.startsData(rows[start], width); start++ {
		if start == len(rows)-1 || start == maxTitleRows {
			return r.table.Errorf(rows[0].Line, "found no demands; expected a matrix, or rows of source, target and value")
		}
	}
	if shape != Matrix {
		l, found, err := r.findList(start)
		if err != nil {
			return err
		}
		if found {
			return r.records(l)
		}
	}
	r.skip(rows[:start]...)
	return r.matrix(rows[start:])
}

func (r demandReader) areEnds(rows []text.Row, source, target int) bool {
	return all(rows, func(row text.Row) bool { return r.nodes.Has(row.Cell(source)) && r.nodes.Has(row.Cell(target)) })
}

// findList tells records without a known header from a matrix, and finds their ends.
func (r demandReader) findList(start int) (l list, found bool, err error) {
	rows := r.table.Rows
	// What pandas or R wrote, or a header in unknown words, has passed for data so far.
	if top := rows[start]; start+1 < len(rows) && (isIndexHeader(top) && len(top.Cells) == 4 && !zeroDiagonal(rows, 3) || !hasNumber(top) && !slices.ContainsFunc(top.Cells, r.nodes.Has) && len(top.Cells) < 6 && len(rows)-start-1 != len(r.nodes.Order)) {
		start++
	}
	l = list{rows: rows[start:], width: rows[start].Width(), source: -1, target: -1}
	first := l.rows[0]
	// With three columns, only its diagonal tells a small matrix from records.
	smallMatrix := len(l.rows) <= 4 && zeroDiagonal(l.rows, 2)
	threeColumns := len(first.Filled()) == 3 && l.width == 3 && text.IsQuantity(first.Cells[2]) && !smallMatrix && (isName(first.Cells[0]) || usualWidth(l.rows) <= 3)
	r.findLooseHeader(&l, rows[:start])
	switch {
	case r.layout.Source != "", l.source >= 0 && r.areEnds(l.rows, l.source, l.target):
	case threeColumns, r.layout.shape() == List && !r.hasIDs(l):
		l.source, l.target = 0, 1
	case r.hasIDs(l):
		if r.layout.shape() == "" && l.header.Line == 0 && all(l.rows, func(row text.Row) bool { return row.Cells[0] != row.Cells[1] }) && r.areEnds(l.rows, 0, 1) {
			return l, true, r.table.Errorf(first.Line, "the first column may number the demands or name their sources, and a decimal comma needs quotes; say %s or %s",
				r.say("source:2+target:3+value:4"), r.say("source:1+target:2+value:3"))
		}
		l.source, l.target, r.Revised = 1, 2, true
	default:
		return l, false, nil
	}
	r.skip(slices.DeleteFunc(slices.Clone(rows[:start]), func(row text.Row) bool { return row.Line == l.header.Line })...)
	return l, true, nil
}

// hasIDs recognises rows of an id, two different nodes and a value. An empty
// diagonal would make them a matrix.
func (r demandReader) hasIDs(l list) bool {
	ids := down(l.rows, 0)
	if l.width < 4 || l.width > 8 || !distinct(ids) || slices.ContainsFunc(ids, func(id string) bool { return id == "" || isName(id) && r.nodes.Has(id) }) {
		return false
	}
	size := len(r.nodes.Order)
	named := all(l.rows, func(row text.Row) bool {
		return isName(row.Cell(1)) && isName(row.Cell(2)) && text.IsQuantity(row.Cell(3))
	})
	mayBeMatrix := (len(l.rows) == size || len(l.rows) == size+1) && (l.width == size || l.width == size+1)
	if named || mayBeMatrix && (!countsUp(ids) || zeroDiagonal(l.rows, size-1)) {
		return named
	}
	ends := slices.Concat(down(l.rows, 1), down(l.rows, 2))
	fromZero := all(ends, func(cell string) bool { n, ok := whole(cell); return ok && n < size })
	return (fromZero || all(ends, r.nodes.Has)) && all(l.rows, func(row text.Row) bool { return row.Cell(1) != row.Cell(2) })
}

// startsData tells the first row of data, or a matrix's names, from a title.
func (r demandReader) startsData(row text.Row, width int) bool {
	filled, recognised := row.Filled(), 0
	for _, cell := range filled {
		if text.IsQuantity(cell) || isMissing(cell) || r.nodes.Has(cell) {
			recognised++
		}
	}
	switch {
	case len(filled) == 1:
		return recognised == 1 && row.Width() > 1
	case 2*recognised > len(filled), row.Cells[0] == "" && row.Width() == width:
		return true
	case r.table.Delimiter == ' ':
		return len(filled) == width && text.IsQuantity(filled[width-1])
	case width == 3:
		return len(filled) == 3 && text.IsQuantity(filled[2])
	}
	return len(filled) >= width-1
}

func (r demandReader) records(l list) error {
	if err := r.chooseEnds(&l); err != nil {
		return err
	}
	value, err := r.valueColumn(l)
	if err != nil {
		return err
	}
	if l.source == l.target || value == l.source || value == l.target {
		return r.table.Errorf(r.table.Rows[0].Line, "source, target and value each need a column of their own")
	}
	if l.keyed.Line > 0 {
		r.Revised = r.Revised || l.source != column(l.keyed, sourceKeys)
	} else {
		r.Revised = r.Revised || l.source != 0 || l.target != 1 || value != 2
	}
	r.noteUnread(l, "", value)
	for _, row := range l.rows {
		if err := r.checkRecord(l, row, value); err != nil {
			return err
		}
		amount, err := r.table.Quantity(row, value)
		if err != nil {
			return err
		}
		r.Demands = append(r.Demands, Demand{From: row.Cells[l.source], To: row.Cells[l.target], Value: amount, Line: row.Line})
	}
	return nil
}

// valueColumn returns the column that is named as a demand, or else the only one that can be.
func (r demandReader) valueColumn(l list) (int, error) {
	if named := column(l.header, demandKeys); named >= 0 || r.layout.Value != "" {
		return r.chosen(l, r.layout.Value, named)
	}
	var others []int
	for i := range l.width {
		unnamed := l.header.Line > 0 && l.header.Cell(i) == ""
		isID := i < min(l.source, l.target) && l.width > 3 && indexName.MatchString(plain(l.header.Cell(i)))
		if i != l.source && i != l.target && !unnamed && !isID {
			others = append(others, i)
		}
	}
	switch {
	case len(others) == 1 && l.header.Line == 0:
		return others[0], nil
	case len(others) == 1 && (l.keyed.Line == 0 || !slices.Contains(lengthKeys, key(l.header.Cell(others[0])))):
		r.note("column %s was read as the demand", l.label(others[0]))
		return others[0], nil
	case l.header.Line == 0:
		return 0, r.table.Errorf(l.rows[0].Line, "%d columns could hold the demand; say which, as in %s", len(others), r.say("value:%d", l.width))
	}
	return 0, r.table.Errorf(l.header.Line, "the header has no column of demands; name it value, or say %s", r.say("value:COLUMN"))
}
