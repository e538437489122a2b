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
	through rows // P(through | idle on the first), by idle then through
	idle    rows // P(idle on the second | through), by through then idle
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
	weight        []float64 // by through
	scratch       []float64
}

func newCoupler(states int) *coupler {
	vector := func() []float64 { return make([]float64, states) }
	newSide := func() side { return side{kernel: newRows(states, states), scale: vector(), mass: vector()} }
	return &coupler{newSide(), newSide(), vector(), vector()}
}

// fit finds the product-form distribution that has the two fibres'
// distributions as its margins, and in which lightpaths through both make up
// the given share of each. It is iterative proportional fitting.
func (c *coupler) fit(out coupling, first, second []float64, firstShare, secondShare float64) {
	through := c.first.start(first, firstShare, c.scratch)
	c.second.start(second, secondShare, c.scratch)

	// Each side's mass includes the Poisson law of the through paths, which the
	// joint distribution must count only once.
	logPoisson := 0.0
	for k := range c.weight {
		c.weight[k] = math.Inf(-1)
		if c.first.mass[k] > 0 && c.second.mass[k] > 0 {
			c.weight[k] = math.Log(c.first.mass[k]) + math.Log(c.second.mass[k]) - logPoisson
		}
		logPoisson += math.Log(through / float64(k+1))
	}
	markov.FromLogs(c.weight)
	c.first.condition()
	c.second.condition()

	for range fittingRounds {
		c.tilt(through)
		c.first.match(&c.second, c.weight, c.scratch)
		c.second.match(&c.first, c.weight, c.scratch)
	}

	for k := range int32(len(c.weight)) {
		markov.Normalize(floats.MulTo(out.idle.at(k), c.second.kernel.at(k), c.second.scale))
		for idle, p := range c.first.kernel.at(k) {
			out.through.at(int32(idle))[k] = p * c.weight[k] * c.second.mass[k]
		}
	}
	for idle := range int32(len(c.weight)) {
		if row := out.through.at(idle); markov.Normalize(row) == 0 {
			row[0] = 1
		}
	}
}

// start lets each lightpath on the fibre take the turn with probability share,
// and returns the mean number that do.
func (s *side) start(target []float64, share float64, binomial []float64) float64 {
	all := len(target) - 1
	clear(binomial)
	binomial[0] = 1
	for busy := range target {
		for k := range target {
			s.kernel.at(int32(k))[all-busy] = target[all-busy] * binomial[k]
		}
		for k := min(busy+1, all); k > 0; k-- {
			binomial[k] = (1-share)*binomial[k] + share*binomial[k-1]
		}
		binomial[0] *= 1 - share
	}
	for k := range s.mass {
		s.mass[k], s.scale[k] = floats.Sum(s.kernel.at(int32(k))), 1
	}
	s.target = target
	return share * utilization(target) * float64(all)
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
	states := len(weight)
	clear(margin)
	for k, w := range weight {
		floats.AddScaled(margin[:states-k], w*other.mass[k], s.kernel.at(int32(k))[:states-k])
	}
	for idle, p := range margin {
		s.scale[idle] = (s.target[idle] + vanishing) / (p + vanishing)
	}
	for k := range weight {
		s.mass[k] = floats.Dot(s.kernel.at(int32(k))[:states-k], s.scale[:states-k])
	}
}

// tilt moves the mean number of through paths towards its target, by the factor
// per path that would reach it were the number Poisson.
func (c *coupler) tilt(target float64) {
	var total, paths float64
	for k, w := range c.weight {
		p := w * c.first.mass[k] * c.second.mass[k]
		total += p
		paths += p * float64(k)
	}
	if paths == 0 || target == 0 {
		return
	}
	logFactor := math.Log(target * total / paths)
	for k, w := range c.weight {
		c.weight[k] = math.Log(w) + float64(k)*logFactor
	}
	markov.FromLogs(c.weight)
}
