package scenarios

import (
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Plugin is a policy of the caller's, under a name. A store knows it by that
// name alone, so give a changed policy a new one.
type Plugin struct{ plugin systems.Plugin }

// ConversionPolicy makes policy=name choose the given policy in the node system.
func ConversionPolicy(name string, policy sim.ConversionPolicy) Plugin {
	return Plugin{systems.Plugin{Key: "policy", Name: name, Conversion: policy}}
}

// AssignmentPolicy makes assignment=name choose the given policy in the network and elastic systems.
func AssignmentPolicy(name string, policy sim.AssignmentPolicy) Plugin {
	return Plugin{systems.Plugin{Key: "assignment", Name: name, Assignment: policy}}
}

// PlacementPolicy makes assignment=name choose the given policy in the network and
// elastic systems. It takes the place of path_choice and reserve too.
func PlacementPolicy(name string, policy sim.PlacementPolicy) Plugin {
	return Plugin{systems.Plugin{Key: "assignment", Name: name, Placement: policy}}
}

func unwrap(plugins []Plugin) (inner []systems.Plugin) {
	for _, p := range plugins {
		inner = append(inner, p.plugin)
	}
	return inner
}
