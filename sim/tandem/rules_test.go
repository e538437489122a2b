package tandem

import (
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// By eq. (2), a stream of load A with an SCV of 4 that is on for a quarter of the time has periods of mean 2/(3A) and 2/A.
func TestEveryStreamKeepsItsPeriodsAndSendsOnlyWhileOn(t *testing.T) {
	means := [][2]float64{{short: 2.0 / 3, long: 2}, {short: 1.0 / 3, long: 1}}
	for fixed, c := range map[int]Config{short: {On: sim.Deterministic()}, long: {Off: sim.Deterministic()}} {
		c.Links, c.Wavelengths, c.Cross, c.Local = 2, 1, Stream{1, 4, 0.25}, Stream{2, 4, 0.25}
		s := newTraffic(c, timers.Calendar, random.NewSeed(random.PCG, "test"))
		var began [2]float64
		for range 300 {
			before, sent := [2]stream(s.streams), s.links[0].offered
			if s.Play(1, math.MaxInt); s.links[0].offered > sent && before[0].phase == long {
				t.Fatal("a stream sent while it was off")
			}
			for link, was := range before {
				if s.streams[link].phase == was.phase {
					continue
				}
				length := s.timers.Now() - began[link]
				if began[link] > 0 && (math.Abs(length-means[link][was.phase]) < 1e-9) != (was.phase == fixed) {
					t.Fatalf("with phase %d fixed, phase %d of stream %d lasted %g", fixed, was.phase, link, length)
				}
				began[link] = s.timers.Now()
			}
		}
		if began[0] == 0 || began[1] == 0 {
			t.Errorf("the streams last switched at %v", began)
		}
	}
}
