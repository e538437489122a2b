// Package scenarios runs campaigns. A [Scenario] is one of the five systems with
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

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

//go:embed builtin/*.yaml
var builtin embed.FS

// Scenario is a checked set of keys. It is safe for concurrent use.
type Scenario struct {
	system *system
	title  string
	// settings are in the order given, which is the order of the sweep.
	settings []setting
	// folder is what relative paths are relative to; empty for the working folder.
	folder  string
	plugins []Plugin
	keys    []*keys.Key
	files   inputFiles
}

// setting is a key that the user gave.
type setting struct {
	key    *keys.Key
	values []results.Value
	doubt  string // about how the values were read
	origin
}

// origin is a line of a file, or the command line if file is empty.
type origin struct {
	file string
	line int
}

// InputError is a fault in what the user gave, as opposed to a failure to compute.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap returns the fault.
func (e *InputError) Unwrap() error { return e.Err }

func badInput(err error) error {
	if err == nil {
		return nil
	}
	return &InputError{err}
}

func (o origin) fault(problem string) error {
	if o.file == "" {
		return badInput(errors.New(problem))
	}
	return badInput(&text.Error{File: o.file, Line: o.line, Message: problem})
}

// Load reads a scenario: a system's name, a built-in scenario or a YAML file.
// Settings such as "load=0.8" or "fibres=2,4,8" override its keys. Every error is
// an [*InputError].
func Load(name string, settings []string, plugins ...Plugin) (*Scenario, error) {
	s := &Scenario{plugins: plugins}
	if err := s.open(name); err != nil {
		return nil, err
	}
	for _, typed := range settings {
		name, value, found := strings.Cut(typed, "=")
		if !found {
			return nil, badInput(fmt.Errorf("%s is not of the form key=value; write a list without spaces, or quote it", text.Quote(typed)))
		}
		if err := s.set(keys.Entry{Name: name, Text: value}, origin{}); err != nil {
			return nil, err
		}
	}
	if points := s.points(); points > keys.MostPoints {
		return nil, badInput(fmt.Errorf("the sweep over %s has %.0f points, and the limit is %d; split it", strings.Join(s.sweep(), ", "), points, keys.MostPoints))
	}
	return s, nil
}

func (s *Scenario) open(name string) error {
	if system := findSystem(name); system != nil {
		s.title = system.title
		return s.use(system)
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
		return badInput(err)
	}
	return s.read(file)
}

func findSystem(name string) *system {
	for _, system := range systems {
		if system.name == text.Fold(name) {
			return system
		}
	}
	return nil
}

func systemNames() []string {
	var names []string
	for _, system := range systems {
		names = append(names, system.name)
	}
	return names
}

// Names lists the systems and then the built-in scenarios.
func Names() []string {
	names := systemNames()
	files, _ := builtin.ReadDir("builtin") // embedded, so it cannot fail
	for _, file := range files {
		names = append(names, strings.TrimSuffix(file.Name(), ".yaml"))
	}
	return names
}

func (s *Scenario) use(system *system) error {
	s.system, s.keys = system, system.allKeys()
	return s.plugIn()
}

func (s *Scenario) read(file text.File) error {
	entries, err := keys.ReadYAML(file)
	if err != nil {
		return badInput(err)
	}
	heading := map[string]keys.Entry{}
	var rest []keys.Entry
	for _, entry := range entries {
		name, at := text.Fold(entry.Name), origin{file.Name, entry.Line}
		switch first, twice := heading[name]; {
		case !slices.Contains([]string{"system", "title", "folder", "sweep"}, name):
			rest = append(rest, entry)
		case twice:
			return at.fault(fmt.Sprintf("%s is set twice, first on line %d", name, first.Line))
		case entry.Swept || entry.Items != nil:
			return at.fault(name + " takes one value, and cannot be swept")
		default:
			heading[name] = entry
		}
	}
	named, allowed := heading["system"], "; allowed: "+strings.Join(systemNames(), " | ")
	system := findSystem(named.Text)
	if named.Text == "" {
		return origin{file.Name, max(named.Line, 1)}.fault(`a line such as "system: port" is missing` + allowed)
	} else if system == nil {
		return origin{file.Name, named.Line}.fault("unknown system " + text.Quote(named.Text) + keys.Suggest(named.Text, systemNames()) + allowed)
	}
	s.title = heading["title"].Text
	if folder := heading["folder"].Text; folder != "" {
		s.folder = within(filepath.Dir(file.Name), folder)
	}
	if err := s.use(system); err != nil {
		return err
	}
	for _, entry := range rest {
		if err := s.set(entry, origin{file.Name, entry.Line}); err != nil {
			return err
		}
	}
	return nil
}

func within(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

// set adds a setting. One from the command line replaces the file's, and its rivals.
func (s *Scenario) set(entry keys.Entry, at origin) error {
	key, err := keys.Find(s.keys, entry.Name)
	if err != nil {
		return at.fault(s.system.name + ": " + err.Error())
	}
	values, err := s.parse(key, entry, at)
	if err != nil {
		return at.fault(key.Name + ": " + err.Error())
	}
	for i, earlier := range slices.Backward(s.settings) {
		same, rival := earlier.key == key, slices.Contains(key.Rivals, earlier.key.Name)
		switch {
		case !same && !rival:
		case earlier.file != at.file:
			s.settings = slices.Delete(s.settings, i, i+1)
		case same && at.file != "":
			return at.fault(fmt.Sprintf("%s is set twice, first on line %d", key.Name, earlier.line))
		case same:
			return at.fault(fmt.Sprintf("%s is set twice; to sweep it, write %[1]s=a,b", key.Name))
		case values[0].Text != keys.Auto && earlier.values[0].Text != keys.Auto:
			return at.fault(fmt.Sprintf("%s and %s set the same thing in two ways; give only one", earlier.key.Name, key.Name))
		}
	}
	s.settings = append(s.settings, setting{key, values, key.Doubt(entry.Text), at})
	return nil
}

func (s *Scenario) parse(key *keys.Key, entry keys.Entry, at origin) (values []results.Value, err error) {
	// Paths are kept relative to the scenario's folder, and a file's are relative to the file.
	base := filepath.Dir(at.file)
	if s.folder != "" {
		base = "."
	}
	if key.Kind == keys.Path && entry.Items == nil {
		if _, err := os.Stat(within(s.folder, within(base, entry.Text))); err == nil {
			entry.Items = []string{entry.Text} // a comma in a file's name makes no list
		}
	}
	if entry.Items == nil {
		values, err = key.ParseList(entry.Text)
	} else if err = key.CheckCommas(entry.Text); err == nil {
		values, err = key.ParseItems(entry.Items)
	}
	for i, v := range values {
		switch {
		case !isFile(key, v):
		case at.file != "" && base != ".":
			values[i].Text = within(base, v.Text)
		case at.file == "" && s.folder != "":
			values[i].Text, err = filepath.Abs(v.Text)
		}
	}
	return values, err
}

// points counts the combinations, as a float so that it cannot overflow.
func (s *Scenario) points() float64 {
	points := 1.0
	for _, set := range s.settings {
		points *= float64(len(set.values))
	}
	return points
}

// sweep names the keys that have several values.
func (s *Scenario) sweep() []string {
	names := []string{}
	for _, set := range s.settings {
		if len(set.values) > 1 {
			names = append(names, set.key.Name)
		}
	}
	return names
}

// setting returns what the user gave for a key, or the zero setting.
func (s *Scenario) setting(key string) setting {
	for _, set := range s.settings {
		if set.key.Name == key {
			return set
		}
	}
	return setting{}
}

// Title is the scenario's one-line description, if it has one.
func (s *Scenario) Title() string { return s.title }
