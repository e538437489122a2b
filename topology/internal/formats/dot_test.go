package formats

import "testing"

func TestDOTStrings(t *testing.T) {
	checkNetworks(t, []reading{
		{content: `graph { a [label=<<b>5" {duct</b><br/>// x>]; a -- b [km=5] }`, want: "a-b:5"},
		{content: `graph { a -- b [label=<<font color="red">120 km</font>>] }`, want: "a-b:120", note: "labels were read as lengths", again: true},
		{content: "graph { \"b\" +\n \"c\" + \"\\\"\" -- a [km=\"1\"+\"2\"] }", want: `bc"-a:12`},
		{content: "graph { a [label=<<table>\n<tr></tr>\n</table>>]\n\"a\" +\n\"b\" -- c [km=far] }", want: "!f:5:"},
		{content: `graph { "b" + /* "x" */ "c" -- <a> [km=5]; a -- d [km=6] }`, want: "bc-a:5 a-d:6"},
		{content: `graph { a -- b [label=<12<br/>80>] }`, want: "a-b", note: "more than a length"},
		{content: `graph { edge [km=1]; a -- b; edge [km=2]; b -- c; c -- d [km=3] }`, want: "a-b:1 b-c:2 c-d:3"},
		{content: `graph { a -- b [km=1, km=2] }`, want: "a-b:2", again: true},
		{content: "graph { a [label=<<b>open] }", want: "!cut off"},
	})
}

func TestTheLimitOnElementsStopsADOTProduct(t *testing.T) {
	r := &reader{file: file("graph { {a b c} -- {d e f} }"), items: maxItems - 20}
	r.dot()
	reading{want: "!limit of 1000000"}.check(t, "", nil, r.err)
}
