package network

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/topology/routes"
	"pgregory.net/rapid"
)

func narrow(s Stepper) *stepper[[1]uint64] { return s.s.(*stepper[[1]uint64]) }

func TestRepackTakesTheLargestAndOldestFirst(t *testing.T) {
	type place struct{ path, start int }
	for name, test := range map[string]struct {
		topology   string
		slots      int
		lightpaths []lightpath
		want       []place
	}{
		// Widths times hops are 2, 2, 1 and 4.
		"by width times hops, the newcomer too": {
			"line:3", 6, []lightpath{{1, 2, 2, 0, 2}, {1, 3, 1, 0, 0}, {1, 2, 1, 0, 5}, {from: 1, to: 3, width: 2}}, []place{{0, 2}, {0, 4}, {0, 5}, {0, 0}},
		},
		// The first lies on two hops, but counts as on one. The second changes its path.
		"by the pair's first path": {
			"ring:3", 3, []lightpath{{1, 2, 2, 1, 0}, {1, 2, 1, 0, 1}, {from: 1, to: 2, width: 3}}, []place{{1, 0}, {1, 2}, {0, 0}},
		},
		"the newcomer is the youngest": {
			"line:2", 4, []lightpath{{1, 2, 2, 0, 1}, {from: 1, to: 2, width: 2}}, []place{{0, 0}, {0, 2}},
		},
		"nothing moves in vain": {
			"line:2", 4, []lightpath{{1, 2, 2, 0, 1}, {from: 1, to: 2, width: 3}}, []place{{0, 1}},
		},
	} {
		c := Config{Routes: routed(t, test.topology, routes.Options{Paths: 2}), Wavelengths: test.slots, Assignment: FirstFit, Repack: true}
		// A replay may bring sizes that the configuration lacks, as 2 and 3 are here.
		s, _ := afterPlacing(t, c, inSlots(1), test.lightpaths...)
		var got []place
		for _, call := range narrow(s).calls {
			if call.width > 0 {
				got = append(got, place{int(call.path - narrow(s).firstPath[call.pair]), int(call.start)})
			}
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, want %v", name, got, test.want)
		}
	}
}

// holdings writes out the spectrum and what each connection holds.
func holdings(s *stepper[[1]uint64]) string {
	all := fmt.Append(nil, s.idle, s.cores, s.usage)
	for i, c := range s.calls {
		if c.width > 0 {
			all = fmt.Append(all, c, s.legsOf(i))
		}
	}
	return string(all)
}

func TestRepackThatFailsChangesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table, _ := drawUnevenRoutes(t, 12, rapid.IntRange(1, 2).Draw(t, "most fibres"))
		s := drawnStepper(t, Config{
			Routes: table, Wavelengths: 12, LinkCounts: true, Erlangs: 20, Repack: true, Assignment: rapid.SampledFrom([]Assignment{FirstFit, Random, MostUsed}).Draw(t, "assignment"),
			ConvertersAt: rapid.SampledFrom([][]string{nil, {"2", "4"}}).Draw(t, "converters"),
		}, &byReach)
		inner := narrow(s)
		empty := holdings(inner)
		for range 40 {
			_, _ = s.Next()
			before := holdings(inner)
			if d, _ := s.Decide(); d.Outcome != "carried" && holdings(inner) != before {
				t.Fatalf("a lost request changed\n%s to\n%s", before, holdings(inner))
			}
		}
		s.Replay(listed(nil))
		if _, _ = s.Next(); holdings(inner) != empty {
			t.Fatalf("after the last connection there is %s", holdings(inner))
		}
	})
}

// On a lone link repacking leaves no gap, so what fits by count is carried.
func TestRepackOnOneLinkLosesOnlyForWantOfSlots(t *testing.T) {
	const slots = 10
	s := newTestStepper(t, Config{Routes: routed(t, "line:2", routes.Options{BothWays: true}), Wavelengths: slots, Erlangs: 4, Assignment: FirstFit, Repack: true}, inSlots(1, 2, 3, 4))
	arrivals, decisions := decideAll(t, s, 500)
	for i, a := range arrivals {
		busy := 0.0
		for j, earlier := range arrivals[:i] {
			if earlier.Time+earlier.Holding > a.Time {
				busy += float64(decisions[j].Width)
			}
		}
		if carried := decisions[i].Outcome == "carried"; carried != (busy+a.Size <= slots) {
			t.Fatalf("a request of %g slots with %g busy: %+v", a.Size, busy, decisions[i])
		}
	}
}
