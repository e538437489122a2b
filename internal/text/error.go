package text

import (
	"fmt"
	"strconv"
	"strings"
)

// Error is a fault in an input file.
type Error struct {
	File    string
	Line    int // from 1; 0 if the fault is in the file as a whole
	Message string
}

// Error returns "file:line: message", or "file: message" without a line.
func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %s", e.File, e.Message)
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// Errorf returns an *Error for the given line of f.
func (f File) Errorf(line int, format string, args ...any) error {
	return &Error{File: f.Name, Line: line, Message: fmt.Sprintf(format, args...)}
}

// LastLine returns the number of the last line that is not blank, which is
// where a cut-off file is reported.
func (f File) LastLine() int {
	return 1 + strings.Count(strings.TrimRight(f.Text, " \t\n"), "\n")
}

// Quote quotes a piece of input for a message, shortened if it is long.
func Quote(s string) string { return strconv.Quote(Shorten(s, 60)) }

// Shorten keeps the first characters of a long text, and marks the cut.
func Shorten(s string, longest int) string {
	if short := fmt.Sprintf("%.*s", longest, s); len(short) < len(s) {
		return short + "..."
	}
	return s
}
