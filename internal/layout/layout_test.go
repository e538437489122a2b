package layout

import (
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
