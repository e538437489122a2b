package systems

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func modelOf(t *testing.T, arguments, name string) Model {
	t.Helper()
	models := build(t, arguments).Models
	i := slices.IndexFunc(models, func(m Model) bool { return m.Name == name })
	if i < 0 {
		t.Fatalf("%s has no model %s", arguments, name)
	}
	return models[i]
}

func TestMeshModelsNameTheKeysThatTheyDoNotCover(t *testing.T) {
	const instant, fibres = "network link_delay=0 ", "topology=../../../cli/testdata/94d901f/ring-fibres.csv "
	for _, c := range []struct{ arguments, model, assumes string }{
		{"network release=node", "refined", "release=source"},
		{"network release=node", "reduced-load", "release=source"},
		{"network release=node conversion=full", "erlang-fixed-point", "release=source"},
		{instant + "repack=yes", "refined", "repack=no"},
		{instant + "assignment=capacity_loss", "refined", "assignment=random"},
		{instant + "assignment=priced conversion=full", "erlang-fixed-point", "assignment=random"},
		{instant + "paths=2 path_choice=highest_slot", "refined", "path_choice=in_order"},
		{instant + fibres, "refined", "fibres=1"},
		{instant + fibres + "conversion=full", "erlang-fixed-point", ""},
		{"network retries=2", "refined", ""},
		{"network retries=2 holding_time=det", "refined", "holding_time=exp"},
		{"network retries=2", "reduced-load", "retries=0"},
		{"network retries=2 topology=line:2", "refined", ""},
		{instant + "retries=2 assignment=first_fit", "refined", "retries=0"},
		{instant + "retries=2 paths=2", "refined", "retries=0"},
		{"elastic retries=1", "refined", "retries=0"},
		{"elastic repack=yes", "refined", "repack=no"},
		{"elastic repack=yes", "kaufman-roberts", "repack=no"},
		{"elastic assignment=priced", "refined", "assignment=first_fit"},
		{"elastic assignment=capacity_loss", "kaufman-roberts", "assignment=first_fit"},
		{"elastic link_delay=1ms release=node", "refined", "release=source link_delay=0"},
	} {
		if m := modelOf(t, c.arguments, c.model); strings.Join(m.assumes, " ") != c.assumes || m.Exact() {
			t.Errorf("%s: %s assumes %q, exact %t", c.arguments, c.model, m.assumes, m.Exact())
		}
	}
}

func TestMeshModelsKnowTheirRange(t *testing.T) {
	triangle := func(last int) string {
		file := filepath.Join(t.TempDir(), "triangle.csv")
		if err := os.WriteFile(file, fmt.Appendf(nil, "source,target,km,slots\na,b,1,320\nb,c,1,320\nc,a,1,%d\n", last), 0o600); err != nil {
			t.Fatal(err)
		}
		return "elastic topology=" + file
	}
	for arguments, left := range map[string]string{
		triangle(320): "", triangle(100): "all alike",
		"network": "", "elastic": "", "network wavelengths=200": "wavelengths from 8 to 128", "elastic paths=20": "paths from 1 to 10", "network topology=ring:60": "48 nodes",
	} {
		if note := modelOf(t, arguments, "refined").Unmeasured(0.01); !strings.Contains(note, left) || (note == "") != (left == "") {
			t.Errorf("%s: the note is %q", arguments, note)
		}
	}
	for _, m := range []Model{modelOf(t, "elastic", "kaufman-roberts"), modelOf(t, "network link_delay=0 paths=2", "refined")} {
		if m.Caution(1e-5) == "" || m.Caution(0.2) != "" {
			t.Errorf("the cautions of %s are %q and %q", m.Name, m.Caution(1e-5), m.Caution(0.2))
		}
	}
}
