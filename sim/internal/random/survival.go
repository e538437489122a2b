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
