package stream

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat"
)

// simulateDepartures runs a link into an infinite group, and returns batch
// means of the group's occupancy and of its square.
func simulateDepartures(l link, batches, steps int) (first, second []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	on, busy, group := true, 0, 0.0
	for batch := -1; batch < batches; batch++ { // the first warms up
		var elapsed, sum, squares float64
		for range steps {
			toggle, arrive := l.offToOn, 0.0
			if on {
				toggle = l.onToOff
				if busy < len(l.rates) {
					arrive = l.rates[busy]
				}
			}
			total := toggle + arrive + float64(busy) + group
			elapsed += 1 / total
			sum += group / total
			squares += group * group / total
			switch u := random.Float64() * total; {
			case u < toggle:
				on = !on
			case u < toggle+arrive:
				busy++
			case u < toggle+arrive+float64(busy):
				busy--
				group++
			default:
				group--
			}
		}
		if batch >= 0 {
			first, second = append(first, sum/elapsed), append(second, squares/elapsed)
		}
	}
	return first, second
}

func TestDeparturesMatchSimulatedInfiniteServer(t *testing.T) {
	const batches, standardErrors = 40, 4 // a false alarm in about 4,000 comparisons
	for name, l := range map[string]link{
		"bursty":    {[]float64{12, 12, 12, 12, 12, 12}, 4, 2},
		"long off":  {[]float64{9, 9, 9}, 0.8, 0.2},
		"bernoulli": {[]float64{5, 4.5, 4, 3.5}, 0, 1},
	} {
		m := l.departure(l.stationary())
		first, second := simulateDepartures(l, batches, 100_000)
		for i, want := range []float64{m.Mean, m.Variance + m.Mean*m.Mean} {
			got, deviation := stat.MeanStdDev([][]float64{first, second}[i], nil)
			if margin := standardErrors * stat.StdErr(deviation, batches); !(math.Abs(got-want) <= margin) {
				t.Errorf("%s, moment %d: simulated %g ± %g, model %g", name, i+1, got, margin, want)
			}
		}
	}
}

// By Burke's theorem, an infinite group passes Poisson traffic on unchanged.
func TestWideLinkKeepsPoissonTraffic(t *testing.T) {
	for _, load := range []float64{1e-9, 3, 700} {
		got := Poisson(load).Offer(2000).Departure
		if !scalar.EqualWithinRel(got.Mean, load, 1e-12) || !scalar.EqualWithinRel(got.Variance, load, 1e-9) {
			t.Errorf("load %g leaves as %+v", load, got)
		}
	}
}

func TestDeparturesJoinAtPoisson(t *testing.T) {
	smooth, bursty := Moments{7, 7 - 1e-9}.Offer(8), Moments{7, 7 + 1e-9}.Offer(8)
	if !scalar.EqualWithinRel(smooth.Departure.Variance, bursty.Departure.Variance, 1e-8) {
		t.Errorf("smooth %+v, bursty %+v", smooth, bursty)
	}
}
