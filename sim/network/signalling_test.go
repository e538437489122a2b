package network

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/topology"
	"github.com/lambdaloss/lambdaloss/topology/flexgrid"
	"github.com/lambdaloss/lambdaloss/topology/routes"
)

// asked is a request between nodes that count from 0. A size of 0 stands for 1.
type asked struct {
	time, holding float64
	from, to      int
	size          float64
}

// stay is a request that stays to the end.
func stay(time float64, from, to int, size float64) asked {
	return asked{time, math.Inf(1), from, to, size}
}

func (a asked) on(table *routes.Table) Arrival {
	pair := slices.IndexFunc(table.Pairs, func(d topology.Demand) bool { return d.From == a.from && d.To == a.to })
	return Arrival{Time: a.time, Holding: a.holding, Pair: pair, Size: max(a.size, 1)}
}

// replayed gives the decisions in the order of the list, which need not be that of time.
func replayed(t *testing.T, c Config, requests *flexgrid.Requests, list ...asked) []Decision {
	t.Helper()
	order := make([]int, len(list))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(list[i].time, list[j].time) })
	var arrivals []Arrival
	for _, i := range order {
		arrivals = append(arrivals, list[i].on(c.Routes))
	}
	c.Erlangs, c.HoldingMean = 1, 1
	decisions := make([]Decision, len(list))
	err := Trace{Config: c, Requests: requests, Source: listed(arrivals)}.Run(func(a Arrival, d Decision) error {
		decisions[order[a.Number]] = d
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return decisions
}

var forward, backward = Decision{Outcome: "forward_blocking"}, Decision{Outcome: "backward_blocking"}

// On a line of one wavelength, whose links take 1, 2 and 4 seconds, a request leaves node 0 for node 3
// at time 0. Its PROBE passes the fibres' ends at 1, 3 and 7, and its RESV at 7, 11 and 13.
func TestEachFibreIsHeldForItsTimeOnPaper(t *testing.T) {
	delays := []float64{1, 2, 4}
	c := Config{Routes: routed(t, "line:4", routes.Options{Paths: 1}), Wavelengths: 1, DelayPerKm: 1}
	for link, delay := range delays {
		c.Routes.Network.Links[link].Km = delay
	}
	long, takesFirst, takesSecond := asked{holding: 10, to: 3}, asked{time: 0.5, holding: 99, to: 1}, asked{time: 1.5, holding: 99, from: 1, to: 2}
	for _, e := range []struct {
		name   string
		atNode bool
		list   []asked
		want   Decision
		held   map[int][2]float64 // by hop: from and until
	}{
		{"carried", false, []asked{long}, carried(0, 0, 1), map[int][2]float64{0: {13, 25}, 1: {11, 27}, 2: {7, 31}}},
		{"carried, with release=node", true, []asked{long}, carried(0, 0, 1), map[int][2]float64{0: {13, 25}, 2: {7, 31}}},
		{"failed on the first", false, []asked{long, takesFirst}, backward, map[int][2]float64{1: {11, 17}, 2: {7, 21}}},
		{"failed on the first, with release=node", true, []asked{long, takesFirst}, backward, map[int][2]float64{1: {11, 15}, 2: {7, 19}}},
		{"failed on the second", false, []asked{long, takesSecond}, backward, map[int][2]float64{2: {7, 21}}},
		{"failed on the second, with release=node", true, []asked{long, takesSecond}, backward, map[int][2]float64{2: {7, 15}}},
	} {
		c.ReleaseAtNode = e.atNode
		if got := replayed(t, c, nil, e.list...)[0]; got != e.want {
			t.Errorf("%s: %v", e.name, got)
		}
		for hop, held := range e.held {
			// A request over that one link shows whether it is idle. A release comes first in a tie.
			for at, idle := range map[float64]bool{held[0] - 0.25: true, held[0] + 0.25: false, held[1] - 0.25: false, held[1]: true} {
				probe := asked{time: at - delays[hop], from: hop, to: hop + 1}
				if got := replayed(t, c, nil, append([]asked{probe}, e.list...)...)[0]; (got != forward) != idle {
					t.Errorf("%s: at %g, hop %d gives %v", e.name, at, hop, got)
				}
			}
		}
	}
}

func TestSignallingOnPaper(t *testing.T) {
	line, ring := routed(t, "line:3", routes.Options{Paths: 1}), routed(t, "ring:3", routes.Options{Paths: 2})
	cores := routed(t, "line:3", routes.Options{Paths: 1})
	cores.Network.Links[0].Fibres = 2
	middle := []string{line.Network.Nodes[1].Name}
	overtaken := []asked{stay(0, 0, 2, 1), stay(0.5, 0, 1, 1)} // between the first's PROBE and its RESV
	direct := []asked{stay(0, 0, 1, 1), stay(10, 0, 1, 1), stay(20, 0, 1, 1), stay(30, 0, 1, 1)}
	for name, e := range map[string]struct {
		Config
		requests *flexgrid.Requests
		list     []asked
		want     []Decision
	}{
		"RESV keeps its wavelength": {Config{Routes: line, Wavelengths: 2}, nil, overtaken, []Decision{backward, carried(0, 0, 1)}},
		"a converter chooses anew":  {Config{Routes: line, Wavelengths: 2, ConvertersAt: middle}, nil, overtaken, []Decision{carried(0, 1, 1), carried(0, 0, 1)}},
		"a second fibre has it too": {Config{Routes: cores, Wavelengths: 2}, nil, overtaken, []Decision{carried(0, 0, 1), carried(0, 0, 1)}},
		"a retry probes again":      {Config{Routes: line, Wavelengths: 2, Retries: 1}, nil, overtaken, []Decision{carried(0, 1, 1), carried(0, 0, 1)}},
		"the last cause counts":     {Config{Routes: line, Wavelengths: 1, Retries: 1}, nil, overtaken, []Decision{forward, carried(0, 0, 1)}},
		"the older wins a tie":      {Config{Routes: line, Wavelengths: 1}, nil, []asked{stay(0, 0, 2, 1), stay(1, 1, 2, 1)}, []Decision{carried(0, 0, 1), forward}},
		// The first holds the fibre from 1 to 4. The second's PROBEs pass it at 1.5, 3.5 and 5.5.
		"one retry is too few":   {Config{Routes: line, Wavelengths: 1, Retries: 1}, nil, []asked{{holding: 1, to: 1}, stay(0.5, 0, 1, 1)}, []Decision{carried(0, 0, 1), forward}},
		"two retries are enough": {Config{Routes: line, Wavelengths: 1, Retries: 2}, nil, []asked{{holding: 1, to: 1}, stay(0.5, 0, 1, 1)}, []Decision{carried(0, 0, 1), carried(0, 0, 1)}},
		"PROBE remembers what was busy": {
			Config{Routes: line, Wavelengths: 1}, nil, []asked{{holding: 1, to: 1}, stay(2.5, 0, 2, 1)}, []Decision{carried(0, 0, 1), forward},
		},
		"the second path takes the overflow": {
			Config{Routes: ring, Wavelengths: 2}, nil, direct, []Decision{carried(0, 0, 1), carried(0, 1, 1), carried(1, 0, 1), carried(1, 1, 1)},
		},
		"but leaves the reserve": {
			Config{Routes: ring, Wavelengths: 2, Reserve: 1}, nil, direct, []Decision{carried(0, 0, 1), carried(0, 1, 1), carried(1, 0, 1), forward},
		},
		"requests of other sizes are under way together": {
			Config{Routes: ring, Wavelengths: 5}, inSlots(1), []asked{stay(0, 0, 1, 4), stay(0.1, 0, 1, 3), stay(0.2, 1, 0, 2), stay(9, 0, 1, 3)},
			[]Decision{carried(0, 0, 4), carried(1, 0, 3), carried(0, 0, 2), {Outcome: "no_capacity"}},
		},
		"any path's fragments are the cause": {
			Config{Routes: ring, Wavelengths: 3}, inSlots(1), []asked{{holding: 1, to: 1}, stay(1, 0, 1, 1), stay(2, 0, 2, 3), stay(9, 0, 1, 2)},
			[]Decision{carried(0, 0, 1), carried(0, 1, 1), carried(0, 0, 3), {Outcome: "fragmented"}},
		},
		"but not an earlier round's": {
			Config{Routes: line, Wavelengths: 3, Retries: 1}, inSlots(1), []asked{{holding: 1, to: 1}, stay(1, 0, 1, 1), stay(9, 0, 1, 2), stay(10, 0, 1, 1)},
			[]Decision{carried(0, 0, 1), carried(0, 1, 1), {Outcome: "no_capacity"}, carried(0, 0, 1)},
		},
		"idle slots that lie apart": {
			Config{Routes: line, Wavelengths: 3}, inSlots(1), []asked{{holding: 1, to: 1}, stay(1, 0, 1, 1), stay(9, 0, 1, 2)},
			[]Decision{carried(0, 0, 1), carried(0, 1, 1), {Outcome: "fragmented"}},
		},
	} {
		e.LinkDelay, e.Assignment = 1, FirstFit
		if got := replayed(t, e.Config, e.requests, e.list...); !slices.Equal(got, e.want) {
			t.Errorf("%s: got %v, want %v", name, got, e.want)
		}
	}
}

// Wavelength 0 is in use on two other fibres, 1 on one, and 2 on none.
func TestUseIsCountedWithAndWithoutDelay(t *testing.T) {
	for _, delay := range []float64{0, 1} {
		for rule, want := range map[Assignment][]int{MostUsed: {0, 0, 1, 0}, LeastUsed: {0, 1, 2, 0}} {
			c := Config{Routes: routed(t, "line:3", routes.Options{Paths: 1}), Wavelengths: 3, Assignment: rule, LinkDelay: delay}
			for i, d := range replayed(t, c, nil, asked{0, 99, 0, 1, 1}, asked{5, 99, 1, 2, 1}, asked{10, 99, 1, 2, 1}, asked{15, 99, 1, 0, 1}) {
				if d != carried(0, want[i], 1) {
					t.Errorf("rule %d with delay %g: request %d gets %v", rule, delay, i, d)
				}
			}
		}
	}
}

func TestUseEndsWithTheConnection(t *testing.T) {
	for _, delay := range []float64{0, 1} {
		c := Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 2, Assignment: LeastUsed, LinkDelay: delay}
		if got := replayed(t, c, nil, asked{holding: 1, to: 1}, stay(9, 1, 0, 1))[1]; got != carried(0, 0, 1) {
			t.Errorf("with delay %g: %v", delay, got)
		}
	}
}

// Wavelength 1 is idle on the first fibre, and 0 on the second.
func TestOnlyAConverterOnTheWayHelps(t *testing.T) {
	line := routed(t, "line:3", routes.Options{Paths: 1})
	for _, delay := range []float64{0, 1} {
		for node, want := range []Decision{forward, carried(0, 1, 1), forward} {
			c := Config{Routes: line, Wavelengths: 2, Assignment: FirstFit, LinkDelay: delay, ConvertersAt: []string{line.Network.Nodes[node].Name}}
			if got := replayed(t, c, nil, stay(9, 0, 2, 1), stay(0, 0, 1, 1), asked{holding: 2, from: 1, to: 2}, stay(1, 1, 2, 1))[0]; got != want {
				t.Errorf("with delay %g and a converter at node %d: %v", delay, node, got)
			}
		}
	}
}

// While the first request is on its long second link, others leave slot 0 idle on one of two fibres, and slot 1 on the other.
func TestRESVNeedsItsRunOnOneFibre(t *testing.T) {
	c := Config{Routes: routed(t, "line:3", routes.Options{Paths: 1}), Wavelengths: 2, Assignment: FirstFit, DelayPerKm: 1}
	links := c.Routes.Network.Links
	links[0].Km, links[0].Fibres, links[1].Km = 1, 2, 10
	if got := replayed(t, c, inSlots(1, 2), stay(0, 0, 2, 2), stay(1, 0, 1, 1), asked{2, 5, 0, 1, 1}, asked{3, 5, 0, 1, 1}, stay(4, 0, 1, 1))[0]; got != backward {
		t.Error(got)
	}
}

func TestATraceReportsTheRequestsBeforeABadOne(t *testing.T) {
	for _, delay := range []float64{0, 1} {
		c := Config{Routes: routed(t, "line:2", routes.Options{Paths: 1}), Wavelengths: 1, Erlangs: 1, HoldingMean: 1, LinkDelay: delay, Retries: 1, RetryDelay: 1}
		reported := 0
		err := Trace{Config: c, Source: listed([]Arrival{{Holding: 9, Size: 1}, {Size: 1}, {Time: -1, Size: 1}})}.Run(func(Arrival, Decision) error {
			reported++
			return nil
		})
		if reported != 2 || err == nil || !strings.Contains(err.Error(), "before") {
			t.Errorf("delay %g: %d reported, and %v", delay, reported, err)
		}
	}
}

func TestListsOfMessagesComeInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		all := rapid.SliceOfNDistinct(rapid.Custom(func(t *rapid.T) message { return message(rapid.Uint64Range(1, 999).Draw(t, "e")) }), 0, 150, rapid.ID).Draw(t, "messages")
		var w wheel
		for _, e := range all {
			w.add(1+int64(e%2), e)
		}
		even, odd := append(w.turn([]message{startOfList}), endOfList), append(w.turn([]message{startOfList}), endOfList)
		if got := merge(nil, even, odd); !slices.Equal(got[1:len(got)-1], slices.Sorted(slices.Values(all))) {
			t.Fatal(got)
		}
	})
}
