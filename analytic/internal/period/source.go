package period

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Source alternates between on periods of mean 1 and off periods of mean 1/Load.
//
// Models put a stand-in in its place: an exponential source, but for a share of off periods that take
// no time, the others being longer to keep the mean. The methods named Return each give the share
// that keeps one property. Shapes more regular than the exponential give a negative share.
type Source struct {
	On, Off Shape
	Load    float64
}

// Memoryless reports whether both periods are exponential.
func (s Source) Memoryless() bool { return Memoryless(s.On) && Memoryless(s.Off) }

// Thinned is the source as seen by a place that gets only a share of its packets.
func (s Source) Thinned(share float64) Source {
	if share >= 1 {
		return s
	}
	load := share * s.Load / (1 + s.Load*(1-share))
	return Source{s.On, Shape{func(z float64) float64 {
		on, off, cycle := s.outlasts(z * load)
		return (off + (1-off)*(1-share)*on) / (share + (1-share)*cycle)
	}}, load}
}

// outlasts gives the chances that an on period, an off period and their sum outlast an exponential time of rate z.
func (s Source) outlasts(z float64) (on, off, cycle float64) {
	on, off = Outlasts(s.On, z), Outlasts(s.Off, z/s.Load)
	return on, off, on + off - on*off
}

// correlation is the Laplace transform of the autocorrelation of being on.
func (s Source) correlation(z float64) float64 {
	on, off, cycle := s.outlasts(z)
	return 1/z - (1+s.Load)*on*off/(z*z*cycle)
}

// ReturnAt keeps the number of periods that the source starts within an exponential time, whose
// rate is pace times that at which the source forgets its state.
func (s Source) ReturnAt(pace float64) float64 {
	if s.Memoryless() {
		return 0
	}
	z := pace * (1 + s.Load)
	for range 200 {
		last := z
		if z = math.Sqrt(z * pace * (1/s.correlation(z) - z)); !(math.Abs(z/last-1) > 1e-10) {
			break
		}
	}
	_, off, cycle := s.outlasts(z)
	return 1 - ((1+s.Load)*(pace+1)*off/cycle-1)/(pace*(1+s.Load))
}

// ReturnForOverlap keeps the chance that, as the source starts a packet, it was on
// when the present packet of another like it began.
func (s Source) ReturnForOverlap() float64 {
	if s.Memoryless() {
		return 0
	}
	onShare := s.Load / (1 + s.Load)
	overlap := onShare + s.overAges(func(z float64) float64 {
		on, off, cycle := s.outlasts(z)
		return ((1-off)*on/cycle - onShare) / z
	})
	return returnFor((1-overlap)*(1-onShare), 1-2*onShare+overlap)
}

// ReturnForOverflow keeps the variance of the packets that are marked as they start, with a chance in
// proportion to the sources then on. With r the autocorrelation of being on, and A and B the ages
// of two packets, the shapes enter that variance through 2·E[r(A)] + E[r(A − B)].
func (s Source) ReturnForOverflow() float64 {
	if s.Memoryless() {
		return 0
	}
	memory := 2 * s.overAges(func(z float64) float64 { return s.correlation(z) * (1 + Outlasts(s.On, z)/z) })
	return returnFor(3-memory, memory*(1+s.Load))
}

// returnFor is 1 − a/b. A source that is nearly always on can forget faster than any stand-in, and
// b then passes zero. Long before that, the equations stop behaving like a chain's, so a stand-in
// may forget at most twice as fast as an exponential source.
func returnFor(a, b float64) float64 {
	const least = -1
	if b*(1-least) <= a {
		return least
	}
	return 1 - a/b
}

// overAges averages a function of a packet's age, given its Laplace transform.
func (s Source) overAges(transform func(z float64) float64) float64 {
	// The rates run from 1/512 to 512. Closer ones would gain little, and cost digits.
	const terms, spacing = 19, 2
	rates, density, function := make([]float64, terms), make([]float64, terms), make([]float64, terms)
	for k := range rates {
		rates[k] = math.Pow(spacing, float64(k-terms/2))
		density[k], function[k] = Outlasts(s.On, rates[k])/rates[k], transform(rates[k])
	}
	return floats.Dot(Mixture(rates, density), function)
}

// Mixture returns the weights of the sum of exponentials, with the given rates, whose Laplace transform takes the
// given values at those rates. Of all such sums it is the nearest, by least squares, to the function that has those values.
// The rates must be well apart.
func Mixture(rates, transform []float64) []float64 {
	n := len(rates)
	products, weights := mat.NewDense(n, n, nil), make([]float64, n)
	products.Apply(func(j, k int, _ float64) float64 { return 1 / (rates[j] + rates[k]) }, products)
	_ = mat.NewVecDense(n, weights).SolveVec(products, mat.NewVecDense(n, transform)) // it can only warn of the rates' spread, which does no harm
	return weights
}
