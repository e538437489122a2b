package layout

import (
	"slices"
	"strings"
	"testing"
)

func TestDigits(t *testing.T) {
	for _, c := range [][2]string{
		{Number(0.068066, 4), "0.06807"},
		{Number(0.099999, 3), "0.100"},
		{Number(2.5908e-12, 3), "2.59e-12"},
		{Number(12345678, 2), "1.2e7"},
		{PlusMinus(0.068123, 0.000347), "0.06812 ± 0.00035"},
		{PlusMinus(-0.5, 0.00999), "-0.500 ± 0.010"},
		{PlusMinus(2.591e-12, 2.2e-13), "(2.59 ± 0.22)e-12"},
		{PlusMinus(0.04, 1e-18), "0.04000"},
		{Percent(-0.0123), "-1.2%"},
		{Percent(0.71), "+71%"},
		{Percent(41), "×42"},
		{FinePercent(0.000312), "+0.03%"},
		{PercentPlusMinus(0.107, 0.085), "+10.7 ± 8.5%"},
		{latexNumber("(2.5 ± 0.1)e-12"), `$(2.5 \pm 0.1)\times10^{-12}$`},
		{latexNumber("1e-6"), `$10^{-6}$`},
		{latexNumber("< 1.2e-5"), `${<} 1.2\times10^{-5}$`},
		{latexNumber("-3.0%*"), `$-3.0\%{}^{*}$`},
		{latexNumber("0.01† at 3"), `$0.01{}^{\dagger}\mbox{ at }3$`},
		{latexText("[\\input{x}\n^^5c%"), `{[}\textbackslash{}input\{x\} \textasciicircum{}\textasciicircum{}5c\%`},
		{latexText("Ø東"), `Ø\lambdalosschar{東}{6771}`},
		{Inert("=1+1"), "'=1+1"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestWideTablesBreakIntoBlocks(t *testing.T) {
	wide := strings.Repeat("x", 70)
	got := Width(80).Fit(Table{
		Lead:   []Column{{Heading: "key", Cells: []string{"1", "2", "3", "4"}}},
		Groups: []Group{{{Heading: "a", Cells: []string{wide, "y", "", ""}}}, {{Heading: "b", Cells: []string{"", "second", "only", ""}}}},
	})
	if want := "key   a\n1     " + wide + "\n2     y\n4\n\nkey   b\n2     second\n3     only\n"; got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestWideCharactersKeepColumnsStraight(t *testing.T) {
	got := Width(80).Fit(Table{Lead: []Column{{Heading: "a", Cells: []string{"東京", "Oslo"}}, {Heading: "b", Cells: []string{"1", "2"}}}})
	if want := "a      b\n東京   1\nOslo   2\n"; got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestALongLatexTableSplitsAndLosesNoRow(t *testing.T) {
	text := Table{Lead: []Column{{Cells: slices.Repeat([]string{"1 ± 2"}, 90), Numeric: true}}}.LaTeX()
	if floats, rows := strings.Count(text, `\begin{table}`), strings.Count(text, `\pm`); floats != 3 || rows != 90 {
		t.Errorf("got %d floats with %d rows", floats, rows)
	}
}

func TestEveryFormatShowsTheSameTable(t *testing.T) {
	table := Table{Heading: "typed", Title: "Printed", Lead: []Column{{Heading: "a_b", Label: "a b", Cells: []string{"<x>"}}}, Notes: []string{"A & B."}}
	table.Add(Column{Heading: "empty", Cells: []string{""}})
	table.Add(Column{Heading: "m", Cells: []string{"0.5"}, Numeric: true}, Column{Heading: "verdict", Cells: []string{"agrees"}, Aside: true})
	for _, c := range [][2]string{
		{Width(80).Text(table), "typed\na_b   m\n<x>   0.5 agrees\n\nA & B.\n"},
		{table.HTML(), `<tr><td>&lt;x&gt;</td><td class="number">0.5</td><td>agrees</td></tr>`},
		{table.HTML(), "A &amp; B."},
		{table.LaTeX(), "a b & m \\\\\n\\midrule\n\\textless{}x\\textgreater{} & $0.5$ \\\\"},
		{table.LaTeX(), `\caption{Printed. A \& B.}`},
	} {
		if !strings.Contains(c[0], c[1]) || strings.Contains(c[0], "empty") {
			t.Errorf("%q is missing from\n%s", c[1], c[0])
		}
	}
}

func TestColumnsAlignWideCharacters(t *testing.T) {
	if got := Columns([][]string{{"a", "km"}, {"東京", "4"}}); got != "a      km\n東京   4\n" {
		t.Errorf("%q", got)
	}
}
