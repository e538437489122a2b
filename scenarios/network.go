package scenarios

import (
	"context"
	"fmt"
	"slices"
	"strings"

	networkmodel "github.com/lambdaloss/lambdaloss/analytic/network"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/network"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

var (
	erlangsKey = &keys.Key{
		Name: "erlangs", Kind: keys.Real, Zero: true, Min: leastLoad, Max: 1e6, Unit: "erlangs", Default: "60", Help: "total request rate times holding_mean",
	}
	assignmentKey = &keys.Key{
		Name: "assignment", Words: []string{"random", "first_fit", "most_used", "least_used"}, Default: "random", Help: "which wavelength the destination picks",
	}
)

var networkSystem = &system{
	name: "network", title: "Lightpath set-up by destination-initiated reservation (Alparslan et al.)",
	keys: []*keys.Key{
		{Name: "topology", Kind: keys.Path, Words: []string{"nsfnet"}, Default: "nsfnet", Help: "nsfnet, ring:N, line:N, torus:RxC or a file"},
		{
			Name: "demands", Kind: keys.Path, Words: []string{"uniform", keys.Auto}, Default: keys.Auto,
			Help: "weights of the pairs; auto is the topology file's own, else uniform",
		},
		erlangsKey,
		wavelengthsKey("16", mostWavelengths, "wavelengths per fibre (W)"),
		{Name: "holding_mean", Kind: keys.Seconds, Min: 1e-9, Max: 1e9, Unit: "seconds", Default: "0.1", Help: "mean data time"},
		holdingKey,
		{
			Name: "link_delay", Kind: keys.Seconds, Zero: true, Min: 1e-15, Max: 1e6, Words: []string{"length"}, Unit: "seconds", Default: "0.01",
			Help: "one-way delay of a link; length is 5 µs per km",
		},
		{Name: "routing", Words: []string{"hops", "length"}, Default: "hops", Help: "what makes a route short"},
		{Name: "paths", Kind: keys.Count, Min: 1, Max: routes.MaxPaths, Default: "1", Help: "shortest paths tried in order"},
		assignmentKey,
		{Name: "conversion", Words: []string{"none", "full"}, Default: "none", Help: "wavelength conversion at the nodes"},
		{Name: "retries", Kind: keys.Count, Max: 100, Default: "0", Help: "further rounds after all paths have failed"},
		{Name: "retry_delay", Kind: keys.Seconds, Zero: true, Min: 1e-15, Max: 1e9, Unit: "seconds", Default: "0.1", Help: "mean of the exponential wait before a retry"},
	},
	build:    buildNetwork,
	searches: plainSearches(erlangsKey),
}

func buildNetwork(ctx context.Context, p *point) (*instance, error) {
	const secondsPerKm, mostCalls, mostPairs = 5e-6, 2e6, 4e6
	r, err := p.routed(ctx)
	if err != nil {
		return nil, err
	}
	if pairs := float64(len(r.table.Pairs)) * p.scenario.points(); pairs > mostPairs {
		return nil, p.refuse(fmt.Sprintf("all points together have %.2g pairs, at about 1 kB of results each, and the limit is %.0g; split the sweep, or give demands for fewer pairs",
			pairs, mostPairs), "topology")
	}
	c := &network.Config{
		Routes: r.table, PairScopes: r.pairScopes, FibreScopes: r.fibreScopes, Wavelengths: p.count("wavelengths"),
		Erlangs: p.number("erlangs"), HoldingMean: p.number("holding_mean"), Holding: p.shape("holding_time"),
		Assignment: network.Assignment(p.choice(assignmentKey)), Conversion: p.word("conversion") == "full",
		Retries: p.count("retries"), RetryDelay: p.number("retry_delay"),
		Delays: slices.Repeat([]float64{p.number("link_delay")}, r.table.Fibres),
	}
	if p.word("link_delay") == "length" {
		for fibre := range c.Delays {
			c.Delays[fibre] = secondsPerKm * r.network.Links[fibre/2].Km
		}
		if slices.Max(c.Delays) == 0 {
			return nil, p.refuse("the topology has neither lengths nor coordinates; give the delay in seconds", "link_delay", "topology")
		}
	}
	if calls := c.Erlangs * c.LongestSetup() / c.HoldingMean; calls > mostCalls {
		return nil, p.refuse(fmt.Sprintf("up to %.2g requests would be setting up at once, and the limit is %.0g; are the times in seconds?", calls, mostCalls),
			"link_delay", "holding_mean", "erlangs", "retries")
	}
	if plugin := p.plugin("assignment"); plugin != nil {
		c.Plugin = plugin
	}
	if c.Conversion && p.word("assignment") != "random" {
		p.warn("with conversion=full any idle wavelength will do, so assignment has no effect")
	}
	return &instance{simulator: func() *sim.System { return network.New(c) }, models: networkModels(p, c), usualCap: 1.5e8 / float64(c.Routes.Longest+2)}, nil
}

func networkModels(p *point, c *network.Config) []model {
	var outside []string
	for _, assumed := range []string{"assignment=random", "paths=1", "retries=0"} {
		key, _, _ := strings.Cut(assumed, "=")
		if p.params.Only([]string{key}).String() != assumed && (key != "assignment" || !c.Conversion) {
			outside = append(outside, assumed)
		}
	}
	if len(outside) > 0 {
		p.warn("the models assume " + strings.Join(outside, " and ") + ", so their values are for that case")
	}
	// Lone fibres are Erlang's system, with the signalling added to the holding time.
	exact := c.Routes.Longest == 1 && c.Retries == 0
	n := networkmodel.Network{Routes: c.Routes, Delays: c.Delays, Wavelengths: c.Wavelengths, Erlangs: c.Erlangs, HoldingMean: c.HoldingMean}
	wrap := func(name string, solve func(context.Context, networkmodel.Network) (networkmodel.Result, error)) model {
		return model{name, func(ctx context.Context, s *sheet) error {
			r, err := solve(ctx, n)
			write := func(scope string, b networkmodel.Blocking) {
				s.add("blocking", scope, b.Total, exact)
				s.add("forward_blocking", scope, b.Forward, exact)
				s.add("backward_blocking", scope, b.Backward, exact)
			}
			write("all", r.Overall)
			s.add("setup_delay", "all", r.SetupDelay, exact)
			for pair, b := range r.Pairs {
				write(c.PairScopes[pair], b)
			}
			for fibre, utilization := range r.Utilization {
				s.add("utilization", c.FibreScopes[fibre], utilization, exact)
			}
			return err
		}}
	}
	if c.Conversion {
		return []model{wrap("erlang-fixed-point", networkmodel.ErlangFixedPoint)}
	}
	return []model{wrap("refined", networkmodel.Refined), wrap("reduced-load", networkmodel.ReducedLoad)}
}
