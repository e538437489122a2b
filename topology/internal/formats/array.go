package formats

import (
	"regexp"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/topology/internal/matlab"
)

const (
	// assigned is what may stand before an array: other statements, a name, arithmetic and a call.
	assigned = `(?:[^#%\n<"\[{]*;)?[^#%/\n=<"]*=\s*(?:[\w.()/*+ -]*[*+]\s*)?(?:\.\.\.\s*)?(?:[\w.]+\()?`
	// firstCell is a number, or a variable that numbers follow.
	firstCell = `(?:-?\d|(?:np\.)?(?:inf|nan\b)|[a-z]\w*(?:[ \t,]+\d[\d.]*){2})`
)

var (
	// An array of numbers starts a line, or is assigned on it.
	arrayStart   = regexp.MustCompile(`(?im)^(?:` + assigned + `|[ \t]*)([\[{])(?:[\s\[{(.]|[%#].*\n)*` + firstCell)
	onlyComments = regexp.MustCompile(`^(\s*(#|%|//).*)*\s*$`)
	arrayToken   = regexp.MustCompile(`(?:[#%]|//|\.\.\.).*|[\[\]{}();\n]|(?i:float\(['"]inf['"]\))|[^\s,\[\]{}();#%]+`)
)

// isArray recognises a table in the brackets of MATLAB, Python or C.
func isArray(f text.File) bool {
	head := f.Text[:min(len(f.Text), 1<<14)]
	at := arrayStart.FindStringSubmatchIndex(head)
	if at == nil || f.Sheets() != nil {
		return false
	}
	// Without an assignment, brackets further down may be anything, such as a reference.
	return strings.Contains(head[at[0]:at[2]], "=") || onlyComments.MatchString(head[:at[0]])
}

// readArray splits the one array of a file into rows. It also returns the code
// around it, in which the array is a name that takes up as many lines.
func readArray(f text.File) (table *text.Table, code string, err error) {
	start := arrayStart.FindStringSubmatchIndex(f.Text)[2]
	a := arrayReader{Table: &text.Table{File: f, Delimiter: ' '}, line: 1 + strings.Count(f.Text[:start], "\n")}
	opened, rest := a.line, f.Text[start:]
	for items := 0; a.depth > 0 || items == 0; items++ {
		at := arrayToken.FindStringIndex(rest)
		switch {
		case at == nil:
			return nil, "", f.Errorf(f.LastLine(), "the file ends inside the bracket opened on line %d; is it cut off?", opened)
		case items > maxItems:
			return nil, "", f.Errorf(a.line, "the array has more than the limit of %d values", maxItems)
		}
		a.take(rest[at[0]:at[1]])
		rest = rest[at[1]:]
	}
	if at := arrayStart.FindStringIndex(rest); at != nil {
		return nil, "", f.Errorf(a.line+strings.Count(rest[:at[0]], "\n"), "a second array starts here; keep one to a file, or %s", saveTheMatrix)
	}
	return a.Table, f.Text[:start] + matlab.Literal + strings.Repeat(" ...\n", a.line-opened) + rest, nil
}

type arrayReader struct {
	*text.Table
	line, depth int
	inRow       bool
	continued   bool // by MATLAB's ... at the end of the line
}

func (a *arrayReader) take(token string) {
	switch {
	case token == "\n":
		a.inRow = a.inRow && (a.continued || a.depth > 1)
		a.line, a.continued = a.line+1, false
	case token == ";":
		a.inRow = false
	case token == "[", token == "{", token == "(":
		a.depth, a.inRow = a.depth+1, false
	case token == "]", token == "}", token == ")":
		a.depth, a.inRow = a.depth-1, false
	case strings.HasPrefix(token, "..."):
		a.continued = true
	case token[0] == '#' || token[0] == '%' || strings.HasPrefix(token, "//"):
	default:
		if !a.inRow {
			a.Rows, a.inRow = append(a.Rows, text.Row{Line: a.line}), true
		}
		row := &a.Rows[len(a.Rows)-1]
		row.Cells = append(row.Cells, strings.Trim(token, `'"`))
	}
}
