package routes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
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
	tenths int // of a kilometre
	nodes  []int
	fibres []int32
}

// allPaths finds every loop-free path by brute force and sorts them by the
// documented rule. The nodes' names must be numbers.
func allPaths(n *topology.Network, pair topology.Demand, o Options) []walked {
	byName := func(a, b int) int {
		x, y := n.Nodes[a].Name, n.Nodes[b].Name
		if o.ShorterTies && len(x) != len(y) {
			return len(x) - len(y)
		}
		return strings.Compare(x, y)
	}
	if o.BothWays && byName(pair.To, pair.From) < 0 {
		found := allPaths(n, topology.Demand{From: pair.To, To: pair.From}, o)
		for _, w := range found {
			slices.Reverse(w.nodes)
			slices.Reverse(w.fibres)
		}
		return found
	}
	var found []walked
	var extend func(at int, w walked)
	extend = func(at int, w walked) {
		if slices.Contains(w.nodes, at) {
			return
		}
		w.nodes = append(slices.Clip(w.nodes), at)
		if at == pair.To {
			found = append(found, w)
			return
		}
		for i, l := range n.Links {
			for back, ends := range [2][2]int{{l.A, l.B}, {l.B, l.A}} {
				fibre := 2*i + back
				if o.BothWays {
					fibre = i
				}
				if ends[0] == at {
					extend(ends[1], walked{w.tenths + int(math.Round(10*l.Km)), w.nodes, append(slices.Clip(w.fibres), int32(fibre))})
				}
			}
		}
	}
	extend(pair.From, walked{})
	slices.SortFunc(found, func(a, b walked) int {
		first, second := len(a.nodes)-len(b.nodes), a.tenths-b.tenths
		if o.ByLength {
			first, second = second, first
		}
		if !o.ShorterTies {
			second = 0
		}
		return cmp.Or(first, second, slices.CompareFunc(a.nodes, b.nodes, byName))
	})
	return found
}

func TestPathsMatchBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := &topology.Network{}
		size := rapid.IntRange(2, 7).Draw(t, "nodes")
		for a, name := range []string{"1", "10", "11", "2", "200", "3", "9"}[:size] {
			n.Nodes = append(n.Nodes, topology.Node{Name: name})
			for b := a + 1; b < size; b++ {
				// Sums of tenths tie on paper but not in floating point.
				if tenths := rapid.IntRange(-2, 3).Draw(t, "tenths"); tenths > 0 || b == 1 {
					n.Links = append(n.Links, topology.Link{A: a, B: b, Km: float64(max(tenths, 1)) / 10, Measured: true})
				}
			}
		}
		flag := func(name string) bool { return rapid.Bool().Draw(t, name) }
		o := Options{ByLength: flag("byLength"), Paths: rapid.IntRange(1, 20).Draw(t, "paths"), ShorterTies: flag("shorter"), BothWays: flag("bothWays")}
		table, err := New(t.Context(), n, nil, o)
		if err != nil {
			t.Fatal(err)
		}
		longest := 0
		for p, pair := range table.Pairs {
			want := allPaths(n, pair, o)
			if want = want[:min(len(want), o.Paths)]; table.Paths(p) != len(want) {
				t.Fatalf("%+v has %d paths, want %d", pair, table.Paths(p), len(want))
			}
			for k, w := range want {
				got, nodes, km := table.Append(nil, p, k), table.Nodes(p, k), table.Km(p, k)
				if !slices.Equal(got, w.fibres) || !slices.Equal(nodes, w.nodes) || km != float64(w.tenths)/10 {
					t.Fatalf("%+v path %d is %v over %v and %v km, want %+v", pair, k, got, nodes, km, w)
				}
				if from, to := table.Ends(int(got[0])); !o.BothWays && (from != nodes[0] || to != nodes[1]) {
					t.Fatalf("fibre %d leads from %d to %d, on the path %v", got[0], from, to, nodes)
				}
				longest = max(longest, len(w.fibres))
			}
		}
		if table.Longest != longest {
			t.Fatalf("Longest is %d, want %d", table.Longest, longest)
		}
	})
}

func TestDigitsAreReadAsNumbers(t *testing.T) {
	want := []string{"2", "10", "10a", "N", "N2", "N02b", "N10", "Na"}
	got := slices.SortedFunc(slices.Values(slices.Sorted(slices.Values(want))), compareWithNumbers)
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestWalkedRoutesAreSharedBothWays(t *testing.T) {
	n, o := load(t, "ring:120"), Options{BothWays: true, ShorterTies: true}
	table := route(t, n, nil, o)
	if table.next == nil || table.Fibres != 120 {
		t.Fatalf("want walked routes over 120 fibres, got %d", table.Fibres)
	}
	for p := 0; p < len(table.Pairs); p += 59 {
		if got, want := table.Append([]int32{7}, p, 0), route(t, n, table.Pairs[p:p+1], o).Append([]int32{7}, 0, 0); !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", table.Pairs[p], got, want)
		}
	}
}

func TestPathFile(t *testing.T) {
	n := load(t, "ring:4")
	demands := []topology.Demand{{From: 0, To: 1, Weight: 1}, {From: 1, To: 0, Weight: 1}, {From: 2, To: 3, Weight: 1}}
	const both = "1 4 3 2\n1 2\n2 1\n"
	for _, c := range []struct {
		content    string
		options    Options
		want, note string
	}{
		{both, Options{}, "[0 3 2 1][0 1] [1 0] [2 3][2 1 0 3] ", "no path for 1 pair (first 3>4)"},
		{both, Options{Paths: 1}, "[0 3 2 1] [1 0] [2 3] ", "up to 2 paths"},
		{both, Options{BothWays: true}, "[0 3 2 1][0 1] [1 2 3 0][1 0] [2 3][2 1 0 3] ", "give way"},
		{"2 3 4 1\n3 4", Options{ByLength: true}, "[0 3 2 1] [1 2 3 0] [2 3] ", "taken backwards"},
		{`{"routes": [{"src": 0, "dst": 1, "paths": [[0, 3, 2, 1]]}]}`, Options{}, "[0 3 2 1] [1 2 3 0] [2 3] ", "by position"},
	} {
		c.options.PathFile = filepath.Join(t.TempDir(), "paths")
		if err := os.WriteFile(c.options.PathFile, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		table, got := route(t, n, demands, c.options), ""
		for p := range table.Pairs {
			for k := range table.Paths(p) {
				got += fmt.Sprint(table.Nodes(p, k))
			}
			got += " "
		}
		if got != c.want || !strings.Contains(fmt.Sprint(table.Notes), c.note) || len(table.SHA256) != 64 || table.Longest != 3 {
			t.Errorf("%q, %+v: got %s, notes %q", c.content, c.options, got, table.Notes)
		}
	}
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
	onePath := filepath.Join(t.TempDir(), "paths")
	if err := os.WriteFile(onePath, []byte("1 2"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		network string
		options Options
		want    string
	}{
		{"ring:4", Options{ByLength: true}, "needs link lengths"},
		{"ring:4", Options{Paths: MaxPaths + 1}, "limit of 128"},
		{"ring:750", Options{Paths: 2}, "over the limit"},
		{"line:950", Options{PathFile: onePath}, "the path file lacks"},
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
	for name, paths := range map[string]int{"nsfnet": 3, "jpn48": 50, "ring:750": 1, "ring:360": 2, "torus:15x15": 4, "torus:40x50": 1} {
		b.Run(fmt.Sprintf("%s/paths=%d", name, paths), func(b *testing.B) {
			n := load(b, name)
			b.ReportAllocs()
			for b.Loop() {
				route(b, n, nil, Options{Paths: paths})
			}
		})
	}
}
