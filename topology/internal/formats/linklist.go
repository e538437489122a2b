package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// linkColumns says where a list keeps what it has of a link besides its ends: -1 for nowhere.
type linkColumns struct {
	length, wavelengths, fibres, cores, modes int
	unit                                      float64 // of the length, in km
}

func (r *tableReader) links(l list) error {
	if err := r.chooseEnds(&l); err != nil {
		return err
	}
	c, err := r.linkColumns(l)
	if err != nil {
		return err
	}
	r.Revised = r.Revised || !l.isPlain(c)
	r.RevisedAgain = r.RevisedAgain || l.keyed.Line == 0 && slices.Contains([]int{c.cores, c.modes}, max(l.source, l.target)+1) // once taken for the length
	for _, row := range l.rows {
		if err := r.checkRecord(l, row, c.length); err != nil {
			return err
		}
		link := Link{From: nodeID(row.Cells[l.source]), To: nodeID(row.Cells[l.target]), Line: row.Line}
		if link.Km, link.Measured, err = r.length(row, c); err != nil {
			return err
		}
		if err := link.setCapacity(row.Cell(c.wavelengths), row.Cell(c.fibres), row.Cell(c.cores), row.Cell(c.modes)); err != nil {
			return r.table.Errorf(row.Line, "%v", err)
		}
		if c.cores >= 0 || c.modes >= 0 {
			r.noteCores(link)
		}
		r.Links = append(r.Links, link)
	}
	return r.nodesFromLinks(r.table.File)
}

// isPlain reports whether the columns are those that the usual keys give, or
// else the first three, in km. Any other reading is a revised one.
func (l list) isPlain(c linkColumns) bool {
	source, target, length, unit := 0, 1, 2, 1.0
	if l.keyed.Line > 0 {
		source, target, length = column(l.keyed, sourceKeys), column(l.keyed, targetKeys), column(l.keyed, slices.Concat(lengthKeys, weightKeys[:1]))
		unit, _ = lengthUnit(l.keyed.Cell(length))
	} else if l.width == 2 {
		length = -1
	}
	return l.source == source && l.target == target && c.length == length && (c.unit == unit || length < 0)
}

func (r *tableReader) linkColumns(l list) (c linkColumns, err error) {
	if c.wavelengths, err = r.chosen(l, r.layout.Wavelengths, column(l.header, wavelengthKeys)); err != nil {
		return c, err
	}
	if c.fibres, err = r.chosen(l, r.layout.Fibres, column(l.header, fibreKeys)); err != nil {
		return c, err
	}
	if c.cores, c.modes = -1, -1; r.layout.Fibres == "" {
		c.cores, c.modes = countColumn(l, coreKeys), countColumn(l, modeKeys)
	}
	if r.layout.Length != "" {
		c.length, err = r.chosen(l, r.layout.Length, -1)
	} else {
		c.length, err = r.findLength(l, c)
	}
	if err != nil {
		return c, err
	}
	used := []int{l.source, l.target, c.length, c.wavelengths, c.fibres, c.cores, c.modes}
	for i, at := range used {
		if at >= 0 && slices.Contains(used[:i], at) {
			return c, r.table.Errorf(r.table.Rows[0].Line, "column %s cannot be read for two things; give each its own, as in %s", l.label(at), r.say("source:1+target:2+km:3"))
		}
	}
	name := l.header.Cell(c.length)
	if c.unit, _ = lengthUnit(name); r.layout.Unit != "" || c.unit == 1 && c.length >= 0 && len(l.rows) > 0 && !strings.Contains(key(name), "k") {
		c.unit = r.statedUnit(l.rows[0].Line)
	}
	if l.keyed.Line > 0 && l.width == 2 && len(l.header.Cells[0]) == 1 {
		r.note("line %d was read as a header, not as a link", l.header.Line)
	}
	hint := ""
	if r.layout.Length == "" && !isLengthName(name) {
		hint = "; to take the lengths from a column, say " + r.say("km:COLUMN")
	}
	r.noteUnread(l, hint, used...)
	return c, nil
}

// countColumn returns the column with one of the keys, if it holds counts and not names, or else -1.
func countColumn(l list, keys []string) int {
	if at := column(l.header, keys); !slices.ContainsFunc(down(l.rows, at), isName) {
		return at
	}
	return -1
}

// findLength returns the column that is named as a length, or else as a weight.
// Without a header that can be trusted to name it, it is the one after the ends.
func (r *tableReader) findLength(l list, c linkColumns) (int, error) {
	if named := column(l.header, lengthKeys); named >= 0 {
		return named, nil
	}
	if named := slices.IndexFunc(l.header.Cells, isLengthName); named >= 0 {
		return named, nil
	}
	if named := column(l.header, weightKeys); named >= 0 {
		r.note(weightAsLength)
		return named, nil
	}
	next := max(l.source, l.target) + 1
	name := plain(l.header.Cell(next))
	switch {
	case l.keyed.Line > 0 || next >= l.width || slices.Contains([]int{c.wavelengths, c.fibres, c.cores, c.modes}, next) || notLength.MatchString(name):
		return -1, nil
	case lengthLike.MatchString(name) && r.layout.Unit == "":
		return 0, r.table.Errorf(l.header.Line, "the unit of column %s is not known; say %s, or m or miles for km", l.label(next), r.say("km:%d", next+1))
	case len(l.rows) > 0 && !strings.HasPrefix(l.rows[0].Cell(next), "{") && r.layout.Unit == "":
		r.note("columns %s, %s and %s were read as source, target and length in km", l.label(l.source), l.label(l.target), l.label(next))
	}
	return next, nil
}

func (r *tableReader) length(row text.Row, c linkColumns) (km float64, found bool, err error) {
	cell := row.Cell(c.length)
	if strings.HasPrefix(cell, "{") {
		return r.lengthInDict(cell, row.Line)
	}
	if isMissing(cell) {
		return 0, false, nil
	}
	var unit float64
	row.Cells[c.length], unit = cutUnit(cell)
	km, err = r.table.Number(row, c.length)
	return km * cmp.Or(unit, c.unit), true, err
}

// dictLength finds a length in the dictionary that networkx writes after an edge.
var dictLength = regexp.MustCompile(`['"](\w+)['"]\s*:\s*(?:np\.\w+\()?([-+\d.eE]+)`)

func (r *tableReader) lengthInDict(dict string, line int) (km float64, found bool, err error) {
	if !strings.HasSuffix(dict, "}") {
		return 0, false, r.table.Errorf(line, "the '{' on this line is not closed; is the file cut off?")
	}
	attributes := &element{}
	for _, match := range dictLength.FindAllStringSubmatch(dict, -1) {
		attributes.children = append(attributes.children, &element{key: key(match[1]), value: match[2]})
	}
	for _, a := range attributes.children {
		if advice(a.key) != "" {
			r.noteOnce("the links' " + text.Quote(a.key) + " was not read; in a list, only a column with a header can give it")
		}
	}
	length := cmp.Or(attributes.field(lengthKeys...), attributes.field("weight"))
	if length == nil {
		return 0, false, nil
	}
	if length.key == "weight" {
		r.noteOnce(weightAsLength)
	}
	if km, err = text.Number(length.value); err != nil {
		return 0, false, r.table.Errorf(line, "%v", err)
	}
	unit, _ := lengthUnit(length.key)
	return km * cmp.Or(KmPer(r.layout.Unit), unit), true, nil
}
