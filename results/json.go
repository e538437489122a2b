package results

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
)

// WriteJSON writes the campaign with a line for each measure. It encodes them one
// by one, since a large network has millions.
func (c *Campaign) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"format":%d,"sweep":`, Format)
	err := writeValue(out, append([]string{}, c.Sweep...), "")
	err = errors.Join(err, writeList(out, "points", " ", c.Points, func(p Point) error {
		measures := p.Measures
		if p.Measures = nil; p.Warnings == nil {
			p.Warnings = []string{}
		}
		err := errors.Join(writeValue(out, p, "}"), writeList(out, "measures", "  ", measures, func(m Measure) error {
			if m.Models == nil {
				m.Models = []Model{}
			}
			return writeValue(out, m, "")
		}))
		return errors.Join(err, out.WriteByte('}'))
	}))
	if len(c.Differences) > 0 {
		err = errors.Join(err, writeList(out, "differences", " ", c.Differences, func(d Difference) error { return writeValue(out, d, "") }))
	}
	if len(c.Rankings) > 0 {
		err = errors.Join(err, writeList(out, "rankings", " ", c.Rankings, func(r Ranking) error { return writeValue(out, r, "") }))
	}
	if c.Tolerance > 0 {
		put(out, `,"tolerance":`)
		err = errors.Join(err, writeValue(out, c.Tolerance, ""))
	}
	if len(c.Unjudged) > 0 {
		err = errors.Join(err, writeList(out, "unjudged", " ", c.Unjudged, func(row string) error { return writeValue(out, row, "") }))
	}
	put(out, "}\n")
	return errors.Join(err, out.Flush())
}

// put needs no check, since a failed write sticks in out until Flush.
func put(out *bufio.Writer, text string) { _, _ = out.WriteString(text) }

// writeValue writes a value without the given ending.
func writeValue[T any](out *bufio.Writer, value T, without string) error {
	var buffer strings.Builder
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	put(out, strings.TrimSuffix(buffer.String(), without+"\n"))
	return err
}

// writeList writes one more member of an open object.
func writeList[T any](out *bufio.Writer, name, indent string, items []T, write func(T) error) error {
	fmt.Fprintf(out, ",%q:[", name)
	for i, item := range items {
		if i > 0 {
			put(out, ",")
		}
		put(out, "\n"+indent)
		if err := write(item); err != nil {
			return err
		}
	}
	return out.WriteByte(']')
}
