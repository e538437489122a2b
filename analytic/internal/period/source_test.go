package period

import (
	"math"
	"testing"
)

// standIn has off periods that take no time with probability q.
func standIn(q, load float64) Source {
	return Source{Off: Shape{func(s float64) float64 { return (1 - q) * s / (s + 1 - q) }}, Load: load}
}

func TestAStandInStandsForItself(t *testing.T) {
	for _, q := range []float64{0, 0.2, 0.9} {
		for _, load := range []float64{0.01, 1, 9} {
			s := standIn(q, load)
			for name, got := range map[string]float64{"pace": s.ReturnAt(7), "overlap": s.ReturnForOverlap(), "overflow": s.ReturnForOverflow()} {
				if math.Abs(got-q) > 1e-6 {
					t.Errorf("%s at load %g: got %g, want %g", name, load, got, q)
				}
			}
		}
	}
}

// A fixed packet's age is uniform, so the mean of exp(−3·age) is (1 − e⁻³)/3.
func TestAgesOfFixedPackets(t *testing.T) {
	got := Source{On: Deterministic(), Load: 1}.overAges(func(z float64) float64 { return 1 / (z + 3) })
	if want := (1 - math.Exp(-3)) / 3; math.Abs(got-want) > 1e-3 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestThinningKeepsTheMeans(t *testing.T) {
	on, _ := Gamma(0.3)
	s := Source{On: on, Off: Deterministic(), Load: 1}.Thinned(0.25)
	const slow = 1e-8 // a period outlasts such a time with the chance slow × its mean
	if onShare, mean := s.Load/(1+s.Load), Outlasts(s.Off, slow)/slow; math.Abs(onShare-0.125) > 1e-12 || math.Abs(mean-1) > 1e-6 {
		t.Errorf("it is on for a share %g, and its off shape has mean %g", onShare, mean)
	}
}
