package scenarios

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/topology"
)

// networkFiles reads the keys that bear on files. A bare argument is the demands.
func networkFiles(path string, args []string) (systems.NetworkFiles, error) {
	files := systems.UsualNetworkFiles
	files.Topology = path
	fields := map[string]*string{"demands": &files.Demands, "node_weights": &files.NodeWeights, "topology_as": &files.TopologyAs, "demands_as": &files.DemandsAs}
	given := map[string]bool{}
	for _, arg := range args {
		name, value, isKey := strings.Cut(arg, "=")
		if name = text.Fold(name); !isKey {
			name, value = "demands", arg
		}
		switch {
		case fields[name] == nil:
			return files, fmt.Errorf("unknown key %s; allowed: %s", text.Quote(name), strings.Join(slices.Sorted(maps.Keys(fields)), ", "))
		case value == "":
			return files, fmt.Errorf("%s: a value is missing", name)
		case given[name]:
			return files, fmt.Errorf("%s is given twice: as %s and as %s", name, text.Quote(*fields[name]), text.Quote(value))
		}
		*fields[name], given[name] = value, true
	}
	return files, nil
}

// ReadNetwork reads a topology and its demands as a scenario would. The settings are of the keys
// demands, node_weights, topology_as and demands_as, and one without a key names the demands.
// It also reports whether they ask for other demands than the topology's own.
func ReadNetwork(path string, settings []string) (n *topology.Network, traffic topology.Traffic, otherDemands bool, err error) {
	files, err := networkFiles(path, settings)
	if err == nil {
		n, traffic, err = files.Read()
	}
	if err != nil {
		return nil, traffic, false, &InputError{err}
	}
	return n, traffic, files.Demands != keys.Auto, nil
}
