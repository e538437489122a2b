package analytic_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/lambdaloss/lambdaloss/analytic"
)

func ExampleFitIPP() {
	p, err := analytic.FitIPP(4, 8)
	if err != nil {
		panic(err)
	}
	mean, variance, err := p.Moments()
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.4g: mean %.4g, variance %.4g\n", p, mean, variance)

	_, err = analytic.FitIPP(4, 3)
	fmt.Println(errors.Is(err, analytic.ErrSmooth))
	// Output:
	// {14 6.429 2.571}: mean 4, variance 8
	// true
}

func ExampleStreamBlocking() {
	for _, variance := range []float64{3, 4, 8} { // smooth, Poisson, bursty
		blocking, err := analytic.StreamBlocking(8, 4, variance)
		if err != nil {
			panic(err)
		}
		fmt.Printf("%.3f\n", blocking)
	}
	// Output:
	// 0.010
	// 0.030
	// 0.117
}

func TestFitIPPRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mean := math.Pow(10, rapid.Float64Range(-12, 12).Draw(t, "log mean"))
		variance := mean * (1 + math.Pow(10, rapid.Float64Range(-17, 8).Draw(t, "log excess")))
		p, err := analytic.FitIPP(mean, variance)
		if err != nil {
			t.Fatal(err)
		}
		m, v, err := p.Moments()
		if err != nil || !scalar.EqualWithinRel(m, mean, 1e-12) || !scalar.EqualWithinRel(v, variance, 1e-12) {
			t.Fatalf("%+v has moments %g, %g (%v); want %g, %g", p, m, v, err, mean, variance)
		}
	})
}

func TestStreamBlockingJoinsErlangB(t *testing.T) {
	for _, c := range []struct {
		servers int
		mean    float64
	}{{0, 1}, {1, 0.5}, {8, 7}, {64, 10}, {1024, 900}} {
		want, err := analytic.ErlangB(c.servers, c.mean)
		if err != nil {
			t.Fatal(err)
		}
		for _, z := range []float64{1 - 1e-10, 1, 1 + 1e-10} {
			got, err := analytic.StreamBlocking(c.servers, c.mean, z*c.mean)
			if err != nil || !scalar.EqualWithinRel(got, want, 1e-6) {
				t.Errorf("%+v at peakedness %v: %g, %v; want %g", c, z, got, err, want)
			}
		}
	}
}

// Peakedness 3/4 at mean 4 is 16 sources, each on for a quarter of the time.
func TestSmoothStreamIsEngset(t *testing.T) {
	want, err := analytic.Engset(16, 8, 1.0/3)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := analytic.StreamBlocking(8, 4, 3); err != nil || !scalar.EqualWithinRel(got, want.Traffic, 1e-12) {
		t.Errorf("got %g, %v; want %g", got, err, want.Traffic)
	}
}

func TestStreamBlockingIsAProbability(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		servers := rapid.IntRange(0, 2000).Draw(t, "servers")
		mean := math.Pow(10, rapid.Float64Range(-23, 23).Draw(t, "log mean"))
		variance := math.Pow(10, rapid.Float64Range(-23, 23).Draw(t, "log variance"))
		if got, err := analytic.StreamBlocking(servers, mean, variance); err != nil || !(got >= 0 && got <= 1) {
			t.Fatalf("got %g, %v", got, err)
		}
	})
}

func TestIPPRejectsBadInput(t *testing.T) {
	for _, m := range [][2]float64{{-1, 1}, {1, -1}, {0, 1}, {math.NaN(), 1}, {1, math.Inf(1)}} {
		if _, err := analytic.FitIPP(m[0], m[1]); err == nil {
			t.Errorf("FitIPP accepted %v", m)
		}
		if _, err := analytic.StreamBlocking(4, m[0], m[1]); err == nil {
			t.Errorf("StreamBlocking accepted %v", m)
		}
	}
	if _, err := analytic.StreamBlocking(-1, 1, 1); err == nil {
		t.Error("StreamBlocking accepted -1 servers")
	}
	if _, err := analytic.StreamBlocking(math.MaxInt, 1, 1); !errors.Is(err, analytic.ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
	if _, _, err := (analytic.IPP{Rate: 1, OnToOff: math.NaN()}).Moments(); err == nil {
		t.Error("Moments accepted a NaN")
	}
}
