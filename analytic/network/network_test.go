package network

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

type model func(context.Context, Network) (Result, error)

var models = map[string]model{"reduced-load": ReducedLoad, "erlang-fixed-point": ErlangFixedPoint, "refined": Refined}

// build routes the demands, or uniform ones, over a built-in topology.
func build(t testing.TB, name string, wavelengths int, erlangs, delay float64, demands ...topology.Demand) Network {
	t.Helper()
	graph, err := topology.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	table, err := routes.New(t.Context(), graph, demands, routes.Options{Paths: 1})
	if err != nil {
		t.Fatal(err)
	}
	return Network{Routes: table, Delays: slices.Repeat([]float64{delay}, table.Fibres), Wavelengths: wavelengths, Erlangs: erlangs, HoldingMean: 0.1}
}

func solve(t *testing.T, m model, n Network) Result {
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

func TestReducedLoadReferenceValues(t *testing.T) {
	for _, c := range []struct{ erlangs, delay, total, forward float64 }{
		{60, 0.01, 0.06342141962, 0.001337992594},
		{150, 0.01, 0.2556267131, 0.1005852315},
		{150, 0, 0.08856284602, 0.08856284602},
	} {
		got := solve(t, ReducedLoad, build(t, "nsfnet", 16, c.erlangs, c.delay)).Overall
		near(t, "blocking", got.Total, c.total, 1e-6)
		near(t, "forward blocking", got.Forward, c.forward, 1e-6)
	}
}

func TestReducedLoadSkewedDemand(t *testing.T) {
	const file = "../../../shared/nsfnet/demands.csv"
	text, err := os.ReadFile(file)
	if err != nil {
		t.Skipf("the skewed NSFNET demands are not part of the project: %v", err)
	}
	matrix, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	nodes := slices.Sorted(slices.Values(matrix[0][1:]))
	var demands []topology.Demand
	for _, row := range matrix[1:] {
		for column, cell := range row[1:] {
			weight, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				t.Fatal(err)
			}
			if weight > 0 {
				from, to := slices.Index(nodes, row[0]), slices.Index(nodes, matrix[0][column+1])
				demands = append(demands, topology.Demand{From: from, To: to, Weight: weight})
			}
		}
	}
	got := solve(t, ReducedLoad, build(t, "nsfnet", 16, 60, 0.01, demands...)).Overall
	near(t, "blocking", got.Total, 0.05341406146, 1e-6)
	near(t, "forward blocking", got.Forward, 0.01424207956, 1e-6)
}

// Each direction gets half the load, and signalling lengthens every hold.
func TestOneLinkIsErlangB(t *testing.T) {
	for _, c := range []struct {
		wavelengths    int
		erlangs, delay float64
	}{{1, 3, 0}, {16, 20, 0}, {16, 20, 0.01}, {256, 200, 0}, {256, 5000, 0}} {
		load := c.erlangs / 2 * (1 + 2*c.delay/0.1)
		want, err := analytic.ErlangB(c.wavelengths, load)
		if err != nil {
			t.Fatal(err)
		}
		for name, m := range models {
			r := solve(t, m, build(t, "line:2", c.wavelengths, c.erlangs, c.delay))
			near(t, name+" blocking", r.Overall.Total, want, 1e-6)
			near(t, name+" utilization", r.Utilization[0], load*(1-want)/float64(c.wavelengths), 1e-6)
			near(t, name+" set-up delay", r.SetupDelay, 2*c.delay, 1e-12)
		}
	}
}

// At a low load, the one route over two fibres is lost only to a rival that
// reserves its wavelength on the first while the signals cross the second.
func TestBackwardBlockingUsesTheLaterFibresDelay(t *testing.T) {
	n := build(t, "line:3", 4, 2e-6, 0, topology.Demand{From: 0, To: 1, Weight: 1}, topology.Demand{From: 0, To: 2, Weight: 1})
	n.Delays = []float64{0.03, 0.03, 0.002, 0.002}
	for name, m := range models {
		r := solve(t, m, n)
		near(t, name+" set-up delay", r.SetupDelay, 0.062, 1e-6)
		if name != "erlang-fixed-point" {
			near(t, name, r.Pairs[1].Backward, 1e-6/0.1*0.004/4, 1e-4)
		}
	}
}

func TestErlangFixedPointOnTwoFibres(t *testing.T) {
	// With one wavelength B = a/(1+a), and a = 1 − B gives the golden ratio.
	r := solve(t, ErlangFixedPoint, build(t, "line:3", 1, 1, 0, topology.Demand{From: 0, To: 2, Weight: 1}))
	near(t, "blocking", r.Overall.Total, (math.Sqrt(5)-1)/2, 1e-7)
}

func TestErlangFibreFills(t *testing.T) {
	for wavelengths, tolerance := range map[int]float64{1: 1e-3, 2: 1e-3, 16: 0.1, 64: 0.15} {
		load := 0.8 * float64(wavelengths)
		idle := make([]float64, wavelengths+1)
		fibre := newErlangFibre(load, load, idle, make([]float64, wavelengths+1))
		// Integrate the forward equations, by idle wavelengths, from "not full".
		idle[0] = 0
		const step = 2e-5
		for i := 1; i <= 50_000; i++ {
			for j := range wavelengths {
				flow := step * (load*idle[j+1] - float64(wavelengths-j)*idle[j])
				idle[j] += flow
				idle[j+1] -= flow
			}
			if i == 500 || i == 5000 || i == 50_000 {
				near(t, fmt.Sprint(wavelengths, " wavelengths"), fibre.fills(float64(i)*step), idle[0]/fibre.open, tolerance)
			}
		}
	}
}

func TestTinyBlockingOnWideFibres(t *testing.T) {
	for _, name := range []string{"reduced-load", "erlang-fixed-point"} {
		previous := 0.0
		for _, erlangs := range []float64{300, 600, 1200} {
			got := solve(t, models[name], build(t, "nsfnet", 256, erlangs, 0)).Overall.Total
			if !(got > previous && got < 1e-6) {
				t.Errorf("%s at %g erlangs: %g, after %g", name, erlangs, got, previous)
			}
			previous = got
		}
	}
}

func TestZeroLoad(t *testing.T) {
	for name, m := range models {
		r := solve(t, m, build(t, "line:3", 4, 0, 0.01))
		if r.Overall != (Blocking{}) || slices.Max(r.Utilization) != 0 {
			t.Errorf("%s: %+v", name, r)
		}
		near(t, name+" set-up delay", r.SetupDelay, 0.02*8/6, 1e-12)
	}
}

func TestResultsAreSound(t *testing.T) {
	var networks []Network
	for _, name := range []string{"line:2", "line:3", "line:7", "ring:5", "ring:10", "torus:3x3"} {
		networks = append(networks, build(t, name, 0, 0, 0))
	}
	networks = append(networks, build(t, "ring:12", 0, 0, 0, topology.Demand{From: 0, To: 5, Weight: 1}))
	for name, m := range models {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) {
			n := networks[rapid.IntRange(0, len(networks)-1).Draw(t, "network")]
			n.Wavelengths = rapid.IntRange(1, 16).Draw(t, "wavelengths")
			n.Erlangs = math.Pow(10, rapid.Float64Range(-6, 5).Draw(t, "log erlangs"))
			longest := rapid.SampledFrom([]float64{0, 1e-6, 0.01, 1}).Draw(t, "longest delay")
			n.Delays = nil
			for range n.Routes.Fibres / 2 {
				delay := longest * rapid.Float64Range(0, 1).Draw(t, "delay")
				n.Delays = append(n.Delays, delay, delay)
			}
			r, err := m(t.Context(), n)
			// A documented limit: fibres that carry the very same paths, in gross overload.
			lone := len(n.Routes.Pairs) == 1 && n.Erlangs*(1+100*longest) > 10*float64(n.Wavelengths)
			if name == "refined" && lone && errors.Is(err, markov.ErrNoConvergence) {
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			for _, b := range append(r.Pairs, r.Overall) {
				if !(b.Forward >= 0 && b.Backward >= 0 && b.Total <= 1 && b.Total == b.Forward+b.Backward) {
					t.Fatalf("blocking %+v", b)
				}
				if longest == 0 && b.Backward != 0 {
					t.Fatalf("backward blocking without delay: %+v", b)
				}
			}
			for _, u := range r.Utilization {
				if !(u >= 0 && u <= 1) {
					t.Fatalf("utilization %g", u)
				}
			}
			const rounding = 1 + 1e-12
			if !(r.SetupDelay >= 0 && r.SetupDelay <= rounding*2*longest*float64(n.Routes.Longest)) {
				t.Fatalf("set-up delay %g", r.SetupDelay)
			}
		}))
	}
}

func TestRefusals(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, m := range models {
		for i, spoil := range []func(*Network){
			func(n *Network) { n.Routes = nil },
			func(n *Network) { n.Delays = nil },
			func(n *Network) { n.Delays[1] = -1 },
			func(n *Network) { n.Wavelengths = 0 },
			func(n *Network) { n.Erlangs = math.NaN() },
			func(n *Network) { n.HoldingMean = 0 },
		} {
			n := build(t, "line:3", 4, 1, 0)
			spoil(&n)
			if _, err := m(t.Context(), n); err == nil {
				t.Errorf("%s accepted bad network %d", name, i)
			}
		}
		for _, n := range []Network{build(t, "line:3", math.MaxInt, 1, 0), build(t, "ring:750", 16, 100, 0.01)} {
			if _, err := m(t.Context(), n); !errors.Is(err, markov.ErrTooLarge) {
				t.Errorf("%s: got %v, want ErrTooLarge", name, err)
			}
		}
		if _, err := m(cancelled, build(t, "line:3", 4, 1, 0)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want context.Canceled", name, err)
		}
	}
}

func benchmark(b *testing.B, m model, n Network) {
	for b.Loop() {
		if _, err := m(b.Context(), n); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkReducedLoadNSFNET(b *testing.B) {
	benchmark(b, ReducedLoad, build(b, "nsfnet", 16, 60, 0.01))
}

func BenchmarkReducedLoad50Nodes80Wavelengths(b *testing.B) {
	b.Run("torus", func(b *testing.B) { benchmark(b, ReducedLoad, build(b, "torus:5x10", 80, 1500, 0.01)) })
	b.Run("ring", func(b *testing.B) { benchmark(b, ReducedLoad, build(b, "ring:50", 80, 200, 0.01)) })
}

func BenchmarkRefinedNSFNET(b *testing.B) {
	benchmark(b, Refined, build(b, "nsfnet", 16, 60, 0.01))
}

func BenchmarkErlangFixedPointNSFNET(b *testing.B) {
	benchmark(b, ErlangFixedPoint, build(b, "nsfnet", 16, 150, 0.01))
}
