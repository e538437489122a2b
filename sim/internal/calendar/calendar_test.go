package calendar

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestTiesGoToTheLowestSlot(t *testing.T) {
	c := New(5)
	for _, slot := range []int{3, 0, 4, 1, 2} {
		c.Schedule(slot, 0.1)
	}
	for want := range 5 {
		slot, _ := c.Next()
		if slot != want {
			t.Fatalf("slot %d came in place of %d", slot, want)
		}
		c.Cancel(slot)
	}
}

// A plain float64 clock would reach 1e16 here, where it cannot hold a gap of 0.001.
func TestClockKeepsItsAccuracy(t *testing.T) {
	c := New(2)
	for range 1_000_000 {
		c.Schedule(0, 1e10)
		c.Next()
	}
	var gap float64
	for range 2000 {
		c.Schedule(0, 0.001)
		_, gap = c.Next()
	}
	if math.Abs(gap-0.001) > 1e-14 {
		t.Errorf("gap %g, want 0.001", gap)
	}
}

func TestOpenDeliversEveryEventOnTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		delays := rapid.SliceOfN(rapid.SampledFrom([]float64{0, 0.25, 0.25, 1, 3.5, 40}), 1, 300).Draw(t, "delays")
		c, due, now := NewOpen(0.25), map[int]float64{}, 0.0
		for i := 0; i < 3000 || !math.IsInf(c.Wait(), 1); i++ {
			for ; i < 3000 && len(due) < min(i+1, len(delays)); i++ {
				slot, delay := c.Take(), delays[i%len(delays)]
				due[slot] = now + delay
				c.Schedule(slot, delay)
			}
			slot, gap := c.Next()
			now += gap
			if want, pending := due[slot]; !pending || gap < 0 || now != want {
				t.Fatalf("slot %d came at %g after %g, want %g", slot, now, gap, want)
			}
			delete(due, slot)
			c.Return(slot)
		}
		if len(due) > 0 {
			t.Fatalf("events never came: %v", due)
		}
	})
}

func TestNoAllocationPerEvent(t *testing.T) {
	c := New(64)
	if n := testing.AllocsPerRun(3, func() {
		for i := range 10_000 {
			c.Schedule(i%64, 1)
			slot, _ := c.Next()
			c.Cancel(slot)
		}
	}); n != 0 {
		t.Errorf("%g allocations", n)
	}
}
