package tandem

import (
	"testing"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// twoLinksDirectly solves a two-link path by elimination, with the cross bursts
// on the first link as the level. Only they are on that link, so counting the
// hand-overs that fail gives end-to-end loss without a tagged burst.
func twoLinksDirectly(t *testing.T, p Path) (first, second, endToEnd float64) {
	t.Helper()
	const crossOff, localOff = 1, 2
	cross, local, all := p.Cross.process(), p.Local.process(), p.Wavelengths
	pi, err := markov.Solve(t.Context(), markov.Chain{
		Levels: all + 1,
		Phases: func(int) int { return 4 * (all + 1) },
		Transitions: func(n, phase int, add func(int, int, float64)) {
			m := phase / 4
			if phase&crossOff != 0 {
				add(n, phase^crossOff, cross.OffToOn)
			} else {
				add(n, phase^crossOff, cross.OnToOff)
				add(min(n+1, all), phase, cross.Rate)
			}
			up := 4*min(m+1, all) + phase%4
			if phase&localOff != 0 {
				add(n, phase^localOff, local.OffToOn)
			} else {
				add(n, phase^localOff, local.OnToOff)
				add(n, up, local.Rate)
			}
			add(n-1, up, float64(n))
			add(n, phase-4, float64(m))
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	var lostFirst, lostCross, lostLocal float64
	for n, level := range pi {
		for phase, share := range level {
			if n == all && phase&crossOff == 0 {
				lostFirst += share * cross.Rate
			}
			if phase/4 == all {
				lostCross += share * float64(n)
				if phase&localOff == 0 {
					lostLocal += share * local.Rate
				}
			}
		}
	}
	return lostFirst / p.Cross.Load,
		(lostCross + lostLocal) / (p.Cross.Load - lostFirst + p.Local.Load),
		(lostFirst + lostCross) / p.Cross.Load
}

func TestChainMatchesElimination(t *testing.T) {
	for name, p := range map[string]Path{
		"ordinary":       {2, 8, Stream{4, 4, 0.3}, Stream{1, 4, 0.3}, false},
		"long off":       {2, 8, Stream{4, 50, 0.05}, Stream{1, 5000, 0.05}, false},
		"fast switching": {2, 8, Stream{4, 1.000001, 0.3}, Stream{1, 1.001, 0.3}, false},
		"near 1e-9":      {2, 14, Stream{0.8, 2, 0.5}, Stream{0.1, 2, 0.5}, false},
		"near 1e-40":     {2, 20, Stream{0.02, 2, 0.5}, Stream{0.02, 2, 0.5}, false},
	} {
		first, second, endToEnd := twoLinksDirectly(t, p)
		r := solve(t, Chain, p)
		near(t, name+", link 1", r.Links[0], first, 1e-8)
		near(t, name+", link 1 of ipp", solve(t, IPP, p).Links[0], first, 1e-12)
		near(t, name+", link 2", r.Links[1], second, 1e-8)
		near(t, name+", end to end", r.EndToEnd, endToEnd, 1e-8)
	}
}

// With no local traffic every arrival is a cross burst, so the product is exact.
func TestTaggedBurstWithoutLocalTraffic(t *testing.T) {
	for _, p := range []Path{smoothPath, {4, 5, Stream{0.02, 3, 0.4}, Stream{}, false}} {
		r := solve(t, Chain, p)
		near(t, "end to end", r.EndToEnd, lostAnywhere(r.Links), 1e-8)
	}
}

// The reference follows the class of every burst on the middle link, where cross
// and local bursts mix, and so needs no tag.
func TestTaggedBurstAmongLocalTraffic(t *testing.T) {
	const cross, local = 0.7, 0.4
	const idle, crossBurst, localBurst = 0, 1, 2
	pi, err := markov.Solve(t.Context(), markov.Chain{
		Levels: 2, // link 1; the phase is twice link 2's state, plus link 3's
		Phases: func(int) int { return 6 },
		Transitions: func(first, phase int, add func(int, int, float64)) {
			middle, last := phase/2, phase%2
			add(1, phase, cross)
			add(first, 2*middle+1, local)
			add(first, 2*middle, 1)
			if middle == idle {
				add(first, 2*localBurst+last, local)
				add(0, 2*crossBurst+last, float64(first))
			} else {
				add(0, phase, 1)
				add(first, 1, 1)
			}
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	delivered := pi[0][2*crossBurst] + pi[1][2*crossBurst]
	r := solve(t, Chain, Path{3, 1, Stream{cross, 1, 1}, Stream{local, 1, 1}, false})
	near(t, "end to end", r.EndToEnd, 1-delivered/cross, 1e-9)
}
