// Package systems binds scenario keys to simulators and models. Each system has
// a file in which its keys decode into the typed configurations of sim and
// analytic, and one that says which settings each of its models was made for.
package systems

import (
	"fmt"
	"slices"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

var registry struct {
	sync.RWMutex
	systems []*System
}

func init() {
	for _, s := range []*System{portSystem, nodeSystem, tandemSystem, hybridSystem, networkSystem, elasticSystem} {
		if err := Register(s); err != nil {
			panic(err)
		}
	}
}

// Register checks a system's declarations, and makes it known by its name.
func Register(s *System) error {
	if !plainName.MatchString(s.Name) {
		return fmt.Errorf("system %s needs a name of lower-case letters, digits, - and _", text.Quote(s.Name))
	}
	declared := slices.Concat(RunKeys, s.Keys)
	for _, k := range s.Keys {
		if first, _ := keys.Find(declared, k.Name); first != k || !plainName.MatchString(k.Name) || slices.Contains(keys.Headings, k.Name) || k.Name == keys.AlternativeKey || k.Name == keys.CaseKey {
			return fmt.Errorf("system %s: key %s needs a name of its own, of lower-case letters, digits, - and _", s.Name, text.Quote(k.Name))
		}
		if _, err := k.Parse(k.Default); err != nil {
			return fmt.Errorf("system %s: the default of %s: %w", s.Name, k.Name, err)
		}
	}
	registry.Lock()
	defer registry.Unlock()
	if slices.ContainsFunc(registry.systems, func(other *System) bool { return text.Fold(other.Name) == text.Fold(s.Name) }) {
		return fmt.Errorf("there is a system %s already", s.Name)
	}
	registry.systems = append(registry.systems, s)
	return nil
}

// All lists the systems in the order in which they were registered.
func All() []*System {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Clone(registry.systems)
}

// Find returns the system with that name, or nil.
func Find(name string) *System {
	for _, s := range All() {
		if text.Fold(s.Name) == text.Fold(name) {
			return s
		}
	}
	return nil
}
