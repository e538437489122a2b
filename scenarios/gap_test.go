package scenarios

import (
	"math"
	"reflect"
	"testing"

	"github.com/lambdaloss/lambdaloss/results"
)

const smallNode = "node fibres=2 wavelengths=4 converters=1 load=0.5 arrivals=1e5"

func TestWithoutAnExactModelTheGapIsFromASimulation(t *testing.T) {
	c := run(t, smallNode+" periods=exp,gamma:0.99,gamma:1", Options{})
	base := c.Points[0].Measures[0]
	if base.Gap != nil {
		t.Errorf("exponential periods have the gap %+v", base.Gap)
	}
	for _, p := range c.Points[1:] {
		m := p.Measures[0]
		if m.Gap == nil || m.Gap.From != results.FromSimulation || math.Abs(m.Gap.Estimate-(m.Simulated.Estimate/base.Simulated.Estimate-1)) > 1e-12 {
			t.Fatalf("%s has the gap %+v", c.Swept(&p), m.Gap)
		}
		// Two runs of one length have √2 times the noise of one; each error is known to some 15%.
		if noise := m.Gap.StandardError / (m.Simulated.StandardError / m.Simulated.Estimate); noise < 1.15 || noise > 1.8 || math.Abs(m.Gap.Estimate) > 4*m.Gap.StandardError {
			t.Errorf("%s has the gap %+v, with %.2f times the noise of one run", c.Swept(&p), m.Gap, noise)
		}
	}
}

func TestTheGapIsFromAnExactModelWhicheverModelsAreChosen(t *testing.T) {
	s := load(t, "port fibres=2 wavelengths=2 periods=gamma:0.25,1 arrivals=1e4")
	bare, err := s.WithModels("none")
	if err != nil {
		t.Fatal(err)
	}
	c, without := must(t)(s.Run(t.Context(), Options{})), must(t)(bare.Run(t.Context(), Options{}))
	for i, p := range c.Points {
		m := p.Measures[0]
		if want := results.GapFrom(*m.Model("engset-overflow"), m.Simulated); !reflect.DeepEqual(m.Gap, want) || !reflect.DeepEqual(without.Points[i].Measures[0].Gap, want) {
			t.Errorf("the gap is %+v, want %+v", m.Gap, want)
		}
		if m.Model("refined") == nil {
			t.Errorf("%s lacks the model that follows the shape", c.Swept(&p))
		}
	}
}

func TestShardsShareTheExponentialCaseToo(t *testing.T) {
	s, dir := load(t, smallNode+" periods=gamma:0.5,2"), t.TempDir()
	for shard := 1; shard <= 2; shard++ {
		must(t)(s.Run(t.Context(), Options{Out: dir, Shard: shard, Shards: 2, SplitPoints: true}))
	}
	if merged, whole := must(t)(Merge(dir)), must(t)(s.Run(t.Context(), Options{})); output(t, merged) != output(t, whole) || whole.Points[1].Measures[0].Gap == nil {
		t.Errorf("the shards give\n%s\nand one run\n%s", output(t, merged), output(t, whole))
	}
}

func TestAReleasedPointHasAGapOnlyFromAnExactModel(t *testing.T) {
	for keys, from := range map[string]string{
		"port fibres=2 wavelengths=2":                                  "engset-overflow",
		"node fibres=2 wavelengths=4 converters=8 range=full load=0.5": "akar",
		"node fibres=2 wavelengths=4 converters=7 range=full load=0.5": "",
	} {
		p := run(t, keys+" periods=gamma:2 arrivals=1e4", Options{}).Points[0]
		fresh := p.Measures[0].Gap
		p.Measures[0].Gap = nil
		if addReleasedGap(&p); from == "" && p.Measures[0].Gap != nil || from != "" && (fresh.From != from || !reflect.DeepEqual(p.Measures[0].Gap, fresh)) {
			t.Errorf("%s has the gap %+v when stored, and %+v when fresh", keys, p.Measures[0].Gap, fresh)
		}
	}
}
