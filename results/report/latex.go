package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// rowsPerFloat is what fits a page, since a float cannot break.
const rowsPerFloat = 40

// pdfLaTeX stops at a character that it does not know, so it is given the code point instead.
const latexPreamble = `% Needs \usepackage{booktabs,graphicx}.
\providecommand{\lambdalosschar}[2]{\ifdefined\Umathchar #1\else[U+#2]\fi}
`

var (
	powerOfTen = regexp.MustCompile(`e(-?)\+?0*(\d+)`)
	latexSigns = strings.NewReplacer("±", `\pm`, "×", `{\times}`, "%", `\%`, "*", `{}^{*}`, " to ", `\mbox{ to }`, "<", "{<}", ">", "{>}")
)

// latex writes a table as booktabs floats, each shrunk if it is wider than the line.
func (t table) latex() []byte {
	var out strings.Builder
	t = t.narrowed()
	out.WriteString(latexPreamble)
	row := func(cell func(column) string) {
		out.WriteString(strings.Join(mapped(t.Columns, cell), " & ") + " \\\\\n")
	}
	alignments := strings.Join(mapped(t.Columns, func(c column) string {
		if c.Numeric {
			return "r"
		}
		return "l"
	}), "")
	caption := t.Title + "." + t.Note
	for first, rows := 0, len(t.Rows()); first < rows; first += rowsPerFloat {
		fmt.Fprintf(&out, `\begin{table}
\centering\small
\caption{%s}
\smallskip
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%s}
\toprule
`, latexText(caption), alignments)
		row(func(c column) string { return latexText(c.Heading) })
		out.WriteString("\\midrule\n")
		for i := first; i < min(first+rowsPerFloat, rows); i++ {
			row(func(c column) string {
				if c.Numeric && strings.ContainsAny(c.Cells[i], "0123456789") {
					return latexNumber(c.Cells[i])
				}
				return latexText(c.Cells[i])
			})
		}
		out.WriteString("\\bottomrule\n\\end{tabular}}\n\\end{table}\n")
		caption = t.Title + ", continued."
	}
	return []byte(out.String())
}

// narrowed gives only the models' errors, where their values too would shrink the table past reading.
func (t table) narrowed() table {
	const mostColumns = 9
	if len(t.Columns) <= mostColumns {
		return t
	}
	var columns []column
	for _, c := range t.Columns {
		if c.Heading == errorHeading {
			values := columns[len(columns)-1]
			columns, c = columns[:len(columns)-1], column{values.Heading + " " + errorHeading, slices.Clone(c.Cells), true}
			for i, value := range values.Cells {
				if c.Cells[i] != "" && strings.HasSuffix(value, "*") {
					c.Cells[i] += "*"
				}
			}
		}
		columns = append(columns, c)
	}
	t.Columns = columns
	return t
}

func latexNumber(text string) string {
	if strings.HasPrefix(text, "1e") {
		return "$" + powerOfTen.ReplaceAllString(text[1:], `10^{$1$2}`) + "$"
	}
	return "$" + powerOfTen.ReplaceAllString(latexSigns.Replace(text), `\times10^{$1$2}`) + "$"
}

var latexCommands = map[rune]string{
	'\\': `\textbackslash{}`, '~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`,
	'|': `\textbar{}`, '"': `\texttt{"}`, '`': `\textasciigrave{}`,
	// After the end of a row, these would be read as its options.
	'[': `{[}`, '*': `{*}`,
}

func latexText(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case latexCommands[r] != "":
			out.WriteString(latexCommands[r])
		case strings.ContainsRune("&%$#_{}", r):
			out.WriteString(`\` + string(r))
		case !unicode.IsGraphic(r):
			out.WriteByte(' ')
		case r <= unicode.MaxASCII || r >= 'À' && r <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\lambdalosschar{%c}{%04X}`, r, r)
		}
	}
	return out.String()
}
