package topology

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func mustLoad(t testing.TB, name string) *Network {
	t.Helper()
	n, err := Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func fixture(t testing.TB, name string) string {
	t.Helper()
	raw, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}

// shared returns the path of third-party data, which is kept outside the repository.
func shared(t *testing.T, name string) string {
	t.Helper()
	path := filepath.Join("..", "..", "shared", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("third-party file %s is absent", path)
	}
	return path
}

func file(content string) text.File { return text.File{Name: "f", Text: content} }

func describeLinks(n *Network) string {
	var parts []string
	for _, l := range n.Links {
		parts = append(parts, fmt.Sprintf("%s-%s:%g", n.Nodes[l.A].Name, n.Nodes[l.B].Name, l.Km))
	}
	return strings.Join(parts, " ")
}

func describeDemands(n *Network, demands []Demand) string {
	var parts []string
	for _, d := range demands {
		parts = append(parts, fmt.Sprintf("%s>%s:%g", n.Nodes[d.From].Name, n.Nodes[d.To].Name, d.Weight))
	}
	return strings.Join(parts, " ")
}

func wantNote(t *testing.T, notes []string, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(notes, "\n"), part) {
		t.Errorf("no note has %q: %q", part, notes)
	}
}

func wantFault(t *testing.T, err error, line int, part string) {
	t.Helper()
	fault, ok := errors.AsType[*text.Error](err)
	if !ok || fault.File != "f" || fault.Line != line || !strings.Contains(fault.Message, part) {
		t.Errorf("got error %v, want one on line %d with %q", err, line, part)
	}
}

func TestEveryFormatGivesTheSameNetwork(t *testing.T) {
	const links = "Genève-Köln:512.5 Genève-Paris:410 Genève-Zürich:224.75 Köln-Paris:1403.25 Paris-Zürich:488"
	const demands = "Genève>Köln:1.5 Köln>Genève:1.5 Paris>Zürich:3 Zürich>Paris:3"
	for name, want := range map[string]struct{ format, demands string }{
		"square.csv":     {"CSV links", ""},
		"square.edges":   {"edge list", ""},
		"square.gml":     {"GML", ""},
		"square.graphml": {"GraphML", ""},
		"square.json":    {"node-link JSON", demands},
		"square.n2p":     {"Net2Plan", demands},
		"square-v1.n2p":  {"Net2Plan", demands},
	} {
		n := mustLoad(t, filepath.Join("testdata", name))
		if n.Format != want.format || describeLinks(n) != links || describeDemands(n, n.Demands) != want.demands {
			t.Errorf("%s: got %s, %s, %v", name, n.Format, describeLinks(n), n.Demands)
		}
	}

	native, xml := mustLoad(t, "testdata/square-sndlib.txt"), mustLoad(t, "testdata/square-sndlib.xml")
	wantSameNetwork(t, native, xml)
	if describeDemands(xml, xml.Demands) != demands || xml.DemandRecords != 2 {
		t.Errorf("SNDlib: got %v from %d records", xml.Demands, xml.DemandRecords)
	}
	if km := xml.Links[1].Km; math.Abs(km-410) > 2 {
		t.Errorf("Geneva is %v km from Paris, want about 410", km)
	}
}

func wantSameNetwork(t *testing.T, a, b *Network) {
	t.Helper()
	if !slices.Equal(a.Nodes, b.Nodes) || !slices.Equal(a.Links, b.Links) || !slices.Equal(a.Demands, b.Demands) {
		t.Errorf("%s and %s differ:\n%+v\n%+v", a.Format, b.Format, a, b)
	}
}

func TestBuiltins(t *testing.T) {
	for name, want := range map[string][2]int{
		"nsfnet": {14, 21}, "NSFNET": {14, 21}, "ring:3": {3, 3}, "line:2": {2, 1}, "torus:3x4": {12, 24}, "torus:2X3": {6, 9},
	} {
		n := mustLoad(t, name)
		checkInvariants(t, n)
		if got := [2]int{len(n.Nodes), len(n.Links)}; got != want || n.Components() != 1 || len(n.Notes) > 0 || !n.Nodes[0].Placed {
			t.Errorf("%s: got %+v", name, n)
		}
	}
	for _, name := range []string{"ring:x", "ring:2", "ring:4.5", "line:", "line:1e9", "torus:4", "torus:100x100"} {
		if _, err := Load(name); !IsBuiltin(name) || err == nil || !strings.HasPrefix(err.Error(), name) {
			t.Errorf("%s: got error %v", name, err)
		}
	}
	for _, name := range []string{"nsfnet.csv", "./nsfnet", `C:\ring.gml`} {
		if IsBuiltin(name) {
			t.Errorf("%s is taken for a built-in", name)
		}
	}
}

func TestPublishedNetworksAreBuiltIn(t *testing.T) {
	for name, want := range map[string]string{"nsfnet22": "14 22", "COST239": "11 26", "usnet": "24 43", "jpn48": "48 82"} {
		n := mustLoad(t, name)
		checkInvariants(t, n)
		if got := fmt.Sprint(len(n.Nodes), len(n.Links)); got != want || n.Format != "built-in" || n.SHA256 != "" || len(n.Notes) > 0 || !n.Links[0].Measured {
			t.Errorf("%s: got %+v", name, n)
		}
	}
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("usnet", []byte("X Y 5"), 0o600), os.Mkdir("jpn48", 0o700)); err != nil {
		t.Fatal(err)
	}
	if got := describeLinks(mustLoad(t, "usnet")); got != "X-Y:5" || !IsBuiltin("jpn48") {
		t.Errorf("only a file should hide a built-in network; usnet is %s", got)
	}
}

func TestRules(t *testing.T) {
	const abc = `graph [ node [ id 1 label "A" ] node [ id 2 label "B" ] node [ id 3 label "C" ] `
	for name, c := range map[string]struct{ content, links, note string }{
		"self-loop":        {"A B 1\nB B 2", "A-B:1", "dropped 1 self-loop"},
		"parallel":         {"X Y 5\nX Y 3", "X-Y:3", "1 parallel link"},
		"both directions":  {"X Y 5\nY X 5", "X-Y:5", "once per direction"},
		"disconnected":     {"1 2\n3 4", "1-2:0 3-4:0", "2 disconnected parts"},
		"missing length":   {"a,b,km\nX,Y,2\nY,Z,\nZ,X,4", "X-Y:2 X-Z:4 Y-Z:3", "mean of the others, 3 km"},
		"scope separator":  {"X>1,Y", "X_1-Y:0", "'>'"},
		"nodes A and B":    {"A,B\nB,C", "A-B:0 B-C:0", "no link has a length"},
		"miles":            {"Title\nid;To;FROM;Length (miles)\n1;X;Y;1000", "X-Y:1609.344", "skipped line 1"},
		"other column":     {"from,to,capacity\nX,Y,40", "X-Y:0", `"capacity" was not read`},
		"unknown header":   {"mistä;mihin;pituus\nX;Y;2,5", "X-Y:2.5", `"pituus" were read as source, target and length`},
		"title in words":   {"Links from A to B\nX Y 600\nY Z 5", "X-Y:600 Y-Z:5", "skipped line 1"},
		"units in cells":   {"X,Y,600 km", "X-Y:600", "length in km"},
		"counts on a line": {"3 2\n0 1\n1 2", "0-1:0 1-2:0", "3 nodes and 2 links"},
		"unlinked node":    {"4 2\n1 2 7\n2 3 8", "1-2:7 2-3:8", "2 disconnected parts"},
		"tabs and spaces":  {"1 2\t7\n2 3\t8", "1-2:7 2-3:8", "length in km"},
		"aligning tabs":    {"Rome\t\tNew York\t7\nNew York\tOslo\t\t8", "New York-Oslo:8 New York-Rome:7", "length in km"},
		"numpy":            {"1.0e+00 2.0e+00 7.5e+00\n2.0 3.0 8.0", "1-2:7.5 2-3:8", "length in km"},
		"networkx list":    {"1 2 {'color': 'red', 'weight': 7}\n2 3 {'length': 8, 'weight': 1}", "1-2:7 2-3:8", "weight"},
		"one-way link":     {abc + `directed 1 edge [ source 1 target 2 ] ]`, "A-B:0", "reverse of 1 one-way link"},
		"duplicate labels": {abc + `node [ id 4 label "A" ] edge [ source 1 target 4 ] ]`, "A#1-A#4:0", "duplicate labels"},
		"drawing":          {`graph [ node [ id 1 graphics [ x 0 y 0 ] ] node [ id 2 graphics [ x 3 y 4 ] ] edge [ source 1 target 2 ] ]`, "1-2:5", "straight-line"},
		"positions":        {`{"nodes": [{"id": "X"}, {"id": "Y"}], "links": [{"source": 0, "target": 1, "weight": 4}]}`, "X-Y:4", "positions in the list"},
		"tuples":           {`{"nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "links": [{"source": [0, 0], "target": [0, 1]}]}`, "0-0-0-1:0", "no link has a length"},
		"yEd": {`<graphml><graph><node id="n0"><data key="d"><ShapeNode><Geometry x="0" y="0"/><NodeLabel>X</NodeLabel></ShapeNode></data></node>
			<node id="n1"><data key="d"><ShapeNode><Geometry x="6" y="8"/><NodeLabel>Y</NodeLabel></ShapeNode></data></node>
			<edge source="n0" target="n1"/></graph></graphml>`, "X-Y:10", "straight-line"},
	} {
		t.Run(name, func(t *testing.T) {
			n, err := parse(file(c.content), Layout{})
			if err != nil {
				t.Fatal(err)
			}
			checkInvariants(t, n)
			if got := describeLinks(n); got != c.links {
				t.Errorf("got links %s, want %s", got, c.links)
			}
			wantNote(t, n.Notes, c.note)
		})
	}
}

func TestFaults(t *testing.T) {
	var chain strings.Builder
	for i := range 2000 {
		fmt.Fprintln(&chain, i, i+1)
	}
	for name, c := range map[string]struct {
		content string
		line    int
		message string
	}{
		"empty":           {"\n", 1, "empty"},
		"prose":           {"this is not a topology\n", 1, "found no links"},
		"scenario":        {"system: node\nfibres: 8\n", 1, "found no links"},
		"web page":        {"<html></html>", 1, "not an SNDlib network"},
		"other JSON":      {`{"a": 1}`, 1, "not a node-link graph"},
		"bad JSON":        {"{\n\"nodes\": [,]\n}", 2, "invalid JSON"},
		"bad XML":         {"<graphml>\n<graph>\n</graphml>", 3, "invalid XML"},
		"solution":        {"?SNDlib native format; type: solution; version: 1.0", 1, "not a network"},
		"numbered links":  {"0 1 2 50\n1 2 3 60\n2 3 1 70", 1, "add a header"},
		"no target":       {"source,km\nX,5", 1, "both a source and a target"},
		"decimal comma":   {"a,b,km\nX,Y,1\nY,Z,2,5", 3, "decimal comma"},
		"short row":       {"a,b,km\nX,Y,1\nY,Z", 3, "cut off"},
		"too few links":   {"3\n3\n1 2 5\n2 3 5", 4, "2 of the 3 links"},
		"bad first row":   {"X,Y,1o0\nY,Z,5", 1, "not a number"},
		"negative length": {"X Y 1\nY Z -1", 2, "length must be"},
		"unknown node":    {"graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]", 3, `unknown node "2"`},
		"repeated id":     {"graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", 3, "defined twice"},
		"no links":        {"graph [\nnode [ id 1 ]\n]", 3, "without a link"},
		"deep GML":        {strings.Repeat("graph [ ", 100), 1, "limit of 64 levels"},
		"deep XML":        {strings.Repeat("<a>", 100), 1, "limit of 64 levels"},
		"deep JSON":       {strings.Repeat("[", 100) + strings.Repeat("]", 100), 1, "limit of 64 levels"},
		"long edge list":  {chain.String(), 2000, "limit of 2000 nodes"},
		"endless list":    {strings.Repeat("1 2\n", 200_001), 200_001, "limit of 200000 lines"},
		"endless row":     {strings.Repeat("1,", 20_000), 1, "limit of 16384 columns"},
		"long GML":        {"graph [" + strings.Repeat("node [ ]\n", 3000), 2001, "limit of 2000 nodes"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := parse(file(c.content), Layout{})
			wantFault(t, err, c.line, c.message)
		})
	}
}

func TestCutOffFilesAreRefused(t *testing.T) {
	for _, name := range []string{"square.gml", "square.graphml", "square.json", "square.n2p", "square-sndlib.xml", "square-sndlib.txt",
		"cases/graphviz.dot", "cases/matrix-matlab.m", "cases/wdmsim.xml"} {
		whole := strings.TrimSpace(fixture(t, name))
		for end := range whole {
			cut := file(whole[:end])
			if name == "square-sndlib.txt" && strings.HasSuffix(strings.TrimSpace(cut.Text), "\n)") {
				continue // whole sections make a valid file
			}
			if strings.HasSuffix(name, ".m") && strings.HasSuffix(cut.Text, "]") || strings.HasSuffix(name, ".dot") && !strings.Contains(cut.Text, "{") {
				continue // a whole matrix, or two words that make a link
			}
			_, err := parse(cut, Layout{})
			if fault, ok := errors.AsType[*text.Error](err); !ok || fault.Line < 1 || fault.Line > cut.LastLine() {
				t.Errorf("%s cut to %d bytes: got error %v", name, end, err)
			}
		}
	}
}

func TestPublishedFiles(t *testing.T) {
	raw, err := os.ReadFile(shared(t, "topologies/expected.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(raw))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		n := mustLoad(t, shared(t, "topologies/"+row[0]))
		checkInvariants(t, n)
		got := fmt.Sprint(len(n.Nodes), len(n.Links), n.Components(), n.DemandRecords)
		if want := strings.Join(row[1:5], " "); got != want {
			t.Errorf("%s: got counts %s, want %s", row[0], got, want)
		}
	}
	native := mustLoad(t, shared(t, "topologies/nobel-us.txt"))
	wantSameNetwork(t, native, mustLoad(t, shared(t, "topologies/nobel-us.xml")))
	wantSameNetwork(t, native, mustLoad(t, shared(t, "topologies/topohub-nobel-us.json")))
	if got, want := mustLoad(t, "nsfnet"), mustLoad(t, shared(t, "nsfnet/links.csv")); !reflect.DeepEqual(got.Links, want.Links) {
		t.Errorf("got nsfnet %s, want %s", describeLinks(got), describeLinks(want))
	}
}
