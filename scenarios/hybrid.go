package scenarios

import (
	"context"
	"slices"

	hybridmodel "github.com/lambdaloss/lambdaloss/analytic/hybrid"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/hybrid"
	"github.com/lambdaloss/lambdaloss/results"
)

const mostHybridLoad = 1e4

var totalLoadKeys, classLoadKeys = []string{"load", "burst_share"}, []string{"burst_load", "circuit_load"}

func classLoadKey(name, help string) *keys.Key {
	return &keys.Key{
		Name: name, Kind: keys.Real, Zero: true, Min: leastLoad, Max: mostHybridLoad, Words: []string{keys.Auto}, Default: keys.Auto,
		Unit: "erlangs per idle source", Rivals: totalLoadKeys, Help: help,
	}
}

var hybridSystem = &system{
	name: "hybrid", title: "A switch that carries both bursts and circuits",
	keys: append([]*keys.Key{
		{Name: "sources", Kind: keys.Count, Min: 1, Max: mostSources, Default: "10", Help: "on/off sources (M)"},
		wavelengthsKey("5", mostSources, "output wavelengths (K)"),
		{Name: "duration_ratio", Kind: keys.Real, Min: 1e-6, Max: 1e6, Default: "100", Help: "mean circuit length over mean burst length (μb/μc)"},
		{
			Name: "load", Kind: keys.Real, Zero: true, Min: leastLoad, Max: mostHybridLoad, Unit: "erlangs per wavelength", Default: "1",
			Rivals: classLoadKeys, Help: "normalised intensity (M/K)(ρb+ρc)",
		},
		{Name: "burst_share", Kind: keys.Real, Max: 1, Default: "0.5", Rivals: classLoadKeys, Help: "share of requests that are bursts (λb/λ)"},
		classLoadKey("burst_load", "ρb; with circuit_load, in place of load and burst_share"),
		classLoadKey("circuit_load", "ρc; with burst_load"),
	}, periodKeys...),
	build: buildHybrid,
	searches: []search{
		{"load", func(p *point) (line, error) {
			l := loadLine(p.number("load"), mostHybridLoad)
			l.held = "the share of requests that are bursts (λb/λ)"
			l.follow = func(float64) results.Params {
				return results.Params{autoParam("burst_load"), autoParam("circuit_load")}
			}
			return l, nil
		}},
		{"wavelengths", func(p *point) (line, error) {
			l := resourceLine(p.count("wavelengths"), 1, p.count("sources"), 1)
			l.held = "the sources (M) and their burst and circuit loads (ρb, ρc)"
			return l, nil
		}},
	},
}

func buildHybrid(_ context.Context, p *point) (*instance, error) {
	ratio, perWavelength := p.number("duration_ratio"), p.number("sources")/p.number("wavelengths")
	switch bursts, circuits := p.number("burst_load"), p.number("circuit_load"); {
	case p.auto("burst_load") != p.auto("circuit_load"):
		return nil, p.refuse("give both, or load and burst_share instead; 0 leaves a class out", classLoadKeys...)
	case p.auto("burst_load"):
		bursts, circuits = p.number("burst_share")/ratio, 1-p.number("burst_share")
		scale := p.number("load") / perWavelength / (bursts + circuits)
		p.set("burst_load", keys.Tidy(scale*bursts))
		p.set("circuit_load", keys.Tidy(scale*circuits))
	default:
		p.set("load", keys.Tidy(perWavelength*(bursts+circuits)))
		if bursts+circuits > 0 {
			p.set("burst_share", keys.Tidy(bursts*ratio/(bursts*ratio+circuits)))
		}
	}
	c := hybrid.Config{
		Sources: p.count("sources"), Wavelengths: p.count("wavelengths"),
		BurstLoad: p.number("burst_load"), CircuitLoad: p.number("circuit_load"), DurationRatio: ratio,
	}
	var err error
	if c.On, c.Off, err = p.periods(); err != nil {
		return nil, err
	}
	return &instance{simulator: func() *sim.System { return hybrid.New(c) }, models: hybridModels(c), usualCap: 4e8}, nil
}

func hybridModels(c hybrid.Config) []model {
	s := hybridmodel.Switch{Sources: c.Sources, Wavelengths: c.Wavelengths, BurstLoad: c.BurstLoad, CircuitLoad: c.CircuitLoad, DurationRatio: c.DurationRatio}
	insensitive := c.BurstLoad == 0 // nothing freezes, so it is Engset's system
	wrap := func(name string, solve func(context.Context, hybridmodel.Switch) (hybridmodel.Result, error), exact bool) model {
		return model{name, func(ctx context.Context, sheet *sheet) error {
			r, err := solve(ctx, s)
			sheet.add("blocking", "all", r.Blocking, exact)
			if c.BurstLoad > 0 {
				sheet.add("blocking", "burst", r.Blocking, exact)
			}
			if c.CircuitLoad > 0 {
				sheet.add("blocking", "circuit", r.Blocking, exact)
			}
			sheet.add("offered_load", "all", r.Offered, exact)
			sheet.add("carried_load", "all", r.Carried, exact)
			sheet.add("intended_load", "all", s.Intended(), true)
			return err
		}}
	}
	models := []model{
		wrap("chain", hybridmodel.Chain, insensitive || c.On.Memoryless() && c.Off.Memoryless()),
		wrap("refined", hybridmodel.Refined, false),
		wrap("fixed-point", hybridmodel.FixedPoint, false),
		wrap("fixed-point-eq6", hybridmodel.FixedPointEq6, false),
	}
	engset := wrap("engset", hybridmodel.Engset, insensitive)
	if insensitive {
		return slices.Insert(models, 0, engset)
	}
	return append(models, engset)
}
