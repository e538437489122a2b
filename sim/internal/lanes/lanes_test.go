package lanes

import (
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"pgregory.net/rapid"
)

func drawSwitch(t *rapid.T) Switch {
	rate := func(name string) float64 { return math.Pow(10, rapid.Float64Range(-12, 8).Draw(t, name)) }
	s := Switch{Sources: rapid.IntRange(1, 3000).Draw(t, "sources"), Servers: rapid.IntRange(1, 40).Draw(t, "servers"), Request: rate("request"), BurstEnd: rate("end")}
	s.CircuitRequest = s.Request * rapid.SampledFrom([]float64{0, 1e-9, 0.3, 1}).Draw(t, "circuits")
	return s
}

func TestEveryFormTakesTheSameSteps(t *testing.T) {
	for level, name := range levels {
		t.Run(name, func(t *testing.T) {
			if level >= len(available()) {
				t.Skip("this processor lacks it")
			}
			rapid.Check(t, func(t *rapid.T) {
				if s := drawSwitch(t); !matchesDefinition(available()[level], s, 500) {
					t.Fatalf("%+v", s)
				}
			})
		})
	}
}

func TestALaneDoesNotDependOnTheOthers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, arrivals := drawSwitch(t), rapid.SliceOfN(rapid.IntRange(0, 300), 1, engine.MostLanes).Draw(t, "arrivals")
		var seeds []random.Seed
		for lane := range arrivals {
			seeds = append(seeds, random.NewSeed(random.PCG, "test").Child("lane", lane))
		}
		var got Counts
		drain := func(c Counts, _ []float64) { got = c }
		together := New(s, seeds, drain)
		together.Advance(arrivals)
		for lane, n := range arrivals {
			alone := newGroup(form{}, s, seeds[lane:lane+1], drain)
			alone.Advance([]int{n})
			alone.Drain(0, nil)
			want := got
			if together.Drain(lane, nil); got != want || got.Bursts+got.Circuits != n {
				t.Fatalf("lane %d of %d arrivals counts %+v, and alone %+v", lane, n, got, want)
			}
		}
	})
}

// The values are those of the authors' reference code, from the state 1, 2, 3, 4.
func TestTheGeneratorIsXoshiro256Plus(t *testing.T) {
	g := generator{1, 2, 3, 4}
	for _, want := range []uint64{5, 211106232532999, 211106635186183, 9223759065350669058} {
		var got uint64
		if g, got = g.next(); got != want>>12 {
			t.Errorf("got %d, want %d", got, want>>12)
		}
	}
}
