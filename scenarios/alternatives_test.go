package scenarios

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

const rivals = `system: elastic
topology: ring:4
slots: 16
request_slots: 1..3
arrivals: 5e3
alternatives:
  KSP-FF: {}
  One path: {paths: 1, bit_rates: 25}
  "Mine, again": {assignment: mine.star, policy.threshold: 3}
sweep:
  erlangs: [10, 14]
`

func studyFile(t *testing.T, content string) string {
	t.Helper()
	dir := t.TempDir()
	write(t, dir, "mine.star", "def place(request):\n    for i, path in enumerate(request.paths):\n        if path.starts:\n            return i, path.starts[0]\n")
	return write(t, dir, "study.yaml", content)
}

func unmodelled(t *testing.T, arguments string) *Scenario {
	return choosing(t, load(t, arguments), "none")
}

func TestAnAlternativeSetsItsOwnKeysOnly(t *testing.T) {
	var got []string
	for _, params := range load(t, studyFile(t, rivals)+" erlangs=10").combinations() {
		got = append(got, params.Only([]string{"alternative", "paths", "request_slots", "policy.threshold"}).String())
	}
	want := []string{
		"alternative=KSP-FF paths=auto request_slots=1..3 policy.threshold=unset",
		"alternative=One path paths=1 request_slots=auto policy.threshold=unset",
		"alternative=Mine, again paths=auto request_slots=1..3 policy.threshold=3",
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAlternativesMeetTheSameArrivalsUnderEveryCommand(t *testing.T) {
	file := studyFile(t, rivals)
	for name, carryOut := range map[string]command{"run": (*Scenario).Run, "compare": (*Scenario).Compare} {
		c := must(t)(carryOut(unmodelled(t, file+" erlangs=10,12"), t.Context(), Options{}))
		blocking := map[string]results.Interval{}
		for _, p := range c.Points {
			blocking[c.Swept(&p).String()] = *p.Measures[0].Simulated
		}
		first, script, other := blocking["alternative=KSP-FF erlangs=12"], blocking["alternative=Mine, again erlangs=12"], blocking["alternative=One path erlangs=12"]
		if len(blocking) != 6 || first.Estimate == 0 || first != script || first == other {
			t.Errorf("%s: %v", name, blocking)
		}
	}
}

func TestChoosingAmongAlternativesChangesNoDigit(t *testing.T) {
	file := studyFile(t, rivals) + " erlangs=10"
	all := must(t)(unmodelled(t, file).Run(t.Context(), Options{}))
	if one := must(t)(unmodelled(t, file+" alternative=one-path").Run(t.Context(), Options{})); !reflect.DeepEqual(one.Points, all.Points[1:2]) {
		t.Errorf("alone %v, among all %v", one.Points[0].Measures[0].Simulated, all.Points[1].Measures[0].Simulated)
	}
}

func TestAStudySurvivesItsOwnYAMLAndItsFolder(t *testing.T) {
	s, dir := unmodelled(t, studyFile(t, rivals)+" alternative=One_path,KSP-FF"), t.TempDir()
	want := output(t, must(t)(s.Compare(t.Context(), Options{})))
	again := unmodelled(t, write(t, t.TempDir(), "shown.yaml", s.YAML()))
	must(t)(again.Compare(t.Context(), Options{Out: dir, Prepare: true}))
	if got := output(t, must(t)(Resume(t.Context(), Options{Out: dir}))); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAPolicysParameterFeedsNoSeed(t *testing.T) {
	const point = "network topology=line:2 wavelengths=4 erlangs=6 link_delay=0 arrivals=2e3"
	want := *run(t, point, Options{}).Points[0].Measures[0].Simulated
	for _, p := range run(t, point+" policy.margin=1,2,3", Options{}).Points {
		if got := *p.Measures[0].Simulated; got != want {
			t.Errorf("%s: %v, and without the key %v", p.Params, got, want)
		}
	}
}

func TestFaultyAlternativesAreRefusedWithTheirLine(t *testing.T) {
	for lines, want := range map[string]string{
		"alternatives:":                                        ":2: alternatives needs a line",
		"alternatives: [a, b]":                                 ":2: alternatives needs a line",
		"alternatives:\n  a b: {}\n  A-B: {}":                  `:4: there is an alternative "a b" already`,
		"alternatives:\n  '': {}":                              ":3: an alternative needs a name",
		"alternatives:\n  a: {paths: [1, 2]}":                  ":3: paths has a list",
		"alternatives:\n  a: {seed: 2}":                        ":3: seed says how to simulate",
		"alternatives:\n  a: {pahts: 2}":                       `:3: elastic: unknown key "pahts"`,
		"alternatives:\n  a: {alternative: a}":                 ":3: the alternatives are chosen for the whole",
		"alternatives:\n  a: {}\nalternative: b":               `:4: alternative: "b" is not allowed`,
		"alternatives:\n  a: {paths: 2}\npaths: [1, 2]":        ":3: paths is set in an alternative, but line 4 sweeps",
		"alternatives: {a: {paths: 2}}\ncases: [paths: [1,2]]": ":3: paths is swept in a case",
		"case: a":                        ":2: case only gives a name",
		"cases: [{case: a}, {paths: 2}]": ":2: case 2 has no name",
		"cases:\n- {case: a}\n- {case: a, paths: 2}": ":4: each case needs one name of its own",
		"policy.2nd: 1":               ":2: elastic: \"policy.2nd\" is no name",
		"policy.a_b: 1\npolicy.ab: 2": ":3: elastic: policy.a_b and policy.ab are too much alike",
	} {
		_, err := Load(studyFile(t, "system: elastic\n"+lines+"\n"), nil)
		if !errors.As(err, new(*InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", lines, err)
		}
	}
}

func TestACasesNameStandsForItsKeysAndChangesNoDigit(t *testing.T) {
	const head = "system: port\narrivals: 2e3\ncases:\n"
	want := must(t)(unmodelled(t, studyFile(t, head+"- {fibres: 2, wavelengths: 2}\n- {fibres: 3, load: [0.5, 0.6]}\n")).Run(t.Context(), Options{}))
	s := unmodelled(t, studyFile(t, head+"- {case: 'Small, first_one', fibres: 2, wavelengths: 2}\n- {case: 3, fibres: 3, load: [0.5, 0.6]}\n"))
	dir := t.TempDir()
	must(t)(unmodelled(t, write(t, dir, "shown.yaml", s.YAML())).Run(t.Context(), Options{Out: dir, Prepare: true}))
	c := must(t)(Resume(t.Context(), Options{Out: dir}))
	for i, swept := range []string{"case=Small, first_one load=0.8", "case=3 load=0.5", "case=3 load=0.6"} {
		if p := &c.Points[i]; c.Swept(p).String() != swept || !reflect.DeepEqual(p.Measures, want.Points[i].Measures) {
			t.Errorf("%s gives %v, and unnamed %v", c.Swept(p), p.Measures[0].Simulated, want.Points[i].Measures[0].Simulated)
		}
	}
}
