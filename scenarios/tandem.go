package scenarios

import (
	"context"
	"slices"
	"strconv"

	tandemmodel "github.com/lambdaloss/lambdaloss/analytic/tandem"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/internal/sim/tandem"
)

func streamKeys(stream, load, where string) []*keys.Key {
	return []*keys.Key{
		{Name: stream + "_load", Kind: keys.Real, Zero: true, Min: leastLoad, Max: 1e5, Unit: "erlangs", Default: load, Help: "traffic that enters " + where},
		{Name: stream + "_scv", Kind: keys.Real, Min: 1, Max: 1e4, Default: "4", Help: "squared coefficient of variation of its gaps (c²); 1 is Poisson"},
		{Name: stream + "_on_fraction", Kind: keys.Real, Min: 1e-4, Max: 1, Default: "0.3", Help: "share of time that it is on (r)"},
	}
}

var crossKeys, localKeys = streamKeys("cross", "8", "the first link"), streamKeys("local", "1", "each later link")

var tandemSystem = &system{
	name: "tandem", title: "A burst-switched path under bursty traffic (Battestilli and Perros)",
	keys: slices.Concat([]*keys.Key{
		{Name: "links", Kind: keys.Count, Min: 1, Max: 1000, Default: "5", Help: "links on the path"},
		wavelengthsKey("16", mostWavelengths, "wavelengths per link (W)"),
	}, crossKeys, localKeys, []*keys.Key{
		{Name: "holding", Words: []string{"independent", "carried"}, Default: "independent", Help: "a fresh time on each link in turn, or one interval on all"},
		holdingKey,
	}),
	build: buildTandem,
	searches: append(plainSearches(crossKeys[0]), search{"local_load", func(p *point) (line, error) {
		if p.count("links") == 1 {
			return line{}, p.refuse("local traffic enters at the second link, so it cannot change blocking", "links")
		}
		return loadLine(p.number("local_load"), localKeys[0].Max), nil
	}}),
}

func (p *point) stream(k []*keys.Key) (tandem.Stream, error) {
	s := tandem.Stream{Load: p.number(k[0].Name), SCV: p.number(k[1].Name), OnFraction: p.number(k[2].Name)}
	if s.OnFraction == 1 && s.SCV > 1 && s.Load > 0 {
		return s, p.refuse("a stream that is always on is Poisson; allowed: an SCV of 1, or an on-fraction below 1", k[2].Name, k[1].Name)
	}
	return s, nil
}

func buildTandem(_ context.Context, p *point) (*instance, error) {
	c := tandem.Config{Links: p.count("links"), Wavelengths: p.count("wavelengths"), Carried: p.word("holding") == "carried", Holding: p.shape("holding_time")}
	var err error
	if c.Cross, err = p.stream(crossKeys); err != nil {
		return nil, err
	}
	if c.Local, err = p.stream(localKeys); err != nil {
		return nil, err
	}
	if c.Carried && c.Links > 1 {
		p.warn("the models assume holding=independent; under holding=carried they hold for link 1 only")
	}
	return &instance{simulator: func() *sim.System { return tandem.New(c) }, models: tandemModels(c), usualCap: 5e8 / float64(c.Links+1)}, nil
}

func tandemModels(c tandem.Config) []model {
	path := tandemmodel.Path{Links: c.Links, Wavelengths: c.Wavelengths, Cross: tandemmodel.Stream(c.Cross), Local: tandemmodel.Stream(c.Local)}
	poisson := c.Cross.SCV == 1
	// A model is exact on some of the first links, if the keys keep to its assumptions.
	wrap := func(name string, solve func(context.Context, tandemmodel.Path) (tandemmodel.Result, error), exactLinks int) model {
		if !c.Holding.Memoryless() {
			exactLinks = sim.Flag(poisson) // Erlang's formula is insensitive
		} else if c.Carried {
			exactLinks = min(exactLinks, 1)
		}
		return model{name, func(ctx context.Context, s *sheet) error {
			r, err := solve(ctx, path)
			s.add("blocking", "all", r.EndToEnd, exactLinks >= c.Links && (name == "chain" || c.Links == 1))
			for i, blocking := range r.Links {
				s.add("blocking", "link:"+strconv.Itoa(i+1), blocking, i < exactLinks)
			}
			for i, peakedness := range r.Peakedness {
				s.add("peakedness", "link:"+strconv.Itoa(i+1), peakedness, i < exactLinks)
			}
			s.warnings = r.Warnings
			return err
		}}
	}
	return []model{
		wrap("chain", tandemmodel.Chain, c.Links),
		wrap("refined", tandemmodel.Refined, 1),
		wrap("ipp", tandemmodel.IPP, 1),
		wrap("poisson", tandemmodel.Poisson, sim.Flag(poisson)),
	}
}
