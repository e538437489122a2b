package sim

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

func intervalOf(parts []float64) (ratio, Interval) {
	var r ratio
	for i, part := range parts {
		r.add(i+1, part, 1000)
	}
	n := len(parts)
	return r, r.interval(engine.Measure{}, evidence{replications: n, confidence: 0.95, critical: student.Critical(0.95, n), arrivals: 1000 * float64(n), spans: 1000})
}

func TestMomentsAgreeWithTwoPasses(t *testing.T) {
	parts := []float64{30, 41, 35, 29, 52, 33, 38, 31, 47, 36}
	r, i := intervalOf(parts)
	if math.Abs(r.PartCube/10-stat.Moment(3, parts, nil)) > 1e-9 || math.Abs(1000*i.StandardError-stat.StdErr(stat.StdDev(parts, nil), 10)) > 1e-9 || i.Bound {
		t.Errorf("%+v gives %+v", r, i)
	}
}

func TestOneHeavyReplicationGivesABound(t *testing.T) {
	if _, i := intervalOf(append(slices.Repeat([]float64{9, 11}, 24), 100)); !i.Bound || i.High <= i.Estimate {
		t.Errorf("%+v", i)
	}
}
