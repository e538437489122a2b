package replay_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/hybrid"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

func drawSystem(t *rapid.T) (*sim.System, error) {
	sources, servers := rapid.IntRange(1, 24).Draw(t, "sources"), rapid.IntRange(1, 12).Draw(t, "servers")
	if rapid.Bool().Draw(t, "port") {
		return port.New(port.Config{
			Sources: sources, Servers: servers, OnShare: rapid.Float64Range(1e-9, 0.999).Draw(t, "share"), Cleared: rapid.Bool().Draw(t, "cleared"),
		})
	}
	load, share := rapid.Float64Range(1e-3, 50).Draw(t, "load"), rapid.SampledFrom([]float64{0, 0.1, 0.5, 1}).Draw(t, "share")
	return hybrid.New(hybrid.Config{
		Sources: sources, Wavelengths: servers, BurstLoad: share * load, CircuitLoad: (1 - share) * load,
		DurationRatio: rapid.SampledFrom([]float64{0.1, 1, 100, 1e4}).Draw(t, "ratio"),
	})
}

func TestAPlayerCountsWhatItsChainWould(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		drawn, err := drawSystem(t)
		if err != nil {
			t.Fatal(err)
		}
		system, seed := engine.Open((*engine.Handle)(drawn)), random.NewSeed(random.PCG, rapid.String().Draw(t, "seed"))
		table := system.Record()
		if float64(table.States()) > system.States {
			t.Fatalf("%d states, of at most %g", table.States(), system.States)
		}
		player, chain, next := table.Play(seed), system.Jump(seed), table.Words(seed)
		got, want := make([]float64, system.Tallies), make([]float64, system.Tallies)
		for _, arrivals := range []int{1, 100, 5000} {
			player.Advance(arrivals)
			for arrivals > 0 {
				arrivals -= chain.Step([]uint64{next()})
			}
			player.Drain(got)
			// The sums differ by their order only, over some 1e4 terms.
			if chain.Drain(want); !floats.EqualApprox(got, want, 1e-11) {
				t.Fatalf("replayed %v\nstepped  %v", got, want)
			}
		}
	})
}
