package formats

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// ParseWeights reads rows of a node and its weight, or a weight for each node in
// the topology's order. The draft has a demand from each node to itself.
func ParseWeights(f text.File, nodes Roster) (*Draft, error) {
	f, err := Layout{}.narrow(f, weightsRole)
	if err != nil {
		return nil, err
	}
	r, err := newTableReader(f, weightsRole, Layout{}, nodes.Has)
	if err != nil {
		return nil, err
	}
	header, rows := r.table.HeaderAndBody()
	if len(rows) == 0 {
		return nil, f.Errorf(f.LastLine(), "found no weights; expected rows of a node and its weight")
	}
	if slices.ContainsFunc(header.Cells, nodes.Has) && header.Width() == 2 {
		return nil, f.Errorf(header.Line, "%s has no number for a weight", text.Quote(joined(header)))
	}
	l := list{header: header, rows: rows, width: max(rows[0].Width(), header.Width())}
	value := column(header, nodeWeightKeys)
	switch {
	case l.width == 1 && len(rows) != len(nodes.Order):
		return nil, f.Errorf(rows[0].Line, "the file has %s and no names, for %d nodes", text.Count(len(rows), "weight"), len(nodes.Order))
	case l.width == 1:
		value = 0
		r.note("the weights name no nodes, so they follow the topology's order: %s", nodes.listing())
	case value < 0 && l.width > 2:
		return nil, f.Errorf(rows[0].Line, "the table has %d columns; give a node and its weight, or a header that names one column weight", l.width)
	case value < 0:
		value = 1
	}
	for c := l.width - 1; c >= 0; c-- { // the first column that names nodes, else the first but the weights
		if c != value && (all(down(rows, c), nodes.Has) || l.source == 0 && c > 0 && value == 0) {
			l.source, l.target = c, c
		}
	}
	r.noteUnread(l, "", value)
	for i, row := range rows {
		if err := r.checkRecord(l, row, value); err != nil {
			return nil, err
		}
		weight, err := r.table.Quantity(row, value)
		if err != nil {
			return nil, err
		}
		name := row.Cells[l.source]
		if l.width == 1 {
			name = nodes.Order[i]
		}
		r.Demands = append(r.Demands, Demand{From: name, To: name, Value: weight, Line: row.Line})
	}
	r.Numbered = true
	return r.finish(), nil
}
