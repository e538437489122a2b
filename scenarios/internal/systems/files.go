package systems

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/topology"
)

// The words that the keys of files take.
const uniform, gravity, byDegree = "uniform", "gravity", "degree"

// yielding are the names that a file has always been free to have, and so still hides.
var yielding = []string{gravity, "nsfnet22", "cost239", "usnet", "jpn48"}

func hides(folder, name string) bool {
	if !slices.Contains(yielding, text.Fold(name)) {
		return false
	}
	info, err := os.Stat(keys.Within(folder, name))
	return err == nil && !info.IsDir()
}

// IsFile reports whether a key's value names a file, as seen from a folder.
func IsFile(key *keys.Key, v results.Value, folder string) bool {
	_, name := key.File(v)
	return name != "" && (key.Kind != keys.Path || hides(folder, name) || !slices.Contains(key.Words, name) && !topology.IsBuiltin(name))
}

// NetworkFiles holds the values of the keys that say where a network and its demands come from.
type NetworkFiles struct {
	Folder                                                string
	Topology, TopologyAs, Demands, DemandsAs, NodeWeights string
}

// UsualNetworkFiles has every key but the topology at its default.
var UsualNetworkFiles = NetworkFiles{TopologyAs: keys.Auto, Demands: keys.Auto, DemandsAs: keys.Auto, NodeWeights: byDegree}

// keyError is a fault in the value of a key, or in the file that it names.
type keyError struct {
	key string
	err error
}

func (e *keyError) Unwrap() error { return e.err }

func (e *keyError) Error() string {
	if errors.As(e.err, new(*text.Error)) {
		return e.err.Error()
	}
	return e.key + ": " + e.err.Error()
}

// Read returns the network and the demands that the keys ask for. The traffic has
// none for uniform demands, and none of its notes are the network's.
func (f NetworkFiles) Read() (*topology.Network, topology.Traffic, error) {
	path := f.Topology
	if f.Folder != "" && (hides(f.Folder, path) || !topology.IsBuiltin(path)) {
		path = keys.Within(f.Folder, path)
	}
	layout, err := parseLayout("topology_as", f.TopologyAs)
	if err != nil {
		return nil, topology.Traffic{}, err
	}
	network, err := topology.LoadAs(path, layout)
	if err != nil {
		return nil, topology.Traffic{}, &keyError{"topology", err}
	}
	if f.Demands != keys.Auto {
		network = network.WithoutDemands()
	}
	traffic, err := f.traffic(network)
	return network, traffic, err
}

func parseLayout(key, terms string) (topology.Layout, error) {
	if terms == keys.Auto {
		return topology.Layout{}, nil
	}
	layout, err := topology.ParseLayout(terms)
	if err != nil {
		return layout, &keyError{key, err}
	}
	return layout, nil
}

func (f NetworkFiles) byGravity() bool { return f.Demands == gravity && !hides(f.Folder, gravity) }

func (f NetworkFiles) traffic(network *topology.Network) (traffic topology.Traffic, err error) {
	inFile := f.Demands != uniform && f.Demands != keys.Auto && !f.byGravity()
	key := "demands"
	switch {
	case f.NodeWeights != byDegree && !f.byGravity():
		key, err = "node_weights", fmt.Errorf("the weights are for demands=gravity, not demands=%s", f.Demands)
	case f.DemandsAs != keys.Auto && !inFile:
		key, err = "demands_as", fmt.Errorf("a layout is for demands=FILE, not demands=%s", f.Demands)
	case inFile:
		var layout topology.Layout
		if layout, err = parseLayout("demands_as", f.DemandsAs); err != nil {
			return traffic, err
		}
		traffic, err = network.ReadDemandsAs(keys.Within(f.Folder, f.Demands), layout)
	case f.NodeWeights != byDegree:
		key = "node_weights"
		traffic, err = network.Gravity(keys.Within(f.Folder, f.NodeWeights))
	case f.byGravity():
		traffic, err = network.Gravity("")
	case f.Demands == keys.Auto:
		traffic.Demands, traffic.Records = network.Demands, network.DemandRecords
	}
	if err != nil {
		return traffic, &keyError{key, err}
	}
	return traffic, nil
}
