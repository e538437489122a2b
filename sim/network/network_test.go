package network

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

var seed = random.NewSeed(random.PCG, "test")

func newConfig(t rapid.TB, name string, paths int) (*Config, random.Alias) {
	n, err := topology.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	table, err := routes.New(context.Background(), n, nil, routes.Options{Paths: paths})
	if err != nil {
		t.Fatal(err)
	}
	c := &Config{Routes: table, Delays: make([]float64, table.Fibres), Wavelengths: 8, Erlangs: 100, HoldingMean: 0.1, RetryDelay: 0.05}
	return c, random.NewAlias(slices.Repeat([]float64{1 / float64(len(table.Pairs))}, len(table.Pairs)))
}

func TestEveryReservationIsReleasedOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c, pairs := newConfig(t, rapid.SampledFrom([]string{"nsfnet", "ring:7", "line:4"}).Draw(t, "topology"), rapid.IntRange(1, 3).Draw(t, "paths"))
		c.Wavelengths, c.Erlangs = rapid.SampledFrom([]int{1, 5, 64, 70}).Draw(t, "wavelengths"), rapid.Float64Range(1, 500).Draw(t, "erlangs")
		c.Assignment, c.Conversion, c.Retries = Assignment(rapid.IntRange(0, 3).Draw(t, "assignment")), rapid.Bool().Draw(t, "conversion"), rapid.IntRange(0, 2).Draw(t, "retries")
		delays := rapid.SampledFrom([][]float64{{0}, {0.01}, {0, 0.003, 0.02}}).Draw(t, "delays")
		for fibre := range c.Delays {
			c.Delays[fibre] = delays[fibre/2%len(delays)]
		}
		s := newSignalling(c, pairs, seed)
		// Usage counts reservations and the sets count wavelengths, so a double booking parts them.
		checkUsage := func() {
			for w, reservations := range s.usage {
				for fibre := range c.Routes.Fibres {
					reservations -= 1 - s.idleOn(int32(fibre)).Bit(w)
				}
				if reservations != 0 {
					t.Fatalf("wavelength %d has %d reservations too many", w, reservations)
				}
			}
		}
		for range 20 {
			s.Advance(50)
			checkUsage()
		}
		for !math.IsInf(s.calendar.Wait(), 1) {
			if slot, _ := s.calendar.Next(); slot != calendar.Source {
				s.deliver(slot)
			}
		}
		if checkUsage(); s.idle.Count() != c.Routes.Fibres*c.Wavelengths {
			t.Fatalf("%d wavelengths are never released", c.Routes.Fibres*c.Wavelengths-s.idle.Count())
		}
		tally := make([]float64, describe(c).Tallies)
		s.Drain(tally)
		if int(tally[forwardBlocked]+tally[backwardBlocked]+tally[connected]) != s.settled || slices.Max(c.Delays) == 0 && tally[backwardBlocked] > 0 {
			t.Fatalf("outcomes %v of %d requests", tally[:outcomes], s.settled)
		}
	})
}

func TestFastFormsTakeTheSameStepsAsTheGeneralOnes(t *testing.T) {
	for _, assignment := range []Assignment{Random, FirstFit} {
		c, pairs := newConfig(t, "nsfnet", 1)
		c.Assignment = assignment
		expectSameTallies(t, c, engine.NewJumper(newInstant(c, pairs, seed), seed), engine.NewJumper(newNarrow(c, pairs, newShortRoutes(c), seed), seed))

		c, pairs = newConfig(t, "ring:11", 1)
		c.Assignment, c.Delays = assignment, slices.Repeat([]float64{0.01}, len(c.Delays))
		expectSameTallies(t, c, newSignalling(c, pairs, seed), newScripted(c, pairs, newScripts(c), seed))
	}
}

func expectSameTallies(t *testing.T, c *Config, general, fast engine.Replica) {
	t.Helper()
	var tallies [2][]float64
	for i, r := range []engine.Replica{general, fast} {
		tallies[i] = make([]float64, describe(c).Tallies)
		for range 2 {
			r.Advance(5000)
			r.Drain(tallies[i])
		}
	}
	// Times differ by rounding only.
	if tallies[0][forwardBlocked] == 0 || !slices.EqualFunc(tallies[0], tallies[1], func(a, b float64) bool { return math.Abs(a-b) < 1e-8 }) {
		t.Errorf("%T, assignment %d:\n%v\n%v", fast, c.Assignment, tallies[0], tallies[1])
	}
}

func TestAssignmentByUse(t *testing.T) {
	c, pairs := newConfig(t, "line:2", 1)
	candidates := bitset.Set{0b111110}
	for assignment, want := range map[Assignment]int{FirstFit: 1, MostUsed: 3, LeastUsed: 2} {
		c.Assignment = assignment
		f := newFibres(c, pairs, seed)
		copy(f.usage, []int{9, 2, 1, 5, 5, 1})
		if got := f.assign(candidates, 0, 1); got != want {
			t.Errorf("assignment %d chose %d, want %d", assignment, got, want)
		}
	}
}
