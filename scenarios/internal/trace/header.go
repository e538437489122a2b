package trace

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// The columns that a replay reads, in their usual order.
const (
	timeColumn = iota
	holdingColumn
	sourceColumn
	targetColumn
	sizeColumn
	given
)

// What other programs call the columns, without their underscores.
var (
	otherNames = [given][]string{
		{"arrival", "arrivaltime", "starttime", "t"}, {"holdingtime", "duration", "ht"}, {"src", "from", "origin"}, {"destination", "dst", "dest", "to"},
	}
	endNames  = []string{"departure", "departuretime", "depart", "endtime", "end", "releasetime", "finishtime"}
	rateNames = []string{"bitrate", "rate", "bandwidth", "gbps"}
	slotNames = []string{"slots", "numslots"}
)

// withUnit matches a folded heading such as "Holding (ms)" or holding_ms.
var withUnit = regexp.MustCompile(`^(.+?)(?:_*[(\[](.+)[)\]]|_(s|ms|us|ns|min|h|[kmgt]?bps))$`)

// headings are a header's cells, with their units apart.
type headings struct{ names, units []string }

func newHeadings(header text.Row) (h headings) {
	for _, cell := range header.Cells {
		name, unit := text.Fold(cell), ""
		if parts := withUnit.FindStringSubmatch(name); parts != nil {
			name, unit = parts[1], parts[2]+parts[3]
		}
		h.names, h.units = append(h.names, strings.ReplaceAll(name, "_", "")), append(h.units, unit)
	}
	return h
}

// find returns the column with the earliest of the names, or -1.
func (h headings) find(names ...string) int {
	for _, name := range names {
		if at := slices.Index(h.names, name); at >= 0 {
			return at
		}
	}
	return -1
}

func (h headings) unit(column int) string {
	if column < 0 || column >= len(h.units) {
		return ""
	}
	return h.units[column]
}

// findColumns goes by the header's names if it has them all, and else takes the first five.
func (r *Reader) findColumns(header text.Row) error {
	h := newHeadings(header)
	names, otherSizes := otherNames, slotNames
	if names[sizeColumn] = rateNames; r.sizes == nil || r.sizes.InSlots {
		names[sizeColumn], otherSizes = slotNames, rateNames
	}
	names[holdingColumn] = slices.Concat(names[holdingColumn], endNames)
	var lacking []string
	moved := false
	for column, others := range names {
		found := h.find(append([]string{Columns[column]}, others...)...)
		if r.columns = append(r.columns, found); found < 0 && (r.sizes != nil || column != sizeColumn) {
			lacking = append(lacking, Columns[column])
		}
		moved = moved || found >= 0 && found != column
	}
	r.departs = r.columns[holdingColumn] >= 0 && slices.Contains(endNames, h.names[r.columns[holdingColumn]])
	switch other := h.find(otherSizes...); {
	case lacking == nil:
	case r.sizes != nil && r.columns[sizeColumn] < 0 && other >= 0:
		return r.block.Errorf(header.Line, "sizes are slots if the key request_slots is set, and else Gb/s, so %s does not fit this scenario; change that key, or name the column size", text.Quote(header.Cell(other)))
	case moved:
		return r.block.Errorf(header.Line, "the header has no column %s; name it so, or put the columns in the order %s", strings.Join(lacking, " or "), strings.Join(Columns[:given], ", "))
	default:
		if r.columns = []int{timeColumn, holdingColumn, sourceColumn, targetColumn, sizeColumn}; header.Line > 0 {
			r.note("the first five columns are taken as " + strings.Join(Columns[:given], ", ") + ", whatever the header calls them")
		}
	}
	r.noteUnread(header, h)
	return r.checkUnits(header, h)
}

// noteUnread passes over the columns that a trace writes, and those that number the rows.
func (r *Reader) noteUnread(header text.Row, h headings) {
	var unread []string
	for i, name := range h.names {
		if !slices.Contains(r.columns, i) && !slices.Contains(Columns[given:], name) && name != "" && name != "id" {
			unread = append(unread, text.Quote(header.Cell(i)))
		}
	}
	if unread != nil {
		r.note("columns that are not read: " + strings.Join(unread, ", "))
	}
}

func (r *Reader) checkUnits(header text.Row, h headings) error {
	time, holding, size := h.unit(r.columns[timeColumn]), h.unit(r.columns[holdingColumn]), h.unit(r.columns[sizeColumn])
	switch {
	case cmp.Or(time, "s") != cmp.Or(holding, "s"):
		return r.block.Errorf(header.Line, "%s and %s are in different units; give both in seconds", text.Quote(header.Cell(r.columns[timeColumn])), text.Quote(header.Cell(r.columns[holdingColumn])))
	case cmp.Or(time, "s") != "s":
		r.note("the times are taken as seconds, and not as " + text.Quote(time) + ", which matters only beside a delay")
	}
	if r.sizes != nil && size != "" && !strings.HasPrefix(size, map[bool]string{false: "g", true: "slot"}[r.sizes.InSlots]) {
		return r.block.Errorf(header.Line, "sizes are slots if the key request_slots is set, and else Gb/s, so they cannot be in %s", text.Quote(size))
	}
	return nil
}
