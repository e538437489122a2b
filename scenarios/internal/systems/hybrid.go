package systems

import (
	"context"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
)

var hybridSystem = newSystem("hybrid", "A switch that carries both bursts and circuits", declareHybrid)

type hybridKeys struct {
	sources, wavelengths                                    count
	durationRatio, load, burstShare, burstLoad, circuitLoad number
	preemptive                                              choice[bool]
	periods
}

func declareHybrid(f *form) *hybridKeys {
	const mostLoad = 1e4
	classLoads := []string{"burst_load", "circuit_load"}
	classLoad := func(name, help string) number {
		return f.number(keys.Key{
			Name: name, Zero: true, Min: leastLoad, Max: mostLoad, Words: []string{keys.Auto}, Default: keys.Auto,
			Unit: "erlangs per idle source", Rivals: []string{"load", "burst_share"}, Help: help,
		})
	}
	return &hybridKeys{
		sources:       f.count(keys.Key{Name: "sources", Min: 1, Max: mostSources, Default: "10", Help: "on/off sources (M)"}),
		wavelengths:   declareWavelengths(f, "5", mostSources, "output wavelengths (K)"),
		durationRatio: f.number(keys.Key{Name: "duration_ratio", Min: 1e-6, Max: 1e6, Default: "100", Help: "mean circuit length over mean burst length (μb/μc)"}),
		load: f.number(keys.Key{
			Name: "load", Zero: true, Min: leastLoad, Max: mostLoad, Unit: "erlangs per wavelength", Default: "1",
			Rivals: classLoads, Help: "normalised intensity (M/K)(ρb+ρc)",
		}),
		burstShare:  f.number(keys.Key{Name: "burst_share", Max: 1, Default: "0.5", Rivals: classLoads, Help: "share of requests that are bursts (λb/λ)"}),
		burstLoad:   classLoad("burst_load", "ρb; with circuit_load, in place of load and burst_share"),
		circuitLoad: classLoad("circuit_load", "ρc; with burst_load"),
		preemptive: choose(f, keys.Key{
			Name: "priority", Words: []string{"none", "circuits"}, Default: "none", Added: true, Help: "circuits lets a circuit that finds the switch full take a burst's wavelength",
		}, false, true),
		periods: declarePeriods(f),
	}
}

func (k *hybridKeys) build(_ context.Context, p *Point) (built instance, err error) {
	ratio, perWavelength := k.durationRatio.get(), k.sources.float()/k.wavelengths.float()
	switch bursts, circuits := k.burstLoad.get(), k.circuitLoad.get(); {
	case k.burstLoad.auto() != k.circuitLoad.auto():
		return built, p.refuse("give both, or load and burst_share instead; 0 leaves a class out", k.burstLoad, k.circuitLoad)
	case k.burstLoad.auto():
		bursts, circuits = k.burstShare.get()/ratio, 1-k.burstShare.get()
		scale := k.load.get() / perWavelength / (bursts + circuits)
		k.burstLoad.set(text.Tidy(scale * bursts))
		k.circuitLoad.set(text.Tidy(scale * circuits))
	default:
		k.load.set(text.Tidy(perWavelength * (bursts + circuits)))
		if bursts+circuits > 0 {
			k.burstShare.set(text.Tidy(bursts * ratio / (bursts*ratio + circuits)))
		}
	}
	c := hybrid.Config{
		Sources: k.sources.get(), Wavelengths: k.wavelengths.get(), BurstLoad: k.burstLoad.get(), CircuitLoad: k.circuitLoad.get(), DurationRatio: ratio,
		Preemptive: k.preemptive.get(),
	}
	on, off, err := k.laws(p)
	c.On, c.Off = on.Simulated, off.Simulated
	return instance{func() (*sim.System, error) { return hybrid.New(c) }, k.models(on, off), 4e8}, err
}

func (k *hybridKeys) searches() []search {
	return []search{
		{k.load.field, func(*Point) (Line, error) {
			l := loadLine(k.load.get(), k.load.Max)
			l.Held = "the share of requests that are bursts (λb/λ)"
			l.follow = func(float64) results.Params { return results.Params{k.burstLoad.left(), k.circuitLoad.left()} }
			return l, nil
		}},
		{k.wavelengths.field, func(*Point) (Line, error) {
			l := resourceLine(k.wavelengths.get(), 1, k.sources.get(), 1)
			l.Held = "the sources (M) and their burst and circuit loads (ρb, ρc)"
			return l, nil
		}},
	}
}
