package elastic

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

type model func(context.Context, Network) (Result, error)

var models = map[string]model{"kaufman-roberts": KaufmanRoberts, "chain": Chain, "refined": Refined}

// build offers requests of the given widths, all alike, to a built-in topology.
func build(t testing.TB, name string, o routes.Options, slots int, erlangs float64, widths ...float64) Network {
	t.Helper()
	graph, err := topology.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	table, err := routes.New(t.Context(), graph, nil, o)
	if err != nil {
		t.Fatal(err)
	}
	n := Network{Routes: table, Slots: slots, Erlangs: erlangs, Requests: flexgrid.Requests{InSlots: true}}
	for _, width := range widths {
		n.Requests.Sizes = append(n.Requests.Sizes, flexgrid.Size{Value: width, Weight: 1})
	}
	return n
}

// oneLink has a single spectrum, which takes all the load.
func oneLink(t testing.TB, slots int, erlangs float64, widths ...float64) Network {
	return build(t, "line:2", routes.Options{BothWays: true}, slots, erlangs, widths...)
}

func solve(t testing.TB, m model, n Network) Result {
	t.Helper()
	r, err := m(t.Context(), n)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("%s: got %.10g, want %.10g", what, got, want)
	}
}

// First fit keeps requests of one width aligned, so the link has whole channels.
func TestEqualWidthsAreErlangB(t *testing.T) {
	for name, m := range models {
		for _, erlangs := range []float64{0.05, 5, 200} {
			want, err := analytic.ErlangB(8, erlangs)
			if err != nil {
				t.Fatal(err)
			}
			r := solve(t, m, oneLink(t, 26, erlangs, 3))
			near(t, name+" blocking", r.Blocking, want, 1e-4)
			near(t, name+" utilization", r.Utilization[0], erlangs*(1-want)*3/26, 1e-4)
		}
	}
}

// With one erlang each of widths 1 and 2 on two slots, the states (none, one
// narrow, two narrow, one wide) have weights 1, 1, 1/2 and 1.
func TestTwoSlotsByHand(t *testing.T) {
	for _, m := range []model{KaufmanRoberts, Chain} {
		r := solve(t, m, oneLink(t, 2, 2, 1, 2))
		near(t, "narrow", r.Sizes[0], 1.5/3.5, 1e-9)
		near(t, "wide", r.Sizes[1], 2.5/3.5, 1e-9)
		near(t, "blocking", r.Blocking, 2/3.5, 1e-9)
		near(t, "pair", r.Pairs[1], 2/3.5, 1e-9)
		near(t, "bandwidth", r.BandwidthBlocking, 6.5/3.5/3, 1e-9)
		near(t, "utilization", r.Utilization[0], 2/3.5, 1e-9)
	}
}

// The truths are from internal/bench/baseline/mesh.cc, with 1e7 requests each.
func TestChainFollowsTheAssignment(t *testing.T) {
	for rule, truth := range map[Assignment]struct{ blocking, halfWidth float64 }{
		FirstFit: {0.1265, 0.00033},
		LastFit:  {0.1265, 0.00033},
		BestFit:  {0.122604, 0.00033},
		ExactFit: {0.124292, 0.00035},
		Random:   {0.148924, 0.00028},
	} {
		n := oneLink(t, 10, 2, 1, 2, 4)
		n.Assignment = rule
		near(t, "blocking", solve(t, Chain, n).Blocking, truth.blocking, 2*truth.halfWidth/truth.blocking)
	}
}

func TestLinkCounts(t *testing.T) {
	for name, m := range models {
		n := oneLink(t, 9, 2, 1, 2)
		want := solve(t, m, oneLink(t, 6, 2, 1, 2)).Blocking
		n.Routes.Network.Links[0].Wavelengths = 6
		if got := solve(t, m, n).Blocking; got >= want {
			t.Errorf("%s: Slots does not set every link: %g", name, got)
		}
		n.LinkCounts = true
		near(t, name, solve(t, m, n).Blocking, want, 1e-12)
	}
}

func TestRequestsThatFitNowhereAreLost(t *testing.T) {
	for name, m := range models {
		for _, erlangs := range []float64{0, 1e-9} {
			near(t, name, solve(t, m, oneLink(t, 6, erlangs, 1, 7)).Blocking, 0.5, 1e-9)
			near(t, name, solve(t, m, oneLink(t, 6, erlangs, 7)).Blocking, 1, 0)
		}
	}
}

func TestRefusals(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, m := range models {
		for i, spoil := range []func(*Network){
			func(n *Network) { n.Routes = nil },
			func(n *Network) { n.Slots = 0 },
			func(n *Network) { n.Erlangs = math.NaN() },
			func(n *Network) { n.Requests.Sizes = nil },
			func(n *Network) { n.Assignment = -1 },
		} {
			n := oneLink(t, 8, 1, 2)
			spoil(&n)
			if _, err := m(t.Context(), n); err == nil {
				t.Errorf("%s accepted bad network %d", name, i)
			}
		}
		if _, err := m(t.Context(), oneLink(t, math.MaxInt, 1, 2)); !errors.Is(err, analytic.ErrTooLarge) {
			t.Errorf("%s: got %v, want ErrTooLarge", name, err)
		}
		if _, err := m(cancelled, oneLink(t, 8, 1, 2)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want context.Canceled", name, err)
		}
	}
	if _, err := Chain(t.Context(), oneLink(t, 64, 1, 1, 2)); !errors.Is(err, analytic.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
	if _, err := Chain(t.Context(), build(t, "line:3", routes.Options{}, 4, 1, 1)); err == nil {
		t.Error("chain accepted a path of two links")
	}
}

// Requests of one width on a triangle are three Erlang systems, of whole channels on each parallel fibre.
func TestATriangleIsThreeErlangSystems(t *testing.T) {
	slots := []int{5, 9, 7}
	for _, c := range []struct {
		bothWays bool
		width    int
		rule     Assignment
		parallel int
	}{{true, 1, Random, 1}, {false, 1, FirstFit, 1}, {true, 2, LastFit, 1}, {false, 2, FirstFit, 3}, {true, 1, Random, 2}} {
		n := build(t, "ring:3", routes.Options{BothWays: c.bothWays}, 100, 20, float64(c.width))
		n.LinkCounts, n.Assignment = true, c.rule
		want := 0.0
		for i, count := range slots {
			n.Routes.Network.Links[i].Wavelengths, n.Routes.Network.Links[i].Fibres = count, c.parallel
			blocking, err := analytic.ErlangB(count/c.width*c.parallel, 20/float64(n.Routes.Fibres))
			if err != nil {
				t.Fatal(err)
			}
			want += blocking / 3
		}
		for name, m := range models {
			if c.parallel == 1 || name == "kaufman-roberts" {
				near(t, name, solve(t, m, n).Blocking, want, 1e-9)
			} else if _, err := m(t.Context(), n); err == nil {
				t.Errorf("%s took parallel fibres", name)
			}
		}
	}
}
