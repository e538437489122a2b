// Package trace writes and reads the table of a run's requests and decisions. docs/policies.md describes it.
package trace

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// Columns are the table's.
var Columns = []string{"time", "holding", "source", "target", "size", "outcome", "path", "start", "width"}

// Writer writes the table as CSV. Its numbers read back as the very same.
type Writer struct {
	out    *csv.Writer
	routes *routes.Table
	begun  bool
}

// NewWriter writes nothing before the first row, so that a refusal leaves no header behind.
func NewWriter(out io.Writer, table *routes.Table) *Writer {
	return &Writer{out: csv.NewWriter(out), routes: table}
}

// Write adds a request's row.
func (w *Writer) Write(a network.Arrival, d network.Decision) error {
	if !w.begun {
		w.begun = true
		_ = w.out.Write(Columns) // a failure shows again below
	}
	nodes, pair := w.routes.Network.Nodes, w.routes.Pairs[a.Pair]
	number := func(x float64) string { return results.Value{Number: x}.String() }
	row := []string{number(a.Time), number(a.Holding), layout.Inert(nodes[pair.From].Name), layout.Inert(nodes[pair.To].Name), number(a.Size), d.Outcome}
	if d.Width == 0 {
		return w.out.Write(append(row, "", "", ""))
	}
	var path []string
	for _, node := range w.routes.Nodes(a.Pair, d.Path) {
		path = append(path, nodes[node].Name)
	}
	return w.out.Write(append(row, layout.Inert(strings.Join(path, ">")), strconv.Itoa(d.Start), strconv.Itoa(d.Width)))
}

// Flush writes what is still held back.
func (w *Writer) Flush() error {
	w.out.Flush()
	return w.out.Error()
}
