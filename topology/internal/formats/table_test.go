package formats

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

func TestTableShapes(t *testing.T) {
	checkNetworks(t, []reading{
		{content: "Ziel;Quelle;Länge (m)\nY;X;2500", want: "X-Y:2.5"},
		{content: "3 2\n1 2 7\n2 3 8", want: "1-2:7 2-3:8", note: "3 nodes and 2 links"},
		{content: "3 3\n1 2 7\n2 3 8", want: "!2 of the 3 links"},
		{content: "999 5 999\n5 999 6\n999 6 999", want: "1-2:5 2-3:6", note: "999 was read as no link"},
		{content: "X: Y Z\nY: X\nZ: X", want: "X-Y X-Z"},
		{content: "p sp 3 2\na 1 2 7\na 2 3 8", want: "1-2:7 2-3:8", note: "*"},
	})
}

func TestNamesThatOnlyLookAlike(t *testing.T) {
	checkNetworks(t, []reading{
		{content: "a,b,km\nX,Y,1\nＹ,Z,2", want: "X-Y:1 Y-Z:2", note: "one node", again: true},
		{content: "a,b,km\nNew York,Y,1\nNew\u00a0York\u200e,Z,2", want: "New York-Y:1 New York-Z:2", note: "one node", again: true},
		{content: "a,b,km\nＸ,Ｙ,1", want: "Ｘ-Ｙ:1"},
		{content: "a,b,km\nX,Y,1\nХ,Z,2", want: "X-Y:1 Х-Z:2", note: "different nodes"}, // the second is Cyrillic
		{content: "a,b,km\nKöln,Y,1\nKoln,Z,2", want: "Köln-Y:1 Koln-Z:2", note: "different nodes"},
		{content: "a,b,km\n#1,#2,1\nZ,#1,2", want: "#1-#2:1 Z-#1:2", note: "read as rows", again: true},
		{content: "a,b,km\nX,(the date in cell B2),1", want: "!cell B2 holds a date"},
	})
}

func TestPrograms(t *testing.T) {
	const array = "d = [0 10 Inf\n10 0 2*10\nInf 2*10 0]"
	const plain = "d = [0 10 Inf\n10 0 20\nInf 20 0];\n"
	checkNetworks(t, []reading{
		{content: plain, want: "1-2:10 2-3:20", note: "numbered from 1"},
		{content: array, want: "1-2:10 2-3:20", note: "*", again: true},
		{content: array + " / 2;", want: "1-2:5 2-3:10", note: `"d = [...] / 2"`, again: true},
		{content: plain + "d = d/2;", want: "1-2:5 2-3:10", note: `as line 4 leaves it, "d = d/2"`, again: true},
		{content: plain + "d(d == Inf) = 0;", want: "1-2:10 2-3:20", note: "the program was run"},
		{content: plain + "km = 1.6 * d;", want: "1-2:10 2-3:20", note: `line 4, "km = 1.6 * d"`},
		{content: plain + "\nd = floyd(d);", want: `!f:5: the statement "d = floyd(d)"`},
		{content: "e = [1 2 10; 2 3 20; 3 4 30; 4 1 6];\ne(:,3) = e(:,3) / 2;", want: "1-2:5 2-3:10 3-4:15 4-1:3", note: "*", again: true},
		{content: "d = inf(3);\nd(1,2) = 5; d(3,2) = 6;", want: "1-2:5 3-2:6", note: "*", again: true},
		{content: "a(1,2) = 5;\nb(1,2) = 6;", want: "!several matrices"},
	})
}

func TestDemandTables(t *testing.T) {
	checkDrafts(t, func(f text.File) (*Draft, error) { return ParseDemands(f, Layout{}, roster("#1", "X", "Y")) }, []reading{
		{content: "to,from,Gbps\nX,Y,5", want: "Y>X:5"},
		{content: "X,Y,5\n#1,Y,2", want: "X>Y:5 #1>Y:2", note: "read as rows", again: true},
		{content: "t = [0 2 0; 4 0 0; 0 0 0];\nt = t + t';", want: "#1>X:6 X>#1:6", note: "the program was run", again: true},
	})
}

func TestPathsAndWeights(t *testing.T) {
	nodes := roster("#1", "X", "Y")
	checkDrafts(t, func(f text.File) (*Draft, error) { return ParsePaths(f, nodes) }, []reading{
		{content: "X -> Y\n#1 -> X -> Y", want: "X.Y #1.X.Y", note: "*", again: true},
		{content: `{"net": {"routes": [{"src": 0, "dst": 2, "paths": [[0, 1, 2], [0, 2],]}]}}`, want: "0.1.2 0.2"},
		{content: `{"routes": [{"src": 0, "dst": 2, "paths": [[0, 1]]}]}`, want: "!from its src"},
	})
	checkDrafts(t, func(f text.File) (*Draft, error) { return ParseWeights(f, nodes) }, []reading{
		{content: "city,population\n#1,5\nX,6", want: "#1>#1:5 X>X:6", note: "*", again: true},
		{content: "1\n2", want: "!2 weights and no names"},
	})
}
