package formats

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// Format is a row of a table of modulations or of bit rates. What the table lacks is 0.
type Format struct {
	Name                               string
	Bits, ReachKm, Gbps, Slots, Weight float64
	Line                               int
}

var (
	formatNameKeys = []string{"name", "modulation", "format", "modulationformat", "modulationname", "mod", "type"}
	bitsKeys       = []string{"spectralefficiency", "bitspersymbol", "bits", "bitssymbol", "bitsymbol", "bitpersymbol", "spectralefficiencybshz", "efficiency", "se"}
	levelKeys      = []string{"modulationlevel", "level"} // bits to some, and the constellation's size to others
	rateKeys       = []string{"bitrate", "bitrates", "bitrategbps", "bitrategbs", "rate", "rategbps", "rategbs", "datarate", "linerate", "gbps", "gbs"}
	slotsKeys      = []string{"slots", "slotsneeded", "numslots", "numberofslots", "requiredslots", "fsu", "fsus"}
	shareKeys      = []string{"weight", "probability", "share"}

	summary   = wholly(`(?:grand)?totals?|sum|average|mean`)
	reachName = wholly(`(?:max|maximum|optical|transmission|transparent)*(?:(?:reach|range|length|distance)(?:in)?(|m|` + unitWords + `)|(` + unitWords + `))`)
)

func isReach(e *element) bool { return reachName.MatchString(e.key) && e.value != "" }

// formatReader reads a table whose header names its columns.
type formatReader struct {
	*tableReader
	list
	name, reach int
	unit        float64 // that a JSON or XML file states for all its reaches, or 0
}

// newFormatReader takes a table as it is, and makes one of the records that are found in JSON or XML.
func newFormatReader(f text.File, as role, records func(r *reader, top *element) []*element) (*formatReader, error) {
	f, err := Layout{}.narrow(f, as)
	if err != nil {
		return nil, err
	}
	r := &formatReader{list: list{source: -1, target: -1}}
	if head := afterComments(f.Text); f.Sheets() == nil && strings.IndexAny(head, "{[<") == 0 && !isArray(f) {
		tree, parse := &reader{file: f, role: as}, (*reader).jsonTree
		if head[0] == '<' {
			parse = (*reader).xmlTree
		}
		r.tableReader = &tableReader{table: &text.Table{File: f, Delimiter: ','}}
		top := parse(tree)
		found := records(tree, top)
		if r.header, r.rows = tabulate(found); tree.err != nil {
			return nil, tree.err
		}
		r.unit = tree.noteAround(top, found)
		r.Notes = tree.Notes
	} else if r.tableReader, err = newTableReader(f, as, Layout{}, nil); err != nil {
		return nil, err
	} else if r.header, r.rows = r.table.HeaderAndBody(); r.header.Line == 0 && len(r.rows) > 0 {
		r.header = r.commentAbove(r.rows[0])
	} else if len(r.rows) > 0 {
		r.header = r.fit(r.header, len(r.rows[0].Cells))
	}
	if last := len(r.rows) - 1; last > 0 && summary.MatchString(plain(r.rows[last].Cell(0))) {
		r.note("line %d sums up the table, and was left out", r.rows[last].Line)
		r.rows = r.rows[:last]
	}
	r.width, r.name = r.header.Width(), column(r.header, formatNameKeys)
	r.reach = slices.IndexFunc(r.header.Cells, func(name string) bool { return reachName.MatchString(plain(name)) })
	return r, nil
}

// noteAround names what stands round the records, and returns the km in the unit that is stated there, or 0.
func (r *reader) noteAround(top *element, records []*element) (unit float64) {
	if len(records) == 0 {
		return 0
	}
	for _, record := range records {
		for _, member := range record.children {
			member.read = true // as a column, or named as one that is not
		}
	}
	u := newUnread(&r.Draft)
	for _, outer := range top.around(records[0].children[len(records[0].children)-1]) {
		if stated := outer.field(unitKeys...); stated != nil && KmPer(stated.value) > 0 {
			unit = KmPer(stated.markRead().value)
		}
		for _, e := range outer.children {
			if what := advice(e.key); what != "" && !e.has(isRead) {
				u.add(e.name, what)
			}
		}
	}
	u.note(r.role)
	return unit
}

// tabulate makes a column of each member that a record has.
func tabulate(records []*element) (header text.Row, rows []text.Row) {
	for _, record := range records {
		row := text.Row{Line: record.line}
		header.Line = cmp.Or(header.Line, record.line)
		for _, c := range record.children {
			if !slices.Contains(header.Cells, c.name) && len(header.Cells) < maxListColumns {
				header.Cells = append(header.Cells, c.name)
			}
		}
		for _, name := range header.Cells {
			row.Cells = append(row.Cells, record.text(key(name)))
		}
		rows = append(rows, row)
	}
	for i, row := range rows {
		rows[i].Cells = slices.Concat(row.Cells, make([]string, len(header.Cells)-len(row.Cells)))
	}
	return header, rows
}

// withMember returns a record with one more member, unless it has one of the keys.
func withMember(record *element, keys []string, value string) *element {
	if record.field(keys...) != nil || value == "" {
		return record
	}
	return &element{line: record.line, children: append([]*element{{name: keys[0], key: keys[0], value: value}}, record.children...)}
}

// row reads a row's name and reach, if the table has them.
func (r *formatReader) row(row text.Row) (f Format, err error) {
	f = Format{Name: row.Cell(r.name), Line: row.Line}
	switch {
	case row.Width() > r.width:
		return f, r.tooWide(row, r.width)
	case len(row.Cells) < r.width:
		return f, r.tooNarrow(row, r.width)
	case r.reach < 0:
		return f, nil
	case infinite.MatchString(row.Cell(r.reach)):
		f.ReachKm = math.Inf(1)
		return f, nil
	}
	var unit float64
	row.Cells[r.reach], unit = cutUnit(row.Cells[r.reach])
	named := reachName.FindStringSubmatch(plain(r.header.Cell(r.reach)))
	f.ReachKm, err = r.positive(row, r.reach)
	f.ReachKm *= cmp.Or(unit, KmPer(named[1]+named[2]), r.unit, 1)
	return f, err
}

func (r *formatReader) positive(row text.Row, column int) (float64, error) {
	x, err := r.table.Number(row, column)
	if err == nil && x <= 0 || row.Cell(column) == "" {
		err = r.table.Errorf(row.Line, "%s must be a number above 0, not %s", r.label(column), text.Quote(row.Cell(column)))
	}
	return x, err
}

// ParseModulations reads formats with their bits per symbol and reach: a table
// such as XLRON's, or the records in JSON or XML that have a reach.
func ParseModulations(f text.File) (formats []Format, notes []string, err error) {
	r, err := newFormatReader(f, modulationsRole, func(_ *reader, top *element) (records []*element) {
		isFormat := func(e *element) bool { return slices.ContainsFunc(e.children, isReach) && !isLinkRecord(e) }
		// A format that lacks its reach stands beside those that have one, and must not be lost.
		for _, list := range (&element{children: []*element{top}}).outermost(func(e *element) bool { return slices.ContainsFunc(e.children, isFormat) }) {
			for _, e := range list.children {
				if isFormat(e) || list.isList() || e.field(bitsKeys...) != nil || len(e.children) > 0 && constellation.MatchString(cmp.Or(key(e.text(formatNameKeys...)), e.key)) {
					records = append(records, withMember(e, formatNameKeys, e.name))
				}
			}
		}
		return records
	})
	if err != nil {
		return nil, nil, err
	}
	bits, points := r.bitsColumns()
	if column(r.header, slotsKeys) >= 0 && (bits < 0 || column(r.header, rateKeys) >= 0) {
		return nil, nil, f.Errorf(r.header.Line, "this file gives slots for each bit rate; give it as bit_rates=FILE")
	}
	if r.reach < 0 || len(r.rows) == 0 || max(bits, points, r.name) < 0 {
		return nil, nil, f.Errorf(max(r.header.Line, 1), "found no modulations; expected a header such as name,bits,reach, and a row for each with its bits per symbol and km")
	}
	for _, row := range r.rows {
		format, err := r.row(row)
		if err == nil {
			format.Bits, err = r.bits(row, bits, points)
		}
		if err != nil {
			return nil, nil, err
		}
		formats = append(formats, format)
	}
	if bits >= 0 {
		points = -1
	}
	r.noteUnread(r.list, "", r.name, r.reach, bits, points)
	return formats, r.finish().Notes, nil
}

// bitsColumns finds the bits per symbol and the constellation's size. A level is the
// latter if it is beyond any format's bits, or is the number in a name such as 8QAM.
func (r *formatReader) bitsColumns() (bits, points int) {
	const mostBits = 12 // 64QAM on two polarizations
	bits, points = column(r.header, bitsKeys), column(r.header, []string{"m", "constellationsize"})
	level := column(r.header, levelKeys)
	if bits >= 0 || level < 0 {
		return bits, points
	}
	if slices.ContainsFunc(r.rows, func(row text.Row) bool {
		n, _ := whole(nodeID(row.Cell(level)))
		return n > mostBits || n > 4 && strings.HasPrefix(key(row.Cell(r.name)), strconv.Itoa(n))
	}) {
		return -1, level
	}
	return level, points
}

var constellation = regexp.MustCompile(`^(?:(b)psk|(q)psk|(\d+)(?:qam|psk)|qam(\d+))$`)

// bits takes a row's own number, else its format's name, else M as the size of the constellation.
func (r *formatReader) bits(row text.Row, bits, points int) (float64, error) {
	if bits >= 0 {
		return r.positive(row, bits)
	}
	named := constellation.FindStringSubmatch(key(row.Cell(r.name)))
	size, from := row.Cell(points), r.label(points)+", as the size of the constellation"
	if named != nil {
		size, from = strings.NewReplacer("b", "2", "q", "4").Replace(strings.Join(named[1:], "")), "the formats' names, for one polarization"
	}
	n, _ := strconv.Atoi(nodeID(size))
	if n < 2 || n&(n-1) != 0 {
		return 0, r.table.Errorf(row.Line, "the bits per symbol of this format are not known; give them in a column named bits")
	}
	r.noteOnce("the bits per symbol were taken from " + from)
	return math.Log2(float64(n)), nil
}

// ParseBitRates reads Flex Net Sim's slots and reach for each rate and format, a
// table of the same, or a table of rates alone. Rates may have weights.
func ParseBitRates(f text.File) (formats []Format, notes []string, err error) {
	r, err := newFormatReader(f, bitRatesRole, (*reader).rateRecords)
	if err != nil {
		return nil, nil, err
	}
	if r.header.Line == 0 && len(r.rows) > 0 && all(r.rows, func(row text.Row) bool { return len(row.Cells) == 1 }) {
		r.header.Cells, r.width = rateKeys[:1], 1
	}
	rate, slots, weight := column(r.header, rateKeys), column(r.header, slotsKeys), column(r.header, shareKeys)
	if rate < 0 || len(r.rows) == 0 || slots < 0 && r.reach >= 0 {
		return nil, nil, f.Errorf(max(r.header.Line, 1), `found no bit rates; expected Flex Net Sim's {"100": [{"QPSK": {"slots": 4, "reach": 2000}}]}, `+
			"or a table with a header such as bit_rate,format,slots,reach or bit_rate,weight")
	}
	reaches := func(row text.Row) bool { return nodeID(row.Cell(r.reach)) != "0" }
	reached := setOf(down(slices.DeleteFunc(slices.Clone(r.rows), func(row text.Row) bool { return !reaches(row) }), rate))
	for _, row := range r.rows {
		if !reaches(row) && reached[nodeID(row.Cell(rate))] {
			r.noteOnce("formats with a reach of 0 were left out")
			continue
		}
		format, err := r.rateRow(row, rate, slots, weight)
		if err != nil {
			return nil, nil, err
		}
		formats = append(formats, format)
	}
	r.noteUnread(r.list, "", r.name, r.reach, rate, slots, weight)
	return formats, r.finish().Notes, nil
}

var rateUnit = regexp.MustCompile(`(?i)\s*g(b(it)?(ps|/s)?)?$`)

func (r *formatReader) rateRow(row text.Row, rate, slots, weight int) (f Format, err error) {
	if f, err = r.row(row); err != nil {
		return f, err
	}
	row.Cells[rate] = rateUnit.ReplaceAllString(row.Cells[rate], "")
	if f.Gbps, err = r.positive(row, rate); err != nil {
		return f, err
	}
	if f.Gbps != inGbps(f.Gbps) {
		f.Gbps = inGbps(f.Gbps)
		r.noteOnce("rates of a million and more were read as b/s")
	}
	if f.Weight = 1; weight >= 0 {
		if f.Weight, err = r.table.Quantity(row, weight); err == nil && f.Weight < 0 {
			err = r.table.Errorf(row.Line, "a weight cannot be negative, as %g is", f.Weight)
		}
	}
	if err != nil || slots < 0 {
		return f, err
	}
	f.ReachKm = cmp.Or(f.ReachKm, math.Inf(1))
	if f.Slots, err = r.positive(row, slots); err == nil && (f.Slots != math.Trunc(f.Slots) || f.Slots > maxWavelengths) {
		err = r.table.Errorf(row.Line, "a format takes a whole number of slots, up to %d, not %g", maxWavelengths, f.Slots)
	}
	return f, err
}

// rateRecords finds the objects that give slots, and adds the names on the way
// to each: the first that is a number is its rate, and the next its format.
func (r *reader) rateRecords(top *element) (records []*element) {
	var band string
	var visit func(e *element, names []string)
	visit = func(e *element, names []string) {
		if e.name != "" && (names != nil || text.IsNumber(rateUnit.ReplaceAllString(e.name, ""))) {
			names = append(slices.Clip(names), e.name)
		}
		if len(names) > 2 && bandName.MatchString(e.key) && e.child(slotsKeys...) != nil {
			if band = cmp.Or(band, e.key); band != e.key {
				r.fail(e.line, `this file gives slots and reach by band, and bands are not simulated; keep one band's, as in {"100": [{"QPSK": {"slots": 4, "reach": 2000}}]}`)
			}
		}
		if e.field(rateKeys...) != nil && cmp.Or(e.field(slotsKeys...), e.field(shareKeys...)) != nil || names != nil && (e.field(slotsKeys...) != nil || slices.ContainsFunc(e.children, isReach)) {
			names = append(slices.Clip(names), "", "")
			records = append(records, withMember(withMember(e, formatNameKeys, names[1]), rateKeys, names[0]))
			return
		}
		found := len(records)
		for _, c := range e.children {
			visit(c, names)
		}
		if len(records) == found && names != nil && e.name != "" {
			r.fail(e.line, `%s has no "slots" and "reach"`, text.Quote(e.name))
		}
	}
	visit(top, nil)
	return records
}
