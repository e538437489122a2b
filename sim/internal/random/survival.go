package random

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Survival is the chance that a period lasts at least x means.
func (s Shape) Survival(x float64) float64 {
	switch s.family {
	case Deterministic:
		if x <= 1 {
			return 1
		}
		return 0
	case Gamma:
		return mathext.GammaIncRegComp(s.parameter, s.parameter*x)
	case Lognormal:
		law := s.lognormal()
		return math.Erfc((math.Log(x)-law.Mu)/law.Sigma/math.Sqrt2) / 2
	case Hyperexponential:
		long, short := s.phasesAt(x)
		return long + short
	case Pareto:
		return s.pareto().Survival(x)
	case Empirical:
		i, _ := slices.BinarySearch(s.measured.values, x)
		return s.measured.beyond[i]
	}
	return math.Exp(-x)
}

// phasesAt splits a hyperexponential's survival between its phases.
func (s Shape) phasesAt(x float64) (long, short float64) {
	share := s.longPhaseShare()
	return share * math.Exp(-2*share*x), (1 - share) * math.Exp(-2*(1-share)*x)
}

// UpTo gives the share of the periods that last at most x means, and their mean.
func (s Shape) UpTo(x float64) (share, mean float64) {
	x = math.Nextafter(x, math.Inf(1))
	biased := 0.0 // the share of the time that such periods take
	twoPhases := func(rate float64) float64 { return mathext.GammaIncReg(2, rate*x) }
	switch s.family {
	case Deterministic:
		biased = 1 - s.Survival(x)
	case Gamma:
		biased = mathext.GammaIncReg(s.parameter+1, s.parameter*x)
	case Lognormal:
		law := s.lognormal()
		biased = distuv.LogNormal{Mu: -law.Mu, Sigma: law.Sigma}.CDF(x)
	case Hyperexponential:
		biased = (twoPhases(2*s.longPhaseShare()) + twoPhases(2-2*s.longPhaseShare())) / 2
	case Pareto:
		biased = distuv.Pareto{Xm: s.pareto().Xm, Alpha: s.parameter - 1}.CDF(x)
	case Empirical:
		n, _ := slices.BinarySearch(s.measured.values, x)
		biased = floats.Dot(s.measured.values[:n], s.measured.weights[:n])
	default:
		biased = twoPhases(1)
	}
	if share = 1 - s.Survival(x); share <= 0 {
		return 0, 0
	}
	return share, biased / share
}

// Shape returns the periods' shape and mean.
func (p *Periods) Shape() (Shape, float64) { return p.shape, p.mean }

// AtLeast draws a period, given that it has lasted to an age. It is exact: short ages
// are met by drawing again, and long ones by a sampler of the tail.
func (p *Periods) AtLeast(age float64) float64 {
	x := age / p.mean
	switch s := p.shape; {
	case s.family == Exponential || s.Memoryless():
		return age + p.Next()
	case s.family == Deterministic:
		return max(age, p.mean)
	case s.family == Pareto:
		return max(x/s.pareto().Xm, 1) * p.Next()
	case x < p.tail:
		for {
			if period := p.Next(); period >= age {
				return period
			}
		}
	}
	return max(age, p.mean*p.drawTail(x))
}

// tailFrom is the age, in means, from which the sampler of the tail is the faster.
func (s Shape) tailFrom() float64 {
	switch {
	case s.family == Gamma && s.parameter < 1:
		return 0.25 / s.parameter
	case s.family == Gamma:
		return 1 + 1/math.Sqrt(s.parameter)
	case s.family == Lognormal:
		return math.Exp(s.lognormal().Mu + 1.5*s.lognormal().Sigma)
	}
	return 0
}

func (p *Periods) drawTail(x float64) float64 {
	if p.exponentials == nil {
		p.exponentials = Exp.Periods(1, p.source)
	}
	s, source, exponential := p.shape, p.source, p.exponentials.Next
	switch s.family {
	case Gamma:
		// An exponential that falls no faster than the density does from x on covers it.
		bend := s.parameter - 1
		slack := max(bend, 0) / x
		for {
			excess := exponential() / (s.parameter - slack)
			// The first test is cheaper, and implies the second.
			if y, room := excess/x, exponential(); room >= max(bend*y*y/2, -bend*y) || room >= slack*excess-bend*math.Log1p(y) {
				return x + excess
			}
		}
	case Lognormal:
		law := s.lognormal()
		return math.Exp(law.Mu - law.Sigma*mathext.NormalQuantile(max((1-source.Float64())*s.Survival(x), 1e-300)))
	case Hyperexponential:
		share := s.longPhaseShare()
		if long, short := s.phasesAt(x); source.Float64()*(long+short) < short {
			share = 1 - share
		}
		return x + exponential()*0.5/share
	}
	return s.measured.atLeast(x, source.Float64())
}
