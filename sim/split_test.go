package sim

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/splitting"
)

// A cause that could add 1e-8 is nothing to an overall 1e-3, but much to its own scope at 1e-9.
func TestACauseOutOfReachWidensOnlyWhatItCouldMove(t *testing.T) {
	b := &batch{arms: []arm{{System: &engine.System{Memory: 1}}}, ledger: ledger{
		Replications: 100, Arrivals: 1e6, Ratios: [][]ratio{{{Whole: 1e4}, {Whole: 9e3}, {Whole: 1e3}}},
	}}
	overall, rare := Interval{Estimate: 1e-3, Low: 0.9e-3, High: 1.1e-3}, Interval{Estimate: 1e-9, Low: 0.9e-9, High: 1.1e-9}
	f := finding{Outcome{Estimates: []Estimate{{Interval: overall}, {Interval: rare}, {Interval: rare}}}, overall}
	f.allowFor(splitting.Unreached{Name: "a full fibre", Measures: []int{0, 2}, Rarity: 1e-8}, b, 0.95)
	got := f.Outcome.Estimates
	if got[0].Interval != overall || f.Strict != overall || got[1].Interval != rare || len(f.Outcome.Warnings) != 1 {
		t.Errorf("got %+v", f)
	}
	if i := got[2]; !i.Bound || i.Low != 0 || !alike(i.High, 1.11e-8) {
		t.Errorf("its own scope has %+v", i)
	}
}

func TestOnlyACapIsRaisedForDearArrivals(t *testing.T) {
	for arrivals, want := range map[int]string{0: "max_arrivals=" + roundUp(6e6), 1000: "arrivals=" + roundUp(2e5)} {
		e := experiment{Plan: Plan{Arrivals: arrivals}, arms: []arm{{System: &engine.System{Memory: 200}}}}
		if got := e.longEnough(30); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
