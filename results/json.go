package results

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// WriteJSON writes the campaign with a line for each measure. It encodes them one
// by one, since a large network has millions.
func (c *Campaign) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `{"format":%d,"sweep":`, Format)
	err := writeValue(out, append([]string{}, c.Sweep...), "")
	err = errors.Join(err, writeList(out, "points", " ", c.Points, func(p Point) error {
		measures := p.Measures
		p.Measures = nil
		err := errors.Join(writeValue(out, p, "}"), writeList(out, "measures", "  ", measures, func(m Measure) error {
			return writeValue(out, m, "")
		}))
		out.WriteByte('}')
		return err
	}))
	if len(c.Differences) > 0 {
		err = errors.Join(err, writeList(out, "differences", " ", c.Differences, func(d Difference) error { return writeValue(out, d, "") }))
	}
	out.WriteString("}\n")
	return errors.Join(err, out.Flush())
}

// writeValue writes a value without the given ending.
func writeValue[T any](out *bufio.Writer, value T, without string) error {
	var buffer bytes.Buffer
	encoder := json.NewEncoder(&buffer)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	out.Write(bytes.TrimSuffix(buffer.Bytes(), []byte(without+"\n")))
	return err
}

// writeList writes one more member of an open object.
func writeList[T any](out *bufio.Writer, name, indent string, items []T, write func(T) error) error {
	fmt.Fprintf(out, ",%q:[", name)
	for i, item := range items {
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteString("\n" + indent)
		if err := write(item); err != nil {
			return err
		}
	}
	return out.WriteByte(']')
}
