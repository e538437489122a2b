package sim_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/network"
	"github.com/lambdaloss/lambdaloss/sim/node"
	"github.com/lambdaloss/lambdaloss/sim/port"
	"github.com/lambdaloss/lambdaloss/sim/tandem"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func inside(s *sim.System) *engine.System { return engine.Open((*engine.Handle)(s)) }

// Rounding can leave a few words at either end to a move that the state forbids.
// No run would meet them by chance.
func TestTheEndmostWordsMakeOnlyPossibleMoves(t *testing.T) {
	line, err := topology.Load("line:3")
	if err != nil {
		t.Fatal(err)
	}
	table, err := routes.New(t.Context(), line, nil, routes.Options{Paths: 1})
	if err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		n, load, either := rapid.IntRange(1, 7).Draw(t, "size"), rapid.Float64Range(0.01, 0.99).Draw(t, "load"), rapid.Bool().Draw(t, "either")
		stream := tandem.Stream{Load: load, SCV: 4, OnFraction: 0.3}
		words := rapid.SliceOfN(rapid.SampledFrom([]uint64{0, math.MaxUint64}), 30, 60).Draw(t, "words")
		for name, s := range map[string]*sim.System{
			"port":   must(port.New(port.Config{Sources: n, Servers: 3, OnShare: load, Cleared: either})),
			"node":   must(node.New(node.Config{Fibres: 2, Wavelengths: n, Converters: 2, Load: load, Degree: 2, Range: node.Range(1 + engine.Flag(either))})),
			"hybrid": must(hybrid.New(hybrid.Config{Sources: n, Wavelengths: 3, BurstLoad: load, CircuitLoad: load, DurationRatio: 7})),
			"tandem": must(tandem.New(tandem.Config{Links: n, Wavelengths: 2, Cross: stream, Local: stream, Carried: either})),
			"network": must(network.New(network.Config{
				Routes: table, Wavelengths: n, Erlangs: load, HoldingMean: 1, Conversion: either,
			})),
		} {
			chain, tally := inside(s).Causes[0].Start(random.NewSeed(random.PCG, "test")), make([]float64, inside(s).Tallies)
			chain.Step(words)
			if chain.Drain(tally); slices.ContainsFunc(tally, func(x float64) bool { return !(x > -1e-9) }) {
				t.Fatalf("%s counted %v", name, tally)
			}
		}
	})
}
