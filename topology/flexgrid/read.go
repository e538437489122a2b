package flexgrid

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/formats"
)

// File is what a file of modulations or of bit rates gives to [Requests]. Its
// lists are sorted, so the order of the file's rows plays no part.
type File struct {
	Modulations []Modulation // highest first
	Sizes       []Size       // in Gb/s, smallest first
	Formats     []Format     // nil if the file lists the rates alone
	SHA256      string       // of the file
	Notes       []string     // what was dropped or assumed
}

// ReadModulations reads formats with their bits per symbol and reach in km: a table
// with a header, such as XLRON's, or the list in a JSON or XML file, such as
// SNetS's network. Errors call the content by the name.
func ReadModulations(r io.Reader, name string) (File, error) {
	file, err := text.ReadAnyFrom(r, name, formats.MaxFileSize)
	if err != nil {
		return File{}, err
	}
	rows, notes, err := formats.ParseModulations(file)
	if err = cmp.Or(err, checkLength(file, rows)); err != nil {
		return File{}, err
	}
	read := File{SHA256: file.SHA256, Notes: notes}
	for _, row := range rows {
		read.Modulations = append(read.Modulations, Modulation{row.Bits, row.ReachKm})
	}
	slices.SortFunc(read.Modulations, func(a, b Modulation) int {
		return cmp.Or(cmp.Compare(b.Bits, a.Bits), cmp.Compare(a.ReachKm, b.ReachKm))
	})
	return read, nil
}

// ReadBitRates reads Flex Net Sim's JSON of slots and reach for each rate and
// format, a table with those columns, or a table of rates. The rates are equally
// likely, unless a column gives their weights. Errors call the content by the name.
func ReadBitRates(r io.Reader, name string) (File, error) {
	file, err := text.ReadAnyFrom(r, name, formats.MaxFileSize)
	if err != nil {
		return File{}, err
	}
	rows, notes, err := formats.ParseBitRates(file)
	if err = cmp.Or(err, checkLength(file, rows)); err != nil {
		return File{}, err
	}
	slices.SortStableFunc(rows, func(a, b formats.Format) int { return cmp.Or(cmp.Compare(a.Gbps, b.Gbps), cmp.Compare(a.Name, b.Name)) })
	read := File{SHA256: file.SHA256, Notes: notes}
	for i, row := range rows {
		switch before := rows[max(i-1, 0)]; {
		case i == 0 || before.Gbps != row.Gbps:
			if row.Weight > 0 {
				read.Sizes = append(read.Sizes, Size{row.Gbps, row.Weight})
			}
		case before.Name == row.Name && (row.Name != "" || row.Slots == 0):
			return File{}, file.Errorf(row.Line, "this repeats the entry of line %d for %g Gb/s; keep one", before.Line, row.Gbps)
		case before.Weight != row.Weight:
			return File{}, file.Errorf(row.Line, "%g Gb/s has another weight on line %d; a weight is the rate's, whatever its format", row.Gbps, before.Line)
		}
		if row.Slots > 0 && row.Weight > 0 {
			read.Formats = append(read.Formats, Format{row.Gbps, cmp.Or(row.Name, fmt.Sprintf("%gkm", row.ReachKm)), int(row.Slots), row.ReachKm})
		}
	}
	if read.Sizes == nil {
		return File{}, file.Errorf(file.LastLine(), "no rate has a weight above 0")
	}
	return read, nil
}

// checkLength bounds the time to find a width, which looks at every row.
func checkLength(file text.File, rows []formats.Format) error {
	const most = 1000
	if len(rows) > most {
		return file.Errorf(rows[most].Line, "the file has more than the limit of %d formats", most)
	}
	return nil
}
