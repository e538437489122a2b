package port

import (
	"slices"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

func TestABlockedSourceDumpsOrTurnsOff(t *testing.T) {
	for cleared, blocked := range map[bool]int{false: dumping, true: off} {
		p := newPort(Config{Servers: 1, Cleared: cleared, Groups: &[]Group{{1, 0.5}, {2, 0.25}}})
		s := newServers(p)
		for i, step := range []struct{ group, was, next, idle int }{
			{0, off, served, 0}, {1, off, blocked, 0}, {1, dumping, off, 0}, {0, served, off, 1}, {1, off, served, 0},
		} {
			if next := s.after(step.group, step.was); next != step.next || s.idle != step.idle {
				t.Errorf("cleared %t, step %d: the source goes to %d, and %d servers are idle", cleared, i, next, s.idle)
			}
		}
		if want := []groupCounts{{arrived: 1}, {arrived: 2, lost: 1}}; !slices.Equal(s.byGroup, want) {
			t.Errorf("cleared %t: counted %v, want %v", cleared, s.byGroup, want)
		}
	}
}

func TestTwoCalendarsSideBySideCountAsEachAlone(t *testing.T) {
	p, seed := newPort(Config{Servers: 2, Groups: &[]Group{{2, 0.5}, {3, 0.25}}}), random.NewSeed(random.PCG, "test")
	seeds, arrivals := []random.Seed{seed.Child("replication", 0), seed.Child("replication", 1)}, []int{700, 1000}
	both := p.calendars(seeds)
	both.Advance(arrivals)
	for lane, seed := range seeds {
		alone := engine.Alone{Replica: timers.Replica(newSources(p, timers.Calendar, seed))}
		alone.Advance(arrivals[lane:])
		got, want := make([]float64, lostOf(2)), make([]float64, lostOf(2))
		both.Drain(lane, got)
		alone.Drain(0, want)
		if !slices.Equal(got, want) {
			t.Errorf("lane %d counts %v, and alone %v", lane, got, want)
		}
	}
}

func TestGroupsThatCannotBeRunAreRefused(t *testing.T) {
	for name, groups := range map[string][]Group{
		"none": {}, "an empty one": {{0, 0.5}}, "always on": {{1, 1}}, "one without load": {{1, 0.5}, {1, 0}}, "too many sources": {{engine.MostSources, 0.1}, {1, 0.1}},
	} {
		if _, err := New(Config{Servers: 1, Groups: &groups}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
