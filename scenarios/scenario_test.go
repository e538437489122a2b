package scenarios

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

func TestHeadingsKnowTheRunKeys(t *testing.T) {
	for _, system := range systems.All() {
		for _, k := range slices.Concat(system.Keys, systems.RunKeys) {
			if want := slices.Contains(systems.RunKeys, k); layout.OfTheRun(k.Name) != want {
				t.Errorf("layout.OfTheRun(%q) should be %t", k.Name, want)
			}
		}
	}
}

func TestEveryDefaultIsAllowed(t *testing.T) {
	for _, system := range systems.All() {
		for _, k := range slices.Concat(system.Keys, systems.RunKeys) {
			if _, err := k.Parse(k.Default); err != nil || k.Help == "" {
				t.Errorf("%s %s: %v", system.Name, k.Name, err)
			}
		}
	}
}

func TestShownScenariosLoadUnchanged(t *testing.T) {
	for _, name := range append(Names(), "hybrid burst_load=0.1,0.2 circuit_load=1e-7 off_period=gamma:4", "network topology=ring:5 link_delay=0,5us") {
		s := load(t, name)
		again := load(t, write(t, t.TempDir(), "shown.yaml", s.YAML()))
		if !reflect.DeepEqual(s.combinations(), again.combinations()) || again.YAML() != s.YAML() {
			t.Errorf("%s changes on the way through\n%s", name, s.YAML())
		}
		for _, params := range s.combinations() {
			if _, err := s.setup.Build(t.Context(), params); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "system: node\nfibres: 4\nsweep:\n  policy: [far, near]\n  load: 0.1, 0.2, ..., 0.4\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	if err != nil {
		t.Fatal(err)
	}
	want := load(t, write(t, t.TempDir(), "clean.yaml", clean)).combinations()
	for name, content := range map[string]string{
		"BOM and CRLF": "\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"UTF-16":       utf16,
		"Windows-1252": "# Gr\xf6\xdfe\n" + clean,
		"tabs":         "system:\tnode\nfibres:\t4\t\nsweep:\n\tpolicy: [far,\tnear]\n\tload: 0.1, 0.2, ..., 0.4\n",
		"spelling":     "---\n\nSystem : NODE\n\nFibers: 4.0\nSWEEP:\n  Policy:\n    - Far\n    - 'near'\n  load: [0.1, 0.2, ..., 0.4]\n",
		"semicolons":   "system: node\nfibres: 4\npolicy: far; near\nload: 0,1; 0,2; ...; 0,4\n",
		"anchor":       "system: node\nfibres: &n 4\ndegree: *n\nsweep: {policy: [far, near], load: [0.1, 0.2, 0.3, 0.4]}\n",
	} {
		if s, err := Load(write(t, t.TempDir(), "s.yaml", content), nil); err != nil || !reflect.DeepEqual(s.combinations(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestFaultsInFilesNameTheLine(t *testing.T) {
	for content, want := range map[string]string{
		"":                                   `s.yaml:1: a line such as "system: port" is missing`,
		"system: prot":                       "s.yaml:1: unknown system \"prot\" (did you mean port?)",
		"system: port\nlaod: 1":              "s.yaml:2: port: unknown key \"laod\" (did you mean load?)",
		"system: port\nload: 0,8":            "s.yaml:2: load: \"0,8\" seems to have a decimal comma",
		"system: port\nload: [0,8]":          "s.yaml:2: load: \"0,8\" seems to have a decimal comma",
		"system: port\nload: 1\nLoad: 2":     "s.yaml:3: load is set twice, first on line 2",
		"system: port\nsystem: node":         "s.yaml:2: system is set twice",
		"system: port\n\nload: 5":            "s.yaml:3: load=5 sources=64: each source would be on all the time",
		"system: port\nload: [1, 2":          "s.yaml:2: not valid YAML",
		"system: port\nload: [[1]]":          "s.yaml:2: \"load\" needs a value or a flat list",
		"system: port\nload:":                "s.yaml:2: load: a value is missing",
		"system: port\n---\nsystem: node":    "s.yaml:3: a second YAML document",
		"a: &a [1, 1]\nb: &b [*a, *a]":       "s.yaml:2: \"b\" needs a value or a flat list",
		"a: " + strings.Repeat("[", 50_000):  "s.yaml:1: nested too deeply",
		strings.Repeat("- ", 20_000) + "a":   "s.yaml:1: nested too deeply",
		strings.Repeat("a", 2<<20):           "s.yaml",
		"system: network\ntopology: nowhere": "s.yaml:2: topology: ",
	} {
		s, err := Load(write(t, t.TempDir(), "s.yaml", content), nil)
		if err == nil {
			_, err = s.Model(t.Context(), Options{})
		}
		if input := (*InputError)(nil); !errors.As(err, &input) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v, want %s", content, err, want)
		}
	}
}

func TestCommandLineOverridesTheFile(t *testing.T) {
	path := write(t, t.TempDir(), "s.yaml", "system: node\nconverters: 8\nload: [0.1, 0.2]\nfibres: [2, 4]\ndegree: [2, 4]\n")
	s := load(t, path+" load=0.3,0.4 degree=6 converter_ratio=0.5")
	c := must(t)(s.Model(t.Context(), Options{}))
	if got := c.Points[1].Params.Only([]string{"fibres", "load", "degree", "converters"}).String(); got != "fibres=2 load=0.4 degree=6 converters=8" ||
		c.Points[2].Params.Get("converters").Number != 16 || !slices.Equal(c.Sweep, []string{"fibres", "load"}) {
		t.Errorf("second point %s, sweep %v", got, c.Sweep)
	}
}

func TestPathsAreRelativeToTheirFile(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "a, b.csv", "a,b,km\nx,y,10\n")
	path := write(t, dir, "s.yaml", "system: network\ntopology: a, b.csv\n")
	s := load(t, path)
	want := output(t, must(t)(s.Model(t.Context(), Options{})))
	moved := write(t, t.TempDir(), "moved.yaml", s.YAML())
	if got := output(t, must(t)(load(t, moved).Model(t.Context(), Options{}))); got != want || !strings.Contains(got, "pair:x>y") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// Each key in turn goes to its limits. A run must then give sound numbers or a refusal.
func TestKeysAtTheirLimits(t *testing.T) {
	for _, system := range systems.All() {
		for _, k := range system.Keys {
			if k.Max == 0 {
				continue
			}
			values := []float64{k.Min, 0}
			if k.Kind != keys.Count && system != systems.Find("network") && system != systems.Find("tandem") { // the rest only take long
				values = append(values, k.Max)
			}
			for _, value := range slices.Compact(values) {
				s, err := Load(system.Name, []string{fmt.Sprint(k.Name, "=", value), "arrivals=1000", "max_arrivals=1000"})
				if err == nil {
					err = checkSound(t, s)
				}
				if input := (*InputError)(nil); err != nil && !errors.As(err, &input) {
					t.Errorf("%s %s=%g: %v", system.Name, k.Name, value, err)
				}
			}
		}
	}
}

func checkSound(t *testing.T, s *Scenario) error {
	c, err := s.Run(t.Context(), Options{})
	if err != nil {
		return err
	}
	output(t, c) // JSON refuses NaN
	for _, m := range c.Points[0].Measures {
		most := 1.0
		if slices.Contains([]string{"offered_load", "carried_load", "intended_load", "setup_delay", "peakedness", "attempts", "hops", "km", "width"}, m.Metric) {
			most = 1e300
		}
		if i := m.Simulated; i != nil && !(0 <= i.Low && i.Low <= i.Estimate && i.Estimate <= i.High && i.High <= most) {
			return fmt.Errorf("%s (%s) is %+v", m.Metric, m.Scope, *i)
		}
		for _, model := range m.Models {
			if model.Value < 0 || model.Value > most {
				return fmt.Errorf("%s (%s) is %+v", m.Metric, m.Scope, model)
			}
		}
	}
	return nil
}

func TestNothingIsLostWithoutLoadOrContention(t *testing.T) {
	for _, arguments := range []string{
		"port load=0", "port fibres=1", "node load=0", "node fibres=1", "hybrid load=0", "hybrid wavelengths=10", "tandem cross_load=0 local_load=0", "network erlangs=0",
	} {
		p := run(t, arguments, Options{}).Points[0]
		m := p.Measures[0]
		if m.Simulated.Estimate != 0 || m.Simulated.High == 0 || m.Models[0].Value > 1e-300 || len(p.Warnings) == 0 || p.Arrivals > 1e6 {
			t.Errorf("%s: %+v, %+v after %d arrivals", arguments, m.Simulated, m.Models, p.Arrivals)
		}
	}
}

func FuzzScenario(f *testing.F) {
	for _, name := range Names() {
		s, err := Load(name, nil)
		if err != nil {
			f.Fatal(err)
		}
		f.Add([]byte(s.YAML()))
	}
	f.Add([]byte("system: port\nload: &a 0,1; 0,2; ...; 0,5\nsweep: {fibres: [*a, 2]}\n? x\n: !!str |\n  y\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := text.Decode("fuzz.yaml", data)
		if err != nil {
			return
		}
		var s, again Scenario
		if err := s.read(file, nil); err != nil {
			if !keys.IsBadInput(err) || !strings.HasPrefix(err.Error(), "fuzz.yaml") {
				t.Fatalf("not an InputError that names the file: %v", err)
			}
			return
		}
		if err := again.read(text.File{Name: "shown.yaml", Text: s.YAML()}, nil); err != nil {
			t.Fatalf("%v in\n%s", err, s.YAML())
		}
	})
}

func TestKeysChangeTogether(t *testing.T) {
	cases := write(t, t.TempDir(), "cases.yaml", "system: port\ncases:\n  - {fibres: 2, load: 0.5}\n  - {fibres: 8, load: [0.6, 0.7]}\nsweep:\n  blocked: [dumped, cleared]\n")
	for arguments, want := range map[string]string{
		"port periods=gamma:0.25,0.5,...,1": "periods=gamma:0.25 periods=gamma:0.5 periods=gamma:0.75 periods=gamma:1",
		cases + " blocked=dumped":           "fibres=2 load=0.5 fibres=8 load=0.6 fibres=8 load=0.7",
	} {
		c := must(t)(load(t, arguments).Model(t.Context(), Options{}))
		var got []string
		for _, p := range c.Points {
			if got = append(got, c.Swept(&p).String()); p.Params.Get("on_period") != p.Params.Get("off_period") {
				t.Errorf("the periods differ: %s", p.Params)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: %q", arguments, got)
		}
	}
}
