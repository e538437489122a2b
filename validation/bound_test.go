package validation

import (
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// Every built-in assignment is tried, so a new one is too. On a line with converters, and in overload, the bound is nearly met.
func TestNoPolicyFallsBelowTheCutBound(t *testing.T) {
	const base = "network wavelengths=4 arrivals=5e4 "
	cases := []string{
		"topology=line:3 erlangs=12 link_delay=0,0.01 conversion=none,full holding_time=exp,det",
		"topology=ring:5 erlangs=30 link_delay=0 paths=2 path_choice=in_order,least_loaded,lowest_slot,highest_slot reserve=0,1",
		"topology=ring:5 erlangs=15 link_delay=0 paths=2 repack=yes assignment=first_fit",
		"topology=line:3 erlangs=12 link_delay=0 conversion=full assignment=priced",
		"topology=ring:5 erlangs=30 link_delay=0 paths=2 assignment=../examples/policies/reservation.star",
	}
	keys := load(t, "network").Keys()
	for _, assignment := range keys[slices.IndexFunc(keys, func(k scenarios.Key) bool { return k.Name == "assignment" })].Words {
		cases = append(cases, "topology=ring:4 erlangs=10,40 link_delay=0 paths=2 duplex=one_way,both_ways assignment="+assignment)
	}
	for _, arguments := range cases {
		for _, p := range run(t, base+arguments) {
			m := p.Measures[0]
			last := m.Models[len(m.Models)-1]
			if last.Name != "cut-bound" || last.Kind != results.Bound || last.Verdict != results.Agrees || !(last.Value > 0 && last.Value < m.Simulated.High) {
				t.Errorf("%s: %+v beside %s", p.Params, last, m.Simulated)
			}
		}
	}
}

func TestRetriesHaveNoCutBound(t *testing.T) {
	if m := solve(t, "network topology=line:2 retries=1").Measures[0].Model("cut-bound"); m != nil {
		t.Errorf("got %+v, though a request that is tried again may be carried", m)
	}
}
