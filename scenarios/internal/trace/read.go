package trace

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Reader gives a table's rows as requests.
type Reader struct {
	name   string
	stream *text.Stream
	routes *routes.Table
	// sizes is nil where a request has none, and then that column may be absent or empty.
	sizes  *flexgrid.Requests
	notify func(note string)

	block   *text.Table
	rows    []text.Row
	line    int
	columns []int // nil until the first row is seen
	departs bool  // the holding column has the time at which a connection ends
	nodes   map[string]int
	pairs   map[[2]int]int
	noted   []string
}

// NewReader reads requests for the pairs of the routes.
func NewReader(in io.Reader, name string, table *routes.Table, sizes *flexgrid.Requests, notify func(note string)) *Reader {
	r := &Reader{name: name, stream: text.NewStream(in, name), routes: table, sizes: sizes, notify: notify, nodes: map[string]int{}, pairs: map[[2]int]int{}}
	for i, node := range table.Network.Nodes {
		r.nodes[layout.Inert(node.Name)] = i
	}
	for i, node := range table.Network.Nodes {
		r.nodes[node.Name] = i
	}
	for i, pair := range table.Pairs {
		r.pairs[[2]int{pair.From, pair.To}] = i
	}
	return r
}

// Blame places an error at the row that was read last, unless it has a place.
func (r *Reader) Blame(err error) error {
	if errors.As(err, new(*text.Error)) {
		return err
	}
	return &text.Error{File: r.name, Line: r.line, Message: err.Error()}
}

// Next returns the next request, or io.EOF.
func (r *Reader) Next() (a network.Arrival, err error) {
	for len(r.rows) == 0 {
		if err := r.nextBlock(); errors.Is(err, io.EOF) && r.line == 0 {
			return a, r.Blame(errors.New("there is no request; a row has time, holding, source, target and size"))
		} else if err != nil {
			return a, err
		}
	}
	row := r.rows[0]
	r.rows, r.line = r.rows[1:], row.Line
	number := func(column int) float64 {
		x, fault := r.block.Number(row, r.columns[column])
		if fault != nil && row.Cell(r.columns[column]) == "" {
			fault = fmt.Errorf("the %s is missing", Columns[column])
		}
		err = cmp.Or(err, fault)
		return x
	}
	a = network.Arrival{Time: number(timeColumn), Holding: number(holdingColumn), Size: 1}
	if r.departs {
		if a.Holding -= a.Time; a.Holding < 0 {
			err = cmp.Or(err, errors.New("the connection ends before it arrives"))
		}
	}
	if r.sizes != nil || row.Cell(r.columns[sizeColumn]) != "" {
		a.Size = number(sizeColumn)
	}
	if err == nil {
		a.Pair, err = r.pair(row)
	}
	if err != nil {
		return a, r.Blame(err)
	}
	return a, nil
}

func (r *Reader) note(note string) {
	if !slices.Contains(r.noted, note) {
		r.noted = append(r.noted, note)
		r.notify("note: " + r.name + ": " + note)
	}
}

func (r *Reader) nextBlock() (err error) {
	if r.block != nil { // its numbers have been read, so its notes are complete
		for _, note := range r.block.Notes {
			r.note(note)
		}
	}
	if r.block, err = r.stream.Next(); err != nil {
		return err
	}
	if r.rows = r.block.Rows; r.columns == nil && len(r.rows) > 0 {
		var header text.Row
		header, r.rows = r.block.HeaderAndBody()
		return r.findColumns(header)
	}
	return nil
}

func (r *Reader) pair(row text.Row) (int, error) {
	var ends [2]int
	for i, column := range []int{sourceColumn, targetColumn} {
		name := row.Cell(r.columns[column])
		node, known := r.nodes[name]
		if !known {
			var err error
			if node, err = r.routes.Network.Find(name); err != nil {
				return 0, fmt.Errorf("%s: %w", Columns[column], err)
			}
			r.nodes[name] = node
		}
		ends[i] = node
	}
	pair, routed := r.pairs[ends]
	switch nodes := r.routes.Network.Nodes; {
	case ends[0] == ends[1]:
		return 0, fmt.Errorf("the source and the target are both %s", text.Quote(nodes[ends[0]].Name))
	case !routed:
		return 0, fmt.Errorf("there is no route from %s to %s, since they have no demand or are not connected; demands=uniform routes every connected pair",
			text.Quote(nodes[ends[0]].Name), text.Quote(nodes[ends[1]].Name))
	}
	return pair, nil
}
