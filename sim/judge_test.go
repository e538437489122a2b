package sim_test

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

// Two cleared sources, on half of the time, on one server: a call is lost with chance 1/2, and the server is busy 2/3 of the time.
func TestATargetIsJudgedOnTheMeasureAsked(t *testing.T) {
	system, err := port.New(port.Config{Sources: 2, Servers: 1, OnShare: 0.5, Cleared: true})
	if err != nil {
		t.Fatal(err)
	}
	for metric, want := range map[string]sim.Side{"blocking": sim.Below, "time_congestion": sim.Above} {
		if _, side, err := sim.JudgeBy(t.Context(), system, sim.Question{Metric: metric}, 0.58, 1e-6, sim.Plan{}); side != want || err != nil {
			t.Errorf("%s lies on side %d, want %d; error %v", metric, side, want, err)
		}
	}
}
