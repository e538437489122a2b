package network

import (
	"math"
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
	"pgregory.net/rapid"
)

func TestPricedOnPaper(t *testing.T) {
	ask := func(from, to, width int) lightpath { return lightpath{from: from, to: to, width: width} }
	for name, test := range map[string]struct {
		topology    string
		lightpaths  []lightpath
		path, start int
	}{
		"the bottom of the shortest path, when all is idle": {"ring:3", []lightpath{ask(1, 2, 2)}, 0, 0},
		"the emptier of two equal paths":                    {"ring:4", []lightpath{{1, 2, 8, 0, 0}, ask(1, 3, 2)}, 1, 0},
		"a detour round a fibre that is nearly full":        {"ring:3", []lightpath{{1, 2, 22, 0, 0}, ask(1, 2, 2)}, 1, 0},
		"a gap that it fills, above one that it would not":  {"line:2", []lightpath{{1, 2, 1, 0, 3}, {1, 2, 1, 0, 6}, ask(1, 2, 2)}, 0, 4},
		"beside what the next fibre has busy":               {"line:3", []lightpath{{2, 3, 2, 0, 22}, {2, 3, 12, 0, 2}, ask(1, 2, 2)}, 0, 22},
	} {
		c := Config{Routes: routed(t, test.topology, routes.Options{Paths: 2}), Wavelengths: 24, Assignment: Priced}
		if _, got := afterPlacing(t, c, inSlots(2, 3), test.lightpaths...); got != carried(test.path, test.start, 2) {
			t.Errorf("%s: got %+v, want path %d and start %d", name, got, test.path, test.start)
		}
	}
}

func TestAFibresPriceIsThatOfItsErlangChain(t *testing.T) {
	// Four wavelengths make two circuits, which block 3% at the root A of 0.97·A²/2 = 0.03·(1 + A).
	a := (0.03 + math.Sqrt(0.03*0.03+2*0.97*0.03)) / 0.97
	m, err := checkedMesh(Config{Routes: routed(t, "line:2", routes.Options{}), Wavelengths: 4, Erlangs: 1, HoldingMean: 1}, nil)
	if err != nil {
		t.Fatal(err)
	}
	got := newPrices(m).fibres[0].byIdle
	for idle, later := range map[int]float64{0: 1, 2: 0.03 * (1 + a) / a, 4: 0.03} {
		if want := leastPrice + math.Sqrt(later); math.Abs(got[idle]-want) > 1e-6 {
			t.Errorf("with %d idle the price is %g, want %g", idle, got[idle], want)
		}
	}
}

func TestTheFluidShunsAFullFibre(t *testing.T) {
	// All traffic leaves node 1, by 1>2 or by 1>4 and 4>3. Those ways cost the same when 1>2 has twice
	// the toll of each of the others, which are then less full by ln 2 over the steepness, or 0.14.
	demands := []topology.Demand{{From: 0, To: 2, Weight: 1}, {From: 0, To: 1, Weight: 1}}
	m, err := checkedMesh(Config{Routes: routedWith(t, "ring:4", nil, demands, routes.Options{Paths: 2}), Wavelengths: 4, Erlangs: 1, HoldingMean: 1}, nil)
	if err != nil {
		t.Fatal(err)
	}
	f, toThree := newFluid(m), slices.IndexFunc(m.Routes.Pairs, func(d topology.Demand) bool { return d.To == 2 })
	by2, by4 := m.Routes.Append(nil, toThree, 0)[0], m.Routes.Append(nil, toThree, 1)[0]
	if math.Abs(f.flows[by2]+f.flows[by4]-1) > 1e-9 || f.fullness[by2] != 1 || math.Abs(f.fullness[by4]-0.86) > 0.05 {
		t.Errorf("the flows are %v", f.flows)
	}
}

// costByDefinition goes slot by slot.
func costByDefinition(p *prices, s Stepper, fibres []int32, start, width int) (cost float64) {
	idle := func(fibre int32, slot int) bool { return bitset.Set(s.Idle(int(fibre))).From(slot)&1 == 1 }
	price := func(fibre int32) float64 {
		return p.fibres[fibre].byIdle[bitset.Set(s.Idle(int(fibre))).Count()>>p.fibres[fibre].coarseness]
	}
	for _, f := range fibres {
		var below, above int
		for below < 64 && idle(f, start-1-below) {
			below++
		}
		for above < 64 && idle(f, start+width+above) {
			above++
		}
		cost += price(f) * (float64(width) + p.topCosts[width]*p.heights[start] + p.gaps[below] + p.gaps[above])
		for _, r := range p.fibres[f].rivals {
			both := func(slot int) bool { return idle(f, slot) && idle(r.fibre, slot) }
			for slot := start - 1; slot < start+width && !slices.Contains(fibres, r.fibre); slot++ {
				if both(slot) && slot >= start {
					cost += r.weight * price(r.fibre)
				}
				if both(slot) && both(slot+1) && (slot == start-1 || slot == start+width-1) {
					cost += r.weight * price(r.fibre) * p.joint
				}
			}
		}
	}
	return cost
}

func TestPricedTakesTheCheapestEndOfAnIdleRun(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		slots := rapid.SampledFrom([]int{20, 128, 300}).Draw(t, "slots")
		requests := inSlots(float64(slots/16), float64(slots/8), float64(slots/4))
		table := routed(t, "torus:3x3", routes.Options{Paths: 2, BothWays: rapid.Bool().Draw(t, "both ways")})
		c := Config{Routes: table, Wavelengths: slots, Erlangs: rapid.Float64Range(20, 80).Draw(t, "erlangs"), HoldingMean: 1, Assignment: Priced}
		m, _ := checkedMesh(c, requests)
		p, s := newPrices(m), drawnStepper(t, c, requests)
		for i := range 40 {
			a, _ := s.Next()
			if i < 30 { // to fill the network
				_, _ = s.Decide()
				continue
			}
			costs, least := map[Decision]float64{}, math.Inf(1)
			for rank, path := range s.Request().Paths {
				for _, start := range path.Starts() {
					if bitset.Set(s.Starts(rank)).From(start-1)&7 != 7 {
						cost := costByDefinition(p, s, table.Append(nil, a.Pair, rank), start, path.Width())
						costs[carried(rank, start, path.Width())], least = cost, min(least, cost)
					}
				}
			}
			if got, _ := s.Decide(); len(costs) > 0 && math.Abs(costs[got]/least-1) > 1e-9 {
				t.Fatalf("got %+v of %v", got, costs)
			}
		}
	})
}

func TestPricedCarriesWhateverFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		slots := rapid.SampledFrom([]int{1, 4, 12, 70}).Draw(t, "slots")
		table, _ := drawUnevenRoutes(t, slots, rapid.IntRange(1, 2).Draw(t, "most fibres"))
		s := drawnStepper(t, Config{
			Routes: table, Wavelengths: slots, LinkCounts: true, Erlangs: float64(2 * slots), Assignment: Priced,
			Conversion: rapid.IntRange(0, 3).Draw(t, "conversion") == 3, ConvertersAt: rapid.SampledFrom([][]string{nil, {"2", "4"}}).Draw(t, "converters"),
		}, rapid.SampledFrom([]*flexgrid.Requests{nil, &byReach}).Draw(t, "requests"))
		for range 60 {
			_, _ = s.Next()
			var fitting []Decision
			for rank, path := range s.Request().Paths {
				for _, start := range path.Starts() {
					fitting = append(fitting, carried(rank, start, path.Width()))
				}
			}
			if got, _ := s.Decide(); !slices.Contains(fitting, got) && (len(fitting) > 0 || got.Outcome == "carried") {
				t.Fatalf("got %+v of %v", got, fitting)
			}
		}
	})
}

func TestPricedGoesBeyondItsUsualPathsIfItMust(t *testing.T) {
	table := routed(t, "torus:3x3", routes.Options{Paths: 40})
	s := newTestStepper(t, Config{Routes: table, Wavelengths: 1, Erlangs: 15, Assignment: Priced}, nil)
	furthest := 0
	for range 2000 {
		_, _ = s.Next()
		fits := slices.ContainsFunc(s.Request().Paths, func(p sim.Path) bool { return len(p.Starts()) > 0 })
		d, _ := s.Decide()
		if furthest = max(furthest, d.Path); fits != (d.Outcome == "carried") {
			t.Fatalf("got %+v, where fitting is %t", d, fits)
		}
	}
	if furthest < 2*mostPricedPaths {
		t.Errorf("no path beyond number %d was taken", furthest)
	}
}

// Each loses some hundreds of the same requests, with a deviation of about a tenth.
func TestPricedLosesLessThanTheSimpleRule(t *testing.T) {
	const arrivals = 40_000
	c := Config{Routes: routed(t, "nsfnet22", routes.Options{Paths: 8, ShorterTies: true}), Wavelengths: 100, Erlangs: 175, HoldingMean: 1, Assignment: FirstFit}
	requests := bitRates(100)
	simple, _ := lossesUnder(t, c, requests, newSimpleRule(t, c, requests), 0, arrivals)
	c.Assignment = Priced
	if lost, _ := lossesUnder(t, c, requests, nil, 0, arrivals); lost >= simple {
		t.Errorf("priced loses %g, and the simple rule %g", lost, simple)
	}
}
