package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Layout is what the user says of a file. topology.Layout describes the fields.
type Layout struct {
	Shape                                              string
	Sheet                                              string
	FromLine                                           int
	Source, Target, Length, Wavelengths, Fibres, Value string
	Unit                                               string
	NoLink                                             string
}

// The shapes of a table, and the word for a column that is not to be read.
const (
	List       = "list"
	Matrix     = "matrix"
	Neighbours = "neighbours"
	None       = "none"
)

// role is what a file is read for.
type role struct {
	name   string
	key    string   // by which the user gives its layout
	sheets []string // the names of the sheet that a workbook would keep it on
}

var (
	topologyRole    = role{"topology", "topology_as", []string{"links", "edges", "topology", "distances", "adjacency"}}
	demandsRole     = role{"demands", "demands_as", []string{"demands", "demand", "traffic", "trafficmatrix"}}
	pathsRole       = role{name: "paths", sheets: []string{"paths", "routes"}}
	weightsRole     = role{name: "weights", sheets: []string{"weights", "nodeweights", "nodes"}}
	modulationsRole = role{name: "modulations", sheets: []string{"modulations", "formats"}}
	bitRatesRole    = role{name: "bit rates", sheets: []string{"bitrates", "rates"}}
)

func (r role) is(other role) bool { return r.name == other.name }

// narrow returns the sheet and the lines of f that the layout asks for.
func (l Layout) narrow(f text.File, as role) (text.File, error) {
	sheets := f.Sheets()
	named := func(names ...string) int {
		return slices.IndexFunc(sheets, func(sheet string) bool { return slices.Contains(names, key(sheet)) })
	}
	chosen := named(as.sheets...)
	if l.Sheet != "" {
		if sheets == nil {
			return f, f.Errorf(1, "this file is no workbook, so it has no sheet %s", text.Quote(l.Sheet))
		}
		if chosen = named(key(l.Sheet)); chosen < 0 {
			return f, f.Errorf(1, "the workbook has no sheet %s, only %s", text.Quote(l.Sheet), quoteAll(sheets))
		}
	}
	if chosen >= 0 {
		f = f.Sheet(chosen)
	}
	if l.FromLine > f.LastLine() {
		return f, f.Errorf(f.LastLine(), "the file ends before line %d", l.FromLine)
	}
	if l.FromLine > 1 { // blank lines keep the numbers of the rest
		f.Text = strings.Repeat("\n", l.FromLine-1) + strings.SplitAfterN(f.Text, "\n", l.FromLine)[l.FromLine-1]
	}
	return f, nil
}

// namesColumns reports whether the layout can only be that of a list.
func (l Layout) namesColumns() bool {
	return l.Source != "" || l.Wavelengths != "" || l.Fibres != "" || l.Value != "" || l.Length != "" && l.Length != None
}

// shape returns the shape that the layout states or implies, or "".
func (l Layout) shape() string {
	switch {
	case l.Shape != "":
		return l.Shape
	case l.NoLink != "":
		return Matrix
	case l.namesColumns():
		return List
	}
	return ""
}

// say spells out a layout as the user would type it.
func (r role) say(format string, args ...any) string {
	return r.key + "=" + fmt.Sprintf(format, args...)
}

func quoteAll(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = text.Quote(name)
	}
	return strings.Join(abridged(quoted), ", ")
}

func abridged(names []string) []string {
	const shown = 16
	if len(names) <= shown {
		return names
	}
	return append(slices.Clip(names[:shown]), "...")
}
