package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

// reading is a file and what must be made of it.
type reading struct {
	content string
	want    string // as describe writes it, or "!" and a part of the error
	note    string // a part of some note; "" for no note at all, "*" for any
	again   bool   // the draft is RevisedAgain
}

func file(content string) text.File { return text.File{Name: "f", Text: content} }

// describe writes links as A-B:KM/SLOTSxFIBRES, demands as A>B:VALUE, and paths as A.B.C.
func describe(d *Draft) string {
	var parts []string
	for _, l := range d.Links {
		part := l.From + "-" + l.To
		if l.Measured {
			part += fmt.Sprintf(":%g", l.Km)
		}
		if l.Wavelengths+l.Fibres > 0 {
			part += fmt.Sprintf("/%dx%d", l.Wavelengths, l.Fibres)
		}
		parts = append(parts, part)
	}
	for _, demand := range d.Demands {
		if demand.Value != 0 {
			parts = append(parts, fmt.Sprintf("%s%s%s:%g", demand.From, map[bool]string{false: ">", true: "<>"}[demand.BothWays], demand.To, demand.Value))
		}
	}
	for _, path := range d.Paths {
		parts = append(parts, strings.Join(path.Nodes, "."))
	}
	return strings.Join(parts, " ")
}

func (c reading) check(t *testing.T, got string, notes []string, err error) {
	t.Helper()
	fault, located := errors.AsType[*text.Error](err)
	noted := strings.Join(notes, "\n")
	switch message, refused := strings.CutPrefix(c.want, "!"); {
	case refused && (!located || fault.Line < 1 || !strings.Contains(err.Error(), message)):
		t.Errorf("%s\ngot %q and error %v, want an error with %q", c.content, got, err, message)
	case refused:
	case err != nil || got != c.want:
		t.Errorf("%s\ngot %q and error %v, want %q", c.content, got, err, c.want)
	case c.note != "*" && (!strings.Contains(noted, c.note) || c.note == "" && noted != ""):
		t.Errorf("%s\ngot notes %q, want %q", c.content, notes, c.note)
	}
}

func checkDrafts(t *testing.T, parse func(text.File) (*Draft, error), readings []reading) {
	t.Helper()
	for _, c := range readings {
		d, err := parse(file(c.content))
		if err != nil {
			d = &Draft{RevisedAgain: c.again}
		}
		if c.check(t, describe(d), d.Notes, err); d.RevisedAgain != c.again {
			t.Errorf("%s\nRevisedAgain is %t", c.content, d.RevisedAgain)
		}
	}
}

func checkNetworks(t *testing.T, readings []reading) {
	t.Helper()
	checkDrafts(t, func(f text.File) (*Draft, error) { return Parse(f, Layout{}) }, readings)
}

func roster(names ...string) Roster {
	return Roster{Order: names, Has: func(name string) bool { return slices.Contains(names, name) }}
}

func TestFormatsThatAreNotReadAreNamed(t *testing.T) {
	checkNetworks(t, []reading{
		{content: "network N {\n submodules:\n  n[2]: Oxc;\n connections allowunconnected:\n  n[0].g$o++ --> n[1].g$i++;\n}", want: "!OMNeT++ NED file, which is not read; write its connections as rows"},
		{content: "# net\nnodes = 3\n\nedge.1=1-2\nedge.2=2-3\n", want: "!Java properties"},
		{content: "[links]\na=1,2,30\nb=2,3,40", want: "!INI file"},
		{content: "d = np.zeros((3, 3))\nd[0, 1] = 5", want: "!cell by cell"},
		{content: "$ns duplex-link $n0 $n1 1Mb 10ms DropTail", want: "!ns-2"},
		{content: "nodes: [A, B, C]\nlinks:\n  - {source: A, target: B, km: 100}\n  - {source: B, target: C, km: 200}", want: "!YAML"},
		{content: "[[links]]\nsource = \"A\"", want: "!TOML"},
		{content: "nodes: 3\nlink.1: 1-2\nlink.2: 2-3", want: "!Java properties"},
		{content: "A <- matrix(c(0,1,1,0), nrow=2)\nA <- A/2", want: "!R code"},
		{content: "G.add_edge(1, 2, weight=100)\nG.add_edge(2, 3, weight=200)", want: "!adds links one by one"},
		{content: "name=ring\nX Y 5\nY Z 6", want: "X-Y:5 Y-Z:6", note: "skipped line 1"},
	})
}

func TestWhatStandsRoundATable(t *testing.T) {
	const array, links = "[0 4 0; 4 0 6; 0 6 0]", "1-2:4 2-3:6"
	checkNetworks(t, []reading{
		{content: "d = 0.5*[0 8 0; 8 0 12; 0 12 0];", want: links, note: "the program was run", again: true},
		{content: "scale = 1; d = " + array + "; d = d*scale; net.slots = 80; n = 3;", want: links, note: `topology: "net.slots" (`},
		{content: "d = (1/2).* ...\n[ % km\nNaN 8 0\n8 NaN 12\n0 12 NaN\n];", want: links, note: "the program was run", again: true},
		{content: "Z = 0;\nd = [Z 8 0\n8 Z 12\n0 12 Z];\nd = d/2;", want: links, note: "the program was run", again: true},
		{content: "d = shrink(" + array + ")", want: links, note: `not what "shrink" makes of it`},
		{content: "d = sparse([1 2 1], [2 3 3], [10 20 30])", want: "!not followed"},
		{content: "# guard band: 2\n# nodes: 2\na,b,km\nX,Y,5", want: "X-Y:5", note: `topology: "guard band" (set guard_slots)`},
		{content: "a,b,km\nX,Y,5\nY.,Z,6", want: "X-Y:5 Y.-Z:6", note: "different nodes"},
		{content: "a,b,km\nX,Y,5\nY,Z,01-May", want: "!made a date"},
	})
}

func TestWhatSNDlibRestrictsIsNamed(t *testing.T) {
	network := func(capacity, hops string) string {
		return "NODES (\nN#1\nN#2 # far\n)\nLINKS (\nL ( N#1 N#2 ) " + capacity + " 0 0 0 ( )\n)\nDEMANDS (\nD ( N#1 N#2 ) 1 5 " + hops + "\n)\n"
	}
	const want = "N#1-N#2 N#1>N#2:5"
	checkNetworks(t, []reading{
		{content: network("0.00", "UNLIMITED"), want: want},
		{content: network("80.00", "UNLIMITED"), want: want, note: "pre-installed capacities"},
		{content: network("0", "2"), want: want, note: "hop limits"},
		{content: network("0", "UNLIMITED") + "ADMISSIBLE_PATHS (\nD (\nP ( L )\n)\n)", want: want, note: "admissible paths"},
	})
}
