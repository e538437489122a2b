package network

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
	"pgregory.net/rapid"
)

// lightpath is a request between nodes counted from 1, and its place.
type lightpath struct{ from, to, width, path, start int }

// afterPlacing puts all but the last request in their places for good, and leaves the last to the rules.
func afterPlacing(t *testing.T, c Config, requests *flexgrid.Requests, lightpaths ...lightpath) (Stepper, Decision) {
	t.Helper()
	var arrivals []Arrival
	for _, l := range lightpaths {
		pair := slices.IndexFunc(c.Routes.Pairs, func(d topology.Demand) bool { return d.From == l.from-1 && d.To == l.to-1 })
		arrivals = append(arrivals, Arrival{Holding: math.Inf(1), Pair: pair, Size: float64(l.width)})
	}
	s := newTestStepper(t, c, requests)
	s.Replay(listed(arrivals))
	for _, l := range lightpaths[:len(lightpaths)-1] {
		if _, err := s.Next(); err != nil {
			t.Fatal(err)
		}
		if d, err := s.Place(l.path, l.start); err != nil || d.Outcome != "carried" {
			t.Fatalf("%+v was not placed: %+v, %v", l, d, err)
		}
	}
	_, err := s.Next()
	d, undecided := s.Decide()
	if err := errors.Join(err, undecided); err != nil {
		t.Fatal(err)
	}
	return s, d
}

func routedWith(t rapid.TB, name string, change func(*topology.Network), demands []topology.Demand, o routes.Options) *routes.Table {
	t.Helper()
	n, err := topology.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	if change != nil {
		change(n)
	}
	table, err := routes.New(context.Background(), n, demands, o)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// drawUnevenRoutes has links of their own lengths and bands, with up to so many fibres, and may leave pairs without demand.
func drawUnevenRoutes(t *rapid.T, slots, fibres int) (*routes.Table, routes.Options) {
	o := routes.Options{Paths: rapid.IntRange(1, 3).Draw(t, "paths"), BothWays: rapid.Bool().Draw(t, "both ways")}
	few := []topology.Demand{{From: 0, To: 3, Weight: 1}, {From: 2, To: 1, Weight: 5}, {From: 4, To: 2, Weight: 2}}
	return routedWith(t, rapid.SampledFrom([]string{"line:5", "ring:7", "torus:2x3"}).Draw(t, "topology"), func(n *topology.Network) {
		for i := range n.Links {
			l := &n.Links[i]
			l.Km, l.Wavelengths, l.Fibres = 100*float64(1+i%3), rapid.IntRange((slots+1)/2, slots).Draw(t, "own slots"), rapid.IntRange(1, fibres).Draw(t, "fibres")
		}
	}, rapid.SampledFrom([][]topology.Demand{nil, few}).Draw(t, "demands"), o), o
}

// byReach takes 2 or 3 slots up to 250 km and 3 or 5 up to 700 km, and cannot go further.
var byReach = flexgrid.Requests{
	Sizes: []flexgrid.Size{{Value: 2, Weight: 3}, {Value: 4, Weight: 1}}, SlotWidth: 1, GuardSlots: 1,
	Modulations: []flexgrid.Modulation{{Bits: 2, ReachKm: 250}, {Bits: 1, ReachKm: 700}},
}

func drawnStepper(t *rapid.T, c Config, requests *flexgrid.Requests) Stepper {
	c.HoldingMean = 1
	start, err := Steppers(c, requests)
	if err != nil {
		t.Fatal(err)
	}
	return start(sim.Plan{}, 0)
}

func TestHighestSlotGoesByTheEndOfTheRun(t *testing.T) {
	// The direct path takes 2 slots, and the way round 3. Both start at 0, and then the direct one at 1 and at 2.
	requests := byReach
	requests.Modulations = []flexgrid.Modulation{{Bits: 2, ReachKm: 100}, {Bits: 1, ReachKm: 200}}
	requests.Sizes, requests.GuardSlots = []flexgrid.Size{{Value: 1, Weight: 1}, {Value: 3, Weight: 1}}, 0
	table := routedWith(t, "ring:3", func(n *topology.Network) {
		for i := range n.Links {
			n.Links[i].Km = 100
		}
	}, nil, routes.Options{Paths: 2})
	c := Config{Routes: table, Wavelengths: 8, Assignment: FirstFit, PathChoice: HighestSlot}
	for _, test := range []struct {
		before []lightpath
		want   Decision
	}{
		{nil, Decision{Outcome: "carried", Path: 1, Start: 0, Width: 3}},
		{[]lightpath{{1, 2, 1, 0, 0}}, Decision{Outcome: "carried", Path: 0, Start: 1, Width: 2}}, // a tie
		{[]lightpath{{1, 2, 3, 0, 0}, {1, 3, 3, 0, 0}}, Decision{Outcome: "carried", Path: 1, Start: 2, Width: 3}},
	} {
		if _, got := afterPlacing(t, c, &requests, append(test.before, lightpath{from: 1, to: 2, width: 3})...); got != test.want {
			t.Errorf("after %v: got %+v, want %+v", test.before, got, test.want)
		}
	}
}

func TestCapacityLossCountsPairsWithoutDemand(t *testing.T) {
	// For 1>2, wavelength 0 is lost to 1>2, 1>3 and 1>4. Wavelength 1 is lost to 1>2 alone.
	demands := []topology.Demand{{From: 0, To: 1, Weight: 1}, {From: 1, To: 2, Weight: 1}}
	c := Config{Routes: routedWith(t, "line:4", nil, demands, routes.Options{}), Wavelengths: 2, Assignment: CapacityLoss}
	if _, got := afterPlacing(t, c, nil, lightpath{2, 3, 1, 0, 1}, lightpath{from: 1, to: 2, width: 1}); got.Start != 1 {
		t.Errorf("got %+v, want wavelength 1", got)
	}
}

func TestCapacityLossCountsWidthsUpToTheWidest(t *testing.T) {
	// Slots 0 to 2, and 4 and 5, are idle. Slots 0 and 4 both cost a start of width 1 and one of width 2. Only slot 0 costs one of width 3.
	c := Config{Routes: routed(t, "line:2", routes.Options{}), Wavelengths: 6, Assignment: CapacityLoss}
	for widest, want := range map[float64]int{2: 0, 3: 4} {
		if _, got := afterPlacing(t, c, inSlots(1, widest), lightpath{1, 2, 1, 0, 3}, lightpath{from: 1, to: 2, width: 1}); got.Start != want {
			t.Errorf("with sizes up to %g: got %+v, want start %d", widest, got, want)
		}
	}
}

// lossByDefinition tries every start of every width on every first path.
func lossByDefinition(s Stepper, all *routes.Table, widest, slots int, fibres []int32, start, width int) (loss int) {
	for pair := range all.Pairs {
		first := all.Append(nil, pair, 0)
		if !slices.ContainsFunc(first, func(fibre int32) bool { return slices.Contains(fibres, fibre) }) {
			continue
		}
		for low := max(start-widest, 0); low < start+width; low++ {
			for high := low; high < min(low+widest, slots); high++ {
				if slices.ContainsFunc(first, func(fibre int32) bool { return bitset.Set(s.Idle(int(fibre))).From(high)&1 == 0 }) {
					break
				}
				if high >= start {
					loss++
				}
			}
		}
	}
	return loss
}

func TestCapacityLossFollowsItsDefinition(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		slots := rapid.SampledFrom([]int{9, 20, 70}).Draw(t, "slots")
		table, o := drawUnevenRoutes(t, slots, 1)
		all, widest := routedWith(t, "line:2", func(n *topology.Network) { *n = *table.Network }, nil, o), 0
		for pair := range all.Pairs {
			widest = max(widest, byReach.Width(4, all.Km(pair, 0)), byReach.Width(2, all.Km(pair, 0)))
		}
		s := drawnStepper(t, Config{Routes: table, Wavelengths: slots, LinkCounts: true, Erlangs: float64(slots), Assignment: CapacityLoss}, &byReach)
		for range 30 {
			a, _ := s.Next()
			want, least := Decision{}, math.MaxInt
			for rank, path := range s.Request().Paths {
				for _, start := range path.Starts() {
					if loss := lossByDefinition(s, all, widest, slots, table.Append(nil, a.Pair, rank), start, path.Width()); loss < least {
						want, least = Decision{Outcome: "carried", Path: rank, Start: start, Width: path.Width()}, loss
					}
				}
			}
			if got, _ := s.Decide(); got != want && (got.Outcome == "carried" || want.Outcome == "carried") {
				t.Fatalf("got %+v, want %+v", got, want)
			}
		}
	})
}

func TestWholeNetworkPoliciesRefuseWhatTheyCannotHonour(t *testing.T) {
	ring := routed(t, "ring:4", routes.Options{Paths: 2})
	doubled := routedWith(t, "ring:4", func(n *topology.Network) { n.Links[0].Fibres = 2 }, nil, routes.Options{})
	for reason, c := range map[string]Config{
		"no node sees":       {Routes: ring, Assignment: CapacityLoss, LinkDelay: 0.01},
		"at one instant":     {Routes: ring, Repack: true, LinkDelay: 0.01},
		"a path choice":      {Routes: ring, Assignment: CapacityLoss, PathChoice: LeastLoaded},
		"trunk reservation":  {Routes: ring, Assignment: CapacityLoss, Reserve: 1},
		"honour converters":  {Routes: ring, Assignment: CapacityLoss, Conversion: true},
		"links of several":   {Routes: doubled, Assignment: CapacityLoss},
		"nodes are too many": {Routes: routed(t, "ring:70", routes.Options{}), Assignment: CapacityLoss},
	} {
		c.Wavelengths, c.Erlangs, c.HoldingMean = 4096, 1, 1
		if _, err := New(c); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want an error with %q", err, reason)
		}
	}
}
