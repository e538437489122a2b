package crossing

import (
	"math"
	"math/rand/v2"
	"testing"
)

// bench reads known curves with normal errors, of which a share is common to all rivals.
type bench struct {
	curves   []func(load float64) float64
	common   float64
	random   *rand.Rand
	arrivals [3]float64 // by stage
}

func (b *bench) meter(o Order) (Run, error) {
	arrivals, shared := 1/(o.Expected*(1-o.Expected)*square(o.Error)), b.random.NormFloat64()
	run := Run{Readings: make([]Reading, len(o.Loads)), Planned: o.Error}
	for k, load := range o.Loads {
		if load == 0 {
			continue
		}
		b.arrivals[o.Stage] += arrivals
		truth := b.curves[k](load)
		spread := math.Sqrt(truth * (1 - truth) / arrivals)
		share := min(max(truth+spread*(math.Sqrt(b.common)*shared+math.Sqrt(1-b.common)*b.random.NormFloat64()), 0), 1)
		spread = math.Sqrt(share * (1 - share) / arrivals)
		run.Readings[k] = Reading{share, spread, share - 4*spread - 7/arrivals, share + 4*spread + 7/arrivals, !(4*spread < min(share, 1-share)), 1000, nil}
		if own := math.Sqrt(1 - b.common*b.common); o.Stage == Measuring {
			run.Readings[k].Influences = [][]float64{{1, -1, 0, 0}, {b.common, -b.common, own, -own}}[k]
		}
	}
	return run, nil
}

func (b *bench) search(t *testing.T, target, start, most, wanted float64) *Estimates {
	var curves []*Curve
	for k := range b.curves {
		curves = append(curves, NewCurve(k, len(b.curves), target, start, 1e-12, most))
		if err := curves[k].Approach(b.meter, wanted); err != nil {
			t.Fatal(err)
		}
	}
	e, err := Measure(b.meter, curves, wanted)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func erlangB(servers int) func(float64) float64 {
	return func(load float64) float64 {
		blocking := 1.0
		for n := 1; n <= servers; n++ {
			blocking = load * blocking / (float64(n) + load*blocking)
		}
		return blocking
	}
}

func solve(curve func(float64) float64, target float64) float64 {
	low, high := -30.0, 15.0
	for range 60 {
		if middle := (low + high) / 2; curve(math.Exp(middle)) < target {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func TestTheErrorsAreThoseStated(t *testing.T) {
	const trials, z = 1000, 1.96
	tolerance := 4 * math.Sqrt(0.95*0.05/trials)
	for _, c := range []struct {
		servers                       int
		target, start, wanted, common float64
	}{
		{1, 1e-3, 5, 0.004, 0}, {8, 1e-6, 1e-3, 0.004, 0.5}, {40, 1e-3, 30, 0.004, 0}, {40, 1e-3, 1e4, 0.05, 0.8},
		{40, 1e-2, 1, 0.0003, 0.8}, {300, 0.1, 100, 0.004, 0.5}, {300, 1e-3, 250, 0.004, 0.5}, {4, 0.9, 1, 0.01, 0},
	} {
		b := &bench{curves: []func(float64) float64{erlangB(c.servers), erlangB(c.servers + 1)}, common: c.common, random: rand.New(rand.NewPCG(1, 2))}
		first, second := solve(b.curves[0], c.target), solve(b.curves[1], c.target)
		var loads, gains float64
		for range trials {
			e := b.search(t, c.target, c.start, 1e6, c.wanted)
			alone, _ := e.Error(0)
			between, _ := e.ErrorBetween(0, 1)
			if e.Curves[0].State != Found || e.Curves[1].State != Found || alone > c.wanted {
				t.Fatalf("%+v ends as %+v and %+v", c, e.Curves[0], e.Curves[1])
			}
			if math.Abs(e.Curves[0].x-first) < z*alone {
				loads += 1.0 / trials
			}
			if math.Abs(e.Curves[1].x-e.Curves[0].x-second+first) < z*between {
				gains += 1.0 / trials
			}
		}
		measuring := b.arrivals[Measuring] / (b.arrivals[Locating] + b.arrivals[Sloping] + b.arrivals[Measuring])
		t.Logf("%+v: loads %.3f, gains %.3f, measuring %.2f of the arrivals %.3g", c, loads, gains, measuring, b.arrivals)
		if math.Abs(loads-0.95) > tolerance || math.Abs(gains-0.95) > tolerance {
			t.Errorf("%+v: the intervals cover %.3f of the loads and %.3f of the gains", c, loads, gains)
		}
		if c.wanted < 0.01 && c.servers <= 40 && measuring < 0.5 {
			t.Errorf("%+v: only %.2f of the arrivals count", c, measuring)
		}
	}
}

func TestACurveThatDoesNotCrossSaysWhy(t *testing.T) {
	const target = 1e-3
	withFloor := func(floor float64) func(float64) float64 {
		return func(load float64) float64 { return floor + (1-floor)*erlangB(10)(load) }
	}
	for name, c := range map[string]struct {
		curve func(float64) float64
		most  float64
		want  State
	}{
		"a high floor":         {withFloor(0.2), 100, Unreachable},
		"a floor just above":   {withFloor(1.5 * target), 100, Unreachable},
		"a floor below":        {withFloor(0.3 * target), 100, Found},
		"all is lost":          {func(float64) float64 { return 1 }, 100, Unreachable},
		"nothing is lost":      {func(float64) float64 { return 0 }, 100, Ample},
		"the load ends before": {erlangB(10), 2.5, Ample},
		"always at the target": {func(float64) float64 { return target }, 100, Unsettled},
	} {
		b, wrong := &bench{curves: []func(float64) float64{c.curve}, random: rand.New(rand.NewPCG(3, 4))}, map[State]int{}
		for range 100 {
			if found := b.search(t, target, 2, c.most, 0.01).Curves[0].State; found != c.want {
				wrong[found]++
			}
		}
		if len(wrong) > 0 {
			t.Errorf("%s should end in state %d, and ends in %v", name, c.want, wrong)
		}
	}
}
