package systems

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Plugin is a policy of the caller's, which a key chooses by name.
type Plugin struct {
	Key, Name  string
	Conversion sim.ConversionPolicy
	Assignment sim.AssignmentPolicy
}

var plainName = regexp.MustCompile(`^[a-z][a-z0-9_-]*$`)

// NewSetup starts a setup of the system, whose keys also take the plug-ins' names.
func (s *System) NewSetup(plugins []Plugin) (*Setup, error) {
	setup := &Setup{System: s, Keys: slices.Concat(s.Keys, RunKeys), plugins: plugins}
	for _, plugin := range plugins {
		if plugin.Conversion == nil && plugin.Assignment == nil || !plainName.MatchString(plugin.Name) {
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

// plugin returns the plug-in that a key chooses, or the zero one for a built-in policy.
func (p *Point) plugin(key field) Plugin {
	for _, plugin := range p.setup.plugins {
		if plugin.Key == key.Name && key.is(plugin.Name) {
			return plugin
		}
	}
	return Plugin{}
}
