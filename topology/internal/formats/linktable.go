package formats

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// readLinkTable reads CSV links or an edge list, with or without a header.
func readLinkTable(f text.File) (*Draft, error) {
	if f.LastLine() > maxLinkLines {
		return nil, f.Errorf(maxLinkLines+1, "a list of links has a limit of %d lines, for %d nodes and %d links", maxLinkLines, MaxNodes, MaxLinks)
	}
	r, err := newTableReader(f)
	if err != nil {
		return nil, err
	}
	r.Format = "CSV links"
	if r.table.Delimiter == ' ' {
		r.Format = "edge list"
	}
	if header, c, body := r.findHeader(r.recurs); header.Line > 0 {
		err = r.linksUnder(header, c, body)
	} else {
		err = r.edgeList()
	}
	if err != nil {
		return nil, err
	}
	return r.finish(), nil
}

// recursBelow reports whether a later row has name in one of its first two cells.
func (r *tableReader) recursBelow(name string, row int) bool {
	return names(r.table.Rows[row+1:], name)
}

// recurs looks above too, or the last link of A-B, B-C, C-D, D-A would pass for a header.
func (r *tableReader) recurs(name string, row int) bool {
	return r.recursBelow(name, row) || names(r.table.Rows[:row], name)
}

func names(rows []text.Row, name string) bool {
	return name != "" && slices.ContainsFunc(rows, func(row text.Row) bool { return row.Cell(0) == name || row.Cell(1) == name })
}

func (r *tableReader) linksUnder(header text.Row, c columns, body []text.Row) error {
	if c.value = column(header, lengthKeys); c.value < 0 {
		if c.value = column(header, []string{"weight"}); c.value >= 0 {
			r.note(weightAsLength)
		}
	}
	c.wavelengths, c.fibres = column(header, wavelengthKeys), column(header, fibreKeys)
	for i, name := range header.Cells {
		if c.value < 0 && name != "" && i != c.source && i != c.target && i != c.wavelengths && i != c.fibres && i < maxTitleRows {
			r.note("column %s was not read; a column of lengths is named km, length or distance", text.Quote(name))
		}
	}
	if c.width == 2 && len(header.Cells[0]) == 1 {
		r.note("line %d was read as a header, not as a link", header.Line)
	}
	return r.links(body, c, kmPerUnit(key(header.Cell(c.value))))
}

// dictLength finds a length in the dictionary that networkx writes after an edge.
var dictLength = regexp.MustCompile(`['"](\w+)['"]\s*:\s*(?:np\.\w+\()?([-+\d.eE]+)`)

func (r *tableReader) links(rows []text.Row, c columns, unit float64) error {
	for _, row := range rows {
		if err := r.checkRecord(row, c); err != nil {
			return err
		}
		link := Link{From: nodeID(row.Cells[c.source]), To: nodeID(row.Cells[c.target]), Line: row.Line}
		var err error
		if length := row.Cell(c.value); strings.HasPrefix(length, "{") {
			link.Km, link.Measured, err = r.lengthInDict(length, row.Line)
		} else if !isMissing(length) {
			row.Cells[c.value] = strings.TrimSpace(strings.TrimSuffix(length, unitSuffix(unit)))
			link.Km, err = r.table.Number(row, c.value)
			link.Km, link.Measured = link.Km*unit, true
		}
		if err != nil {
			return err
		}
		if err := link.setCapacity(row.Cell(c.wavelengths), row.Cell(c.fibres)); err != nil {
			return r.table.Errorf(row.Line, "%v", err)
		}
		r.Links = append(r.Links, link)
	}
	return r.nodesFromLinks()
}

// unitSuffix returns the unit that a cell may repeat, as in "600 km".
func unitSuffix(kmPerUnit float64) string {
	if kmPerUnit == 1 {
		return "km"
	}
	return ""
}

func (r *tableReader) lengthInDict(dict string, line int) (km float64, found bool, err error) {
	if !strings.HasSuffix(dict, "}") {
		return 0, false, r.table.Errorf(line, "the '{' on this line is not closed; is the file cut off?")
	}
	attributes := &element{}
	for _, match := range dictLength.FindAllStringSubmatch(dict, -1) {
		attributes.children = append(attributes.children, &element{key: key(match[1]), value: match[2]})
	}
	length := cmp.Or(attributes.field(lengthKeys...), attributes.field("weight"))
	if length == nil {
		return 0, false, nil
	}
	if length.key == "weight" && !slices.Contains(r.Notes, weightAsLength) {
		r.note(weightAsLength)
	}
	if km, err = text.Number(length.value); err != nil {
		return 0, false, r.table.Errorf(line, "%v", err)
	}
	return km * kmPerUnit(length.key), true, nil
}

// nodesFromLinks lists the nodes in order of appearance, or of number if all are numbers.
func (r *tableReader) nodesFromLinks() error {
	seen, spelling := make(map[string]bool), make(map[string]string)
	for _, link := range r.Links {
		for _, id := range [2]string{link.From, link.To} {
			if seen[id] {
				continue
			}
			if len(r.Nodes) == MaxNodes {
				return r.table.Errorf(link.Line, TooManyNodes, MaxNodes)
			}
			if other, ok := spelling[text.Fold(id)]; ok {
				r.note("%s and %s (line %d) were read as different nodes", text.Quote(other), text.Quote(id), link.Line)
			}
			seen[id], spelling[text.Fold(id)] = true, id
			r.Nodes = append(r.Nodes, Node{ID: id, Line: link.Line})
		}
	}
	r.sortNumberedNodes()
	return nil
}

func (r *tableReader) sortNumberedNodes() {
	if _, numbered := r.highestNumber(); numbered {
		slices.SortStableFunc(r.Nodes, func(a, b Node) int {
			x, _ := whole(a.ID)
			y, _ := whole(b.ID)
			return cmp.Compare(x, y)
		})
	}
}

// highestNumber returns the largest node id, if every id is a whole number.
func (r *tableReader) highestNumber() (highest int, numbered bool) {
	for _, node := range r.Nodes {
		n, ok := whole(node.ID)
		if !ok {
			return 0, false
		}
		highest = max(highest, n)
	}
	return highest, true
}

func whole(cell string) (int, bool) {
	n, err := strconv.ParseUint(cell, 10, 30)
	return int(n), err == nil
}
