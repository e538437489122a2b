package network

import (
	"math"
	"math/bits"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// bitRates are those from 25 Gb/s up.
func bitRates(most float64) *flexgrid.Requests {
	r := &flexgrid.Requests{SlotWidth: 12.5, GuardSlots: 1, Modulations: []flexgrid.Modulation{
		{Bits: 4, ReachKm: 625}, {Bits: 3, ReachKm: 1250}, {Bits: 2, ReachKm: 2500}, {Bits: 1, ReachKm: math.Inf(1)},
	}}
	for rate := 25.0; rate <= most; rate++ {
		r.Sizes = append(r.Sizes, flexgrid.Size{Value: rate, Weight: 1})
	}
	return r
}

// BenchmarkPolicy times a request of the default elastic network, with 5 paths and with 50, near 0.1% blocking.
func BenchmarkPolicy(b *testing.B) {
	five, fifty := routed(b, "nsfnet22", routes.Options{Paths: 5, ByLength: true, ShorterTies: true}), routed(b, "nsfnet22", routes.Options{Paths: 50, ShorterTies: true})
	for _, w := range []struct {
		name string
		Config
	}{
		{"priced/paths=5", Config{Routes: five, Assignment: Priced}},
		{"priced/paths=50", Config{Routes: fifty, Assignment: Priced}},
		{"capacity_loss/paths=5", Config{Routes: five, Assignment: CapacityLoss}},
		{"capacity_loss/paths=50", Config{Routes: fifty, Assignment: CapacityLoss}},
		{"repack/paths=50", Config{Routes: fifty, Assignment: FirstFit, Repack: true}},
	} {
		w.Wavelengths, w.Erlangs, w.HoldingMean = 100, 150, 1
		built, err := NewElastic(w.Config, *bitRates(100))
		if err != nil {
			b.Fatal(err)
		}
		replica := engine.NewJumper(engine.Open((*engine.Handle)(built)).Jump(testSeed), testSeed)
		b.Run(w.name, func(b *testing.B) { replica.Advance(b.N) })
	}
}

// BenchmarkSupportedLoad gives the gain in load at 0.1% blocking over first fit, of priced and of the
// simple rule, in percent. Priced was tuned on none of these settings.
func BenchmarkSupportedLoad(b *testing.B) {
	for _, w := range []struct {
		name, topology string
		paths, slots   int
		requests       *flexgrid.Requests
		erlangs        float64 // to start from
	}{
		{"nsfnet22, one path", "nsfnet22", 1, 100, bitRates(100), 90},
		{"nsfnet22, 320 slots", "nsfnet22", 5, 320, bitRates(400), 200},
		{"cost239, mixed widths", "cost239", 10, 160, inSlots(1, 4, 16), 250},
		{"jpn48", "jpn48", 5, 100, bitRates(100), 220},
		{"usnet, 8 wavelengths", "usnet", 3, 8, nil, 45},
		{"nsfnet, 80 wavelengths", "nsfnet", 3, 80, nil, 1000},
		{"ring", "ring:10", 2, 64, inSlots(2, 3, 5), 65},
		{"torus", "torus:4x4", 8, 48, inSlots(1, 2, 3, 4), 380},
	} {
		b.Run(w.name, func(b *testing.B) {
			c := Config{Routes: routed(b, w.topology, routes.Options{Paths: w.paths, ShorterTies: true}), Wavelengths: w.slots, Erlangs: w.erlangs, HoldingMean: 1, Assignment: FirstFit}
			c.Erlangs = supportedLoad(b, c, w.requests, nil)
			simple := supportedLoad(b, c, w.requests, newSimpleRule(b, c, w.requests))
			c.Assignment = Priced
			b.ReportMetric(c.Erlangs, "erlangs")
			b.ReportMetric(100*(simple/c.Erlangs-1), "%simple")
			b.ReportMetric(100*(supportedLoad(b, c, w.requests, nil)/c.Erlangs-1), "%priced")
		})
	}
}

// lossesUnder runs a configuration under its own policy, or another. It returns the share lost, and each fibre's mean use.
func lossesUnder(t testing.TB, c Config, requests *flexgrid.Requests, rule func(*overview) policy, seed, arrivals int) (lost float64, use []float64) {
	m, err := checkedMesh(c, requests)
	if err != nil {
		t.Fatal(err)
	}
	if rule != nil {
		m.newPolicy = rule
	}
	const warmUp, sampled = 8, 64 // holding times, and requests between looks at the fibres
	s, use := Stepper{enginesOf(m).newStepper(testSeed.Child("run", seed))}, make([]float64, c.Routes.Fibres)
	for i := -int(warmUp * c.Erlangs); i < arrivals; i++ {
		_, _ = s.Next()
		if d, _ := s.Decide(); i >= 0 && d.Outcome != "carried" {
			lost += 1 / float64(arrivals)
		}
		for fibre := 0; fibre < len(use) && i >= 0 && i%sampled == 0; fibre++ {
			use[fibre] += (1 - float64(bitset.Set(s.Idle(fibre)).Count())/float64(c.Wavelengths)) * sampled / float64(arrivals)
		}
	}
	return lost, use
}

// supportedLoad is good to a percent or two, or a few if it starts far off. It takes Robbins–Monro steps, with blocking as a power of the load.
func supportedLoad(t testing.TB, c Config, requests *flexgrid.Requests, rule func(*overview) policy) float64 {
	const target, power, rough, fine, arrivals = 1e-3, 12, 4, 4, 100_000
	for step := range rough + fine {
		n := arrivals
		if step < rough {
			n /= 4
		}
		lost, _ := lossesUnder(t, c, requests, rule, step, n)
		c.Erlangs *= math.Pow(target/max(lost, target/10), 1/float64(power*max(step-rough+1, 1)))
	}
	return c.Erlangs
}

// simpleRule is the rule of a few lines that priced grew from, kept as its yardstick. See docs/priced.md.
type simpleRule struct {
	*overview
	use     []float64 // by fibre, under first fit
	next    [][]rival // by fibre, with the share of its routes that use each
	byIdle  []float64
	fitting bitset.Set
	listed  []int
}

func newSimpleRule(t testing.TB, c Config, requests *flexgrid.Requests) func(*overview) policy {
	_, use := lossesUnder(t, c, requests, nil, -1, 20_000)
	routed, shared := make([]float64, len(use)), map[[2]int32]float64{}
	for pair := range c.Routes.Pairs {
		for rank, weight := range []float64{1, 0.3}[:min(c.Routes.Paths(pair), 2)] {
			fibres := c.Routes.Append(nil, pair, rank)
			for hop, fibre := range fibres {
				if routed[fibre] += weight; hop > 0 {
					shared[[2]int32{fibre, fibres[hop-1]}] += weight
					shared[[2]int32{fibres[hop-1], fibre}] += weight
				}
			}
		}
	}
	rule := simpleRule{use: use, next: make([][]rival, len(use))}
	for f := range int32(len(use)) {
		for g := range int32(len(use)) {
			if weight := shared[[2]int32{f, g}]; weight > 0 {
				rule.next[f] = append(rule.next[f], rival{g, weight / routed[f]})
			}
		}
	}
	for idle := range c.Wavelengths + 1 {
		rule.byIdle = append(rule.byIdle, 1+4.5*math.Exp(-5.5*float64(idle)/float64(c.Wavelengths)))
	}
	return func(o *overview) policy {
		own := rule
		own.overview, own.fitting = o, o.newSet()
		return &own
	}
}

func (s *simpleRule) place(r request) (path int32, start int) {
	start, least := nowhere, math.Inf(1)
	for id := s.firstPath[r.pair]; id < s.firstPath[r.pair+1] && (id < s.firstPath[r.pair]+8 || start == nowhere); id++ {
		p := &s.paths[id]
		width := s.width(p, r.size)
		s.starts(s.fitting, p.route, width)
		s.listed = s.fitting.Append(s.listed[:0])
		for _, at := range s.listed {
			if s.fitting.From(at-1)&7 == 7 { // no end of a run
				continue
			}
			if cost := s.cost(p.fibres, at, width); cost < least {
				path, start, least = id, at, cost
			}
		}
	}
	return path, start
}

// cost takes widths of up to 64.
func (s *simpleRule) cost(fibres []int32, start, width int) (cost float64) {
	for _, f := range fibres {
		idle := s.idle[f]
		here := float64(width) + float64(start)/float64(s.band) + 3.7*float64(idle.From(start-1)&1+idle.From(start+width)&1)
		for _, g := range s.next[f] {
			here += 2 * g.weight * float64(bits.OnesCount64(s.idle[g.fibre].From(start)<<(64-width)))
		}
		cost += s.use[f] * s.byIdle[idle.Count()] * here
	}
	return cost
}
