package systems

import (
	"context"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/network"
)

var networkSystem = newSystem("network", "Lightpath set-up by destination-initiated reservation (Alparslan et al.)", declareNetwork)

type networkKeys struct {
	inputKeys
	erlangs     number
	wavelengths count
	holdingMean number
	holding     shape
	linkDelay   number
	routingKeys
	assignment choice[network.Assignment]
	converts   choice[bool]
	retries    count
	retryDelay number
}

func declareNetwork(f *form) *networkKeys {
	return &networkKeys{
		inputKeys: declareInputs(f, "nsfnet"),
		erlangs: f.number(keys.Key{
			Name: "erlangs", Zero: true, Min: leastLoad, Max: 1e6, Unit: "erlangs", Default: "60", Help: "total request rate times holding_mean",
		}),
		wavelengths: declareWavelengths(f, "16", mostWavelengths, "wavelengths per fibre (W)"),
		holdingMean: f.seconds(keys.Key{Name: "holding_mean", Min: 1e-9, Max: 1e9, Unit: "seconds", Default: "0.1", Help: "mean data time"}),
		holding:     declareHolding(f),
		linkDelay: f.seconds(keys.Key{
			Name: "link_delay", Zero: true, Min: 1e-15, Max: 1e6, Words: []string{"length"}, Unit: "seconds", Default: "0.01",
			Help: "one-way delay of a link; length is 5 µs per km",
		}),
		routingKeys: declareRouting(f, routingDefaults{"hops", "names", "1"}),
		assignment: choose(f, keys.Key{
			Name: "assignment", Words: []string{"random", "first_fit", "most_used", "least_used"}, Default: "random", Help: "which wavelength the destination picks",
		}, network.Random, network.FirstFit, network.MostUsed, network.LeastUsed),
		converts: choose(f, keys.Key{Name: "conversion", Words: []string{"none", "full"}, Default: "none", Help: "wavelength conversion at the nodes"}, false, true),
		retries:  f.count(keys.Key{Name: "retries", Max: 100, Default: "0", Help: "further rounds after all paths have failed"}),
		retryDelay: f.seconds(keys.Key{
			Name: "retry_delay", Zero: true, Min: 1e-15, Max: 1e9, Unit: "seconds", Default: "0.1", Help: "mean of the exponential wait before a retry",
		}),
	}
}

func (k *networkKeys) searches() []search { return plainSearches(k.erlangs, k.wavelengths) }

func (k *networkKeys) build(ctx context.Context, p *Point) (built instance, err error) {
	const secondsPerKm, mostCalls, mostPairs = 5e-6, 2e6, 4e6
	r, err := p.routed(ctx, k.inputKeys, k.routingKeys)
	if err != nil {
		return built, err
	}
	if pairs := float64(len(r.table.Pairs)) * p.setup.Settings.Count(); pairs > mostPairs {
		return built, p.refuse(fmt.Sprintf("all points together have %.2g pairs, at about 1 kB of results each, and the limit is %.0g; split the sweep, or give demands for fewer pairs",
			pairs, mostPairs), k.topology)
	}
	c := network.Config{
		Routes: r.table, PairScopes: r.pairScopes, FibreScopes: r.fibreScopes, Wavelengths: k.wavelengths.get(),
		Erlangs: k.erlangs.get(), HoldingMean: k.holdingMean.get(), Holding: k.holding.law(p),
		Assignment: k.assignment.get(), Plugin: p.plugin(k.assignment.field).Assignment, Conversion: k.converts.get(),
		Retries: k.retries.get(), RetryDelay: k.retryDelay.get(),
		Delays: slices.Repeat([]float64{k.linkDelay.get()}, r.table.Fibres),
	}
	if k.linkDelay.is("length") {
		for fibre := range c.Delays {
			c.Delays[fibre] = secondsPerKm * r.table.Link(fibre).Km
		}
		if slices.Max(c.Delays) == 0 {
			return built, p.refuse("the topology has neither lengths nor coordinates; give the delay in seconds", k.linkDelay, k.topology)
		}
	}
	if calls := c.Erlangs * c.LongestSetup() / c.HoldingMean; calls > mostCalls {
		return built, p.refuse(fmt.Sprintf("up to %.2g requests would be setting up at once, and the limit is %.0g; are the times in seconds?", calls, mostCalls),
			k.linkDelay, k.holdingMean, k.erlangs, k.retries)
	}
	if c.Conversion && !k.assignment.is("random") {
		p.Warn("with conversion=full any idle wavelength will do, so assignment has no effect")
	}
	return instance{func() (*sim.System, error) { return network.New(c) }, k.models(r, c.Delays), 1.5e8 / float64(c.Routes.Longest+2)}, nil
}
