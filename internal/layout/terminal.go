package layout

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"golang.org/x/term"
)

// Width is a number of characters to a line.
type Width int

const usualWidth = 110

// WidthOf is that of a terminal, and a fixed one for anything else, so that files repeat.
func WidthOf(w io.Writer) Width {
	if file, ok := w.(*os.File); ok {
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
			return Width(columns)
		}
	}
	return usualWidth
}

// Text writes a table with its heading and notes.
func (w Width) Text(t Table) string {
	text := w.Fit(t)
	if t.Heading != "" {
		text = t.Heading + "\n" + text
	}
	if len(t.Notes) > 0 {
		text += "\n"
	}
	for _, note := range t.Notes {
		text += w.Wrap(note, "  ") + "\n"
	}
	return text
}

// Blocks is the number of blocks into which Fit would break a table.
func (w Width) Blocks(t Table) int { return len(w.pack(t.leadLines(), t.Groups)) }

func (t Table) leadLines() (lead []string) {
	for _, column := range t.Lead {
		lead = join(lead, Group{column}.lines())
	}
	return lead
}

// Fit lays a table out. Groups that do not fit go to further blocks, which repeat
// the leading columns. A row stands in the blocks that have something for it, or
// else in the first.
func (w Width) Fit(t Table) string {
	lead := t.leadLines()
	bodies := w.pack(lead, t.Groups)
	blocks := make([]string, len(bodies))
	for i, body := range bodies {
		var block strings.Builder
		for row, line := range join(lead, body) {
			fills := func(body []string) bool { return body != nil && strings.TrimSpace(body[row]) != "" }
			if fills(body) || i == 0 && !slices.ContainsFunc(bodies, fills) {
				block.WriteString(strings.TrimRight(line, " ") + "\n")
			}
		}
		blocks[i] = block.String()
	}
	return strings.Join(blocks, "\n")
}

// pack joins as many groups as fit beside the lead, block by block.
func (w Width) pack(lead []string, groups []Group) (bodies [][]string) {
	var body []string
	for _, group := range groups {
		lines := group.lines()
		if body != nil && width(join(lead, join(body, lines))[0]) > int(w) {
			bodies, body = append(bodies, body), nil
		}
		body = join(body, lines)
	}
	return append(bodies, body)
}

// lines returns the heading and the rows, all of one width.
func (g Group) lines() []string {
	rows := make([]string, len(g[0].Cells))
	for i, column := range g {
		for row, cell := range pad(column.Cells, column.Right) {
			rows[row] += strings.Repeat(" ", min(i, 1)) + cell
		}
	}
	return pad(append([]string{g[0].Heading}, rows...), len(g) == 1 && g[0].Right)
}

// Columns aligns rows that all have the same number of cells. The first is the header.
func Columns(rows [][]string) string {
	t := Table{Lead: make([]Column, len(rows[0]))}
	for i, heading := range rows[0] {
		t.Lead[i].Heading = heading
		for _, row := range rows[1:] {
			t.Lead[i].Cells = append(t.Lead[i].Cells, row[i])
		}
	}
	return Width(usualWidth).Fit(t) // leading columns are never broken into blocks
}

func pad(cells []string, right bool) []string {
	widest := 0
	for _, cell := range cells {
		widest = max(widest, width(cell))
	}
	padded := slices.Clone(cells)
	for i, cell := range cells {
		if space := strings.Repeat(" ", widest-width(cell)); right {
			padded[i] = space + cell
		} else {
			padded[i] += space
		}
	}
	return padded
}

func join(left, right []string) []string {
	if left == nil {
		return right
	}
	joined := slices.Clone(left)
	for i := range right {
		joined[i] += "   " + right[i]
	}
	return joined
}

// ruler ignores the locale, so that files repeat.
var ruler = runewidth.Condition{StrictEmojiNeutral: true}

// width counts Chinese and Japanese characters twice, as a terminal does.
func width(s string) int { return ruler.StringWidth(s) }

// Wrap breaks text at spaces, and starts every later line with the indent.
func (w Width) Wrap(text, indent string) string {
	var out strings.Builder
	length := 0
	for i, word := range strings.Fields(text) {
		if i > 0 && length+1+width(word) > int(w) {
			out.WriteString("\n" + indent)
			length = width(indent)
		} else if i > 0 {
			out.WriteString(" ")
			length++
		}
		out.WriteString(word)
		length += width(word)
	}
	return out.String()
}

// Inert keeps a spreadsheet from taking a user's name for a formula.
func Inert(text string) string {
	if text != "" && strings.ContainsAny(text[:1], "=+-@\t\r") {
		return "'" + text
	}
	return text
}
