package tandem

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

func TestGapsHaveTheGivenMeanAndSCV(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := Stream{rapid.Float64Range(1e-3, 1e3).Draw(t, "load"), rapid.Float64Range(1, 1e4).Draw(t, "scv"), rapid.Float64Range(1e-4, 0.999).Draw(t, "on")}
		g := s.gaps()
		p := float64(g.isLong) / 0x1p63
		mean := (1-p)/g.rate[short] + p/g.rate[long]
		square := 2*(1-p)/(g.rate[short]*g.rate[short]) + 2*p/(g.rate[long]*g.rate[long])
		if !(math.Abs(mean*s.Load-1) < 1e-6 && math.Abs((square/(mean*mean)-1)/s.SCV-1) < 1e-6) {
			t.Fatalf("rate %g, SCV %g", 1/mean, square/(mean*mean)-1)
		}
	})
}

func TestLinksHoldExactlyTheListedBursts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := Config{
			Links: rapid.IntRange(1, 6).Draw(t, "links"), Wavelengths: rapid.IntRange(1, 8).Draw(t, "wavelengths"), Carried: rapid.Bool().Draw(t, "carried"),
			Cross: Stream{rapid.Float64Range(0.1, 10).Draw(t, "cross"), 4, 0.3}, Local: Stream{rapid.Float64Range(0, 3).Draw(t, "local"), 9, 0.1},
		}
		seed := random.NewSeed(random.PCG, "test")
		s := newChain(c, seed)
		engine.NewJumper(s, seed).Advance(500)
		held := make([]int, c.Links)
		for _, b := range s.bursts {
			for link := b.first; link < b.end; link++ {
				held[link]++
			}
		}
		for i, l := range s.links {
			if l.busy != held[i] || l.busy > c.Wavelengths || l.crossLost > l.lost || l.lost > l.offered {
				t.Fatalf("link %d is %+v, and holds %d bursts", i, l, held[i])
			}
		}
	})
}
