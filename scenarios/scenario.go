// Package scenarios runs campaigns. A [Scenario] is a system with
// its keys set, some of them to lists. Running it simulates every combination,
// solves the system's models there, and judges one against the other.
//
// docs/keys.md lists the keys.
package scenarios

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/supplied"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

//go:embed builtin/*.yaml
var builtin embed.FS

// Scenario is a checked set of keys. It is safe for concurrent use.
type Scenario struct {
	setup    *systems.Setup
	title    string
	supplied *supplied.Table
	models   modelChoice
}

// Load reads a scenario: a system's name, a built-in scenario or a YAML file.
// Settings such as "load=0.8" or "fibres=2,4,8" override its keys. Every error is
// an [*InputError].
func Load(name string, settings []string, plugins ...Plugin) (*Scenario, error) {
	return classified(loadScenario(name, settings, plugins))
}

func loadScenario(name string, settings []string, plugins []Plugin) (*Scenario, error) {
	s := &Scenario{}
	if err := s.open(name, plugins); err != nil {
		return nil, err
	}
	for _, typed := range settings {
		name, value, found := strings.Cut(typed, "=")
		if !found {
			return nil, keys.BadInput(fmt.Errorf("%s is not of the form key=value; write a list without spaces, or quote it", text.Quote(typed)))
		}
		if err := s.set(keys.Entry{Name: name, Text: value}, keys.Origin{}); err != nil {
			return nil, err
		}
	}
	if points := s.setup.Count(); points > keys.MostPoints {
		return nil, keys.BadInput(fmt.Errorf("the sweep over %s has %.0f points, and the limit is %d; split it", strings.Join(s.setup.Sweep(), ", "), points, keys.MostPoints))
	}
	return s, nil
}

func (s *Scenario) open(name string, plugins []Plugin) error {
	if system := systems.Find(name); system != nil {
		s.title = system.Title
		return s.use(system, plugins)
	}
	var file text.File
	data, err := builtin.ReadFile("builtin/" + strings.ReplaceAll(text.Fold(name), "_", "-") + ".yaml")
	if err == nil {
		file, err = text.Decode(name, data)
	} else if _, err = os.Stat(name); errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s is no system, built-in scenario or file%s; lambdaloss list shows the built-in ones", text.Quote(name), keys.Suggest(name, Names()))
	} else {
		file, err = text.ReadFile(name, keys.LargestFile)
	}
	if err != nil {
		return keys.BadInput(err)
	}
	return s.read(file, plugins)
}

// Systems lists the systems: the built-in ones, and those of [Register].
func Systems() []string {
	var names []string
	for _, system := range systems.All() {
		names = append(names, system.Name)
	}
	return names
}

// Names lists the systems and then the built-in scenarios.
func Names() []string {
	names := Systems()
	files, _ := builtin.ReadDir("builtin") // embedded, so it cannot fail
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".yaml"))
	}
	return names
}

func (s *Scenario) use(system *systems.System, plugins []Plugin) (err error) {
	s.setup, err = system.NewSetup(unwrap(plugins))
	return err
}

func (s *Scenario) read(file text.File, plugins []Plugin) error {
	entries, err := keys.ReadYAML(file)
	if err != nil {
		return keys.BadInput(err)
	}
	heading := map[string]keys.Entry{}
	var rest []keys.Entry
	for _, entry := range entries {
		name, at := text.Fold(entry.Name), keys.Origin{File: file.Name, Line: entry.Line}
		switch first, twice := heading[name]; {
		case entry.Case > 0 || !slices.Contains(keys.Headings, name):
			rest = append(rest, entry)
		case twice:
			return at.Fault(fmt.Sprintf("%s is set twice, first on line %d", name, first.Line))
		case entry.Swept || entry.Items != nil:
			return at.Fault(name + " takes one value, and cannot be swept")
		default:
			heading[name] = entry
		}
	}
	named, allowed := heading["system"], "; allowed: "+strings.Join(Systems(), " | ")
	system := systems.Find(named.Text)
	if named.Text == "" {
		return keys.Origin{File: file.Name, Line: max(named.Line, 1)}.Fault(`a line such as "system: port" is missing` + allowed)
	} else if system == nil {
		return keys.Origin{File: file.Name, Line: named.Line}.Fault("unknown system " + text.Quote(named.Text) + keys.Suggest(named.Text, Systems()) + allowed)
	}
	s.title = heading["title"].Text
	if err := s.use(system, plugins); err != nil {
		return err
	}
	if folder := heading["folder"].Text; folder != "" {
		s.setup.Folder = keys.Within(filepath.Dir(file.Name), folder)
	}
	for _, entry := range rest {
		if entry.Case > len(s.setup.Cases) {
			s.setup.Cases = append(s.setup.Cases, nil)
		} else if err := s.set(entry, keys.Origin{File: file.Name, Line: entry.Line}); err != nil {
			return err
		}
	}
	for _, own := range slices.Concat(s.setup.Cases...) {
		if i := slices.IndexFunc(s.setup.Settings, own.Replaces); i >= 0 && len(s.setup.Settings[i].Values) > 1 {
			return own.Fault(fmt.Sprintf("%s is set in a case, but line %d sweeps %s in all of them; give each case its own list", own.Key.Name, s.setup.Settings[i].Line, s.setup.Settings[i].Key.Name))
		}
	}
	return nil
}

// set adds a setting. One from the command line replaces the file's, and its rivals.
func (s *Scenario) set(entry keys.Entry, at keys.Origin) error {
	key, err := keys.Find(s.setup.Keys, entry.Name)
	if err != nil {
		return at.Fault(s.setup.System.Name + ": " + err.Error())
	}
	values, err := s.parse(key, entry, at)
	if err != nil {
		return at.Fault(key.Name + ": " + err.Error())
	}
	setting, settings := keys.Setting{Key: key, Values: values, Doubt: key.Doubt(entry.Text), Origin: at}, &s.setup.Settings
	if entry.Case > 0 {
		settings = &s.setup.Cases[entry.Case-1]
	}
	for i := 0; i < len(s.setup.Cases) && at.File == ""; i++ {
		s.setup.Cases[i] = slices.DeleteFunc(s.setup.Cases[i], setting.Replaces)
	}
	for i, earlier := range slices.Backward(*settings) {
		switch same := earlier.Key == key; {
		case !setting.Replaces(earlier):
		case earlier.File != at.File:
			*settings = slices.Delete(*settings, i, i+1)
		case same && at.File != "":
			return at.Fault(fmt.Sprintf("%s is set twice, first on line %d", key.Name, earlier.Line))
		case same:
			return at.Fault(fmt.Sprintf("%s is set twice; to sweep it, write %[1]s=a,b", key.Name))
		case values[0].Text != keys.Auto && earlier.Values[0].Text != keys.Auto:
			return at.Fault(fmt.Sprintf("%s and %s set the same thing in two ways; give only one", earlier.Key.Name, key.Name))
		}
	}
	*settings = append(*settings, setting)
	return nil
}

func (s *Scenario) parse(key *keys.Key, entry keys.Entry, at keys.Origin) (values []results.Value, err error) {
	// Paths are kept relative to the scenario's folder, and a file's are relative to the file.
	base := filepath.Dir(at.File)
	if s.setup.Folder != "" {
		base = "."
	}
	if _, name := key.File(results.Value{Text: entry.Text}); name != "" && entry.Items == nil {
		if _, err := os.Stat(keys.Within(s.setup.Folder, keys.Within(base, name))); err == nil {
			entry.Items = []string{entry.Text} // a comma in a file's name makes no list
		}
	}
	if entry.Items == nil {
		values, err = key.ParseList(entry.Text)
	} else if err = key.CheckCommas(entry.Text); err == nil {
		values, err = key.ParseItems(entry.Items)
	}
	for i, v := range values {
		switch prefix, name := key.File(v); {
		case !systems.IsFile(key, v, keys.Within(s.setup.Folder, base)):
		case at.File != "" && base != ".":
			values[i].Text = prefix + keys.Within(base, name)
		case at.File == "" && s.setup.Folder != "":
			name, err = filepath.Abs(name)
			values[i].Text = prefix + name
		}
	}
	return values, err
}

// Title is the scenario's one-line description, if it has one.
func (s *Scenario) Title() string { return s.title }
