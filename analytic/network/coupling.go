package network

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// fittingRounds is a fixed count, so that the fit is a smooth function of its
// input even where the two fibres' distributions cannot both be met.
const fittingRounds = 12

// vanishing is added above and below where two probabilities are divided, so
// that states too rare for a float64 cause no jump.
const vanishing = 1e-100

// coupling is the joint state of the two fibres of a turn: how many wavelengths
// are idle on each, and how many lightpaths run through both. Given that number,
// the two fibres are independent.
type coupling struct {
	// counts are the numbers of through paths that stand for all; see [sample]. The rows go by them, then by idle wavelengths.
	counts  []int
	through rows // P(through | idle on the first)
	idle    rows // P(idle on the second | through)
}

// side is one fibre of a turn while the coupling is fitted.
type side struct {
	target []float64 // the fibre's distribution
	kernel rows      // by through, then idle
	scale  []float64 // by idle
	mass   []float64 // by through: the sum of the scaled kernel
}

// coupler fits couplings, reusing its memory.
type coupler struct {
	first, second side
	counts        []int
	weight        []float64 // by through
	scratch       []float64
}

func newCoupler(states int) *coupler {
	vector := func() []float64 { return make([]float64, states) }
	newSide := func() side { return side{scale: vector(), mass: vector()} }
	return &coupler{first: newSide(), second: newSide(), weight: vector(), scratch: vector()}
}

// sample picks numbers of through paths, given the mean numbers of those and of each fibre's other paths. All that
// depends on the number is smooth over its standard deviation σ given both fibres, so a sum over every
// sth number is off by only about exp(−2π²σ²/s²). Numbers that are unlikely even on a full fibre are left out.
func sample(counts []int, wavelengths int, through, first, second float64) []int {
	const stride, deviations = 1.7, 6 // in σ; the first costs about 0.1%
	deviation := 1 / math.Sqrt(1/through+1/first+1/second)
	share := ratio(through, through+min(first, second), 0)
	usual := share * float64(wavelengths)
	most := min(wavelengths, int(usual+deviations*(1+math.Sqrt(usual*(1-share)))))
	for count := 0; count <= most; count += max(1, int(stride*deviation)) {
		counts = append(counts, count)
	}
	return counts
}

// fit finds the product-form distribution that has the two fibres'
// distributions as its margins, and in which lightpaths through both make up
// the given share of each. It is iterative proportional fitting.
func (c *coupler) fit(out *coupling, first, second []float64, firstShare, secondShare float64) {
	all := len(first) - 1
	firstLoad, secondLoad := utilization(first)*float64(all), utilization(second)*float64(all)
	through := firstShare * firstLoad
	out.counts = sample(out.counts[:0], all, through, (1-firstShare)*firstLoad, (1-secondShare)*secondLoad)
	out.through, out.idle = out.through.cleared(len(out.counts), all+1), out.idle.cleared(len(out.counts), all+1)
	c.counts, c.weight, c.first.kernel, c.second.kernel = out.counts, c.weight[:len(out.counts)], out.through, out.idle
	c.first.start(c.counts, first, firstShare, c.scratch)
	c.second.start(c.counts, second, secondShare, c.scratch)

	// Each side's mass includes the Poisson law of the through paths, which the
	// joint distribution must count only once.
	for i, count := range c.counts {
		if c.weight[i] = math.Inf(-1); c.first.mass[i] > 0 && c.second.mass[i] > 0 {
			logFactorial, _ := math.Lgamma(float64(count + 1))
			c.weight[i] = math.Log(c.first.mass[i]) + math.Log(c.second.mass[i]) + logFactorial - float64(count)*math.Log(max(through, vanishing))
		}
	}
	markov.FromLogs(c.weight)
	c.first.condition()
	c.second.condition()

	for range fittingRounds {
		c.tilt(through)
		c.first.match(&c.second, c.weight, c.scratch)
		c.second.match(&c.first, c.weight, c.scratch)
	}

	totals := c.scratch
	clear(totals)
	for i, weight := range c.weight {
		floats.Mul(out.idle.at(int32(i)), c.second.scale)
		markov.Normalize(out.idle.at(int32(i)))
		floats.Scale(weight*c.second.mass[i], out.through.at(int32(i)))
		floats.Add(totals, out.through.at(int32(i)))
	}
	for idle, total := range totals {
		if total == 0 {
			totals[idle], out.through.at(0)[idle] = 1, 1
		}
	}
	for i := range c.weight {
		floats.Div(out.through.at(int32(i)), totals)
	}
}

// start lets each lightpath on the fibre take the turn with probability share.
func (s *side) start(counts []int, target []float64, share float64, binomial []float64) {
	all, most := len(target)-1, counts[len(counts)-1]
	clear(binomial)
	binomial[0] = 1
	for busy := range target {
		for i, count := range counts {
			s.kernel.at(int32(i))[all-busy] = target[all-busy] * binomial[count]
		}
		for k := min(busy+1, most); k > 0; k-- {
			binomial[k] = (1-share)*binomial[k] + share*binomial[k-1]
		}
		binomial[0] *= 1 - share
		s.scale[busy] = 1
	}
	s.target, s.mass = target, s.mass[:len(counts)]
	for i := range s.mass {
		s.mass[i] = floats.Sum(s.kernel.at(int32(i)))
	}
}

// condition makes each row of the kernel a distribution.
func (s *side) condition() {
	for k := range s.mass {
		s.mass[k] = 0
		if markov.Normalize(s.kernel.at(int32(k))) > 0 {
			s.mass[k] = 1
		}
	}
}

// match rescales the side so that its margin is the target.
func (s *side) match(other *side, weight, margin []float64) {
	clear(margin)
	for k, w := range weight {
		floats.AddScaled(margin, w*other.mass[k], s.kernel.at(int32(k)))
	}
	for idle, p := range margin {
		s.scale[idle] = (s.target[idle] + vanishing) / (p + vanishing)
	}
	for k := range weight {
		s.mass[k] = floats.Dot(s.kernel.at(int32(k)), s.scale)
	}
}

// tilt moves the mean number of through paths towards its target, by the factor
// per path that would reach it were the number Poisson.
func (c *coupler) tilt(target float64) {
	var total, paths float64
	for k, w := range c.weight {
		p := w * c.first.mass[k] * c.second.mass[k]
		total += p
		paths += p * float64(c.counts[k])
	}
	if paths == 0 || target == 0 {
		return
	}
	logFactor := math.Log(target * total / paths)
	for k, w := range c.weight {
		c.weight[k] = math.Log(w) + float64(c.counts[k])*logFactor
	}
	markov.FromLogs(c.weight)
}
