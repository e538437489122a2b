package systems

import (
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
)

func build(t *testing.T, arguments string) *Point {
	t.Helper()
	words := strings.Fields(arguments)
	setup, err := Find(words[0]).NewSetup(nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, word := range words[1:] {
		name, typed, _ := strings.Cut(word, "=")
		key, err := keys.Find(setup.Keys, name)
		if err != nil {
			t.Fatal(err)
		}
		value, err := key.Parse(typed)
		if err != nil {
			t.Fatal(err)
		}
		setup.Settings = append(setup.Settings, keys.Setting{Key: key, Values: []results.Value{value}})
	}
	p, err := setup.Build(t.Context(), setup.Points(setup.Keys)[0])
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// A key that joins a released system must be marked as Added, or this fails.
func TestSeedsFollowFromTheReleasedKeys(t *testing.T) {
	for system, want := range map[string]string{
		"port": "fibres=4 wavelengths=16 conversion=full load=0.8 blocked=dumped sources=64 on_period=exp off_period=exp",
		"node": "fibres=8 wavelengths=8 converters=16 converter_ratio=0.25 load=0.3 range=circular degree=4 policy=far sharing=node " +
			"arrival_wavelength=own on_period=exp off_period=exp",
		"tandem": "links=5 wavelengths=16 cross_load=8 cross_scv=4 cross_on_fraction=0.3 local_load=1 local_scv=4 local_on_fraction=0.3 " +
			"holding=independent holding_time=exp",
		"hybrid": "sources=10 wavelengths=5 duration_ratio=100 load=1 burst_share=0.5 burst_load=0.0049504950495 circuit_load=0.49504950495 " +
			"on_period=exp off_period=exp",
		"network": "erlangs=60 wavelengths=16 holding_mean=0.1 holding_time=exp link_delay=0.01 routing=hops paths=1 assignment=random " +
			"conversion=none retries=0 retry_delay=0.1",
	} {
		if got := build(t, system).Plan("").Label; got != "system="+system+" "+want {
			t.Errorf("the seed follows from %s", got)
		}
	}
}

func TestAnAddedKeyCountsOnceItIsSet(t *testing.T) {
	usual, typed, changed := build(t, "network"), build(t, "network ties=names"), build(t, "network ties=shorter")
	if !slices.Equal(usual.Identity(), typed.Identity()) || slices.Equal(usual.Identity(), changed.Identity()) || usual.Plan("").Label == changed.Plan("").Label {
		t.Errorf("%q\n%q\n%q", usual.Identity(), typed.Identity(), changed.Identity())
	}
}
