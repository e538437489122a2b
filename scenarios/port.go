package scenarios

import (
	"context"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/port"
	"github.com/lambdaloss/lambdaloss/results"
)

var portSystem = &system{
	name: "port", title: "One output of a packet switch (Øverby)",
	keys: append([]*keys.Key{
		{Name: "fibres", Kind: keys.Count, Min: 1, Max: mostSources, Default: "4", Help: "input fibres (F)"},
		wavelengthsKey("16", mostSources, "wavelengths per fibre (W)"),
		{Name: "conversion", Words: []string{"full", "none"}, Default: "full", Help: "full has FW sources on W servers, none has F on one"},
		{Name: "load", Kind: keys.Real, Zero: true, Min: leastLoad, Max: mostSources, Unit: "erlangs per wavelength", Default: "0.8", Help: "offered load (A)"},
		{Name: "blocked", Words: []string{"dumped", "cleared"}, Default: "dumped", Help: "a blocked source stays on for its packet, or turns off at once"},
		{Name: "sources", Kind: keys.Count, Min: 1, Max: mostSources, Words: []string{keys.Auto}, Default: keys.Auto, Help: "sources (S), in place of those that fibres gives"},
	}, periodKeys...),
	build: buildPort,
	searches: []search{
		{"load", func(p *point) (line, error) {
			return loadLine(p.number("load"), mostShare*p.number("sources")/portServers(p)), nil
		}},
		{"wavelengths", portWavelengths},
	},
}

func portServers(p *point) float64 {
	if p.word("conversion") == "none" {
		return 1
	}
	return p.number("wavelengths")
}

func buildPort(_ context.Context, p *point) (*instance, error) {
	servers := portServers(p)
	if p.auto("sources") {
		if p.set("sources", p.number("fibres")*servers); p.number("sources") > mostSources {
			return nil, p.refuse(fmt.Sprintf("that makes %d sources, and the limit is %d", p.count("sources"), mostSources), "fibres", "wavelengths")
		}
	} else if len(p.scenario.setting("fibres").values) > 1 && p.scenario.setting("sources").key != nil && p.scenario.setting("sources").values[0].Text == "" {
		return nil, p.refuse("sources takes the place of fibres, so sweeping fibres would change nothing; sweep sources", "sources", "fibres")
	}
	c := port.Config{
		Sources: p.count("sources"), Servers: int(servers), Cleared: p.word("blocked") == "cleared",
		OnShare: p.number("load") * servers / p.number("sources"),
	}
	if keys.Tidy(c.OnShare) > mostShare {
		return nil, p.refuse(fmt.Sprintf("each source would be on all the time; allowed: a load below %g, the sources per server",
			p.number("sources")/servers), "load", "sources")
	}
	var err error
	if c.On, c.Off, err = p.periods(); err != nil {
		return nil, err
	}
	return &instance{simulator: func() *sim.System { return port.New(c) }, models: portModels(c), usualCap: 3e8}, nil
}

func portModels(c port.Config) []model {
	perIdleSource := c.OnShare / (1 - c.OnShare)
	write := func(s *sheet, congestion analytic.Congestion, exact bool) {
		s.add("blocking", "all", congestion.Call, exact)
		s.add("time_congestion", "all", congestion.Time, exact)
		s.add("traffic_congestion", "all", congestion.Traffic, exact)
	}
	models := []model{
		{"engset-overflow", func(ctx context.Context, s *sheet) error {
			congestion, err := analytic.EngsetOverflow(ctx, c.Sources, c.Servers, perIdleSource)
			write(s, congestion, !c.Cleared && c.On.Memoryless() && c.Off.Memoryless())
			return err
		}},
		{"engset", func(_ context.Context, s *sheet) error {
			congestion, err := analytic.Engset(c.Sources, c.Servers, perIdleSource)
			write(s, congestion, c.Cleared)
			s.add("peakedness", "all", 1-c.OnShare, true)
			return err
		}},
		{"erlang-b", func(_ context.Context, s *sheet) error {
			blocking, err := analytic.ErlangB(c.Servers, float64(c.Sources)*c.OnShare)
			write(s, analytic.Congestion{Call: blocking, Time: blocking, Traffic: blocking}, false)
			return err
		}},
	}
	if c.Cleared {
		slices.Reverse(models[:2])
	}
	return models
}

func portWavelengths(p *point) (line, error) {
	if p.word("conversion") == "none" {
		return line{}, p.refuse("each wavelength is then a port of its own, so their number cannot change blocking; dimension the load, or use conversion=full", "conversion")
	}
	erlangs := p.number("load") * p.number("wavelengths")
	l := resourceLine(p.count("wavelengths"), 1, p.count("sources"), 1)
	l.held = "the sources (S) and the share of time that each is on (α), so the load per wavelength follows"
	l.follow = func(wavelengths float64) results.Params {
		return results.Params{numberParam("load", erlangs/wavelengths)}
	}
	return l, nil
}
