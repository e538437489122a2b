package validation

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

// TestAccuracy judges whole grids. These few points of them keep each refined model under the short tests too,
// at three times the mean error that its grid allows.
func TestRefinedModelsMeetSomeOfTheirGrids(t *testing.T) {
	for _, g := range grids {
		var truths []truth
		for _, at := range g.readTruths(t) {
			if len(truths) < 3 && at.blocking < 0.1 && !strings.Contains(at.arguments, "jpn48") && !strings.Contains(at.arguments, "usnet") {
				truths = append(truths, at)
			}
		}
		scores := scoreModels(t, truths, g.model)[g.model]
		if len(scores) < len(truths) || !(slices.Max(sizes(scores)) < 3*g.bound) {
			t.Errorf("%s: %+v", g.name, scores)
		}
	}
}

// With a converter for every channel, a fibre of the refined model is exact.
func TestTheRefinedNodeFollowsAHotSpot(t *testing.T) {
	models := solve(t, "node fibres=4 wavelengths=8 converters=32 range=full load=0.4 hot_spot=0.5").Measures[0].Models
	if models[0].Name != "refined" || math.Abs(models[0].Value/0.06293069047-1) > 1e-4 || models[1].Assumes != "hot_spot=even" {
		t.Errorf("%+v", models)
	}
}

func TestOrdinarySizesAreSolved(t *testing.T) {
	needsTime(t)
	for arguments, model := range map[string]string{
		"node fibres=16 wavelengths=64 converters=256 range=full load=0.5": "akar", "tandem links=10 wavelengths=128 cross_load=80": "refined",
	} {
		if p := solve(t, arguments); p.Measures[0].Model(model) == nil {
			t.Errorf("%s: %q", arguments, p.Warnings)
		}
	}
}

// Past a tenfold overload, a mesh's model may instead say that it did not converge.
func TestModelsBearExtremeLoads(t *testing.T) {
	for _, arguments := range []string{
		"port load=1e-9,0.5,3.99 periods=gamma:0.02,gamma:1000,lognormal:100,pareto:1.05,hyperexp:10000",
		"node fibres=2,8 load=1e-9,0.3,0.99 periods=gamma:0.02,gamma:1000,pareto:1.05,hyperexp:10000",
		"hybrid load=1e-9,1,1000 off_period=det,gamma:0.02 duration_ratio=0.01,1e4",
		"elastic topology=ring:5 request_slots=1..4 paths=2 erlangs=0,1e-6,50,1e3,1e5 assignment=first_fit,random duplex=one_way,both_ways",
		"network topology=ring:5,testdata/uneven.csv link_delay=0 paths=1,2 erlangs=0,1e-6,50,1e3,1e5 assignment=first_fit,random",
	} {
		c := must[*results.Campaign](t)(load(t, arguments).Model(t.Context(), scenarios.Options{}))
		for _, p := range c.Points {
			m := p.Measures[0].Model("refined")
			if m == nil && p.Params.Get("erlangs").Number == 1e5 && strings.Contains(strings.Join(p.Warnings, ""), "did not converge") {
				continue
			}
			if m == nil || m.Value < 0 || m.Value > 1 {
				t.Errorf("%s: %+v, warnings %q", c.Swept(&p), m, p.Warnings)
			}
		}
	}
}
