package routes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/topology"
)

func load(t testing.TB, name string) *topology.Network {
	t.Helper()
	n, err := topology.Load(name)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func route(t testing.TB, n *topology.Network, demands []topology.Demand, o Options) *Table {
	t.Helper()
	table, err := New(t.Context(), n, demands, o)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

type walked struct {
	tenths int // of a kilometre, or of a hop
	names  []string
	fibres []int32
}

// allPaths finds every loop-free path by brute force and sorts them by the documented rule.
func allPaths(n *topology.Network, pair topology.Demand, byLength bool) []walked {
	var found []walked
	var extend func(at int, w walked)
	extend = func(at int, w walked) {
		if slices.Contains(w.names, n.Nodes[at].Name) {
			return
		}
		w.names = append(slices.Clip(w.names), n.Nodes[at].Name)
		if at == pair.To {
			found = append(found, w)
			return
		}
		for i, l := range n.Links {
			tenths := 10
			if byLength {
				tenths = int(math.Round(10 * l.Km))
			}
			for back, ends := range [2][2]int{{l.A, l.B}, {l.B, l.A}} {
				if ends[0] == at {
					extend(ends[1], walked{w.tenths + tenths, w.names, append(slices.Clip(w.fibres), int32(2*i+back))})
				}
			}
		}
	}
	extend(pair.From, walked{})
	slices.SortFunc(found, func(a, b walked) int { return cmp.Or(a.tenths-b.tenths, slices.Compare(a.names, b.names)) })
	return found
}

func TestPathsMatchBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := &topology.Network{}
		size := rapid.IntRange(2, 7).Draw(t, "nodes")
		for a := range size {
			n.Nodes = append(n.Nodes, topology.Node{Name: fmt.Sprint(a)})
			for b := a + 1; b < size; b++ {
				// Sums of tenths tie on paper but not in floating point.
				if tenths := rapid.IntRange(-2, 3).Draw(t, "tenths"); tenths > 0 || b == 1 {
					n.Links = append(n.Links, topology.Link{A: a, B: b, Km: float64(max(tenths, 1)) / 10, Measured: true})
				}
			}
		}
		o := Options{ByLength: rapid.Bool().Draw(t, "byLength"), Paths: rapid.IntRange(1, 20).Draw(t, "paths")}
		table, err := New(t.Context(), n, nil, o)
		if err != nil {
			t.Fatal(err)
		}
		longest := 0
		for p, pair := range table.Pairs {
			want := allPaths(n, pair, o.ByLength)
			if want = want[:min(len(want), o.Paths)]; table.Paths(p) != len(want) {
				t.Fatalf("%+v has %d paths, want %d", pair, table.Paths(p), len(want))
			}
			for k, w := range want {
				if got := table.Append(nil, p, k); !slices.Equal(got, w.fibres) {
					t.Fatalf("%+v path %d is %v, want %v", pair, k, got, w.fibres)
				}
				longest = max(longest, len(w.fibres))
			}
		}
		if table.Longest != longest {
			t.Fatalf("Longest is %d, want %d", table.Longest, longest)
		}
	})
}

func TestZeroLengthsTieByHops(t *testing.T) {
	n := load(t, "ring:5")
	for i := range n.Links {
		n.Links[i].Measured = true
	}
	byLength, byHops := route(t, n, nil, Options{ByLength: true, Paths: 3}), route(t, n, nil, Options{Paths: 3})
	if !slices.Equal(byLength.hops, byHops.hops) {
		t.Errorf("got %v, want %v", byLength.hops, byHops.hops)
	}
}

func TestLargeNetworksAreWalkedNotListed(t *testing.T) {
	n := load(t, "ring:750")
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	table := route(t, n, nil, Options{})
	runtime.ReadMemStats(&after)
	if mb := (after.TotalAlloc - before.TotalAlloc) >> 20; mb > 40 || table.Longest != 375 || len(table.Pairs) != 750*749 {
		t.Errorf("%d MB for %d pairs of up to %d hops", mb, len(table.Pairs), table.Longest)
	}

	path := make([]int32, 0, table.Longest)
	for p := 0; p < len(table.Pairs); p += 9973 {
		listed := route(t, n, table.Pairs[p:p+1], Options{})
		if allocs := testing.AllocsPerRun(1, func() { path = table.Append(path[:0], p, 0) }); allocs > 0 {
			t.Errorf("Append allocates %v times", allocs)
		}
		if want := listed.Append(nil, 0, 0); table.Paths(p) != 1 || !slices.Equal(path, want) {
			t.Errorf("%+v: got %v, want %v", table.Pairs[p], path, want)
		}
	}
}

func TestDisconnectedPairsAreDropped(t *testing.T) {
	n := load(t, "line:3")
	n.Links = n.Links[:1]
	demands := []topology.Demand{{From: 0, To: 1, Weight: 1}, {From: 0, To: 2, Weight: 4}, {From: 1, To: 0, Weight: 3}}
	table := route(t, n, demands, Options{})
	want := []topology.Demand{{From: 0, To: 1, Weight: 0.25}, {From: 1, To: 0, Weight: 0.75}}
	if !slices.Equal(table.Pairs, want) || !strings.Contains(fmt.Sprint(table.Notes), "1 of 3 pairs (50% of the demand)") {
		t.Errorf("got %+v, notes %q", table.Pairs, table.Notes)
	}
	if _, err := New(t.Context(), n, demands[1:2], Options{}); err == nil {
		t.Error("no error, though no pair is connected")
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		network string
		options Options
		want    string
	}{
		{"ring:4", Options{ByLength: true}, "needs link lengths"},
		{"ring:4", Options{Paths: MaxPaths + 1}, "limit of 64"},
		{"ring:750", Options{Paths: 2}, "over the limit"},
	} {
		if _, err := New(t.Context(), load(t, c.network), nil, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got error %v", c, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(ctx, load(t, "nsfnet"), nil, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v after cancelling", err)
	}
}

func BenchmarkNew(b *testing.B) {
	for name, paths := range map[string]int{"nsfnet": 3, "ring:750": 1, "ring:360": 2, "torus:15x15": 4, "torus:40x50": 1} {
		b.Run(fmt.Sprintf("%s/paths=%d", name, paths), func(b *testing.B) {
			n := load(b, name)
			b.ReportAllocs()
			for b.Loop() {
				route(b, n, nil, Options{Paths: paths})
			}
		})
	}
}
