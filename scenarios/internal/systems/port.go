package systems

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

var portSystem = newSystem("port", "One output of a packet switch (Øverby)", declarePort)

type portKeys struct {
	fibres, wavelengths count
	converts            choice[bool]
	load                number
	cleared             choice[bool]
	sources             count
	groups              terms
	periods
	// weighted is what groups says, once the point is built.
	weighted weightedGroups
}

func declarePort(f *form) *portKeys {
	return &portKeys{
		fibres:      f.count(keys.Key{Name: "fibres", Min: 1, Max: mostSources, Default: "4", Help: "input fibres (F)"}),
		wavelengths: declareWavelengths(f, "16", mostSources, "wavelengths per fibre (W)"),
		converts: choose(f, keys.Key{
			Name: "conversion", Words: []string{"full", "none"}, Default: "full", Help: "full has FW sources on W servers, none has F on one",
		}, true, false),
		load: f.number(keys.Key{Name: "load", Zero: true, Min: leastLoad, Max: mostSources, Unit: "erlangs per wavelength", Default: "0.8", Help: "offered load (A)"}),
		cleared: choose(f, keys.Key{
			Name: "blocked", Words: []string{"dumped", "cleared"}, Default: "dumped", Help: "a blocked source stays on for its packet, or turns off at once",
		}, false, true),
		sources: f.count(keys.Key{
			Name: "sources", Min: 1, Max: mostSources, Words: []string{keys.Auto}, Default: keys.Auto, Help: "sources (S), in place of those that fibres gives",
		}),
		groups: f.terms(keys.Key{
			Name: "source_groups", Words: []string{"none"}, Default: "none", Added: true, Terms: "sources and their weight, as in 4:8+28:1",
			Help: "unequal sources, in place of fibres and sources; each is on in proportion to its weight",
		}),
		periods: declarePeriods(f),
	}
}

func (k *portKeys) servers() float64 {
	if !k.converts.get() {
		return 1
	}
	return k.wavelengths.float()
}

func (k *portKeys) build(_ context.Context, p *Point) (built instance, err error) {
	if !k.groups.usual() {
		return k.buildGroups(p)
	}
	if typed := p.given(k.sources).Values; k.sources.auto() {
		if k.sources.set(k.fibres.float() * k.servers()); k.sources.get() > mostSources {
			return built, p.refuse(fmt.Sprintf("that makes %d sources, and the limit is %d", k.sources.get(), mostSources), k.fibres, k.wavelengths)
		}
	} else if len(p.given(k.fibres).Values) > 1 && len(typed) > 0 && typed[0].Text == "" {
		return built, p.refuse("sources takes the place of fibres, so sweeping fibres would change nothing; sweep sources", k.sources, k.fibres)
	}
	c := k.config()
	if text.Tidy(c.OnShare) > mostShare {
		return built, p.refuse(fmt.Sprintf("each source would be on all the time; allowed: a load below %g, the sources per server",
			k.sources.float()/k.servers()), k.load, k.sources)
	}
	return k.instance(p, c)
}

// config has the sources all alike.
func (k *portKeys) config() port.Config {
	return port.Config{Sources: k.sources.get(), Servers: int(k.servers()), Cleared: k.cleared.get(), OnShare: k.load.get() * k.servers() / k.sources.float()}
}

func (k *portKeys) instance(p *Point, c port.Config) (instance, error) {
	on, off, err := k.laws(p)
	c.On, c.Off = on.Simulated, off.Simulated
	return instance{func() (*sim.System, error) { return port.New(c) }, k.models(c, on, off), 3e8}, err
}

// fullLoad is the load at which some source would be on all the time.
func (k *portKeys) fullLoad() float64 {
	if k.weighted == nil {
		return k.sources.float() / k.servers()
	}
	return k.weighted.total() / k.weighted.heaviest() / k.servers()
}

func (k *portKeys) searches() []search {
	return []search{
		{k.load.field, func(*Point) (Line, error) {
			return loadLine(k.load.get(), mostShare*k.fullLoad()), nil
		}},
		{k.wavelengths.field, k.wavelengthLine},
	}
}

func (k *portKeys) wavelengthLine(p *Point) (Line, error) {
	if !k.converts.get() {
		return Line{}, p.refuse("each wavelength is then a port of its own, so their number cannot change blocking; dimension the load, or use conversion=full", k.converts)
	}
	erlangs := k.load.get() * k.wavelengths.float()
	l := resourceLine(k.wavelengths.get(), 1, k.sources.get(), 1)
	l.Held = "the sources (S) and the share of time that each is on (α), so the load per wavelength follows"
	l.follow = func(wavelengths float64) results.Params { return results.Params{k.load.at(erlangs / wavelengths)} }
	return l, nil
}
