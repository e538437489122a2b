package systems

import (
	"context"
	"fmt"
	"math"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/script"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/node"
)

var nodeSystem = newSystem("node", "A packet switch with a shared pool of wavelength converters (Akar et al.)", declareNode)

type nodeKeys struct {
	fibres, wavelengths, converters count
	converterRatio, load            number
	reach                           choice[node.Range]
	degree                          count
	policy                          choice[node.Policy]
	perLink, uniformWavelength      choice[bool]
	hotSpot, parameter              number
	periods
}

func declareNode(f *form) *nodeKeys {
	return &nodeKeys{
		fibres:      f.count(keys.Key{Name: "fibres", Min: 1, Max: 1024, Default: "8", Help: "input and output fibres (N)"}),
		wavelengths: declareWavelengths(f, "8", mostWavelengths, "wavelengths per fibre (M)"),
		converters:  f.count(keys.Key{Name: "converters", Max: mostSources, Default: "16", Rivals: []string{"converter_ratio"}, Help: "converters in the whole switch (R)"}),
		converterRatio: f.number(keys.Key{
			Name: "converter_ratio", Max: 1, Words: []string{keys.Auto}, Default: keys.Auto, Rivals: []string{"converters"},
			Unit: "converters per channel", Help: "R/(NM), in place of converters",
		}),
		load: f.number(keys.Key{
			Name: "load", Zero: true, Min: leastLoad, Max: mostShare, Unit: "erlangs per wavelength", Default: "0.3", Help: "share of time an input channel is on (ρ)",
		}),
		reach: choose(f, keys.Key{
			Name: "range", Words: []string{"full", "circular", "noncircular"}, Default: "circular", Help: "which wavelengths a converter reaches",
		}, node.Full, node.Circular, node.Noncircular),
		degree: f.count(keys.Key{Name: "degree", Max: 2 * mostWavelengths, Default: "4", Help: "even; a limited range reaches half this far to either side (d)"}),
		policy: choosePolicy(f, keys.Key{
			Name: "policy", Words: []string{"far", "near", "random"}, Default: "far", Help: "which idle wavelength in range a converted packet takes",
		}, node.Far, node.Near, node.Random),
		perLink: choose(f, keys.Key{Name: "sharing", Words: []string{"node", "link"}, Default: "node", Help: "one pool for the switch, or one per output fibre"}, false, true),
		uniformWavelength: choose(f, keys.Key{
			Name: "arrival_wavelength", Words: []string{"own", "uniform"}, Default: "own", Help: "a packet has its channel's wavelength, or a fresh one as akar assumes",
		}, false, true),
		hotSpot: f.number(keys.Key{
			Name: "hot_spot", Min: 1e-9, Max: 1, Words: []string{"even"}, Default: "even", Added: true,
			Help: "share of packets for output fibre 1; the others share the rest equally",
		}),
		parameter: declareParameter(f),
		periods:   declarePeriods(f),
	}
}

func (k *nodeKeys) channels() int { return k.fibres.get() * k.wavelengths.get() }

func (k *nodeKeys) build(_ context.Context, p *Point) (built instance, err error) {
	if k.converterRatio.auto() {
		k.converterRatio.set(k.converters.float() / float64(k.channels()))
	} else {
		exact := text.Tidy(k.converterRatio.get() * float64(k.channels()))
		if k.converters.set(math.Round(exact)); k.converters.float() != exact {
			p.Warn(fmt.Sprintf("converter_ratio gives %g converters, which is rounded to %d", exact, k.converters.get()))
		}
	}
	own, err := p.plugin(k.policy.field, script.Convert)
	if err != nil {
		return built, err
	}
	c := node.Config{
		Fibres: k.fibres.get(), Wavelengths: k.wavelengths.get(), Converters: k.converters.get(), Load: k.load.get(),
		Range: k.reach.get(), Degree: k.degree.get(), Policy: k.policy.get(), Plugin: own.Conversion, Parameter: k.parameter.get(), Parameters: new(p.parameters()),
		PerLink: k.perLink.get(), UniformWavelength: k.uniformWavelength.get(), HotSpot: k.hotSpot.get(),
	}
	if c.HotSpot > 0 && c.Fibres == 1 {
		return built, p.refuse("a hot spot needs two fibres or more", k.hotSpot, k.fibres)
	}
	if c.PerLink && c.Converters%c.Fibres != 0 {
		return built, p.refuse("the converters cannot be shared equally among the fibres; allowed: a multiple of fibres", k.converters, k.fibres, k.perLink)
	}
	if c.Range != node.Full && c.Degree%2 != 0 {
		return built, p.refuse("a range reaches equally far to both sides; allowed: an even number", k.degree)
	}
	on, off, err := k.laws(p)
	c.On, c.Off = on.Simulated, off.Simulated
	return instance{func() (*sim.System, error) { return node.New(c) }, k.models(c.Plugin != nil, on, off), 2e8}, err
}

func (k *nodeKeys) searches() []search {
	return []search{
		{k.load.field, func(*Point) (Line, error) { return k.line(loadLine(k.load.get(), mostShare)), nil }},
		{k.wavelengths.field, k.wavelengthLine},
		{k.converters.field, k.converterLine},
		{k.degree.field, k.degreeLine},
	}
}

// line holds the number of converters, not their ratio, and explains a floor by its largest cause.
func (k *nodeKeys) line(l Line) Line {
	l.follow = func(float64) results.Params { return results.Params{k.converterRatio.left()} }
	l.Floor = func(overall func(string) float64) string {
		switch fibre, reach, pool := overall("fibre_full"), overall("range_full"), overall("pool_empty"); max(fibre, reach, pool) {
		case fibre:
			return "most of what is left meets a full fibre, which no conversion can mend; add wavelengths or lower the load"
		case reach:
			return "most of what is left finds no idle wavelength in range; raise the degree"
		}
		return "most of what is left finds the pool empty; add converters"
	}
	return l
}

func (k *nodeKeys) wavelengthLine(*Point) (Line, error) {
	perFibre := k.load.get() * k.wavelengths.float()
	l := k.line(resourceLine(k.wavelengths.get(), min(int(perFibre/mostShare)+1, k.wavelengths.get()), mostWavelengths, 1))
	l.Held = "the total traffic (NMρ) and the converters; the sources follow the wavelengths, and each carries less"
	l.follow = func(wavelengths float64) results.Params {
		return results.Params{k.load.at(perFibre / wavelengths), k.converterRatio.left()}
	}
	return l, nil
}

func (k *nodeKeys) converterLine(p *Point) (Line, error) {
	if k.wavelengths.get() == 1 || k.reach.get() != node.Full && k.degree.get() == 0 {
		return Line{}, p.refuse("a converter can reach no other wavelength, so their number cannot change blocking", k.degree, k.wavelengths)
	}
	step := 1
	if k.perLink.get() {
		step = k.fibres.get()
	}
	return k.line(resourceLine(k.converters.get(), 0, k.channels(), step)), nil
}

func (k *nodeKeys) degreeLine(p *Point) (Line, error) {
	if k.reach.get() == node.Full || k.converters.get() == 0 {
		return Line{}, p.refuse("the degree cannot change blocking without converters of limited range", k.reach, k.converters)
	}
	widest := 2 * (k.wavelengths.get() - 1)
	if k.reach.get() == node.Circular {
		widest = k.wavelengths.get()
	}
	return k.line(resourceLine(k.degree.get(), 0, widest, 2)), nil
}
