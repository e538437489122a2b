package sim

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

const replications, records = 24, 1000

func meanOf(m engine.Measure, part func() float64) Interval {
	r := newRatio(engine.Mean)
	for n := 1; n <= replications; n++ {
		r.add(n, part(), records)
	}
	m.Kind = engine.Mean
	return r.interval(m, evidence{
		replications: replications, confidence: 0.95, critical: student.Critical(0.95, replications), arrivals: replications * records, spans: replications * records,
	})
}

func within(least, most float64) engine.Measure {
	return engine.Measure{Range: func() (float64, float64) { return least, most }}
}

func TestAConstantIsExactOnlyWhereItsRangeSaysSo(t *testing.T) {
	constant := func() float64 { return 0.02 * records }
	if i := meanOf(within(0.02, 0.02), constant); i.Bound || i.High-i.Low > 1e-12 {
		t.Errorf("a constant gives %+v", i)
	}
	// 3.69 is the Poisson limit for no events, here of two records each, which add 1 apiece.
	if i := meanOf(within(0.02, 1.02), constant); !i.Bound || i.Low != 0.02 || math.Abs((i.High-0.02)*replications*records/2-3.69) > 0.01 {
		t.Errorf("a mean that could rise gives %+v", i)
	}
	if i := meanOf(within(0, 0.02), constant); !i.Bound || i.Low >= 0.02 || i.High > 0.02+1e-12 {
		t.Errorf("a mean that could fall gives %+v", i)
	}
}

func TestAMeanOfRareEventsIsCovered(t *testing.T) {
	const runs, mostMisses = 300, 30 // twice the 5% that are allowed, and four standard deviations above them
	source := rand.NewPCG(1, 1)
	for _, events := range []float64{0.5, 2, 6, 15, 40, 400} {
		for name, m := range map[string]engine.Measure{"with a range": within(3, 4), "without": {}} {
			truth, misses, bounds := 3+events/replications/records, 0, 0
			for range runs {
				i := meanOf(m, func() (sum float64) {
					for range int(distuv.Poisson{Lambda: events / replications, Src: source}.Rand()) {
						sum += distuv.Exponential{Rate: 1, Src: source}.Rand()
					}
					return 3*records + sum
				})
				misses, bounds = misses+engine.Flag(i.Low > truth || i.High < truth), bounds+engine.Flag(i.Bound)
			}
			if misses > mostMisses || events == 400 && bounds > 0 {
				t.Errorf("%g events, %s: %d misses and %d bounds in %d runs", events, name, misses, bounds, runs)
			}
		}
	}
}
