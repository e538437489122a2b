package topology

import (
	"fmt"
	"strings"
	"testing"
)

// The network that the tests below write in many ways.
var (
	fiveLinks = [][3]int{{1, 2, 120}, {2, 3, 85}, {3, 4, 240}, {4, 5, 60}, {1, 5, 175}, {2, 4, 310}}
	fiveNames = []string{"", "Alder", "Birch", "Cedar", "Dogwood", "Elm"}
)

// rows writes a row for each link: $i is its number, $a and $b are its ends, $A
// and $B their names, and $k and $m its length in km and in metres.
func rows(form string) string {
	var out strings.Builder
	for i, l := range fiveLinks {
		s := fmt.Sprint
		out.WriteString(strings.NewReplacer("$i", s(i+1), "$a", s(l[0]), "$b", s(l[1]), "$A", fiveNames[l[0]], "$B", fiveNames[l[1]],
			"$k", s(l[2]), "$m", s(1000*l[2])).Replace(form) + "\n")
	}
	return out.String()
}

// matrix has a _ for no link and a \ on its diagonal, which the pairs replace like any other text.
func matrix(pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace("\\ 120 _ _ 175\n120 \\ 85 310 _\n_ 85 \\ 240 _\n_ 310 240 \\ 60\n175 _ _ 60 \\")
}

const nodeRows = "1 10 40\n2 60 70\n3 120 55\n4 140 15\n5 80 20\n"

func parseAs(t *testing.T, content, terms string) (*Network, error) {
	t.Helper()
	layout, err := ParseLayout(terms)
	if err != nil {
		t.Fatal(err)
	}
	return parse(file(content), layout)
}

func wantFive(t *testing.T, n *Network, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	checkInvariants(t, n)
	got := describeLinks(n)
	for i, name := range fiveNames[1:] {
		got = strings.ReplaceAll(got, name, fmt.Sprint(i+1))
	}
	if want := "1-2:120 1-5:175 2-3:85 2-4:310 3-4:240 4-5:60"; got != want || len(n.Nodes) != 5 {
		t.Errorf("got %d nodes and %s; notes %q", len(n.Nodes), got, n.Notes)
	}
}

// The first release read these right, so what was stored for them must stay current.
var unrevised = map[string]string{
	"plain":              rows("$a $b $k"),
	"commented header":   "# source target km\n# typed in\n" + rows("$a $b $k"),
	"prose in a comment": "# all distances in km\n" + rows("$a $b $k 40"),
	"French":             "Départ,Arrivée,Longueur\n" + rows("$A,$B,$k"),
	"unknown language":   "skąd,dokąd,długość\n" + rows("$A,$B,$k"),
	"unused column":      "from,to,capacity,km\n" + rows("$A,$B,40,$k"),
	"named index":        ",source,target,km\n" + rows("$i,$a,$b,$k"),
	"groups":             "1 2 120\n1 5 175\n\n2 3 85\n2 4 310\n\n3 4 240\n\n4 5 60\n",
	"ring, then chord":   "1 2 120\n2 3 85\n3 4 240\n4 5 60\n5 1 175\n\n2 4 310\n",
	"plain node table":   "id,core\n1,1\n2,1\n3,0\n4,1\n5,0\n\nsource,target,km\n" + rows("$a,$b,$k"),
}

var revised = map[string]string{
	"id in a comment":    "% Format: LinkID, Source, Destination, Capacity, Length (km)\n" + rows("$i $a $b 40 $k"),
	"spaced names":       "#Link # Port A Port B Node A Node B Length\n" + rows("$i 1$i 3$i $a $b $k"),
	"comment and counts": "// origen destino distancia(m)\n5 6\n" + rows("$a $b $m"),
	"unnamed ends":       "# node node bw length\n" + rows("$a $b 40 $k"),
	"unit in a comment":  "# lengths in metres\n" + rows("$a $b $m"),
	"unit after a space": "source target length (m)\n" + rows("$a $b $m"),
	"French, reordered":  "De;À;Capacité;Distance en mètres\n" + rows("$A;$B;40;$m"),
	"German":             "Nr;Startknoten;Zielknoten;Kapazität;Entfernung in km\n" + rows("$i;$a;$b;40;$k"),
	"Portuguese":         "nó de origem,nó de destino,comprimento (m)\n" + rows("$a,$b,$m"),
	"span":               "from,to,span_km\n" + rows("$A,$B,$k"),
	"pandas, no index":   "0,1,2\n" + rows("$A,$B,$k"),
	"pandas, saved anew": "Unnamed: 0,0,1,2\n" + rows("$i,$a,$b,$k"),
	"pandas, printed":    "   source  target  km\n" + rows("$i  $a  $b  $k"),
	"R, no names":        "\"V1\" \"V2\" \"V3\"\n" + rows(`"$i" $a $b $k`),
	"ids":                rows("L$i $A $B $k"),
	"numbers":            rows("$i $a $b $k"),
	"three counts":       "5 6 16\n" + rows("$a $b $k"),
	"title with a year":  "Backbone network 2020\n" + rows("$a $b $k"),
	"counted nodes":      "5\n" + nodeRows + "6\n" + rows("$a $b $k"),
	"commented tables":   "# id x y\n" + nodeRows + "# src dst km\n" + rows("$a $b $k"),
	"sections":           "[nodes]\n1 Alder\n2 Birch\n3 Cedar\n4 Dogwood\n5 Elm\n[links]\n" + rows("$i $a $b $k"),
	"demands follow":     rows("$a $b $k") + "# demands\n1 3 5\n",
	"dashes":             rows("$a - $b $k"),
	"tuples":             rows("($a, $b, $k)"),
	"Markdown":           "| from | to | km |\n|---|---|---|\n" + rows("| $A | $B | $k |"),
	"MATLAB list":        "E = [" + rows("$a $b $k;") + "];",
	"large for no link":  matrix(`\`, "0", "_", "100000"),
	"blank cells":        matrix(`\`, "", "_", "", " ", ","),
	"numpy":              "A = np.array([[" + matrix(`\`, "0", "_", "np.inf", " ", ", ", "\n", "], [") + "]])",
	"C":                  "int d[5][5] = {{" + matrix(`\`, "0", "_", "-1", " ", ",", "\n", "},\n{") + "}};",
	"ended rows":         matrix(`\`, "0", "_", "Inf", "\n", ";\n"),
	"five-word title":    "Distance matrix of five nodes\n" + matrix(`\`, "0", "_", "0"),
	"names on top":       "Alder Birch Cedar Dogwood Elm\n" + matrix(`\`, "-", "_", "-"),
	"reordered columns":  ",5,2,3,4,1\n1,175,120,0,0,0\n2,0,0,85,310,120\n3,0,85,0,240,0\n4,60,310,240,0,0\n5,0,0,0,60,175",
	"upper triangle":     "0 120 999 999 175\n999 0 85 310 999\n999 999 0 240 999\n999 999 999 0 60\n999 999 999 999 0",
	"ragged triangle":    "0\n120 0\n0 85 0\n0 310 240 0\n175 0 0 60 0",
}

func TestTablesAreReadByEvidence(t *testing.T) {
	for revision, files := range []map[string]string{unrevised, revised} {
		for name, content := range files {
			t.Run(name, func(t *testing.T) {
				n, err := parse(file(content), Layout{})
				if wantFive(t, n, err); n.Revision != revision {
					t.Errorf("got revision %d, want %d", n.Revision, revision)
				}
			})
		}
	}
}

func TestEachDoubtNamesItsWayOut(t *testing.T) {
	for _, c := range []struct{ content, wayOut string }{
		{matrix(`\`, "0", "_", "1000"), "no_link:1000"},
		{nodeRows + rows("$a $b $k"), "from_line:6"},
		{"0,1,2\n" + rows("$a,$b,$k"), "from_line:2"},
		{"Backbone network 2020\n" + rows("$A $B $k"), "from_line:2"},
		{"Links at Alder 4\n" + rows("$A $B $k"), "from_line:2"},
		{rows("link $a $b $k"), "source:2+target:3"},
		{"origen,destino,distancia (leguas)\n" + rows("$a,$b,$k"), "km:3"},
	} {
		t.Run(c.wayOut, func(t *testing.T) {
			if _, err := parse(file(c.content), Layout{}); err == nil || !strings.Contains(err.Error(), "topology_as="+c.wayOut) {
				t.Errorf("got error %v", err)
			}
			n, err := parseAs(t, c.content, c.wayOut)
			wantFive(t, n, err)
		})
	}
}

func TestLayouts(t *testing.T) {
	for terms, content := range map[string]string{
		"source:3+target:4+m:1":               rows("$m 40 $a $b"),
		"source:Skąd+target:dokąd+km:długość": "lp,długość,skąd,dokąd\n" + rows("$i,$k,$A,$B"),
		"km:cost+wavelengths:none":            "a,b,cost,wavelengths\n" + rows("$A,$B,$k,many"),
		"matrix+no_link:7":                    matrix(`\`, "7", "_", "7", "175 _ _ 60 \\", "175 7 7 60 3"),
		"m:Reach":                             "graph {" + rows("$A -- $B [reach=$m, length=1]") + "}",
		"unit:m":                              rows("$a $b {'length': $m}"),
		"from_line:3 + list + Length:3 + unit:metres": "9 9 9\n8 8 8\n" + rows("$a $b $m"),
	} {
		t.Run(terms, func(t *testing.T) {
			n, err := parseAs(t, content, terms)
			wantFive(t, n, err)
		})
	}
	for terms, want := range map[string]string{
		"lists": "not part of a layout", "source:1": "both source and target", "km:3+m:4": "says again", "unit:feet": "km, m or miles",
		"matrix+km:3": "only a list", "list+no_link:9": "matrix only", "no_link:big": "not a number", "from_line:x": "number of a line",
	} {
		if _, err := ParseLayout(terms); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got error %v", terms, err)
		}
	}
	for _, c := range []struct{ terms, content, want string }{
		{"km:span", "a,b,km\nX,Y,1", `no column "span"; the columns count from 1 to 3, or are named "a", "b", "km"`},
		{"km:2", "X,Y,1", "two things"},
		{"km:span", "graph { a -- b }", `attribute "span"`},
		{"sheet:Links", "X,Y,1", "no workbook"},
		{"from_line:9", "X,Y,1", "ends before line 9"},
	} {
		_, err := parseAs(t, c.content, c.terms)
		wantFault(t, err, 1, c.want)
	}
}

func TestNeighbourLists(t *testing.T) {
	for _, content := range []string{
		"# networkx\n1 2 5\n2 3 4\n3 4\n4 5\n5\n",
		"5\n1 2 5\n2 1 3 4\n3 2 4\n4 2 3 5\n5 1 4\n",
		"1: 2, 5\n2: 3, 4\n3: 4\n4: 5\n5:\n",
		"1 -> 2 5\n2 -> 3 4\n3 -> 4\n4 -> 5\n5 -> 1\n",
	} {
		n, err := parse(file(content), Layout{})
		if err != nil || describeLinks(n) != "1-2:0 1-5:0 2-3:0 2-4:0 3-4:0 4-5:0" {
			t.Errorf("%q: got %+v, %v", content, n, err)
		}
	}
}

func TestTablesThatAreRefused(t *testing.T) {
	whole := matrix(`\`, "0", "_", "0")
	for _, c := range []struct {
		content string
		line    int
		message string
	}{
		{whole[:strings.LastIndex(whole, "\n")], 4, "4 of its 5 rows"},
		{whole[:len(whole)-5], 5, "cut off"},
		{whole + "\n" + whole, 6, "one matrix to a file"},
		{"A = [" + whole + "];\nB = [" + whole + "];", 6, "second array"},
		{nodeRows, 1, "5 separate parts"},
		{rows("$a $b $k") + "\n" + nodeRows, 8, "nodes or links"},
		{"1 2 5\n2 3 4\n3 4\n4 5\n", 1, "adjacency list"},
		{"Red Oak Birch\nBirch Cedar\nCedar Elm\nElm Birch\n", 1, "needs quotes"},
		{"a,b,wavelengths\nX,Y,8\nY,Z,2.5", 3, "whole number from 1"},
		{"LEDA.GRAPH\nstring\nint\n", 1, "LEDA file"},
	} {
		_, err := parse(file(c.content), Layout{})
		wantFault(t, err, c.line, c.message)
	}
}

func TestCapacities(t *testing.T) {
	for content, want := range map[string][2]int{
		"a,b,Slots,fibers\nX,Y,320,2\nY,X,100,":                                     {100, 2},
		`{"nodes": [0, 1], "links": [{"src": 0, "dst": 1, "slots": 320}]}`:          {320, 0},
		"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 fibres 3 ] ]": {0, 3},
		fixture(t, "cases/wdmsim.xml"):                                              {8, 0},
		fixture(t, "cases/flexgridsim.xml"):                                         {80, 0},
	} {
		n, err := parse(file(content), Layout{})
		if err != nil || [2]int{n.Links[0].Wavelengths, n.Links[0].Fibres} != want || n.Revision != 1 {
			t.Errorf("%.40q: got %+v, %v", content, n, err)
		}
	}
}

func TestStructuredFiles(t *testing.T) {
	pair := func(first, second, link string) string {
		return fmt.Sprintf(`{"nodes": [{"id": "X", "pos": %s}, {"id": "Y", "pos": %s}], "links": [{"source": "X", "target": "Y"%s}]}`, first, second, link)
	}
	for _, c := range []struct {
		content, links string
		revision       int
	}{
		{pair("[10, 50.5]", "[10, 51.5]", `, "weight": 4`), "X-Y:111.23", 0},
		{pair("[0, 0]", "[3, 4]", `, "weight": 9`), "X-Y:9", 1},
		{pair("[0, 0]", "[0.3, 0.4]", ""), "X-Y:0.5", 1},
		{pair("null", "null", `, "length": 2, "length_units": "km"`), "X-Y:2", 0},
		{pair("null", "null", `, "capacity": 40, "note": "NaN"`), "X-Y:0", 0},
		{pair("null", "null", `, "Länge_m": 2000, "cost": -Infinity`), "X-Y:2", 1},
		{"digraph { edge [len=3]; a -> b -> {c d}; subgraph { edge [len=4]; c:n -> d } d -> e [len=\"1 mi\"] }", "a-b:3 b-c:3 b-d:3 c-d:4 d-e:1.609344", 0},
		{`graph { a [label="New\nYork", pos="0,0!"]; b [pos="3,4"]; a -- b }`, "New York-b:5", 0},
		{`graph g { a -- b [label="7 km"] }`, "a-b:7", 0},
		{`graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] node [ id 2 ] edge [ source 1 target 2 ] ]`, "1-2:0", 1},
		{fixture(t, "cases/yed-labels.graphml"), "Alder-Birch:120 Alder-Cedar:175 Birch-Cedar:85", 1},
		{fixture(t, "cases/gnpy-network.json"), "Alder-Birch:120 Alder-Cedar:60 Birch-Cedar:85", 0},
	} {
		n, err := parse(file(c.content), Layout{})
		if err != nil || describeLinks(n) != c.links || n.Revision != c.revision {
			t.Errorf("%.60q: got %+v, %v", c.content, n, err)
		}
	}
	const loop = `{"elements": [{"uid": "r", "type": "Roadm"},
		{"uid": "f", "type": "Fiber"}], "connections": [{"from_node": "r", "to_node": "f"}, {"from_node": "f", "to_node": "f"}]}`
	for _, c := range []struct {
		content string
		line    int
		message string
	}{
		{loop, 2, "one connection in and one out"},
		{pair("null", "null", `, "length": 2, "length_units": "furlong"`), 1, `"furlong" is not known`},
		{"graph {\na -- b\nb -- = c\n}", 3, "invalid DOT"},
		{"graph {\na -- b\nb -- c [len=far]\n}", 3, "not a number"},
		{"graph {" + strings.Repeat("{", 100), 1, "limit of 64 levels"},
	} {
		_, err := parse(file(c.content), Layout{})
		wantFault(t, err, c.line, c.message)
	}
}
