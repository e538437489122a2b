package network

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
	"pgregory.net/rapid"
)

func routed(t rapid.TB, name string, o routes.Options) *routes.Table {
	t.Helper()
	n, err := topology.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	table, err := routes.New(context.Background(), n, nil, o)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

type band = [2]uint64

func drawGrid(t *rapid.T, delayed bool) *grid[band] {
	o := routes.Options{Paths: rapid.IntRange(1, 3).Draw(t, "paths"), BothWays: !delayed && rapid.Bool().Draw(t, "both ways")}
	c := Config{
		Routes: routed(t, rapid.SampledFrom([]string{"line:7", "ring:11", "torus:2x3"}).Draw(t, "topology"), o), Wavelengths: rapid.IntRange(1, 128).Draw(t, "slots"),
		Erlangs: rapid.Float64Range(1, 200).Draw(t, "erlangs"), HoldingMean: 1, Assignment: Assignment(rapid.IntRange(0, int(ExactFit)).Draw(t, "assignment")),
		Reserve: rapid.IntRange(0, 2).Draw(t, "reserve"), ConvertersAt: rapid.SampledFrom([][]string{nil, nil, {"2", "5"}}).Draw(t, "converters"),
	}
	if c.PathChoice = PathChoice(rapid.IntRange(0, int(LowestSlot)).Draw(t, "choice")); delayed {
		c.PathChoice, c.LinkDelay, c.Retries, c.RetryDelay = InOrder, 0.05, rapid.IntRange(0, 1).Draw(t, "retries"), 0.1
	}
	widest := rapid.SampledFrom([]float64{1, 3, 70}).Draw(t, "widest")
	return newGrid[band](newMesh(c, flexgrid.Requests{Sizes: []flexgrid.Size{{Value: 1, Weight: 1}, {Value: widest, Weight: 1}}, InSlots: true}, widest > 1))
}

var testSeed = random.NewSeed(random.PCG, "test")

func allReturned(t *rapid.T, s *spectrum[band]) {
	for fibre, idle := range s.idle {
		if idle != s.below[s.band] {
			t.Fatalf("fibre %d keeps slots: %x are idle", fibre, idle)
		}
	}
}

func TestNoSlotIsHeldTwiceAndAllAreReturned(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := newChain(drawGrid(t, false), testSeed)
		c.fast = nil
		engine.NewJumper(c, testSeed).Advance(500)
		held := map[[2]int]bool{}
		for i, call := range c.calls {
			p := &c.paths[call.path]
			for k, segment := range p.segments {
				start := int(call.start)
				if k > 0 {
					start = int(c.legsOf(i)[segment.first].start)
				}
				for _, fibre := range p.fibres[segment.first:segment.end] {
					for slot := start; slot < start+int(call.width); slot++ {
						if place := [2]int{int(fibre), slot}; held[place] || slot >= c.band || has(&c.idle[fibre], slot) {
							t.Fatalf("slot %d of fibre %d is held twice, or is idle though held", slot, fibre)
						}
						held[[2]int{int(fibre), slot}] = true
					}
				}
			}
		}
		for i := range c.calls {
			c.release(i)
		}
		allReturned(t, &c.spectrum)
	})
}

// A slot that was taken twice would be flipped back to idle, and end up busy.
func TestSignallingReturnsEverySlot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := drawGrid(t, true)
		s := newRounds(g, newItineraries(g.mesh), testSeed)
		s.Advance(500)
		for s.nextArrival = math.Inf(1); ; s.turn() {
			if len(s.due) > 0 {
				s.deliver(s.due)
			}
			if s.park(); len(s.delivered[travels]) == 1 && math.IsInf(s.calendar.Wait(), 1) && len(slices.Concat(s.wheel.rounds[:]...)) == 0 {
				break
			}
		}
		allReturned(t, &s.spectrum)
	})
}

func TestEachRuleTakesItsPlace(t *testing.T) {
	const slots = "..#....#...#.....#" // idle runs of 2, 4, 3 and 5
	for _, c := range []struct {
		rule        Assignment
		width, want int
	}{
		{FirstFit, 3, 3}, {LastFit, 3, 14}, {BestFit, 3, 8}, {BestFit, 1, 0}, {ExactFit, 3, 8}, {ExactFit, 1, 0}, {ExactFit, 5, 12},
		{Random, 5, 12}, {FirstFit, 6, -1}, {BestFit, 6, -1}, {Random, 6, -1},
	} {
		for _, offset := range []int{0, 55} { // across two words too
			config := Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 128, Erlangs: 1, HoldingMean: 1, Assignment: c.rule}
			s := newSpectrum(newGrid[band](newMesh(config, flexgrid.Requests{Sizes: []flexgrid.Size{{Value: 6, Weight: 1}}, InSlots: true}, true)), testSeed)
			var idle band
			for slot, mark := range slots {
				put(&idle, offset+slot, mark == '.')
			}
			s.fit(&idle, c.width)
			if got := s.assign(&idle, c.width, 0, nil); got != c.want+offset*engine.Flag(c.want >= 0) {
				t.Errorf("rule %d puts width %d at %d, want %d above %d", c.rule, c.width, got, c.want, offset)
			}
		}
	}
}

func TestAFlexibleGridOfSingleSlotsIsTheFixedOne(t *testing.T) {
	for _, delay := range []float64{0, 0.01} {
		c := Config{Routes: routed(t, "nsfnet", routes.Options{Paths: 2}), Wavelengths: 8, Erlangs: 80, HoldingMean: 0.1, LinkDelay: delay, Assignment: FirstFit}
		fixed, fixedErr := New(c)
		flexible, flexibleErr := NewElastic(c, flexgrid.Requests{Sizes: []flexgrid.Size{{Value: 1, Weight: 1}}, InSlots: true})
		found, err := sim.Compare(t.Context(), []*sim.System{fixed, flexible}, sim.Question{}, sim.Plan{Arrivals: 100_000})
		if err := errors.Join(fixedErr, flexibleErr, err); err != nil {
			t.Fatal(err)
		}
		if a, b := found.Outcomes[0].Estimates[0], found.Outcomes[1].Estimates[0]; a.Estimate != b.Estimate || a.Bound {
			t.Errorf("delay %g: %+v and %+v", delay, a, b)
		}
	}
}
