package formats

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Roster is what a demand table needs to know of its network.
type Roster struct {
	Order []string               // node names, as the topology lists them
	Has   func(name string) bool // whether a cell refers to a node
}

// ParseDemands reads a demand matrix, rows of source, target and value, or the
// demands of a topology file. The draft's demands refer to nodes by name.
func ParseDemands(f text.File, nodes Roster) (*Draft, error) {
	if read := structuredReader(f); read != nil {
		draft, err := readStructured(f, read)
		if err == nil {
			draft.nameDemandEnds()
		}
		return draft, err
	}
	table, err := newTableReader(f)
	if err != nil {
		return nil, err
	}
	r := demandReader{table, nodes}
	r.Directed = true
	if err := r.read(); err != nil {
		return nil, err
	}
	return r.finish(), nil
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
	if header, c, body := r.findHeader(func(name string, _ int) bool { return r.nodes.Has(name) }); header.Line > 0 {
		return r.recordsUnder(header, c, body)
	}
	rows := r.table.Rows
	width := len(rows[len(rows)/2].Cells)
	for skipped := 0; !r.startsData(rows[0], width); skipped++ {
		if len(rows) == 1 || skipped == maxTitleRows {
			return r.table.Errorf(r.table.Rows[0].Line, "found no demands; expected a matrix, or rows of source, target and value")
		}
		r.skip(rows[0])
		rows = rows[1:]
	}

	// With three columns, only its diagonal tells a small matrix from records.
	smallMatrix := len(rows) <= 4 && zeroDiagonal(rows, 2)
	if first := rows[0]; len(first.Filled()) == 3 && first.Width() == 3 && text.IsNumber(first.Cells[2]) &&
		!smallMatrix && (isName(first.Cells[0]) || usualWidth(rows) <= 3) {
		return r.records(rows, columns{source: 0, target: 1, value: 2, width: 3})
	}
	return r.matrix(rows)
}

// startsData tells the first row of data, or a matrix's names, from a title.
func (r demandReader) startsData(row text.Row, width int) bool {
	filled, recognised := row.Filled(), 0
	for _, cell := range filled {
		if text.IsNumber(cell) || isMissing(cell) || r.nodes.Has(cell) {
			recognised++
		}
	}
	switch {
	case len(filled) == 1:
		return recognised == 1 && row.Width() > 1
	case 2*recognised > len(filled), row.Cells[0] == "" && row.Width() == width:
		return true
	case r.table.Delimiter == ' ':
		return len(filled) == width && text.IsNumber(filled[width-1])
	case width == 3:
		return len(filled) == 3 && text.IsNumber(filled[2])
	}
	return len(filled) >= width-1
}

func (r demandReader) recordsUnder(header text.Row, c columns, body []text.Row) error {
	if c.value = column(header, demandKeys); c.value < 0 {
		var others []int
		for i, name := range header.Cells {
			if name != "" && i != c.source && i != c.target {
				others = append(others, i)
			}
		}
		if len(others) != 1 || slices.Contains(lengthKeys, key(header.Cells[others[0]])) {
			return r.table.Errorf(header.Line, "the header has no column of demands; name it value")
		}
		c.value = others[0]
		r.note("column %s was read as the demand", text.Quote(header.Cells[c.value]))
	}
	return r.records(body, c)
}

func (r demandReader) records(rows []text.Row, c columns) error {
	for _, row := range rows {
		if err := r.checkRecord(row, c); err != nil {
			return err
		}
		value, err := r.table.Number(row, c.value)
		if err != nil {
			return err
		}
		r.Demands = append(r.Demands, Demand{From: row.Cells[c.source], To: row.Cells[c.target], Value: value, Line: row.Line})
	}
	return nil
}
