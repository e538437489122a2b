package systems

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/script"
	"github.com/lambdaloss/lambdaloss/sim/network"
)

// mostSlots is enough for all the bands of a fibre.
const mostSlots = 4096

// meshKeys are the keys that network and elastic share.
type meshKeys struct {
	inputKeys
	erlangs       number
	channels      count // wavelengths or slots
	holdingMean   number
	holding       shape
	linkDelay     number
	releaseAtNode choice[bool]
	routingKeys
	pathChoice    choice[network.PathChoice]
	reserve       count
	assignment    choice[network.Assignment]
	repack        choice[bool]
	parameter     number
	converts      choice[bool]
	convertersAt  terms
	retries       count
	retryDelay    number
	usualChannels int
}

// meshDefaults is where the two systems differ.
type meshDefaults struct {
	channel                                  string // "wavelength" or "slot"
	channels                                 int
	topology, erlangs, linkDelay, assignment string
	routingDefaults
}

func declareMesh(f *form, usual meshDefaults) meshKeys {
	return meshKeys{
		usualChannels: usual.channels,
		inputKeys:     declareInputs(f, usual.topology),
		erlangs: f.number(keys.Key{
			Name: "erlangs", Zero: true, Min: leastLoad, Max: 1e6, Unit: "erlangs", Default: usual.erlangs, Help: "total request rate times holding_mean",
		}),
		channels: f.count(keys.Key{
			Name: usual.channel + "s", Min: 1, Max: mostSlots, Words: []string{keys.Auto}, Default: keys.Auto,
			Help: usual.channel + "s per fibre; auto is the topology file's number for the link, else " + strconv.Itoa(usual.channels),
		}),
		holdingMean: f.seconds(keys.Key{Name: "holding_mean", Min: 1e-9, Max: 1e9, Unit: "seconds", Default: "0.1", Help: "mean data time"}),
		holding:     declareHolding(f),
		linkDelay: f.seconds(keys.Key{
			Name: "link_delay", Zero: true, Min: 1e-15, Max: 1e6, Words: []string{"length"}, Unit: "seconds", Default: usual.linkDelay,
			Help: "one-way delay of a link; length is 5 µs per km",
		}),
		releaseAtNode: choose(f, keys.Key{
			Name: "release", Words: []string{"source", "node"}, Default: "source", Added: true, Help: "who frees the fibres of a failed RESV: the source, or at once the node where it failed",
		}, false, true),
		routingKeys: declareRouting(f, usual.routingDefaults),
		pathChoice: choose(f, keys.Key{
			Name: "path_choice", Words: []string{"in_order", "least_loaded", "lowest_slot", "highest_slot"}, Default: "in_order", Added: true, Help: "which of the paths with room is taken",
		}, network.InOrder, network.LeastLoaded, network.LowestSlot, network.HighestSlot),
		reserve: f.count(keys.Key{
			Name: "reserve", Max: mostSlots, Default: "0", Added: true, Help: usual.channel + "s that each fibre must keep idle for a path other than the first to be taken",
		}),
		assignment: choosePolicy(f, keys.Key{
			Name: "assignment", Words: []string{"random", "first_fit", "most_used", "least_used", "last_fit", "best_fit", "exact_fit", "capacity_loss", "priced"}, Default: usual.assignment,
			Help: "which " + usual.channel + " a request takes",
		}, network.Random, network.FirstFit, network.MostUsed, network.LeastUsed, network.LastFit, network.BestFit, network.ExactFit, network.CapacityLoss, network.Priced),
		repack: choose(f, keys.Key{
			Name: "repack", Words: []string{"no", "yes"}, Default: "no", Added: true, Help: "when a request fits nowhere, place it and all connections afresh, the largest first",
		}, false, true),
		parameter: declareParameter(f),
		converts:  choose(f, keys.Key{Name: "conversion", Words: []string{"none", "full"}, Default: "none", Help: usual.channel + " conversion at every node"}, false, true),
		convertersAt: f.terms(keys.Key{
			Name: "converters_at", Words: []string{"none"}, Default: "none", Terms: "node names joined by +", Added: true, Help: "the nodes with full conversion",
		}),
		retries: f.count(keys.Key{Name: "retries", Max: 100, Default: "0", Help: "further rounds after all paths have failed"}),
		retryDelay: f.seconds(keys.Key{
			Name: "retry_delay", Zero: true, Min: 1e-15, Max: 1e9, Unit: "seconds", Default: "0.1", Help: "mean of the exponential wait before a retry",
		}),
	}
}

func (k *meshKeys) searches() []search { return plainSearches(k.erlangs, k.channels, meshFloor) }

func meshFloor(overall func(metric string) float64) string {
	switch half := overall("blocking") / 2; {
	case overall("out_of_reach") > half:
		return "most of what is left has no path that a modulation reaches; add one with a longer reach"
	case overall("backward_blocking") > half:
		return "most of what is left is reservations that collide under delay; allow retries or lower the load"
	case overall("refused") > half:
		return "most of what is left is refused by the policy"
	}
	return ""
}

// mesh is the shared keys at one point.
type mesh struct {
	network.Config
	*routedNetwork
	delays []float64 // by fibre
}

func (m mesh) delayed() bool   { return slices.Max(m.delays) > 0 }
func (m mesh) ownPolicy() bool { return m.Plugin != nil || m.Placement != nil }

// seesWholeNetwork says that a built-in assignment chooses the path too.
func (m mesh) seesWholeNetwork() bool { return m.Assignment >= network.CapacityLoss }

func (k *meshKeys) configure(ctx context.Context, p *Point) (m mesh, err error) {
	const mostPairs = 4e6
	if m.routedNetwork, err = p.routed(ctx, k.inputKeys, k.routingKeys); err != nil {
		return m, err
	}
	if pairs := float64(len(m.table.Pairs)) * p.setup.points(); pairs > mostPairs {
		return m, p.refuse(fmt.Sprintf("all points together have %.2g pairs, at about 1 kB of results each, and the limit is %.0g; split the sweep, or give demands for fewer pairs",
			pairs, mostPairs), k.topology)
	}
	m.Config = network.Config{
		Routes: m.table, Erlangs: k.erlangs.get(), HoldingMean: k.holdingMean.get(), Conversion: k.converts.get(),
		Assignment: k.assignment.get(), PathChoice: k.pathChoice.get(), Reserve: k.reserve.get(), Parameter: k.parameter.get(), Parameters: p.parameters(),
		Retries: k.retries.get(), RetryDelay: k.retryDelay.get(), Repack: k.repack.get(),
	}
	holding, err := k.holding.law(p)
	if m.Holding = holding.Simulated; err != nil {
		return m, err
	}
	for _, fill := range []func(*Point, *mesh) error{k.fillChannels, k.fillDelays, k.fillConverters, k.fillPolicy, k.checkWholeNetwork} {
		if err := fill(p, &m); err != nil {
			return m, err
		}
	}
	if err := m.Check(); err != nil {
		return m, p.refuse(err.Error(), k.linkDelay, k.holdingMean, k.erlangs, k.retries)
	}
	return m, nil
}

// fillChannels leaves the key at auto where the links have their own numbers.
func (k *meshKeys) fillChannels(p *Point, m *mesh) error {
	m.Wavelengths, m.LinkCounts = cmp.Or(k.channels.get(), k.usualChannels), k.channels.auto() && m.linkCounts
	switch {
	case !m.linkCounts:
		k.channels.set(float64(m.Wavelengths))
	case !m.LinkCounts:
		p.Warn(k.channels.Name + " sets every link, in place of the topology file's numbers")
	}
	for _, link := range m.table.Network.Links {
		if m.LinkCounts && link.Wavelengths > mostSlots {
			return p.refuse(fmt.Sprintf("the link from %s to %s has %d %s, and the limit is %d",
				m.table.Network.Nodes[link.A].Name, m.table.Network.Nodes[link.B].Name, link.Wavelengths, k.channels.Name, mostSlots), k.topology)
		}
	}
	return nil
}

func (k *meshKeys) fillDelays(p *Point, m *mesh) error {
	const secondsPerKm = 5e-6
	if m.LinkDelay = k.linkDelay.get(); k.linkDelay.is("length") {
		m.DelayPerKm = secondsPerKm
	}
	m.ReleaseAtNode = k.releaseAtNode.get()
	for fibre := range m.table.Fibres {
		m.delays = append(m.delays, m.LinkDelay+m.DelayPerKm*m.table.Link(fibre).Km)
	}
	switch {
	case m.DelayPerKm > 0 && !m.delayed():
		return p.refuse("the topology has neither lengths nor coordinates; give the delay in seconds", k.linkDelay, k.topology)
	case m.delayed() && m.PathChoice != network.InOrder:
		return p.refuse("a PROBE sees one path, so choosing among them needs link_delay=0", k.pathChoice, k.linkDelay)
	case m.delayed() && m.seesWholeNetwork():
		return p.refuse("under delay no node sees the whole network, so this assignment needs link_delay=0", k.assignment, k.linkDelay)
	case m.delayed() && m.Repack:
		return p.refuse("all connections move at one instant, which needs link_delay=0", k.repack, k.linkDelay)
	case m.delayed() && k.bothWays.get():
		return p.refuse("a link that is held both ways needs link_delay=0", k.bothWays, k.linkDelay)
	case m.ReleaseAtNode && !m.delayed():
		p.Warn("with link_delay=0 no reservation fails, so release has no effect")
	}
	return nil
}

func (k *meshKeys) fillConverters(p *Point, m *mesh) error {
	if k.convertersAt.is("none") {
		return nil
	}
	for name := range strings.SplitSeq(k.convertersAt.get(), "+") {
		if _, err := m.table.Network.Find(strings.TrimSpace(name)); err != nil {
			return p.refuse(err.Error(), k.convertersAt)
		}
		m.ConvertersAt = append(m.ConvertersAt, strings.TrimSpace(name))
	}
	if m.Conversion {
		p.Warn("with conversion=full every node converts, so converters_at has no effect")
	}
	return nil
}

func (k *meshKeys) fillPolicy(p *Point, m *mesh) error {
	own, err := p.plugin(k.assignment.field, script.Place)
	m.Plugin, m.Placement = own.Assignment, own.Placement
	switch idle := !k.pathChoice.usual() || !k.reserve.usual(); {
	case idle && m.Placement != nil:
		p.Warn("assignment=" + k.assignment.value.Text + " chooses the path itself, so path_choice and reserve have no effect")
	case idle && m.mostPaths == 1:
		p.Warn("each pair has one path, so path_choice and reserve have no effect; set paths")
	}
	return err
}

// checkWholeNetwork refuses the keys that an assignment which sees the whole network cannot honour.
func (k *meshKeys) checkWholeNetwork(p *Point, m *mesh) error {
	const oneStart = "it counts the starts that are common to a whole path, so it cannot honour converters; assignment=priced can"
	p.scripted = p.scripted || m.seesWholeNetwork() || m.Repack
	switch byLoss := m.Assignment == network.CapacityLoss; {
	case !m.seesWholeNetwork():
		return nil
	case !k.pathChoice.usual():
		return p.refuse("this assignment chooses the path itself; leave path_choice out", k.pathChoice, k.assignment)
	case !k.reserve.usual():
		return p.refuse("this assignment chooses the path itself, with no trunk reservation; leave reserve out", k.reserve, k.assignment)
	case byLoss && m.Conversion:
		return p.refuse(oneStart, k.assignment, k.converts)
	case byLoss && len(m.ConvertersAt) > 0:
		return p.refuse(oneStart, k.assignment, k.convertersAt)
	}
	// What else it cannot take is a matter of the topology. Without retries no other check can fail.
	alone := m.Config
	alone.Retries = 0
	if err := alone.Check(); err != nil {
		return p.refuse(err.Error(), k.assignment, k.topology)
	}
	return nil
}

// Settings that the models of both systems were made for.

func (k *meshKeys) inOrder(m mesh) []setting {
	return []setting{
		k.pathChoice.being("in_order").or(m.mostPaths == 1), k.reserve.being("0").or(m.mostPaths == 1),
		k.releaseAtNode.being("source").or(!m.delayed() || m.table.Longest == 1),
	}
}

func (m mesh) singleFibres() setting { return setting{"fibres=1", !m.parallel} }
