package topology

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// Layout says what a file is and which of its columns to use. Whatever is left
// at its zero value is found from the content.
type Layout struct {
	Shape    string // of a table: "list", "matrix" or "neighbours"
	Sheet    string // of a workbook, by name
	FromLine int    // the lines above it are not read

	// Each is a column's name or its number from 1, or an attribute's name.
	// Length, Wavelengths and Fibres are a link's, and may be "none". Value is a demand's.
	Source, Target, Length, Wavelengths, Fibres, Value string

	Unit   string // of the lengths: "km", "m" or "miles"
	NoLink string // the number in a matrix that means no link, or "none"
}

const layoutForms = "list, matrix, neighbours, sheet:NAME, from_line:N, no_link:NUMBER, unit:km|m|miles, " +
	"or a column by name or number after source:, target:, km:, m:, miles:, length:, wavelengths:, fibres: or value:"

// ParseLayout reads a layout as the keys topology_as and demands_as take it:
// terms joined by +, as in "source:4+target:5+miles:Span" or "matrix+no_link:999".
func ParseLayout(terms string) (Layout, error) {
	var l Layout
	var line string
	fields := map[string]*string{
		"sheet": &l.Sheet, "from_line": &line, "source": &l.Source, "target": &l.Target, "length": &l.Length, "wavelengths": &l.Wavelengths,
		"slots": &l.Wavelengths, "fibres": &l.Fibres, "fibers": &l.Fibres, "cores": &l.Fibres, "value": &l.Value, "unit": &l.Unit, "no_link": &l.NoLink,
	}
	for term := range strings.FieldsFuncSeq(terms, func(r rune) bool { return r == '+' }) {
		name, value, named := strings.Cut(term, ":")
		name, value = text.Fold(name), strings.TrimSpace(value)
		field := fields[name]
		if !named {
			field, value = &l.Shape, strings.Replace(name, "neighbors", formats.Neighbours, 1)
		} else if formats.KmPer(name) > 0 {
			field, l.Unit = &l.Length, name
		}
		switch {
		case field == nil || value == "" || !named && !slices.Contains(shapes, value):
			return Layout{}, fmt.Errorf("%s is not part of a layout; join with + any of %s", text.Quote(term), layoutForms)
		case *field != "":
			return Layout{}, fmt.Errorf("%s says again what an earlier term has said", text.Quote(term))
		}
		*field = value
	}
	var err error
	if l.FromLine, err = strconv.Atoi(cmp.Or(line, "0")); err != nil {
		return Layout{}, fmt.Errorf("from_line needs the number of a line, not %s", text.Quote(line))
	}
	return l, l.check()
}

var shapes = []string{formats.List, formats.Matrix, formats.Neighbours}

func (l Layout) check() error {
	columns := l.Source + l.Wavelengths + l.Fibres + l.Value
	if l.Length != formats.None {
		columns += l.Length
	}
	switch {
	case l.Shape != "" && !slices.Contains(shapes, l.Shape):
		return fmt.Errorf("a table is a list, a matrix or neighbours, not %s", text.Quote(l.Shape))
	case l.FromLine < 0:
		return fmt.Errorf("lines count from 1, not from %d", l.FromLine)
	case (l.Source == "") != (l.Target == "") || slices.Contains([]string{l.Source, l.Target, l.Value}, formats.None):
		return errors.New("give a column for both source and target, or for neither; they and value cannot be none")
	case l.Unit != "" && formats.KmPer(l.Unit) == 0:
		return fmt.Errorf("the unit of length must be km, m or miles, not %s", text.Quote(l.Unit))
	case l.NoLink != "" && (columns != "" || l.Shape != "" && l.Shape != formats.Matrix):
		return errors.New("no_link is for a matrix only")
	case columns != "" && l.Shape != "" && l.Shape != formats.List:
		return errors.New("only a list has columns to choose")
	case l.NoLink != "" && l.NoLink != formats.None:
		if _, err := text.Number(l.NoLink); err != nil {
			return fmt.Errorf("no_link: %w", err)
		}
	}
	return nil
}

func (l Layout) checkForTopology() error {
	if l.Value != "" {
		return errors.New("a link has no value; its length is chosen with km:COL, m:COL or miles:COL")
	}
	return l.check()
}

func (l Layout) checkForDemands() error {
	if l.Length+l.Wavelengths+l.Fibres+l.Unit+l.NoLink != "" || l.Shape == formats.Neighbours {
		return errors.New("the layout of demands takes only list, matrix, sheet, from_line, source, target and value")
	}
	return l.check()
}
