package formats

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// reader fills a draft from a structured file. It keeps the first error, and
// its methods are safe to call after one, so a format reads as a list of fields.
type reader struct {
	Draft
	file   text.File
	role   role
	layout Layout
	err    error

	seen   map[string]bool // whether any record has an attribute that the layout names
	unit   *element        // of the whole graph's lengths, or nil
	shared []*element      // the capacities of all links that have none of their own

	records []*element // of links and demands, all of whose numbers are read or named
	roster  Roster     // of the network, for a file of demands

	items, nodeItems int // of the tree so far
}

func (r *reader) fail(line int, format string, args ...any) {
	if r.err == nil {
		r.err = r.file.Errorf(line, format, args...)
	}
}

func (r *reader) cutOff(inside string, opened int) {
	r.fail(r.file.LastLine(), "the file ends inside %s, opened on line %d; is it cut off?", text.Quote(inside), opened)
}

func (d *Draft) note(format string, args ...any) {
	d.Notes = append(d.Notes, fmt.Sprintf(format, args...))
}

func (d *Draft) noteOnce(note string) {
	if !slices.Contains(d.Notes, note) {
		d.Notes = append(d.Notes, note)
	}
}

// required returns the first child of e that has one of the keys and a value.
func (r *reader) required(e *element, keys ...string) *element {
	field := e.field(keys...)
	if field == nil {
		r.fail(e.line, "this entry has no %s", keys[0])
		return &element{}
	}
	return field
}

func (r *reader) number(e *element) float64 {
	x, err := text.Number(e.value)
	if err != nil {
		r.fail(e.line, "%s: %v", text.Quote(e.name), err)
	}
	return x
}

// place sets the position of n if both coordinates are given.
func (r *reader) place(n *Node, x, y *element) {
	if x != nil && y != nil && !isMissing(x.value) && !isMissing(y.value) {
		n.X, n.Y, n.Placed = r.number(x), r.number(y), true
	}
}
