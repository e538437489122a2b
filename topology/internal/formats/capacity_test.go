package formats

import "testing"

func linkJSON(link, graph string) string {
	return `{"nodes": ["X", "Y"], "links": [{"source": "X", "target": "Y"` + link + `}]` + graph + `}`
}

func TestCoresModesAndBands(t *testing.T) {
	const parallel = "parallel fibres"
	checkNetworks(t, []reading{
		{content: linkJSON(`, "slots": 80, "cores": 1, "modes": 1`, ""), want: "X-Y/80x0"},
		{content: linkJSON(`, "slots": 80, "fibres": 2`, ""), want: "X-Y/80x2"},
		{content: linkJSON(`, "slots": 80, "fibres": 2, "number_of_cores": 3, "number_of_modes": 2`, ""), want: "X-Y/80x12", note: parallel, again: true},
		{content: linkJSON(`, "slots": [[48, 48], [48, 48]], "number_of_cores": 2, "number_of_modes": 2`, ""), want: "X-Y/48x4", note: parallel, again: true},
		{content: linkJSON(`, "slots": [48, 32, 48]`, ""), want: "X-Y/32x3", note: "given the fewest", again: true},
		{content: linkJSON(`, "slots": [48, 48], "cores": 3`, ""), want: "!is said to have 3"},
		{content: linkJSON(`, "slots": {"C": [300, 300], "L": [400, 400]}`, ""), want: "X-Y/700x2", note: "bands were added up", again: true},
		{content: linkJSON(`, "slots": [{"band": "C", "slots": 100}, {"band": "L", "slots": 200}]`, ""), want: "X-Y/300x0", note: "bands were added up", again: true},
		{content: linkJSON(`, "fiber": {"slots": 40, "cores": 7}`, ""), want: "X-Y/40x7", note: parallel, again: true},
		{content: linkJSON(`, "fibers": [{"slots": 40}, {"slots": [40, 40]}]`, ""), want: "X-Y/40x3", note: parallel, again: true},
		{content: linkJSON("", `, "slots": 64, "cores": [{"id": 0}, {"id": 1}]`), want: "X-Y/64x2", note: parallel, again: true},
		{content: linkJSON(`, "slots": 8`, `, "slots": 64`), want: "X-Y/8x0", note: `not read with the topology: "slots"`},
		{content: linkJSON(`, "slots": [0, 1, 1]`, ""), want: "X-Y", note: `not read with the topology: "slots"`},
		{content: linkJSON(`, "wavelengths": [1550, 1552]`, `, "modes": ["QPSK", "16QAM"]`), want: "X-Y", note: `"wavelengths", "modes"`},
		{content: linkJSON(`, "cores": 0`, ""), want: "!cores must be a whole number"},
		{content: linkJSON(`, "cores": 5000, "modes": 3`, ""), want: "!come to 15000"},
		{content: "graph [ cores 7 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]", want: "1-2/0x7", note: parallel, again: true},
		{content: "graph { slots=320; a -- b [cores=4] }", want: "a-b/320x4", note: parallel, again: true},
		{content: `<ons><physical-topology cores="7" slots="80"><nodes><node id="0"/><node id="1"/></nodes><links><link source="0" destination="1"/></links></physical-topology></ons>`,
			want: "0-1/80x7", note: parallel, again: true},
		{content: "a,b,km,slots,Cores,modes\nX,Y,5,80,7,2\nY,Z,5,80,1,", want: "X-Y:5/80x14 Y-Z:5/80x0", note: parallel, again: true},
		{content: "a,b,km,modes\nX,Y,5,single", want: "X-Y:5", note: `"modes" was not read`},
	})
}

func TestFibresNoneLeavesOutCoresToo(t *testing.T) {
	for _, content := range []string{linkJSON(`, "cores": 7`, ""), "source,target,cores\nX,Y,7"} {
		if d, err := Parse(file(content), Layout{Fibres: None}); err != nil || describe(d) != "X-Y" {
			t.Errorf("%s: got %+v, %v", content, d, err)
		}
	}
}

func TestWhatCouldChangeTheResultIsNamed(t *testing.T) {
	checkNetworks(t, []reading{
		{content: linkJSON(`, "km": 5, "spectrum": 6.25e9`, `, "guardBand": 2, "modulations": [{"name": "slow", "maxRange": 30}]`), want: "X-Y:5",
			note: `"spectrum" (set slot_width); "guardBand" (set guard_slots); "modulations" (set modulations, which may name a file)`},
		{content: `graph [ node [ id 1 transmitters 4 graphics [ scale 2 ] ] node [ id 2 ] edge [ source 1 target 2 km 5 ] ]`, want: "1-2:5",
			note: `topology: "transmitters" (nodes set no such limits here)`},
		{content: `<graphml><key id="d" attr.name="enabled"/><graph><node id="1"/><node id="2"/><edge source="1" target="2"><data key="d">false</data></edge></graph></graphml>`,
			want: "1-2", note: `"enabled"`},
		{content: linkJSON(`, "id": 3, "spans": [{"length": 80}], "active": false, "physical": {"km": 5, "loss": 0.2}`, ""), want: "X-Y:5",
			note: `topology: "spans", "active", "loss"`, again: true},
		{content: "1 2 {'length': 5, 'slots': 80}", want: "1-2:5", note: `"slots" was not read`},
		{content: linkJSON(`, "km": 5, "colour": "red", "comment": "old"`, `, "name": "net", "version": 2`), want: "X-Y:5"},
	})
}
