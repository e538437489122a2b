package systems

import (
	"context"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/network"
)

var networkSystem = newSystem("network", "Lightpath set-up by destination-initiated reservation (Alparslan et al.)", declareNetwork)

type networkKeys struct{ meshKeys }

func declareNetwork(f *form) *networkKeys {
	return &networkKeys{declareMesh(f, meshDefaults{
		channel: "wavelength", channels: 16, topology: "nsfnet", erlangs: "60", linkDelay: "0.01", assignment: "random",
		routingDefaults: routingDefaults{"hops", "names", "1"},
	})}
}

func (k *networkKeys) build(ctx context.Context, p *Point) (instance, error) {
	m, err := k.configure(ctx, p)
	if err != nil {
		return instance{}, err
	}
	if m.Conversion && !k.assignment.usual() && m.Placement == nil && !m.seesWholeNetwork() {
		p.Warn("with conversion=full any idle wavelength will do, so assignment has no effect")
	}
	p.Mesh = m.with(nil)
	return instance{func() (*sim.System, error) { return network.New(m.Config) }, k.models(m), 1.5e8 / float64(m.Routes.Longest+2)}, nil
}
