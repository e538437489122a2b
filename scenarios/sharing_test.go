package scenarios

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

type command func(*Scenario, context.Context, Options) (*results.Campaign, error)

// Stopped after each further part of the work, a campaign must still end with the bytes of an unbroken one.
func TestInterruptedWorkGoesOnToTheSameBytes(t *testing.T) {
	sizing := func(s *Scenario, ctx context.Context, o Options) (*results.Campaign, error) {
		return s.Dimension(ctx, Goal{For: "wavelengths", Targets: []float64{0.01}}, o)
	}
	for arguments, carryOut := range map[string]command{
		"port precision=0.003":                               (*Scenario).Run,
		"network topology=ring:4 arrivals=3e5":               (*Scenario).Run,
		"port load=0.2 engine=splitting precision=0.05":      (*Scenario).Run,
		"node policy=far,near precision=0.05":                (*Scenario).Compare,
		"tandem links=2 holding_time=gamma:2 precision=0.03": sizing,
	} {
		s, dir, resumed := load(t, arguments), t.TempDir(), false
		want := output(t, must(t)(carryOut(s, t.Context(), Options{})))
		notify := func(note string) { resumed = resumed || strings.Contains(note, "going on from the saved work") }
		for _, stopAt := range []float64{0.1, 0.3, 0.5} {
			ctx, stop := context.WithCancel(t.Context())
			_, _ = carryOut(s, ctx, Options{Out: dir, Notify: notify, Progress: func(share float64) { // it may have finished
				if share > stopAt {
					stop()
				}
			}})
			stop()
		}
		got := output(t, must(t)(carryOut(s, t.Context(), Options{Out: dir, Workers: 3, Notify: notify})))
		if _, err := os.Stat(filepath.Join(dir, "work")); got != want || !resumed || err == nil {
			t.Errorf("%s: resumed %t, work removed %t, and gave\n%s\nwant\n%s", arguments, resumed, err != nil, got, want)
		}
	}
}

func TestShardsShareAPoint(t *testing.T) {
	links := write(t, t.TempDir(), "Gene\u0300ve.csv", "a,b\nx,y\ny,z\nx,y\n")
	for arguments, carryOut := range map[string]command{
		"hybrid load=1,2 arrivals=1e6":                             (*Scenario).Run,
		"port load=0.2 engine=splitting arrivals=1e5":              (*Scenario).Run,
		"network arrivals=1e5 erlangs=30 topology=line:3," + links: (*Scenario).Compare,
	} {
		s, dir := load(t, arguments), t.TempDir()
		want := output(t, must(t)(carryOut(s, t.Context(), Options{})))
		// As if on nodes that share no folder, so that the merge has to complete the points.
		for shard := 1; shard <= 3; shard++ {
			own := t.TempDir()
			if c := must(t)(carryOut(s, t.Context(), Options{Out: own, Shard: shard, Shards: 3, SplitPoints: true})); len(c.Points) > 0 {
				t.Fatalf("%s: one shard finished a point", arguments)
			}
			if shard == 1 {
				dir = own
			} else if err := os.CopyFS(filepath.Join(dir, "work"), os.DirFS(filepath.Join(own, "work"))); err != nil {
				t.Fatal(err)
			}
			if c, err := Merge(dir); shard < 3 && err == nil || shard == 3 && (err != nil || output(t, c) != want) {
				t.Errorf("%s after %d shards: %v\n%s\nwant\n%s", arguments, shard, err, output(t, c), want)
			}
		}
	}
	if _, err := load(t, "port").Run(t.Context(), Options{Out: t.TempDir(), Shard: 1, Shards: 2, SplitPoints: true}); err == nil || !strings.Contains(err.Error(), "set arrivals") {
		t.Errorf("with a precision: %v", err)
	}
}

func TestAnyScenarioIsMadeAgainFromItsFolder(t *testing.T) {
	for settings, carryOut := range map[string]command{
		"hybrid|burst_share=0, 1|arrivals=1e3":                                  (*Scenario).Compare,
		"port|load=0.0001,0.0002,...,0.9|arrivals=1e3":                          (*Scenario).Model,
		"elastic-benchmark|arrivals=1e3":                                        (*Scenario).Run,
		"port|periods=empirical:" + write(t, t.TempDir(), "d.csv", "1\n5\n2\n"): (*Scenario).Run,
	} {
		words, o := strings.Split(settings, "|"), Options{Out: t.TempDir(), Prepare: true}
		s, err := Load(words[0], words[1:])
		if err != nil {
			t.Fatal(err)
		}
		must(t)(carryOut(s, t.Context(), o))
		must(t)(Resume(t.Context(), o))
	}
}
