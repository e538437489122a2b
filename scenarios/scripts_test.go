package scenarios

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

const examples = "../examples/policies/"

func TestAScriptOfABuiltInPolicyGivesItsBlocking(t *testing.T) {
	farthest := write(t, t.TempDir(), "far.star", "def convert(request):\n    return request.candidates[0]\n")
	for _, arguments := range []string{
		"elastic paths=2 assignment=first_fit," + examples + "first_fit.star",
		"network paths=2 erlangs=150 assignment=first_fit," + examples + "first_fit.star",
		"network paths=2 erlangs=200 link_delay=0 converters_at=Houston assignment=first_fit," + examples + "reservation.star",
		"node wavelengths=2 degree=2 range=noncircular policy=far," + farthest,
	} {
		s := load(t, arguments+" arrivals=2e4")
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
	c := must(t)(load(t, "elastic erlangs=200 arrivals=1e5 assignment=first_fit,"+examples+"fewest_cuts.star").CompareBy(t.Context(), "bandwidth_blocking", "all", Options{}))
	if best := c.Rankings[0].Alternatives[0]; c.Differences[0].Metric != "bandwidth_blocking" || best.Value.Text == "first_fit" ||
		best.Estimate != c.Points[1].Measure("bandwidth_blocking", "all").Simulated.Estimate {
		t.Errorf("%+v", c.Rankings)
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
