package scenarios

import (
	"math"
	"os"
	"regexp"
	"strings"
	"testing"
)

const examples = "../examples/policies/"

func TestAScriptOfABuiltInPolicyGivesItsBlocking(t *testing.T) {
	farthest := write(t, t.TempDir(), "far.star", "def convert(request):\n    return request.candidates[0]\n")
	for _, arguments := range []string{
		"elastic topology=ring:5 slots=12 request_slots=1..3 erlangs=20 assignment=first_fit," + examples + "first_fit.star",
		"network wavelengths=4 paths=2 erlangs=30 assignment=first_fit," + examples + "first_fit.star",
		"network wavelengths=4 paths=2 erlangs=30 link_delay=0 converters_at=Houston assignment=first_fit," + examples + "reservation.star",
		"elastic topology=ring:5 slots=12 request_slots=1..3 erlangs=20 assignment=most_used," + examples + "most_used.star",
		"network topology=ring:5 wavelengths=4 erlangs=15 paths=2 link_delay=0 retries=1 assignment=most_used," + examples + "most_used.star",
		"node wavelengths=2 degree=2 range=noncircular policy=far," + farthest,
	} {
		s := unmodelled(t, arguments+" arrivals=4e3")
		c := must(t)(s.Compare(t.Context(), Options{Workers: 1}))
		if d := c.Differences[0]; d.Estimate != 0 || c.Points[0].Measures[0].Simulated.Estimate == 0 || !c.Rankings[0].Alternatives[1].Tied {
			t.Errorf("%s: %+v", arguments, d)
		}
		if output(t, c) != output(t, must(t)(s.Compare(t.Context(), Options{Workers: 3}))) {
			t.Errorf("%s depends on the workers", arguments)
		}
	}
}

func TestTheExampleScriptsDoWhatTheySay(t *testing.T) {
	refusing := run(t, "node converters=8 load=0.6 policy_parameter=2 arrivals=5e4 policy="+examples+"threshold.star", Options{})
	if refusing.Points[0].Measure("refused", "all").Simulated.Estimate == 0 {
		t.Error("the threshold refuses nothing")
	}
	// A small grid, whose replications warm up soon.
	const grid = "elastic slots=30 bit_rates=25..50 paths=3 erlangs=60 arrivals=2e4 assignment=first_fit," + examples + "fewest_cuts.star," + examples + "aligned.star"
	c := must(t)(unmodelled(t, grid).CompareBy(t.Context(), "bandwidth_blocking", "all", Options{}))
	for k, d := range c.Differences {
		if gap := c.Points[k+1].Measure("bandwidth_blocking", "all").Best() - c.Points[0].Measure("bandwidth_blocking", "all").Best(); d.High >= 0 || math.Abs(d.Estimate-gap) > 1e-12 {
			t.Errorf("%s: %+v", d.B, d.Interval)
		}
	}
}

func TestAScriptsStateLastsForOneReplication(t *testing.T) {
	const counting = "(request):\n    request.state['calls'] = request.state.get('calls', 0) + 1\n    if request.state['calls'] > request.number + 1:\n        fail('state of another replication')\n" +
		"    if request.state['calls'] % request.parameters.every == 0:\n        return None\n"
	for arguments, script := range map[string]string{
		"network topology=line:2 erlangs=1 link_delay=0 assignment=":           "def place" + counting + "    return 0, request.paths[0].starts[0]\n",
		"network topology=line:2 erlangs=1 link_delay=1e-9 assignment=":        "def place" + counting + "    return 0, request.paths[0].starts[0]\n",
		"node fibres=2 wavelengths=4 converters=8 load=0.5 range=full policy=": "def convert" + counting + "    return request.candidates[0]\n",
	} {
		arguments += write(t, t.TempDir(), "mine.star", script) + " policy.every=4 arrivals=4e3"
		c := must(t)(unmodelled(t, arguments).Run(t.Context(), Options{Workers: 1}))
		// Each replication's count of refusals is off by less than one.
		p := c.Points[0]
		if refused := p.Measure("refused", "all").Best(); refused == 0 || p.System == "network" && math.Abs(refused-0.25) > float64(p.Replications)/float64(p.Arrivals) {
			t.Errorf("%s refuses %g", arguments, refused)
		}
		if output(t, c) != output(t, must(t)(unmodelled(t, arguments).Run(t.Context(), Options{Workers: 3}))) {
			t.Errorf("%s depends on the workers", arguments)
		}
		if _, err := load(t, arguments+" engine=splitting").Run(t.Context(), Options{}); err == nil || !strings.Contains(err.Error(), "keeps state") {
			t.Errorf("%s is split: %v", arguments, err)
		}
	}
}

func TestAForgottenReturnIsNamed(t *testing.T) {
	c := run(t, "network topology=line:3 arrivals=1e4 assignment="+write(t, t.TempDir(), "mine.star", "def place(request):\n    pass\n"), Options{})
	if warnings := strings.Join(c.Points[0].Warnings, "\n"); !strings.Contains(warnings, "without a return") {
		t.Error(warnings)
	}
}

func TestAFaultyScriptNamesItsLine(t *testing.T) {
	for body, want := range map[string]string{
		"return 1 +":                  `mine.star:\d: .*Starlark`,
		"return 999":                  `place returned 999, but`,
		"return 'x' * 999":            `place returned "x{199}\.\.\., but`,
		"return 1 is None":            `mine.star:2: .*write == or !=`,
		"return 2 ** 3":               `mine.star:2: .*math.pow`,
		"return max(x for x in [1])":  `mine.star:2: .*no generator`,
		"return 1 < 2 < 3":            `mine.star:2: .*does not chain`,
		"import random":               `mine.star:2: .*no import`,
		"return random()":             `mine.star:2: undefined: random.*request.random\(\)`,
		"return [2, 1].sort()":        `mine.star:2: .*sorted\(xs\)`,
		"return open('x')":            `mine.star:2: undefined: open`,
		"return 1 // 0":               `(?s)mine.star:2: .*division by zero.*request\(source=`,
		"while True:\n        pass":   `(?s)mine.star:\d: .*endless loop.*request\(source=`,
		"return 0, 999":               `(?s)mine.star:1: place returned \(0, 999\), but the starts of path 0.*request\(source=`,
		"return None\nload('x', 'y')": `mine.star:3: .*cannot read other files`,
	} {
		path := write(t, t.TempDir(), "mine.star", "def place(request):\n    "+body+"\n")
		dir := t.TempDir()
		c, err := load(t, "network topology=line:3 arrivals=1e3 assignment=first_fit,"+path).Run(t.Context(), Options{Out: dir})
		if err == nil || !regexp.MustCompile(want).MatchString(err.Error()) || c != nil && len(c.Points) != 1 {
			t.Errorf("%q: %v", body, err)
		}
	}
}

func TestAScriptIsKeptAndAnEditIsComputedAnew(t *testing.T) {
	dir, scripts := t.TempDir(), t.TempDir()
	var printed []string
	o := Options{Out: dir, Notify: func(line string) { printed = append(printed, line) }}
	path := write(t, scripts, "mine.star", "def convert(request):\n    print('asked')\n    return None\n")
	first := run(t, "node arrivals=1e4 policy="+path, o)
	if len(printed) != 101 || printed[0] != "mine.star:2: asked" {
		t.Errorf("%d lines were printed, from %q", len(printed), printed[:min(len(printed), 1)])
	}
	write(t, scripts, "mine.star", "def convert(request):\n    return request.candidates[0]\n")
	want := output(t, run(t, "node arrivals=1e4 policy="+path, Options{}))
	run(t, "node arrivals=1e4 policy="+path, Options{Out: dir, Prepare: true})
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	if got := output(t, must(t)(Resume(t.Context(), Options{Out: dir}))); got != want || got == output(t, first) {
		t.Errorf("from the folder's copy:\n%s\nwant\n%s", got, want)
	}
}
