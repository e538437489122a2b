package topology

import (
	"cmp"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func FuzzSNDlibNative(f *testing.F) { fuzzTopology(f, "square-sndlib.txt") }
func FuzzSNDlibXML(f *testing.F)    { fuzzTopology(f, "square-sndlib.xml") }
func FuzzGML(f *testing.F)          { fuzzTopology(f, "square.gml") }
func FuzzGraphML(f *testing.F)      { fuzzTopology(f, "square.graphml") }
func FuzzNodeLink(f *testing.F)     { fuzzTopology(f, "square.json") }
func FuzzNet2Plan(f *testing.F)     { fuzzTopology(f, "square.n2p", "square-v1.n2p") }
func FuzzCSVLinks(f *testing.F)     { fuzzTopology(f, "square.csv") }

func FuzzDOT(f *testing.F)      { fuzzTopology(f, "cases/graphviz.dot") }
func FuzzWorkbook(f *testing.F) { fuzzTopology(f, "cases/links.xlsx") }

func FuzzSimulatorFiles(f *testing.F) {
	fuzzTopology(f, "cases/gnpy-network.json", "cases/wdmsim.xml", "cases/json-adjacency.json", "cases/yed-groups.graphml", "cases/net2plan-anycast.n2p")
}

// FuzzTables reads each table under every kind of layout, and for every purpose.
func FuzzTables(f *testing.F) {
	for _, files := range []map[string]string{unrevised, revised} {
		for _, content := range files {
			f.Add(content)
		}
	}
	for _, name := range []string{"adjacency-list-colon.txt", "dimacs-arcs.gr", "pajek.net", "matrix-flattened.txt"} {
		f.Add(fixture(f, "cases/"+name))
	}
	f.Add("1 2 3\n1>5\n")
	ring := mustLoad(f, "ring:5")
	f.Fuzz(func(t *testing.T, content string) {
		decoded, err := text.Decode("f", []byte(content))
		if refused(t, err) {
			return
		}
		for _, layout := range []Layout{{}, {Shape: "list"}, {Shape: "matrix"}, {Shape: "neighbours"}, {Source: "2", Target: "to", FromLine: 2}} {
			if n, err := parse(decoded, layout); !refused(t, err) {
				checkInvariants(t, n)
			}
			if traffic, err := ring.parseDemands(decoded, layout); !refused(t, err) {
				checkDemands(t, ring, traffic.Demands)
			}
		}
		if traffic, err := ring.parseWeights(decoded); !refused(t, err) {
			checkDemands(t, ring, traffic.Demands)
		}
		_, err = ring.parsePaths(decoded)
		refused(t, err)
	})
}

func FuzzEdgeList(f *testing.F) {
	f.Add([]byte("4 2\n0 1\n1 2\n"))
	f.Add([]byte("1\t2\t{'weight': 3}\n"))
	fuzzTopology(f, "square.edges")
}

func fuzzTopology(f *testing.F, seeds ...string) {
	for _, name := range seeds {
		f.Add([]byte(fixture(f, name)))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		decoded, err := text.DecodeAny("f", raw)
		if refused(t, err) {
			return
		}
		if n, err := parse(decoded, Layout{}); !refused(t, err) {
			checkInvariants(t, n)
		}
	})
}

func FuzzDemands(f *testing.F) {
	n := mustLoad(f, "line:3")
	for _, seed := range []string{"from,to,value\n1,2,3", "1 2 3\n", "0;1,5;2\n1;0;2\n1;1;0", "T\n,1,2,3\n1,0,1,1\n2,1,0,1\n3,,,-"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		decoded, err := text.Decode("f", raw)
		if refused(t, err) {
			return
		}
		if traffic, err := n.parseDemands(decoded, Layout{}); !refused(t, err) {
			checkDemands(t, n, traffic.Demands)
		}
	})
}

// refused reports whether there was an error, which must name a file and a line.
func refused(t *testing.T, err error) bool {
	t.Helper()
	if fault, ok := errors.AsType[*text.Error](err); err != nil && (!ok || fault.File != "f" || fault.Line < 1) {
		t.Fatalf("error without a file and a line: %v", err)
	}
	return err != nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// checkInvariants checks what the documentation of Network promises.
func checkInvariants(t *testing.T, n *Network) {
	t.Helper()
	previous := ""
	for _, node := range n.Nodes {
		if node.Name <= previous || strings.ContainsAny(node.Name, ">\n") || !finite(node.X) || !finite(node.Y) {
			t.Fatalf("bad node %+v after %q", node, previous)
		}
		previous = node.Name
	}
	var last Link
	for _, l := range n.Links {
		if l.A >= l.B || l.B >= len(n.Nodes) || !finite(l.Km) || l.Km < 0 || cmp.Or(l.A-last.A, l.B-last.B) <= 0 {
			t.Fatalf("bad link %+v after %+v", l, last)
		}
		last = l
	}
	checkDemands(t, n, n.Demands)
}

func checkDemands(t *testing.T, n *Network, demands []Demand) {
	t.Helper()
	var last Demand
	for _, d := range demands {
		if d.From == d.To || max(d.From, d.To) >= len(n.Nodes) || !finite(d.Weight) || d.Weight <= 0 || byPair(d, last) <= 0 {
			t.Fatalf("bad demand %+v after %+v", d, last)
		}
		last = d
	}
}
