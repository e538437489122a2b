package systems

import (
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

// Mesh is a point of network or elastic, for those that take its requests one at a time.
type Mesh struct {
	Config network.Config
	// Requests is nil on a fixed grid.
	Requests *flexgrid.Requests
	// Slots is how many a fibre has.
	Slots func(fibre int) int
	// Delayed says that set-up is not instant.
	Delayed bool
}

func (m mesh) with(requests *flexgrid.Requests) *Mesh {
	return &Mesh{Config: m.Config, Requests: requests, Slots: m.channelsOf, Delayed: m.delayed()}
}
