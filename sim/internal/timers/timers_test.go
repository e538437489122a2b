package timers

import (
	"math"
	"testing"

	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

func periods(shape random.Shape, mean float64) *random.Periods {
	return shape.Periods(mean, random.NewSeed(random.PCG, "timers").Stream("periods"))
}

// eachForm runs a test on timers 0 to 3 of every form.
func eachForm(t *testing.T, kinds func() []Kind, test func(*testing.T, *Timers)) {
	for name, s := range map[string]Scheduler{"calendar": Calendar, "clocks": Clocks} {
		fixed, open := s.Fixed(4, kinds()...), s.Open(kinds()...)
		for want := 1; want < 4; want++ {
			if got := open.Take(); got != want {
				t.Fatalf("%s gave timer %d, not %d", name, got, want)
			}
		}
		t.Run("fixed "+name, func(t *testing.T) { test(t, &fixed) })
		t.Run("open "+name, func(t *testing.T) { test(t, &open) })
	}
}

func lastingTwo() []Kind {
	return []Kind{{Periods: periods(random.NewShape(random.Deterministic, 0), 2)}}
}

func TestTimersEndInOrderUnlessCancelledOrStartedAgain(t *testing.T) {
	eachForm(t, lastingTwo, func(t *testing.T, timers *Timers) {
		timers.After(0, 0.25)
		timers.After(1, 0.5)
		timers.Start(3, 0)
		timers.After(2, 1)
		timers.Cancel(0)
		timers.StartDrawn(2, 0, timers.Draw(0))
		for _, want := range []struct {
			timer    int
			gap, now float64
		}{{1, 0.5, 0.5}, {2, 1.5, 2}, {3, 0, 2}} {
			timer, gap := timers.Next()
			if timer != want.timer || gap != want.gap || timers.Now() != want.now {
				t.Fatalf("timer %d after %g at %g, want %v", timer, gap, timers.Now(), want)
			}
			if timer == 2 && timers.Lasted(timer, 2) != 2 {
				t.Errorf("it lasted %g", timers.Lasted(timer, 2))
			}
			timers.Cancel(timer)
		}
	})
}

func TestNowRunsOnWhenTheOriginMoves(t *testing.T) {
	eachForm(t, lastingTwo, func(t *testing.T, timers *Timers) {
		for i := 1; i <= 5000; i++ {
			timers.Start(i%4, 0)
			timer, _ := timers.Next()
			if timers.Cancel(timer); timers.Now() != float64(2*i) {
				t.Fatalf("after %d periods of 2 it is %g", i, timers.Now())
			}
		}
	})
}

func TestMeanLengths(t *testing.T) {
	const n = 20_000
	kinds := func() []Kind {
		return []Kind{{Periods: periods(random.Exp, 1), Longest: 1}, lastingTwo()[0]}
	}
	eachForm(t, kinds, func(t *testing.T, timers *Timers) {
		check := func(what string, start func(), mean, deviation float64) {
			before := timers.Now()
			for range n {
				start()
				timers.Next()
			}
			if got := (timers.Now() - before) / n; math.Abs(got-mean) > 4*deviation/math.Sqrt(n) {
				t.Errorf("%s has the mean %g, not %g", what, got, mean)
			}
		}
		check("an exponential cut off at its mean", func() { timers.Start(1, 0) }, (math.E-2)/(math.E-1), 0.282)
		check("the rest of a fixed period", func() { timers.Resume(1, 1) }, 1, 2/math.Sqrt(12))
	})
}
