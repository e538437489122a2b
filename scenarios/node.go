package scenarios

import (
	"context"
	"fmt"
	"math"

	nodemodel "github.com/lambdaloss/lambdaloss/analytic/node"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/node"
	"github.com/lambdaloss/lambdaloss/results"
)

var (
	rangeKey  = &keys.Key{Name: "range", Words: []string{"full", "circular", "noncircular"}, Default: "circular", Help: "which wavelengths a converter reaches"}
	policyKey = &keys.Key{Name: "policy", Words: []string{"far", "near", "random"}, Default: "far", Help: "which idle wavelength in range a converted packet takes"}
)

var nodeSystem = &system{
	name: "node", title: "A packet switch with a shared pool of wavelength converters (Akar et al.)",
	keys: append([]*keys.Key{
		{Name: "fibres", Kind: keys.Count, Min: 1, Max: 1024, Default: "8", Help: "input and output fibres (N)"},
		wavelengthsKey("8", mostWavelengths, "wavelengths per fibre (M)"),
		{Name: "converters", Kind: keys.Count, Max: mostSources, Default: "16", Rivals: []string{"converter_ratio"}, Help: "converters in the whole switch (R)"},
		{
			Name: "converter_ratio", Kind: keys.Real, Max: 1, Words: []string{keys.Auto}, Default: keys.Auto, Rivals: []string{"converters"},
			Unit: "converters per channel", Help: "R/(NM), in place of converters",
		},
		{Name: "load", Kind: keys.Real, Zero: true, Min: leastLoad, Max: mostShare, Unit: "erlangs per wavelength", Default: "0.3", Help: "share of time an input channel is on (ρ)"},
		rangeKey,
		{Name: "degree", Kind: keys.Count, Max: 2 * mostWavelengths, Default: "4", Help: "even; a limited range reaches half this far to either side (d)"},
		policyKey,
		{Name: "sharing", Words: []string{"node", "link"}, Default: "node", Help: "one pool for the switch, or one per output fibre"},
		{Name: "arrival_wavelength", Words: []string{"own", "uniform"}, Default: "own", Help: "a packet has its channel's wavelength, or a fresh one as akar assumes"},
	}, periodKeys...),
	build: buildNode,
	searches: []search{
		{"load", func(p *point) (line, error) { return nodeLine(loadLine(p.number("load"), mostShare), nil), nil }},
		{"wavelengths", nodeWavelengths},
		{"converters", nodeConverters},
		{"degree", nodeDegree},
	},
}

func buildNode(_ context.Context, p *point) (*instance, error) {
	c := node.Config{
		Fibres: p.count("fibres"), Wavelengths: p.count("wavelengths"), Load: p.number("load"),
		Reach: p.count("degree") / 2, Circular: p.word("range") == "circular", Policy: node.Policy(p.choice(policyKey)),
		PerLink: p.word("sharing") == "link", UniformWavelength: p.word("arrival_wavelength") == "uniform",
	}
	channels := float64(c.Fibres * c.Wavelengths)
	if p.auto("converter_ratio") {
		p.set("converter_ratio", p.number("converters")/channels)
	} else {
		exact := keys.Tidy(p.number("converter_ratio") * channels)
		if p.set("converters", math.Round(exact)); p.number("converters") != exact {
			p.warn(fmt.Sprintf("converter_ratio gives %g converters, which is rounded to %d", exact, p.count("converters")))
		}
	}
	if c.Converters = p.count("converters"); c.PerLink && c.Converters%c.Fibres != 0 {
		return nil, p.refuse("the converters cannot be shared equally among the fibres; allowed: a multiple of fibres", "converters", "fibres", "sharing")
	}
	if p.word("range") == "full" {
		c.Reach = c.Wavelengths
	} else if p.count("degree")%2 != 0 {
		return nil, p.refuse("a range reaches equally far to both sides; allowed: an even number", "degree")
	}
	if plugin := p.plugin("policy"); plugin != nil {
		c.Plugin = plugin
	}
	var err error
	if c.On, c.Off, err = p.periods(); err != nil {
		return nil, err
	}
	return &instance{simulator: func() *sim.System { return node.New(c) }, models: nodeModels(p, c), usualCap: 2e8}, nil
}

func nodeModels(p *point, c node.Config) []model {
	s := nodemodel.Switch{
		Fibres: c.Fibres, Wavelengths: c.Wavelengths, Converters: c.Converters, Degree: p.count("degree"), Load: c.Load,
		Range: nodemodel.Range(p.choice(rangeKey)), Policy: nodemodel.Policy(c.Policy), PerLink: c.PerLink, UniformWavelength: c.UniformWavelength,
	}
	// With a converter for every channel and no limit of range, only a full fibre blocks.
	reachesAll := c.Reach*(1+sim.Flag(c.Circular)) >= c.Wavelengths-1
	exact := reachesAll && c.Converters >= c.Fibres*c.Wavelengths && c.On.Memoryless() && c.Off.Memoryless()
	write := func(sheet *sheet, r nodemodel.Result, exact bool) {
		sheet.add("blocking", "all", r.Blocking, exact)
		sheet.add("fibre_full", "all", r.FibreFull, exact)
		sheet.add("range_full", "all", r.RangeFull, exact)
		sheet.add("pool_empty", "all", r.PoolEmpty, exact)
		if c.Converters > 0 {
			sheet.add("converter_utilization", "all", r.Utilization, exact && c.UniformWavelength)
		}
	}
	akar := model{"akar", func(ctx context.Context, sheet *sheet) error {
		r, err := nodemodel.Akar(ctx, s)
		write(sheet, r, exact)
		// An input channel's own packet would be one in N of the collisions.
		if !c.UniformWavelength && r.PoolEmpty+r.RangeFull > r.FibreFull*float64(c.Fibres)/50 && c.Fibres > 1 && c.Fibres < 50 {
			sheet.warnings = append(sheet.warnings, fmt.Sprintf(
				"akar lets an input channel collide with its own packet, which adds about 1 collision in %d; arrival_wavelength=uniform simulates that", c.Fibres))
		}
		if c.PerLink {
			sheet.warnings = append(sheet.warnings, "akar assumes sharing=node, so it gives the blocking of one pool for the whole switch")
		}
		return err
	}}
	refined := model{"refined", func(ctx context.Context, sheet *sheet) error {
		s := s
		if c.Plugin != nil {
			s.Policy = nodemodel.Random
			sheet.warnings = append(sheet.warnings, "refined cannot see into a plug-in, so it gives the blocking of policy=random")
		}
		r, err := nodemodel.Refined(ctx, s)
		write(sheet, r, false)
		return err
	}}
	if exact {
		return []model{akar, refined}
	}
	return []model{refined, akar}
}

// nodeLine holds the number of converters, not their ratio, and explains a floor by its largest cause.
func nodeLine(l line, follow func(float64) results.Params) line {
	l.follow = func(value float64) results.Params {
		if follow == nil {
			return results.Params{autoParam("converter_ratio")}
		}
		return append(follow(value), autoParam("converter_ratio"))
	}
	l.floor = func(s *sheet) string {
		switch fibre, reach, pool := s.overall("fibre_full"), s.overall("range_full"), s.overall("pool_empty"); max(fibre, reach, pool) {
		case fibre:
			return "most of what is left meets a full fibre, which no conversion can mend; add wavelengths or lower the load"
		case reach:
			return "most of what is left finds no idle wavelength in range; raise the degree"
		}
		return "most of what is left finds the pool empty; add converters"
	}
	return l
}

func nodeWavelengths(p *point) (line, error) {
	perFibre := p.number("load") * p.number("wavelengths")
	l := nodeLine(resourceLine(p.count("wavelengths"), min(int(perFibre/mostShare)+1, p.count("wavelengths")), mostWavelengths, 1), func(wavelengths float64) results.Params {
		return results.Params{numberParam("load", perFibre/wavelengths)}
	})
	l.held = "the total traffic (NMρ) and the converters; the sources follow the wavelengths, and each carries less"
	return l, nil
}

func nodeConverters(p *point) (line, error) {
	if p.count("wavelengths") == 1 || p.word("range") != "full" && p.count("degree") == 0 {
		return line{}, p.refuse("a converter can reach no other wavelength, so their number cannot change blocking", "degree", "wavelengths")
	}
	step := 1
	if p.word("sharing") == "link" {
		step = p.count("fibres")
	}
	return nodeLine(resourceLine(p.count("converters"), 0, p.count("fibres")*p.count("wavelengths"), step), nil), nil
}

func nodeDegree(p *point) (line, error) {
	if p.word("range") == "full" || p.count("converters") == 0 {
		return line{}, p.refuse("the degree cannot change blocking without converters of limited range", "range", "converters")
	}
	widest := 2 * (p.count("wavelengths") - 1)
	if p.word("range") == "circular" {
		widest = p.count("wavelengths")
	}
	return nodeLine(resourceLine(p.count("degree"), 0, widest, 2), nil), nil
}
