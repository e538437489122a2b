package layout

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
	latexSigns = strings.NewReplacer("±", `\pm`, "×", `{\times}`, "%", `\%`, "*", `{}^{*}`, "†", `{}^{\dagger}`, "‡", `{}^{\ddagger}`, "≥", `{\geq}`,
		"?", `\mbox{?}`, " (no interval)", `\mbox{ (no interval)}`, " (", `\ (`, "<", "{<}", ">", "{>}",
		" to ", `\mbox{ to }`, " at ", `\mbox{ at }`, ", or none", `\mbox{, or none}`)
)

var safeLabel = regexp.MustCompile(`^[A-Za-z0-9:._/+-]*$`)

// CheckLabel refuses a label that LaTeX would read as commands, since a label cannot be escaped.
func CheckLabel(label string) error {
	if !safeLabel.MatchString(label) {
		return fmt.Errorf("the label %q is not allowed; use the letters A to Z, digits and : . _ / + -, as in tab:gains", label)
	}
	return nil
}

// LaTeX writes the table as booktabs floats, each shrunk if it is wider than the line.
func (t Table) LaTeX() string {
	const mostColumns = 9
	printed := func(t Table) []Column { return slices.DeleteFunc(t.columns(), func(c Column) bool { return c.Aside }) }
	columns := printed(t.Narrowed(func(t Table) bool { return len(printed(t)) <= mostColumns }))

	var out strings.Builder
	out.WriteString(latexPreamble)
	row := func(cell func(Column) string) {
		cells := make([]string, len(columns))
		for i, c := range columns {
			cells[i] = cell(c)
		}
		out.WriteString(strings.Join(cells, " & ") + " \\\\\n")
	}
	alignments := ""
	for _, c := range columns {
		if c.Numeric {
			alignments += "r"
		} else {
			alignments += "l"
		}
	}
	caption := strings.Join(append([]string{t.Title + "."}, t.Notes...), " ")
	label := ""
	if t.Label != "" && CheckLabel(t.Label) == nil {
		label = "\n\\label{" + t.Label + "}"
	}
	for first, rows := 0, t.Rows(); first < rows; first += rowsPerFloat {
		fmt.Fprintf(&out, `\begin{table}
\centering\small
\caption{%s}%s
\smallskip
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%s}
\toprule
`, latexText(caption), label, alignments)
		row(func(c Column) string { return latexText(c.label()) })
		out.WriteString("\\midrule\n")
		for i := first; i < min(first+rowsPerFloat, rows); i++ {
			row(func(c Column) string {
				if c.Numeric && strings.ContainsAny(c.Cells[i], "0123456789") {
					return latexNumber(c.Cells[i])
				}
				return latexText(c.Cells[i])
			})
		}
		out.WriteString("\\bottomrule\n\\end{tabular}}\n\\end{table}\n")
		caption, label = t.Title+", continued.", ""
	}
	return out.String()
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
	'†': `\dag{}`, '‡': `\ddag{}`, '±': `$\pm$`, '≥': `$\geq$`, '−': `$-$`, '–': `--`,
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
