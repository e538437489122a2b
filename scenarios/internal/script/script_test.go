package script

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"
	"weak"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/lambdaloss/lambdaloss/sim"
	mesh "github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func loaded(t *testing.T, function, body string, printed *[]string) *Script {
	t.Helper()
	path := filepath.Join(t.TempDir(), "mine.star")
	check(t, os.WriteFile(path, []byte("def "+function+"(request):\n    "+strings.ReplaceAll(body, "\n", "\n    ")+"\n"), 0o666))
	s, _, err := Load(path, function, func(line string) { *printed = append(*printed, line[strings.Index(line, " ")+1:]) })
	check(t, err)
	return s
}

// play offers a script two requests on the line A - B - C of 70 slots. The first holds slots 3 and 4 from A to B, and the second
// asks for 3 slots from A to C. It returns what the script printed.
func play(t *testing.T, body string) (printed []string, err error) {
	t.Helper()
	n := &topology.Network{Nodes: []topology.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}}, Links: []topology.Link{{A: 0, B: 1, Km: 10, Measured: true}, {A: 1, B: 2, Km: 20, Measured: true}}}
	table, err := routes.New(t.Context(), n, []topology.Demand{{From: 0, To: 1, Weight: 1}, {From: 0, To: 2, Weight: 3}}, routes.Options{Paths: 1})
	check(t, err)
	s := loaded(t, Place, body+"\nreturn 0, request.paths[0].starts[3]", &printed)
	start, err := mesh.Steppers(mesh.Config{Routes: table, Wavelengths: 70, Erlangs: 1, HoldingMean: 1, Placement: s.Placement(), Parameters: sim.Parameters{"margin": 2, "weight": 0.5}},
		&flexgrid.Requests{Sizes: []flexgrid.Size{{Value: 2, Weight: 1}}, InSlots: true})
	check(t, err)
	stepper, given := start(sim.Plan{}, 0), -1
	stepper.Replay(func() (mesh.Arrival, error) {
		given++
		return mesh.Arrival{Time: float64(given), Holding: 9, Pair: given, Size: float64(2 + given)}, nil
	})
	for range 2 {
		_, err = stepper.Next()
		check(t, err)
		if _, err = stepper.Decide(); err != nil {
			break
		}
	}
	return printed, err
}

func TestWhatAScriptSees(t *testing.T) {
	const first = "request.paths[0].fibres[0]"
	for field, want := range map[string]string{
		"request.source, request.target, request.size, request.number":                              `("A", "C", 3, 1)`,
		"request.parameters.margin, getattr(request.parameters, 'other', 7), request.parameters":    `(2, 7, parameters(margin=2, weight=0.5))`,
		"[(p.rank, p.nodes, p.km, p.width, p.starts[:3], p.runs) for p in request.paths]":           `[(0, ["A", "B", "C"], 30, 3, [0, 5, 6], [(0, 3), (5, 65)])]`,
		"[(f.source, f.target, f.km, f.slots, f.idle, f.runs) for f in request.paths[0].fibres]":    `[("A", "B", 10, 70, 68, [(0, 3), (5, 65)]), ("B", "C", 20, 70, 70, [(0, 70)])]`,
		"[" + first + ".idle_in(*r) for r in [(2, 4), (-2, 3), (60, 99), (0, 70), (9, -1)]]":        `[2, 1, 10, 68, 0]`,
		first + ".free[2:6], request.network.usage[2:6]":                                            `([True, False, False, True], [0, 1, 1, 0])`,
		"sorted([f.source + f.target for f in " + first + ".neighbours])":                           `["BA", "BC", "CB"]`,
		"request.network.fibres[" + first + ".index] == " + first + ", {" + first + ": 1}.values()": `(True, [1])`,
		"[(p.source, p.target, p.weight) for p in request.network.pairs]":                           `[("A", "B", 0.25), ("A", "C", 0.75)]`,
		"[p.starts[:2] for p in request.network.paths('A', 'B')], request.network.paths('C', 'A')":  `([[0, 5]], [])`,
	} {
		if printed, err := play(t, "print(("+field+"))"); err != nil || printed[1] != want {
			t.Errorf("%s is %q (%v), want %s", field, printed, err, want)
		}
	}
}

func TestWhatAScriptKeepsStaysTrue(t *testing.T) {
	printed, err := play(t, `if request.number == 0:
    request.state.update(starts = request.paths[0].starts, free = request.paths[0].fibres[0].free, fibre = request.paths[0].fibres[0], path = request.network.paths("A", "B")[0])
s = request.state
request.paths[0].starts, s["fibre"].free
print(len(s["starts"]), s["free"][3], s["fibre"].idle, s["path"].width, len(s["path"].starts))`)
	if want := []string{"69 True 70 2 69", "69 True 68 3 64"}; err != nil || !reflect.DeepEqual(printed, want) {
		t.Errorf("%q, %v", printed, err)
	}
}

func TestMisuseIsNamed(t *testing.T) {
	for body, want := range map[string]string{
		"request.state.setdefault('old', request.paths[0]).starts": "last for one call",
		"request.state.setdefault('old', request).size":            "last for one call",
		"getattr(request, 'sta' + 'te')":                           "write request.state in full",
		"request.parameters.threshold":                             "the key policy.threshold is not set",
		"request.network.paths('A', 'Z')":                          `no fibre ends at a node "Z"`,
		"request.network.fibres.pop()":                             "frozen",
	} {
		if _, err := play(t, body); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", body, err)
		}
	}
}

func TestOnlyAScriptThatAsksForStateHasIt(t *testing.T) {
	for body, want := range map[string]bool{"return 0 # request.state": false, "state = 'state'": false, "request.state": true, "request.number": true, "getattr(request, 'state')": true} {
		if _, stateful := loaded(t, Convert, body, nil).Conversion().(sim.Stateful[sim.ConversionPolicy]); stateful != want {
			t.Errorf("%s: stateful is %t", body, stateful)
		}
	}
}

func TestRunsCrossWords(t *testing.T) {
	if got := fmt.Sprint(runsOf([]uint64{1<<63 | 0b1101, 1<<64 - 1, 1, 2})); got != "[{0 1} {2 2} {63 66} {193 1}]" {
		t.Error(got)
	}
}

// watchedAlone is a call under a watchdog that the test drives.
func watchedAlone(calls int) (*watchdog, []*limits) {
	d, all := &watchdog{}, make([]*limits, calls)
	for i := range all {
		all[i] = &limits{thread: &starlark.Thread{}}
		all[i].begin()
		d.watched = append(d.watched, &watch{limits: weak.Make(all[i])})
	}
	d.look(0, 0)
	return d, all
}

func TestOnlyProcessorTimeCountsAgainstACall(t *testing.T) {
	for _, c := range []struct {
		name         string
		calls        int
		passed, used time.Duration
		ends, want   bool
	}{
		{"a slow call", 1, 4 * time.Second, 4 * time.Second, false, true},
		{"a busy machine", 1, time.Hour, 2 * time.Second, false, false},
		{"more workers than cores", 8, 8 * time.Second, 16 * time.Second, false, false},
		{"other work on other cores", 1, time.Second, time.Minute, false, false},
		{"many quick calls", 1, time.Minute, time.Minute, true, false},
	} {
		d, all := watchedAlone(c.calls)
		if c.ends {
			all[0].end()
			all[0].begin()
		}
		d.look(c.passed, c.used)
		if _, err := starlark.EvalOptions(&syntax.FileOptions{}, all[0].thread, "", "1", nil); (err != nil) != c.want {
			t.Errorf("%s: %v", c.name, err)
		}
		runtime.KeepAlive(all)
	}
}

func TestFewLongStepsAreStopped(t *testing.T) {
	if _, err := play(t, "x = 3\nfor _ in range(45):\n    x = x * x"); err == nil || !strings.Contains(err.Error(), "of processor time") {
		t.Error(err)
	}
}
