package systems

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
)

var elasticSystem = newSystem("elastic", "Routing, modulation and spectrum assignment on a flexible grid", declareElastic)

type elasticKeys struct {
	meshKeys
	bitRates, modulations terms
	slotWidth             number
	guardSlots            count
	requestSlots          terms
	holdingCutoff         number
	// fewestSlots is the least that the largest request takes on any path tried.
	fewestSlots int
	asTyped     results.Params // see [typedForFiles]
}

func declareElastic(f *form) *elasticKeys {
	const sizes = "a range (25..100), sizes (100+200+400) or sizes with weights (100:3+400:1)"
	byRate := []string{"request_slots"}
	return &elasticKeys{
		meshKeys: declareMesh(f, meshDefaults{
			channel: "slot", channels: 100, topology: "nsfnet22", erlangs: "250", linkDelay: "0", assignment: "first_fit",
			routingDefaults: routingDefaults{"length", "shorter", "5"},
		}),
		bitRates: f.terms(keys.Key{
			Name: "bit_rates", Default: "25..100", Terms: sizes, OrFile: true, Unit: "Gb/s", Rivals: byRate,
			Help: "sizes of the requests; a file may also give the slots and reach of each, as Flex Net Sim's does",
		}),
		modulations: f.terms(keys.Key{
			Name: "modulations", Default: "4:625+3:1250+2:2500+1:inf", Terms: "BITS:KM joined by +", OrFile: true, Rivals: byRate,
			Help: "bits per symbol and reach of each format; a path uses the highest that reaches",
		}),
		slotWidth:  f.number(keys.Key{Name: "slot_width", Min: 1e-3, Max: 1e6, Unit: "GHz", Default: "12.5", Rivals: byRate, Help: "width of a slot"}),
		guardSlots: f.count(keys.Key{Name: "guard_slots", Max: mostSlots, Default: "1", Help: "slots added to each request"}),
		requestSlots: f.terms(keys.Key{
			Name: "request_slots", Words: []string{keys.Auto}, Default: keys.Auto, Terms: "as for bit_rates", Rivals: []string{"bit_rates", "modulations", "slot_width"},
			Help: "widths before the guard, in place of bit rates and modulations",
		}),
		holdingCutoff: f.number(keys.Key{
			Name: "holding_cutoff", Min: 0.1, Max: 1e6, Words: []string{"none"}, Default: "none", Unit: "means",
			Help: "longer holding times are drawn again, which lowers the true load",
		}),
	}
}

func (k *elasticKeys) build(ctx context.Context, p *Point) (built instance, err error) {
	m, err := k.configure(ctx, p)
	if err != nil {
		return built, err
	}
	requests, err := k.requests(p)
	if err == nil {
		err = k.checkFit(p, m, requests)
	}
	if err != nil {
		return built, err
	}
	trueLoad := m.Erlangs
	if m.HoldingCutoff = k.holdingCutoff.get(); m.HoldingCutoff > 0 {
		share, mean := m.Holding.UpTo(m.HoldingCutoff)
		if trueLoad *= mean; share < 0.01 {
			return built, p.refuse("next to no holding time is that short", k.holdingCutoff, k.holding)
		}
		p.Warn(fmt.Sprintf("holding_cutoff leaves %.3g of the stated load: the true load is %.4g erlangs", mean, trueLoad))
	}
	p.Mesh = m.with(&requests)
	simulator := func() (*sim.System, error) { return network.NewElastic(m.Config, requests) }
	return instance{simulator, k.models(m, requests, trueLoad), 1.5e8 / float64(min(m.Routes.Longest, 10)+2)}, nil
}

// checkFit refuses a size that no pair could carry in an empty network, and warns of pairs that cannot carry them all.
func (k *elasticKeys) checkFit(p *Point, m mesh, r flexgrid.Requests) error {
	largest := slices.MaxFunc(r.Sizes, func(a, b flexgrid.Size) int { return cmp.Compare(a.Value, b.Value) }).Value
	var unfit []int
	var fibres []int32
	narrowest, longest := math.MaxInt, 0.0
	for pair := range m.table.Pairs {
		fits := false
		for path := 0; path < m.table.Paths(pair) && !fits; path++ {
			km, band := m.table.Km(pair, path), math.MaxInt
			fibres = m.table.Append(fibres[:0], pair, path)
			for _, fibre := range fibres {
				band = min(band, m.channelsOf(int(fibre)))
			}
			width := r.Width(largest, km)
			if fits, longest = width > 0 && width <= band, max(longest, km); width > 0 {
				narrowest = min(narrowest, width)
			}
		}
		if !fits {
			unfit = append(unfit, pair)
		}
	}
	switch {
	case narrowest == math.MaxInt && r.Formats != nil:
		return p.refuse(fmt.Sprintf("no format for %g Gb/s reaches over any path", largest), k.bitRates)
	case narrowest == math.MaxInt:
		return p.refuse("no modulation reaches over any path", k.modulations)
	case len(unfit) == len(m.table.Pairs):
		return p.refuse(fmt.Sprintf("a request of size %g fits nowhere: it takes at least %d slots, guard included", largest, narrowest), k.sizes(), k.channels)
	case len(unfit) > 0:
		p.Warn(fmt.Sprintf("a request of size %g is out of reach or too wide on every path of %s, such as %s, and is always lost there",
			largest, text.Count(len(unfit), "pair"), strings.TrimPrefix(m.pairScopes[unfit[0]], "pair:")))
	}
	k.fewestSlots = narrowest
	if longest == 0 && len(r.Reaches()) > 1 {
		p.Warn("the topology has no lengths, so every path takes the highest modulation")
	}
	return nil
}

func (m mesh) channelsOf(fibre int) int {
	if own := m.table.Link(fibre).Wavelengths; m.LinkCounts && own > 0 {
		return own
	}
	return m.Wavelengths
}

// searches leaves out the numbers of slots that would be refused.
func (k *elasticKeys) searches() []search {
	found := k.meshKeys.searches()
	found[1].along = func(*Point) (Line, error) {
		return resourceLine(cmp.Or(k.channels.get(), k.usualChannels), k.fewestSlots, mostSlots, 1), nil
	}
	return found
}
