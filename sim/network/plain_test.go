package network

import (
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
	"pgregory.net/rapid"
)

func (c *chain[S]) leaveToTheRules() { c.fast = nil }

func TestTheFastPathCountsExactlyAsTheRulesDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o := routes.Options{Paths: rapid.IntRange(1, 3).Draw(t, "paths"), BothWays: rapid.Bool().Draw(t, "both ways")}
		c := Config{
			Routes:      routed(t, rapid.SampledFrom([]string{"line:3", "ring:11", "nsfnet"}).Draw(t, "topology"), o),
			Wavelengths: rapid.SampledFrom([]int{1, 16, 64, 65, 100, 128, 129, 384, 700, 1100}).Draw(t, "slots"), HoldingMean: 1,
			Assignment: rapid.SampledFrom([]Assignment{FirstFit, FirstFit, FirstFit, Random, LastFit, BestFit, ExactFit}).Draw(t, "assignment"),
		}
		requests, width := (*flexgrid.Requests)(nil), 1.0
		if rapid.Bool().Draw(t, "flexible") {
			width = rapid.SampledFrom([]float64{3, 17, 64, 65, 128, 140}).Draw(t, "widest")
			requests = &flexgrid.Requests{Sizes: inSlots(2, 2*width).Sizes, SlotWidth: 1, Modulations: []flexgrid.Modulation{{Bits: 2, ReachKm: 1500}, {Bits: 1, ReachKm: 3000}}}
		}
		c.Erlangs = min(8*float64(c.Wavelengths)/width+1, 1000) // enough for losses
		m, err := checkedMesh(c, requests)
		if err != nil {
			t.Fatal(err)
		}
		system := describe(m)
		var tallies [2][]float64
		for i := range tallies {
			chain := system.Jump(testSeed)
			if i == 1 {
				chain.(interface{ leaveToTheRules() }).leaveToTheRules()
			}
			replica := engine.NewJumper(chain, testSeed)
			tallies[i] = make([]float64, system.Tallies)
			for range 2 {
				replica.Advance(1000)
				replica.Drain(tallies[i])
			}
		}
		if !m.isPlain() || !slices.Equal(tallies[0], tallies[1]) {
			t.Fatalf("the fast path counts %v, and the rules %v", tallies[0][:firstPair], tallies[1][:firstPair])
		}
	})
}
