package text

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/transform"
)

// Stream reads a table of any length a block of lines at a time, so that memory does not grow with it.
// A workbook is read whole.
type Stream struct {
	name string
	in   *bufio.Reader
	// lines counts those of the blocks so far, whose delimiter and decimal marks hold for the rest.
	lines     int
	delimiter rune
	marks     decimalMarks
}

const (
	blockSize       = 1 << 17
	largestWorkbook = 64 << 20
)

// NewStream starts on a table that messages call by the name.
func NewStream(in io.Reader, name string) *Stream {
	s := &Stream{name: name, in: bufio.NewReaderSize(in, blockSize)}
	start, _ := s.in.Peek(blockSize) // Next meets any failure again
	if wide, _ := wideEncoding(start); wide != nil && !bytes.HasPrefix(start, []byte(zipSignature)) {
		s.in = bufio.NewReaderSize(transform.NewReader(s.in, wide.NewDecoder()), blockSize)
	}
	return s
}

// Next returns the next block, with the lines' numbers in the whole file, or io.EOF.
func (s *Stream) Next() (*Table, error) {
	block, err := s.in.Peek(blockSize)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, systemError(s.name, err)
	case len(block) == 0:
		return nil, io.EOF
	case s.lines == 0 && bytes.HasPrefix(block, []byte(zipSignature)):
		f, err := ReadAnyFrom(s.in, s.name, largestWorkbook)
		if err != nil {
			return nil, err
		}
		return ReadTable(f)
	case err == nil: // more follows
		end := cmp.Or(1+bytes.LastIndexByte(block, '\n'), 1+bytes.LastIndexByte(block, '\r'))
		if end == 0 {
			return nil, &Error{File: s.name, Line: s.lines + 1, Message: "this line is far too long for a row of a table"}
		}
		block = block[:end]
	}
	t, err := s.read(block)
	if err == nil {
		_, err = s.in.Discard(len(block))
	}
	return t, err
}

func (s *Stream) read(block []byte) (t *Table, err error) {
	before := s.lines
	f, err := Decode(s.name, block)
	if s.lines += strings.Count(f.Text, "\n"); err == nil && s.delimiter != 0 {
		f.Text, before = "sep="+string(s.delimiter)+"\n"+f.Text, before-1
	}
	if err == nil {
		t, err = ReadTable(f)
	}
	if fault, ok := errors.AsType[*Error](err); ok && fault.Line > 0 {
		fault.Line += before
	}
	if err != nil {
		return nil, err
	}
	for i := range t.Rows {
		t.Rows[i].Line += before
	}
	if t.marks.point, t.marks.comma = t.marks.point || s.marks.point, t.marks.comma || s.marks.comma; len(t.Rows) > 0 {
		s.delimiter, s.marks = t.Delimiter, t.marks
	}
	return t, nil
}
