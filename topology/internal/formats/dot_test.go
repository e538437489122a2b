package formats

import "testing"

func TestDOTStrings(t *testing.T) {
	checkNetworks(t, []reading{
		{content: `graph { a [label=<<b>5" {duct</b><br/>// x>]; a -- b [km=5] }`, want: "a-b:5"},
		{content: `graph { a -- b [label=<<font color="red">120 km</font>>] }`, want: "a-b:120", note: "labels were read as lengths", again: true},
		{content: "graph { \"b\" +\n \"c\" + \"\\\"\" -- a [km=\"1\"+\"2\"] }", want: `bc"-a:12`},
		{content: "graph { a [label=<<table>\n<tr></tr>\n</table>>]\n\"a\" +\n\"b\" -- c [km=far] }", want: "!f:5:"},
		{content: "graph { a [label=<<b>open] }", want: "!cut off"},
	})
}

func TestTheLimitOnElementsStopsADOTProduct(t *testing.T) {
	r := &reader{file: file("graph { {a b c} -- {d e f} }"), items: maxItems - 20}
	r.dot()
	reading{want: "!limit of 1000000"}.check(t, "", nil, r.err)
}
