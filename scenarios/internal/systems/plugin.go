package systems

import (
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/remote"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/script"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Plugin is a policy of the caller's, which a key chooses by name.
type Plugin struct {
	Key, Name  string
	Conversion sim.ConversionPolicy
	Assignment sim.AssignmentPolicy
	Placement  sim.PlacementPolicy
	// Peer has the policy, in another process.
	Peer *remote.Peer
	// Allows is a .py file that may be run. Such a plug-in has nothing else.
	Allows string
}

var plainName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

// NewSetup starts a setup of the system, whose keys also take the plug-ins' names.
func (s *System) NewSetup(plugins []Plugin) (*Setup, error) {
	setup := &Setup{System: s, Keys: slices.Concat(s.Keys, RunKeys), plugins: plugins, pythons: &pythons{running: map[string]*remote.Peer{}}}
	setup.forgetGrid()
	for _, plugin := range plugins {
		inGo := plugin.Peer == nil && plugin.Allows == ""
		if inGo && (plugin.Conversion == nil && plugin.Assignment == nil && plugin.Placement == nil || !plainName.MatchString(plugin.Name)) {
			return nil, keys.BadInput(fmt.Errorf("plug-in %s needs a policy, and a name of lower-case letters, digits, - and _", text.Quote(plugin.Name)))
		}
		i := slices.IndexFunc(setup.Keys, func(k *keys.Key) bool { return k.Name == plugin.Key })
		if i < 0 {
			continue
		}
		key := *setup.Keys[i]
		if _, err := key.Parse(plugin.Name); err == nil {
			return nil, keys.BadInput(fmt.Errorf("%s=%s exists already; give the plug-in another name", key.Name, plugin.Name))
		}
		key.Words = append(slices.Clone(key.Words), plugin.Name)
		setup.Keys[i] = &key
	}
	return setup, nil
}

// UsesPlugins reports whether a key is set to a plug-in.
func (s *Setup) UsesPlugins() bool {
	return slices.ContainsFunc(s.plugins, func(p Plugin) bool {
		return slices.ContainsFunc(s.All(), func(set keys.Setting) bool {
			return set.Key.Name == p.Key && slices.Contains(set.Values, results.Value{Text: p.Name})
		})
	})
}

// Fork returns a setup whose cases may be changed.
func (s *Setup) Fork() *Setup {
	fork := &Setup{System: s.System, Keys: s.Keys, Grid: s.Grid, Folder: s.Folder, plugins: s.plugins, pythons: s.pythons}
	fork.forgetGrid()
	return fork
}

// forgetGrid has the grid counted and indexed when a point first asks.
func (s *Setup) forgetGrid() {
	s.points = sync.OnceValue(func() float64 { return s.Count() })
	s.sources = sync.OnceValue(func() keys.Sources { return s.Sources() })
}

// scriptCap is a few seconds' worth of arrivals for a script that takes some microseconds to decide.
const scriptCap = 4e6

func declareParameter(f *form) number {
	return f.number(keys.Key{Name: "policy_parameter", Min: -1e15, Max: 1e15, Default: "0", Added: true, ForPolicy: true, Help: "a number for a policy of your own, such as a threshold"})
}

// plugin returns the plug-in or the script that a key chooses, or the zero one for a
// built-in policy. A script must define the function named.
func (p *Point) plugin(key field, function string) (Plugin, error) {
	if keys.IsPython(key.value.Text) {
		return p.pythonFile(key, function)
	}
	if name := key.value.Text; keys.IsScript(name) {
		s, err := readOnce(p, &p.setup.files.scripts, key, name, func(path string) (input[*script.Script], error) {
			s, sha256, err := script.Load(path, function, p.setup.print)
			return input[*script.Script]{value: s, sha256: sha256}, err
		})
		p.ownPolicy, p.scripted = true, true
		if err != nil {
			return Plugin{}, err
		}
		return Plugin{Conversion: s.Conversion(), Placement: s.Placement()}, nil
	}
	for _, plugin := range p.setup.plugins {
		if plugin.Key == key.Name && key.is(plugin.Name) {
			if plugin.Peer != nil {
				return p.remotePolicy(key, plugin.Peer, function)
			}
			p.ownPolicy = true
			return plugin, nil
		}
	}
	return Plugin{}, nil
}

// PrintTo says where the lines go that scripts print, and the warnings that cannot wait. Until then they are dropped.
func (s *Setup) PrintTo(show func(line string)) { s.printer.Store(&show) }

func (s *Setup) print(line string) {
	if show := s.printer.Load(); show != nil && *show != nil {
		(*show)(line)
	}
}
