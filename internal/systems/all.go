// Package systems binds scenario keys to simulators and models. Each system has
// a file in which its keys decode into the typed configurations of sim and
// analytic, and one that says which settings each of its models was made for.
package systems

import "github.com/lambdaloss/lambdaloss/internal/text"

// All is the one list that a new system must join.
var All = []*System{portSystem, nodeSystem, tandemSystem, hybridSystem, networkSystem, elasticSystem}

// Find returns the system with that name, or nil.
func Find(name string) *System {
	for _, s := range All {
		if s.Name == text.Fold(name) {
			return s
		}
	}
	return nil
}
