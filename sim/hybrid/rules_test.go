package hybrid

import (
	"math"
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

func TestWhatARequestDoesToAFullSwitch(t *testing.T) {
	for _, c := range []struct {
		preemptive    bool
		holder, class int
		want          [activities]int
	}{
		{false, burst, burst, [activities]int{burst: 1, frozen: 1}},
		{false, burst, circuit, [activities]int{burst: 1, idle: 1}},
		{true, burst, burst, [activities]int{burst: 1, frozen: 1}},
		{true, burst, circuit, [activities]int{circuit: 1, frozen: 1}},
		{true, circuit, burst, [activities]int{circuit: 1, frozen: 1}},
		{true, circuit, circuit, [activities]int{circuit: 1, idle: 1}},
	} {
		o := newOutput(Config{Sources: 2, Wavelengths: 1, BurstLoad: 1, CircuitLoad: 1, DurationRatio: 1, Preemptive: c.preemptive})
		o.request(c.holder)
		if o.request(c.class); o.doing != c.want {
			t.Errorf("%+v: the sources are at %v", c, o.doing)
		}
	}
}

// With exponential lengths the choice changes no mean, so no comparison with a chain could show it.
func TestEveryBurstIsAsLikelyToBePreempted(t *testing.T) {
	const bursts, trials = 3, 3000
	c := Config{Sources: bursts + 1, Wavelengths: bursts, BurstLoad: 1e-9, CircuitLoad: 1e-9, DurationRatio: 1, Preemptive: true}
	s := newSources(c, timers.Calendar, random.NewSeed(random.PCG, "test"))
	for source := range bursts {
		s.send(source, burst)
	}
	var full sources
	s.CopyState(&full)
	var victims [bursts]float64
	for range trials {
		full.CopyState(s)
		s.send(bursts, circuit)
		victims[slices.Index(s.activity, frozen)]++
	}
	for _, n := range victims {
		if deviation := math.Sqrt(trials * (bursts - 1.0) / (bursts * bursts)); math.Abs(n-trials/bursts) > 4.5*deviation {
			t.Errorf("the victims were %v", victims)
		}
	}
}
