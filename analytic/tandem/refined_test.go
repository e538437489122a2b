package tandem

import (
	"errors"
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

func TestRefinedIsExactOnTwoLinks(t *testing.T) {
	for _, p := range []Path{widePath, {2, 14, Stream{0.8, 2, 0.5}, Stream{0.1, 2, 0.5}, false}} {
		got, want := solve(t, Refined, p), solve(t, Chain, p)
		near(t, "link 2", got.Links[1], want.Links[1], 1e-5)
		near(t, "end to end", got.EndToEnd, want.EndToEnd, 1e-5)
	}
}

func TestRefinedHalvesTheError(t *testing.T) {
	var lastLink, endToEnd [2]float64 // summed errors of ipp, then refined
	for _, p := range []Path{
		burstyPath, smoothPath,
		{3, 12, Stream{0.8, 2, 0.5}, Stream{0.1, 2, 0.5}, false},
		{3, 8, Stream{4, 50, 0.05}, Stream{1, 50, 0.05}, false},
		{4, 4, Stream{2, 1, 1}, Stream{0.5, 8, 0.2}, false},
	} {
		exact, last := solve(t, Chain, p), p.Links-1
		for i, m := range []model{IPP, Refined} {
			r := solve(t, m, p)
			lastLink[i] += math.Abs(r.Links[last]/exact.Links[last] - 1)
			endToEnd[i] += math.Abs(r.EndToEnd/exact.EndToEnd - 1)
		}
	}
	if !(lastLink[1] <= lastLink[0]/2 && endToEnd[1] <= endToEnd[0]/2) {
		t.Errorf("errors of ipp and refined: last link %v, end to end %v", lastLink, endToEnd)
	}
}

// With no local traffic every arrival is a cross burst, so the tagged burst must
// agree with the links.
func TestRefinedWithoutLocalTraffic(t *testing.T) {
	r := solve(t, Refined, Path{8, 8, Stream{7, 4, 0.3}, Stream{}, false})
	near(t, "end to end", r.EndToEnd, lostAnywhere(r.Links), 1e-5)
}

// A slow source that the pair no longer knows leaves its first link with two
// modes, between which sweeps alone barely move.
func TestRefinedWithVerySlowSources(t *testing.T) {
	slow := Stream{10, 5000, 0.5}
	if r := solve(t, Refined, Path{6, 7, slow, slow, false}); !(r.Links[5] > 0 && r.Links[5] < 1) {
		t.Errorf("%+v", r)
	}
}

func TestRefinedRefusesWideLinks(t *testing.T) {
	p := defaultPath
	p.Wavelengths = maxRefinedWavelengths + 1
	if _, err := Refined(t.Context(), p); !errors.Is(err, markov.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func BenchmarkRefinedDefault(b *testing.B) { benchmark(b, Refined, defaultPath) }
