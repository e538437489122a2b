package systems

import (
	"cmp"
	"context"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/tandem"
)

var tandemSystem = newSystem("tandem", "A burst-switched path under bursty traffic (Battestilli and Perros)", declareTandem)

type tandemKeys struct {
	links, wavelengths count
	cross, local       streamKeys
	carried            choice[bool]
	holding            shape
	periods            // of the streams
}

type streamKeys struct{ load, scv, onFraction number }

func declareTandem(f *form) *tandemKeys {
	stream := func(name, load, where string) streamKeys {
		return streamKeys{
			f.number(keys.Key{Name: name + "_load", Zero: true, Min: leastLoad, Max: 1e5, Unit: "erlangs", Default: load, Help: "traffic that enters " + where}),
			f.number(keys.Key{Name: name + "_scv", Min: 1, Max: 1e4, Default: "4", Help: "squared coefficient of variation of its gaps (c²); 1 is Poisson"}),
			f.number(keys.Key{Name: name + "_on_fraction", Min: 1e-4, Max: 1, Default: "0.3", Help: "share of time that it is on (r)"}),
		}
	}
	// The shorthand periods sets the holding times alone, so it is always left to auto for these.
	period := func(name, which string) shape {
		return shape{all: field{value: &results.Value{Text: keys.Auto}}, field: f.field(keys.Key{
			Name: name, Default: "exp", Added: true, Help: "shape of the bursty streams' " + which + " periods; their mean stays, and periods does not set it",
		}, keys.Period)}
	}
	return &tandemKeys{
		links:       f.count(keys.Key{Name: "links", Min: 1, Max: 1000, Default: "5", Help: "links on the path"}),
		wavelengths: declareWavelengths(f, "16", mostWavelengths, "wavelengths per link (W)"),
		cross:       stream("cross", "8", "the first link"),
		local:       stream("local", "1", "each later link"),
		carried: choose(f, keys.Key{
			Name: "holding", Words: []string{"independent", "carried"}, Default: "independent", Help: "a fresh time on each link in turn, or one interval on all",
		}, false, true),
		holding: declareHolding(f),
		periods: periods{period("on_period", "on"), period("off_period", "off")},
	}
}

func (k streamKeys) get() tandem.Stream {
	return tandem.Stream{Load: k.load.get(), SCV: k.scv.get(), OnFraction: k.onFraction.get()}
}

func (k *tandemKeys) build(_ context.Context, p *Point) (instance, error) {
	for _, stream := range []streamKeys{k.cross, k.local} {
		if s := stream.get(); s.OnFraction == 1 && s.SCV > 1 && s.Load > 0 {
			return instance{}, p.refuse("a stream that is always on is Poisson; allowed: an SCV of 1, or an on-fraction below 1", stream.onFraction, stream.scv)
		}
	}
	holding, err := k.holding.law(p)
	on, off, periodsErr := k.laws(p)
	c := tandem.Config{
		Links: k.links.get(), Wavelengths: k.wavelengths.get(), Cross: k.cross.get(), Local: k.local.get(), Carried: k.carried.get(), Holding: holding.Simulated,
		On: on.Simulated, Off: off.Simulated,
	}
	simulator := func() (*sim.System, error) {
		system, err := tandem.New(c)
		if err != nil { // the keys are each in range, so it is the streams' switching
			err = p.refuse(err.Error(), k.cross.scv, k.local.scv, k.on, k.off)
		}
		return system, err
	}
	return instance{simulator, k.models(), 5e8 / float64(c.Links+1)}, cmp.Or(err, periodsErr)
}

func (k *tandemKeys) searches() []search {
	return append(plainSearches(k.cross.load, k.wavelengths, nil), search{k.local.load.field, func(p *Point) (Line, error) {
		if k.links.get() == 1 {
			return Line{}, p.refuse("local traffic enters at the second link, so it cannot change blocking", k.links)
		}
		return loadLine(k.local.load.get(), k.local.load.Max), nil
	}})
}
