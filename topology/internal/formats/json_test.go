package formats

import (
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/internal/text"
)

const pairJSON = `"nodes": ["X", "Y"], "links": [{"source": "X", "target": "Y", "km": 5}]`

func TestJSONAsPeopleWriteIt(t *testing.T) {
	checkNetworks(t, []reading{
		{content: "// a net\n/* of two */ {" + pairJSON + ", // done\n}", want: "X-Y:5"},
		{content: `{"nodes": ["X,]", "//Y",], "links": [{"source": "X,]", "target": "//Y", "km": NaN,},]}`, want: "X,]-//Y"},
		{content: `{'directed': False, nodes: ['X', 'it\'s "Y"'], links: [{source: 'X', 'target': 'it\'s "Y"', km: 5e+0, id: None}]}`, want: `X-it's "Y":5`},
		{content: "{\"a\": 1}\n{\"a\": 2}", want: "!JSON Lines"},
		{content: "{/*\n*/\n\"nodes\": [,]}", want: "!f:3: invalid JSON"},
		{content: `{"nodes": ["X", "Y"], "links": [{"source": "X", "target": "Y", "km": 5, "km": 6}]}`, want: "X-Y:5", note: `second member "km"`},
	})
}

func TestJSONNetworksAreFoundByShape(t *testing.T) {
	const gnpy = `{"elements": [{"uid": "X", "type": "gnpy:Roadm"}, {"uid": "Y", "type": "gnpy:Roadm"},
		{"uid": "f", "type": "gnpy:Fiber", "params": {"length": "5000.0", "length_units": "m"}}],
		"connections": [{"from_node": "X", "to_node": "f"}, {"from_node": "f", "to_node": "Y"}]}`
	checkNetworks(t, []reading{
		{content: `{"a": [{"b": {` + pairJSON + `}}], "title": "t"}`, want: "X-Y:5"},
		{content: `{"net": {` + pairJSON + `, "k": 2}, "run": {"seed": 1}}`, want: "X-Y:5", note: `not read with the topology: "k", "run"`},
		{content: `[{` + pairJSON + "},\n{" + pairJSON + `}]`, want: "!f:2: a second network"},
		{content: `{"gnpy-api:api": {"gnpy-network-topology:topology": ` + gnpy + `}}`, want: "X-Y:5"},
		{content: `[{"from": "X", "to": "Y", "distance": 5}]`, want: "X-Y:5"},
		{content: `{"nodes": 2, "edges": [[0, 1, 5], [1, 2, {"km": 6}]]}`, want: "0-1 1-2:6", note: "*"},
		{content: `{"edges": [[0, 1, 5]]}`, want: "0-1:5", note: "weights were read as lengths"},
		{content: `{"edges": [[0, 1, 5, 6]]}`, want: "!4 values"},
		{content: `{"elements": {"nodes": [{"data": {"id": "X"}}, {"data": {"id": "Y"}}], "edges": [{"data": {"source": "X", "target": "Y", "km": 5}}]}}`, want: "X-Y:5", again: true},
		{content: `{"nodes": {"X": {}, "Y": {}}, "links": [{"a": "X", "b": "Y", "attributes": {"source": "map", "km": 5}}]}`, want: "X-Y:5", again: true},
		{content: `{"study": {"length_unit": "m", "slots": 8, "net": {"links": [{"nodes": ["X", "Y"], "length": 5000}]}}}`, want: "X-Y:5/8x0", again: true},
		{content: `{"settings": {"length_unit": "m"}, "links": [{"a": "X", "b": "Y", "length": 5}]}`, want: "X-Y:5", note: `"length_unit" (lengths were read as km)`},
		{content: `{"links": [{"a": "X", "b": "Y", "length": {"value": 5000, "unit": "m"}}]}`, want: "X-Y:5", again: true},
		{content: `{"nodes": ["X", "Y", "Z"], "adjacency": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}`, want: "X-Y Y-Z", note: "*", again: true},
		{content: `{"unit": "m", "distances": [[0, 5000, null], [5000, 0, 6000], [null, 6000, 0]], "traffic": [[0, 1, 1], [1, 0, 1], [1, 1, 0]]}`,
			want: "1-2:5 2-3:6", note: `topology: "traffic"`},
		{content: `{"links": [{"a": "X", "b": "Y", "length": 5, "unit": "ft"}]}`, want: "X-Y:5", note: `the unit "ft"`},
		{content: `{"a": [[0, 1, 1], [1, 0, 1], [1, 1, 0]], "b": [[0, 1, 1], [1, 0, 1], [1, 1, 0]]}`, want: "!second matrix"},
		{content: `{"X": ["Y"], "Y": []}`, want: "X-Y"},
		{content: `{"X": {"X": 0, "Y": 5}, "Y": {"X": {"weight": 5}}}`, want: "X-Y:5 Y-X:5", note: "weights were read"},
		{content: `{"X": {"connected_nodes": ["Y"], "position": [0, 0]}, "Y": {"connected_nodes": [], "position": [3e3, 4e3]}}`, want: "X-Y", note: "topology_as=unit:m"},
		{content: `{"requestGenerators": [{"source": "X", "destination": "Y", "arrivalRate": 1}]}`, want: "!give it as demands=FILE"},
		{content: `{"a": {"b": 1}, "c": {"d": 2}}`, want: "!write its links as rows"},
	})
}

func TestPositionsInAStatedUnit(t *testing.T) {
	d, err := Parse(file(`{"X": {"neighbors": ["Y"], "position": [0, 0]}, "Y": {"neighbors": [], "position": [3e3, 4e3]}}`), Layout{Unit: "m"})
	if err != nil || !d.Planar || d.Nodes[1] != (Node{ID: "Y", X: 3, Y: 4, Placed: true, Line: 1}) {
		t.Errorf("got %+v, %v", d, err)
	}
}

func TestJSONTraffic(t *testing.T) {
	request := func(members string) string {
		return `{"gnpy-path-computation:services": {"path-request": [{"source": "trx X", "destination": "trx-Y", ` + members + `}]}}`
	}
	const bandwidth = `"path-constraints": {"te-bandwidth": {"spacing": 5e10, "path_bandwidth": "2e11"}}`
	checkDrafts(t, func(f text.File) (*Draft, error) { return ParseDemands(f, Layout{}, roster("X", "Y")) }, []reading{
		{content: `{"requestGenerators": [{"source": "X", "destination": "Y", "bandwidth": 1e10, "arrivalRate": 6, "holdRate": 2},
			{"source": "Y", "destination": "X", "bitRate": 4e11, "arrivalRate": 1, "holdingTime": 2}]}`, want: "X>Y:3 Y>X:2", note: "erlangs=5 bit_rates=10:3+400:2", again: true},
		{content: `[{"source": "X", "destination": "Y", "arrivalRate": 6, "holdRate": 2, "arrivalRateIncrease": 1}]`, want: "X>Y:3", note: `"arrivalRateIncrease"`, again: true},
		{content: `[{"source": "X", "destination": "Y", "arrivalRate": 6, "holdRate": 0}]`, want: "!above 0"},
		{content: request(bandwidth), want: "X>Y:200", note: `not read with the demands: "spacing"`},
		{content: request(`"bidirectional": true, ` + bandwidth), want: "X<>Y:200", note: "both directions", again: true},
		{content: request(`"path-constraints": {"te-bandwidth": {"path_bandwidth": null}}`), want: "!no path_bandwidth"},
		{content: `[{"id": 1, "src": "X", "dst": "Y", "required": 10}]`, want: "X>Y:10", note: `"required" was read as the demand`},
		{content: `[{"src": "X", "dst": "Y", "low": 1, "high": 2}]`, want: "!demands_as=value:NAME"},
		{content: `{"X": {"X": null, "Y": 2}, "Y": {"X": 1}}`, want: "X>Y:2 Y>X:1"},
		{content: `{"nodes": ["X", "Y"], "links": [{"source": "X", "target": "Y", "weight": 5, "cores": 7}], "traffic": [{"from": "Y", "to": "X", "load": 2}]}`, want: "X-Y:5/0x7 Y>X:2"},
		{content: `{"demands": [["X", "Y", 2]]}`, want: "X>Y:2"},
		{content: `[{"src": "X", "dst": "Y", "rate": 100, "count": 5}]`, want: "X>Y:100", note: `demands: "count"`},
		{content: `[{"src": "X", "dst": "Y", "rate": 1, "unit": "Tb/s"}, {"src": "Y", "dst": "X", "rate": 400, "unit": "Gb/s"}]`, want: "!in one unit"},
		{content: `{"seed": 1}`, want: "!has no demands"},
	})
}

func TestNestingIsBounded(t *testing.T) {
	checkNetworks(t, []reading{{content: strings.Repeat(`{"a":`, 70) + "1" + strings.Repeat(",}", 70), want: "!limit of 64 levels"}})
}

func TestATrafficMatrixInJSON(t *testing.T) {
	checkDrafts(t, func(f text.File) (*Draft, error) { return ParseDemands(f, Layout{}, roster("X", "Y", "Z")) }, []reading{
		{content: `{"names": ["Z", "Y", "X"], "traffic": [[0, 1, 0], [0, 0, 0], [2, 0, 0]], "km": [[0, 5, 5], [5, 0, 5], [5, 5, 0]]}`, want: "Z>Y:1 X>Z:2", note: `"km"`},
	})
}
