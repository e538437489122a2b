package topology

import (
	"fmt"
	"strings"
	"testing"
)

func TestDemandLayouts(t *testing.T) {
	// The file lists Paris, Zürich, Köln, Genève, with ids from 0.
	n := mustLoad(t, "testdata/square.gml")
	const want = "Genève>Köln:1.5 Köln>Genève:1.5 Paris>Zürich:3 Zürich>Paris:3"
	for name, content := range map[string]string{
		"records":        fixture(t, "demands.csv"),
		"no header":      "paris ZÜRICH 3\nZürich Paris 3\nKöln Genève 1.5\nGenève Köln 1.5",
		"reordered":      "Traffic\n\nErlangs;To;From\n1;Paris;Zürich\n2;Paris;Zürich\n3;Zürich;Paris\n1,5;Köln;Genève\n1,5;Genève;Köln",
		"ids":            "0,1,3\n1,0,3\n2,3,1.5\n3,2,1.5\n3,3,9",
		"named matrix":   "from/to,Köln,Genève,Paris,Zürich\nParis,0,0,0,3\nZürich,0,0,3,0\nKöln,0,1.5,0,0\nGenève,1.5,0,0,0",
		"blank cells":    "Busy hour,,,,\n,Köln,Genève,Paris,Zürich\nKöln,-,1.5,,\nGenève,1.5,-,,\nParis,,,-,3\nZürich,,,3,-",
		"no corner":      "Köln Genève Paris Zürich\nKöln 0 1.5 0 0\nGenève 1.5 0 0 0\nParis 0 0 0 3\nZürich 0 0 3 0",
		"names on top":   "Köln,Genève,Paris,Zürich\n0,1.5,0,0\n1.5,0,0,0\n0,0,0,3\n0,0,3,0",
		"names at side":  "Köln,0,1.5,0,0\nGenève,1.5,0,0,0\nParis,0,0,0,3\nZürich,0,0,3,0",
		"no names":       "0,3,0,0\n3,0,0,0\n0,0,0,1.5\n0,0,1.5,0",
		"spaces, commas": "4\n0 3 0 0\n3 0 0 0\n0 0 0 1,5\n0 0 1,5 0",
		"numbered":       ",1,2,3,4\n1,0,3,0,0\n2,3,0,0,0\n3,0,0,0,1.5\n4,0,0,1.5,0",
		"SNDlib":         fixture(t, "square-sndlib.txt"),
		"Net2Plan":       fixture(t, "square.n2p"),
	} {
		traffic, err := n.parseDemands(file(content), Layout{})
		if got := describeDemands(n, traffic.Demands); err != nil || got != want {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

func TestDemandsOfSmallNetworks(t *testing.T) {
	for _, c := range []struct{ network, content, want string }{
		{"line:3", "1,2,3\n2,3,1\n3,1,2", "1>2:3 2>3:1 3>1:2"},
		{"line:3", "1,2,3\n2,3,1\n3,1,2\n1,3,4", "1>2:3 1>3:4 2>3:1 3>1:2"},
		{"line:3", "0,2,3\n1,0,0\n0,0,0", "1>2:2 1>3:3 2>1:1"},
		{"line:3", "3,2,1\n0,2,3\n1,0,0\n0,0,0", "2>3:1 3>1:3 3>2:2"},
		{"line:3", "node,1,2,3\n1,0,2,3\n2,1,0,0\n3,0,0,0", "1>2:2 1>3:3 2>1:1"},
		{"line:2", "1,2,5", "1>2:5"},
		{"line:2", "0,5\n6,0", "1>2:5 2>1:6"},
		{"line:2", ",1,2\n1,0,5\n2,6,0", "1>2:5 2>1:6"},
	} {
		n := mustLoad(t, c.network)
		traffic, err := n.parseDemands(file(c.content), Layout{})
		if got := describeDemands(n, traffic.Demands); err != nil || got != c.want {
			t.Errorf("%q: got %s, %v; want %s", c.content, got, err, c.want)
		}
	}
}

func TestNodesCalledAAndBAreNoHeader(t *testing.T) {
	n, err := parse(file("A B\nB C"), Layout{})
	if err != nil {
		t.Fatal(err)
	}
	traffic, err := n.parseDemands(file("node,A,B,C\nA,0,1,0\nB,0,0,2\nC,0,0,0"), Layout{})
	if got := describeDemands(n, traffic.Demands); err != nil || got != "A>B:1 B>C:2" {
		t.Errorf("got %s, %v", got, err)
	}
	wantNote(t, traffic.Notes, "kept 2 demands listed in one direction only")
}

func TestDemandFaults(t *testing.T) {
	n := mustLoad(t, "testdata/square.gml")
	for _, c := range []struct {
		content string
		line    int
		message string
	}{
		{"source,target,value\nParis,Köln,1\nParis,Zurich,1", 3, `unknown node "Zurich"; did you mean "Zürich"?`},
		{"Oslo,Rome,1\nParis,Köln,1", 1, `unknown node "Oslo"`},
		{"0,1,1\n1,7,1", 2, `unknown node "7"`},
		{"Paris,Köln,1\nKöln,Paris,0,5", 2, "decimal comma"},
		{"Paris,Köln,-1", 1, "negative"},
		{"Paris,Köln,1e300", 1, "must be 0 or from"},
		{"Paris,Köln,0", 1, "without a demand"},
		{",Paris,Oslo\nParis,0,1\nOslo,0,0", 1, `unknown node "Oslo"`},
		{",Paris,Köln,Genève\nParis,0,1,1\nKöln,1,0,1", 3, "cut off"},
		{"0,1,1,1\n1,0,1,1\n1,1,0", 3, "cut off"},
		{"0,1\n1,0", 1, "each of the 4 nodes"},
		{fixture(t, "square.csv"), 1, "no column of demands"},
	} {
		_, err := n.parseDemands(file(c.content), Layout{})
		wantFault(t, err, c.line, c.message)
	}
}

func TestPublishedMatrix(t *testing.T) {
	traffic, err := mustLoad(t, "nsfnet").ReadDemands(shared(t, "nsfnet/demands.csv"))
	if err != nil || len(traffic.Demands) != 181 {
		t.Errorf("got %d demands, %v; want 181", len(traffic.Demands), err)
	}
}

func TestDemandLists(t *testing.T) {
	n := mustLoad(t, "ring:5")
	for _, c := range []struct {
		content, terms string
		revision       int
	}{
		{"# source target value\n1 2 3\n2 4 5\n5 1 7", "", 0},
		{"origen;destino;demanda\n1;2;3\n2;4;5\n5;1;7", "", 0},
		{"id,from,to,size\n1,1,2,3\n2,2,4,5\n3,5,1,7", "", 0},
		{"from,to,value\n1,2,300%\n2,4,5\n5,1,7", "", 0},
		{"# target source value\n2 1 3\n4 2 5\n1 5 7", "", 1},
		{"Ziel;Quelle;Verkehr\n2;1;3\n4;2;5\n1;5;7", "", 1},
		{"d0 1 2 3\nd1 2 4 5\nd2 5 1 7", "", 1},
		{"1 1 2 3\n2 2 4 5\n3 5 1 7", "", 1},
		{",0,1,2\n0,1,2,3\n1,2,4,5\n2,5,1,7", "", 1},
		{"\"from\" \"to\" \"load\"\n\"1\" 1 2 3\n\"2\" 2 4 5\n\"3\" 5 1 7", "", 1},
		{"0 1 3\n1 3 5\n4 0 7", "", 0},
		{"T = [0 3 0 0 0; 0 0 0 5 0; 0 0 0 0 0\n0 0 0 0 0; 7 0 0 0 0];", "", 1},
		{"3 9 1 2\n5 9 2 4\n7 9 5 1", "source:3+target:4+value:1", 1},
		{"a,b,day,night\n1,2,1,3\n2,4,1,5\n5,1,1,7", "value:night", 0},
	} {
		layout, err := ParseLayout(c.terms)
		if err != nil {
			t.Fatal(err)
		}
		traffic, err := n.parseDemands(file(c.content), layout)
		if got := describeDemands(n, traffic.Demands); err != nil || got != "1>2:3 2>4:5 5>1:7" || traffic.Revision != c.revision {
			t.Errorf("%q: got %s of revision %d, %v", c.content, got, traffic.Revision, err)
		}
	}
	_, err := n.parseDemands(file("1 2 3 4\n2 3 4 5\n3 4 5 6"), Layout{})
	wantFault(t, err, 1, "demands_as=source:2+target:3+value:4")
}

func TestGravity(t *testing.T) {
	n := mustLoad(t, "line:3")
	traffic, err := n.Gravity("")
	if got := describeDemands(n, traffic.Demands); err != nil || got != "1>2:2 1>3:1 2>1:2 2>3:2 3>1:1 3>2:2" {
		t.Errorf("by degree: got %s, %v", got, err)
	}
	for _, content := range []string{"3 2.5\n1 4\n2 0", "Cities\nnode;population\n1;4\n2;0\n3;2,5", "4\n0\n2.5", "area,weight,node\n9,4,1\n9,0,2\n9,2.5,3"} {
		traffic, err := n.parseWeights(file(content))
		if got := describeDemands(n, traffic.Demands); err != nil || got != "1>3:10 3>1:10" {
			t.Errorf("%q: got %s, %v", content, got, err)
		}
	}
	for content, want := range map[string]string{
		"1 4\n2 1": `without a weight for "3"`, "1 4\n1 2": "has a weight already", "1 4\n7 2": `unknown node "7"`, "1 4\n2 -1": "must be 0 or from",
		"1 4\n2 many": "not a number",
	} {
		_, err := n.parseWeights(file(content))
		wantFault(t, err, 2, want)
	}
}

func TestPaths(t *testing.T) {
	n := mustLoad(t, "nsfnet")
	for _, content := range []string{
		"Seattle Palo-Alto San-Diego\nBoulder Lincoln",
		"Our paths\nseattle,Palo Alto,San Diego\nBoulder,Lincoln,\nBoulder,Lincoln",
		"Seattle -> Palo Alto -> San Diego\nBoulder>Lincoln",
		"['Seattle', 'Palo-Alto', 'San-Diego']\n['Boulder', 'Lincoln']",
		`{"routes": [{"src": 0, "dst": 2, "paths": [[0, 1, 2]]}, {"src": 4, "dst": 6, "paths": [[4, 6]]}]}`,
	} {
		if list, err := n.parsePaths(file(content)); err != nil || fmt.Sprint(list.Paths) != "[[12 7 11] [2 6]]" {
			t.Errorf("%q: got %v, %v", content, list, err)
		}
	}
	for content, want := range map[string]string{
		"Boulder Lincoln\nSeattle Ithaca":                                `no link between "Seattle" and "Ithaca"`,
		"Boulder Lincoln\nSeatle Palo-Alto":                              `unknown node "Seatle"; did you mean "Seattle"?`,
		"Boulder Lincoln\nBoulder Lincoln Boulder":                       `visits "Boulder" twice`,
		"Boulder Lincoln\nBoulder":                                       "two nodes or more",
		"{\"routes\": [{\"src\": 0, \"dst\": 2,\n\"paths\": [[0, 1]]}]}": `to its dst "2"`,
	} {
		_, err := n.parsePaths(file(content))
		wantFault(t, err, 2, want)
	}
}

func TestNotesOnDemandsGoWithThem(t *testing.T) {
	n := mustLoad(t, "testdata/cases/own-demands.txt")
	bare := n.WithoutDemands()
	wantNote(t, n.Notes, "mirrored")
	wantNote(t, bare.Notes, "great-circle")
	if notes := strings.Join(bare.Notes, "\n"); strings.Contains(notes, "mirrored") || bare.Demands != nil || len(n.Demands) != 4 {
		t.Errorf("got demands %v and notes %q", bare.Demands, notes)
	}
}

func TestServiceRequestsGoByTheirTransceiversROADM(t *testing.T) {
	n, err := parse(file(strings.ReplaceAll(fixture(t, "cases/gnpy-base.json"), "trx Alder", "Site_A")), Layout{})
	if err != nil {
		t.Fatal(err)
	}
	traffic, err := n.parseDemands(file(`{"path-request": [{"source": "Site_A", "destination": "trx Birch", "bidirectional": true,
		"path-constraints": {"te-bandwidth": {"path_bandwidth": 1e11}}}]}`), Layout{})
	if got := describeDemands(n, traffic.Demands); err != nil || got != "Alder>Birch:100 Birch>Alder:100" || traffic.Records != 1 {
		t.Errorf("got %s from %d records, %v", got, traffic.Records, err)
	}
}
