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
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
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
	chosen   *modelChoice // behind a pointer, so that == compares scenarios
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
	s.setup.AllowTyped()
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

// Title is the scenario's one-line description, if it has one.
func (s *Scenario) Title() string { return s.title }
