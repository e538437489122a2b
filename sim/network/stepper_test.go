package network

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

func inSlots(widths ...float64) *flexgrid.Requests {
	r := &flexgrid.Requests{InSlots: true}
	for _, width := range widths {
		r.Sizes = append(r.Sizes, flexgrid.Size{Value: width, Weight: 1})
	}
	return r
}

func newTestStepper(t *testing.T, c Config, requests *flexgrid.Requests) Stepper {
	t.Helper()
	c.HoldingMean, c.Erlangs = 1, max(c.Erlangs, 1)
	start, err := Steppers(c, requests)
	if err != nil {
		t.Fatal(err)
	}
	return start(sim.Plan{}, 0)
}

func listed(arrivals []Arrival) func() (Arrival, error) {
	return func() (a Arrival, err error) {
		if len(arrivals) == 0 {
			return a, io.EOF
		}
		a, arrivals = arrivals[0], arrivals[1:]
		return a, nil
	}
}

// decideAll takes at most that many requests, and leaves out the retries from those that it returns.
func decideAll(t *testing.T, s Stepper, most int) (arrivals []Arrival, decisions []Decision) {
	t.Helper()
	for len(arrivals) < most {
		a, err := s.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		d, undecided := s.Decide()
		if err := errors.Join(err, undecided); err != nil {
			t.Fatal(err)
		}
		if decisions = append(decisions, d); a.Number == len(arrivals) {
			arrivals = append(arrivals, a)
		}
	}
	return arrivals, decisions
}

func carried(path, start, width int) Decision {
	return Decision{Outcome: "carried", Path: path, Start: start, Width: width}
}

func TestAReplayOfDrawnRequestsDecidesAlike(t *testing.T) {
	c := Config{Routes: routed(t, "ring:5", routes.Options{Paths: 2}), Wavelengths: 20, Erlangs: 30, Retries: 1, RetryDelay: 0.2}
	arrivals, want := decideAll(t, newTestStepper(t, c, inSlots(1, 4)), 2000)
	again := newTestStepper(t, c, inSlots(1, 4))
	again.Replay(listed(arrivals))
	if _, got := decideAll(t, again, 2000); !slices.Equal(got, want) || !slices.ContainsFunc(got, func(d Decision) bool { return d.Retries }) {
		t.Error("the replay differs, or has no retries")
	}
}

func TestAStepperBlocksAsErlangSays(t *testing.T) {
	const n, want = 50_000, 0.4 // two wavelengths, and two erlangs each way
	s := newTestStepper(t, Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 2, Erlangs: 4}, nil)
	_, decisions := decideAll(t, s, n)
	lost := len(slices.DeleteFunc(decisions, func(d Decision) bool { return d.Outcome != "forward_blocking" }))
	// Losses come in runs, which at this load less than double the variance.
	if got := float64(lost) / n; math.Abs(got-want) > 4*math.Sqrt(2*want*(1-want)/n) {
		t.Errorf("blocking is %g", got)
	}
}

func TestGivenRequestsHaveAnySizeAndFindEndsAtTheirTimeDone(t *testing.T) {
	s := newTestStepper(t, Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 10, Assignment: FirstFit}, inSlots(1))
	s.Replay(listed([]Arrival{{Holding: 2, Size: 3}, {Holding: 9, Size: 5}, {Time: 1, Size: 3}, {Time: 2, Size: 4}, {Time: 2, Size: 3}}))
	want := []Decision{carried(0, 0, 3), carried(0, 3, 5), {Outcome: "no_capacity"}, {Outcome: "fragmented"}, carried(0, 0, 3)}
	if _, got := decideAll(t, s, 9); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestPlacingFromOutside(t *testing.T) {
	s := newTestStepper(t, Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 5}, inSlots(2))
	s.Replay(listed(slices.Repeat([]Arrival{{Holding: 1, Size: 2}}, 5)))
	for i, c := range []struct {
		starts      uint64
		path, start int
		want        Decision
	}{
		{0b1111, 0, 2, carried(0, 2, 2)}, {1, 0, 1, Decision{Outcome: "refused"}}, {1, sim.Refuse, 0, Decision{Outcome: "refused"}},
		{1, 0, 0, carried(0, 0, 2)}, {0, 0, 4, Decision{Outcome: "no_capacity"}},
	} {
		if _, err := s.Next(); err != nil || s.Starts(0)[0] != c.starts || s.Request().Size != 2 {
			t.Fatalf("request %d has the starts %b: %v", i, s.Starts(0), err)
		}
		if got, err := s.Place(c.path, c.start); got != c.want || err != nil {
			t.Errorf("request %d: %v, %v", i, got, err)
		}
	}
	if _, err := s.Decide(); err == nil || s.Idle(0)[0] != 0b10000 {
		t.Errorf("with no request waiting: %v, and %b idle", err, s.Idle(0))
	}
}

func TestABadRequestIsNamed(t *testing.T) {
	for want, bad := range map[string]Arrival{
		"before": {Size: 1}, "finite": {Time: math.NaN()}, "holding": {Time: 1, Holding: -1}, "pair": {Time: 1, Pair: 2}, "whole": {Time: 1, Size: 1.5},
	} {
		s := newTestStepper(t, Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 5}, inSlots(1))
		s.Replay(listed([]Arrival{{Time: 1, Size: 1}, bad}))
		decideAll(t, s, 1)
		if _, err := s.Next(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v", bad, err)
		}
	}
}

// Two fibres of four slots. With slots 0 and 1 idle on one and 2 and 3 on the other, four do not fit.
func TestAConnectionLiesWholeOnOneFibre(t *testing.T) {
	table := routed(t, "line:2", routes.Options{Paths: 1})
	table.Network.Links[0].Fibres = 2
	s := newTestStepper(t, Config{Routes: table, Wavelengths: 4, Assignment: FirstFit}, inSlots(2, 4))
	s.Replay(listed([]Arrival{
		{Holding: 1, Size: 2}, {Holding: 9, Size: 2}, {Holding: 3, Size: 2}, {Time: 2, Size: 4}, {Time: 4, Holding: 1, Size: 4}, {Time: 4, Size: 2},
	}))
	want := []Decision{carried(0, 0, 2), carried(0, 0, 2), carried(0, 2, 2), {Outcome: "fragmented"}, carried(0, 0, 4), carried(0, 2, 2)}
	if _, got := decideAll(t, s, 9); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
