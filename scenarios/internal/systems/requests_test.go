package systems

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
)

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestAFileOfRequestsSeedsAsItsTerms(t *testing.T) {
	const cases = "../../../topology/testdata/cases/"
	for file, terms := range map[string]string{
		"modulations=" + cases + "modulations.csv":              "modulations=4:300+2:700+1:9000",
		"bit_rates=" + cases + "bit-rates.json":                 "bit_rates=50+300 modulations=4:350+2:4000 guard_slots=0",
		"guard_slots=3 bit_rates=" + cases + "bit-rates.json":   "bit_rates=50+300 modulations=4:350+2:4000 guard_slots=0",
		"modulations=" + cases + "json-cores-list.json paths=2": "modulations=4:450+2:3000 paths=2",
	} {
		read, typed := build(t, "elastic "+file), build(t, "elastic "+terms)
		if read.Plan("").Label != typed.Plan("").Label || len(read.Inputs) != 1 || len(typed.Inputs) != 0 {
			t.Errorf("%s: seeds from\n%s\n%s\nwith inputs %v", file, read.Plan("").Label, typed.Plan("").Label, read.Inputs)
		}
	}
}

func TestAFileOfRequestsIsPartOfTheIdentity(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"rates", "100G.csv", "./2"} {
		writeFile(t, name, "rate,weight\n100,3\n400,1")
		before := build(t, "elastic bit_rates="+name)
		writeFile(t, name, "rate,weight\n100,3\n400,2")
		if slices.Equal(before.Identity(), build(t, "elastic bit_rates="+name).Identity()) || !strings.Contains(before.Plan("").Label, "bit_rates=100:3+400:1 ") {
			t.Errorf("%s: %q seeds from %s", name, before.Identity(), before.Plan("").Label)
		}
	}
}

func TestReplacedDemandsAreNotSaidToBeMirrored(t *testing.T) {
	const cases = "../../../topology/testdata/cases/"
	for demands, mirrored := range map[string]bool{"auto": true, "uniform": false, "gravity": false, cases + "replaced-demands.csv": false} {
		notes := strings.Join(build(t, "network topology="+cases+"own-demands.txt demands="+demands).Warnings, "\n")
		if strings.Contains(notes, "mirrored") != mirrored || strings.Contains(notes, "own demands are not used") == mirrored {
			t.Errorf("demands=%s: %s", demands, notes)
		}
	}
}

// On the given path only the wide format reaches, so the 1,600 slots are four servers.
func TestAFlexNetSimExperimentRunsOnItsOwnSlotsRoutesAndFormats(t *testing.T) {
	network, err := filepath.Abs("../../../topology/testdata/cases/many-slots.json")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	writeFile(t, "routes.json", `{"routes": [{"src": 0, "dst": 1, "paths": [[0, 2, 1]]}]}`)
	writeFile(t, "rates.json", `{"400": [{"far": {"slots": 400, "reach": 2000}}, {"near": {"slots": 200, "reach": 500}}]}`)
	writeFile(t, "demands.csv", "source,target,value\n0,1,1")
	p := build(t, "elastic topology="+network+" path_file=routes.json bit_rates=rates.json demands=demands.csv erlangs=2 arrivals=5e4 confidence=0.9999")
	system, err := p.Simulator()
	if err != nil {
		t.Fatal(err)
	}
	outcome, err := sim.Run(t.Context(), system, p.Plan(""))
	if err != nil {
		t.Fatal(err)
	}
	const erlangB = 2.0 / 21
	if got := outcome.Estimates[0]; got.Low > erlangB || got.High < erlangB || got.High-got.Low > erlangB/2 {
		t.Errorf("got %+v, want %g", got, erlangB)
	}
}
