package scenarios

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Plugin is a policy of the caller's, under a name. A store knows it by that
// name alone, so give a changed policy a new one.
type Plugin struct {
	key, name  string
	conversion sim.ConversionPolicy
	assignment sim.AssignmentPolicy
}

// ConversionPolicy makes policy=name choose the given policy in the node system.
func ConversionPolicy(name string, policy sim.ConversionPolicy) Plugin {
	return Plugin{key: "policy", name: name, conversion: policy}
}

// AssignmentPolicy makes assignment=name choose the given policy in the network system.
func AssignmentPolicy(name string, policy sim.AssignmentPolicy) Plugin {
	return Plugin{key: "assignment", name: name, assignment: policy}
}

// plugIn adds the plug-ins' names to the scenario's copy of their keys.
func (s *Scenario) plugIn() error {
	for _, plugin := range s.plugins {
		if plugin.conversion == nil && plugin.assignment == nil || !plainWord.MatchString(plugin.name) {
			return badInput(fmt.Errorf("plug-in %s needs a policy, and a name of lower-case letters, digits, - and _", text.Quote(plugin.name)))
		}
		i := slices.IndexFunc(s.keys, func(k *keys.Key) bool { return k.Name == plugin.key })
		if i < 0 {
			continue
		}
		key := *s.keys[i]
		if _, err := key.Parse(plugin.name); err == nil {
			return badInput(fmt.Errorf("%s=%s exists already; give the plug-in another name", key.Name, plugin.name))
		}
		key.Words = append(slices.Clone(key.Words), plugin.name)
		s.keys[i] = &key
	}
	return nil
}

// plugin returns the plug-in that a key chooses, or nil for a built-in policy.
func (p *point) plugin(key string) *guard {
	for _, plugin := range p.scenario.plugins {
		if plugin.key == key && plugin.name == p.word(key) {
			return &guard{plugin, p.abort}
		}
	}
	return nil
}

// guard stands between a simulator and a plug-in. If the plug-in panics or
// chooses no candidate, its point fails and the others go on.
type guard struct {
	Plugin
	abort func(error)
}

func (g *guard) Convert(request *sim.Conversion) int {
	return g.ask(request.Candidates, func() int { return g.conversion.Convert(request) })
}

func (g *guard) Assign(request *sim.Assignment) int {
	return g.ask(request.Candidates, func() int { return g.assignment.Assign(request) })
}

func (g *guard) ask(candidates []int, choose func() int) (chosen int) {
	fallback := candidates[0]
	defer func() {
		if cause := recover(); cause != nil {
			g.abort(fmt.Errorf("%s=%s panicked: %v", g.key, g.name, cause))
			chosen = fallback
		}
	}()
	if chosen = choose(); !slices.Contains(candidates, chosen) {
		g.abort(fmt.Errorf("%s=%s chose wavelength %d, which is not among the candidates %v", g.key, g.name, chosen, candidates))
		return fallback
	}
	return chosen
}
