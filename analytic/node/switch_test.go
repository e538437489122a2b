package node_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/node"
)

var models = map[string]model{"akar": node.Akar, "refined": node.Refined}

func solve(t rapid.TB, m model, s node.Switch) node.Result {
	t.Helper()
	r, err := m(context.Background(), s)
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	return r
}

func drawSwitch(t *rapid.T) node.Switch {
	s := node.Switch{
		Fibres:            rapid.IntRange(1, 6).Draw(t, "fibres"),
		Wavelengths:       rapid.IntRange(1, 13).Draw(t, "wavelengths"),
		Converters:        rapid.IntRange(0, 40).Draw(t, "converters"),
		Degree:            rapid.IntRange(0, 14).Draw(t, "degree"),
		Load:              rapid.OneOf(rapid.Float64Range(0, 0.01), rapid.Float64Range(0.01, 0.95)).Draw(t, "load"),
		Range:             node.Range(rapid.IntRange(0, 2).Draw(t, "range")),
		Policy:            node.Policy(rapid.IntRange(0, 2).Draw(t, "policy")),
		PerLink:           rapid.Bool().Draw(t, "per link"),
		UniformWavelength: rapid.Bool().Draw(t, "uniform"),
	}
	if rapid.Bool().Draw(t, "shaped") {
		on, _ := analytic.Gamma(math.Exp(rapid.Float64Range(-3, 3).Draw(t, "log on shape")))
		off, _ := analytic.Gamma(math.Exp(rapid.Float64Range(-3, 3).Draw(t, "log off shape")))
		s.Periods = &node.Periods{On: on, Off: off}
	}
	if s.PerLink {
		s.Converters -= s.Converters % s.Fibres
	}
	return s
}

func TestCausesAddUp(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t)
		for name, m := range models {
			r := solve(t, m, s)
			for _, p := range []float64{r.Blocking, r.FibreFull, r.RangeFull, r.PoolEmpty, r.Utilization} {
				if !(p >= 0 && p <= 1) {
					t.Fatalf("%s: %+v", name, r)
				}
			}
			if !scalar.EqualWithinRel(r.FibreFull+r.RangeFull+r.PoolEmpty, r.Blocking, 1e-12) ||
				(s.Range == node.Full && r.RangeFull != 0) ||
				(s.Converters >= s.Fibres*s.Wavelengths && r.PoolEmpty != 0) ||
				(s.Load == 0 && r != node.Result{}) {
				t.Fatalf("%s: %+v", name, r)
			}
		}
	})
}

func TestDegreeAtItsLimits(t *testing.T) {
	const floor = 1e-250 // digits fade near underflow
	rapid.Check(t, func(t *rapid.T) {
		s := drawSwitch(t)
		full, wide, none, narrow := s, s, s, s
		full.Range, wide.Range, wide.Degree = node.Full, node.Noncircular, 2*s.Wavelengths
		none.Converters, narrow.Range, narrow.Degree = 0, node.Circular, 0
		for name, m := range models {
			for _, pair := range [][2]node.Switch{{full, wide}, {none, narrow}} {
				if a, b := solve(t, m, pair[0]), solve(t, m, pair[1]); !scalar.EqualWithinRel(a.Blocking+floor, b.Blocking+floor, 1e-4) {
					t.Fatalf("%s of %+v: %+v and %+v", name, pair, a, b)
				}
			}
		}
	})
}

func TestRefusals(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, m := range models {
		for _, s := range []node.Switch{
			{Wavelengths: 8},
			{Fibres: 8},
			{Fibres: 8, Wavelengths: 8, Converters: -1},
			{Fibres: 8, Wavelengths: 8, Load: 1},
			{Fibres: 8, Wavelengths: 8, Load: math.NaN()},
			{Fibres: 8, Wavelengths: 8, Range: 3},
		} {
			if _, err := m(t.Context(), s); err == nil {
				t.Errorf("%s accepts %+v", name, s)
			}
		}
		for _, s := range []node.Switch{
			{Fibres: math.MaxInt, Wavelengths: 8, Load: 0.5},
			{Fibres: 256, Wavelengths: 1024, Converters: 50000, Load: 0.5},
			{Fibres: 8, Wavelengths: 1024, Converters: 500, Load: 0.5, Range: node.Circular, Degree: 400},
		} {
			if _, err := m(t.Context(), s); !errors.Is(err, markov.ErrTooLarge) {
				t.Errorf("%s of %+v: %v", name, s, err)
			}
		}
		if _, err := m(cancelled, references[0].Switch); !errors.Is(err, context.Canceled) {
			t.Errorf("%s cancelled: %v", name, err)
		}
	}
}
