package network

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// erlangFibre is an Erlang loss system, with how fast it forgets being full.
type erlangFibre struct {
	full, open float64
	// The autocorrelation of being full is taken to be
	// fastShare·exp(−fast·t) + (1−fastShare)·exp(−slow·t).
	fastShare, fast, slow float64
}

// newErlangFibre solves a fibre that is offered load erlangs at the given
// rate. It leaves the distribution in idle and overwrites scratch.
//
// The true autocorrelation is a mixture of W exponentials. Two are matched to
// its slope, curvature and integral, which is exact up to W = 2.
func newErlangFibre(load, rate float64, idle, scratch []float64) erlangFibre {
	for j := range scratch {
		scratch[j] = load
	}
	birthDeath(idle, scratch, 1)
	e := erlangFibre{full: idle[0], open: floats.Sum(idle[1:])}
	if e.full == 0 || rate == 0 {
		return e
	}

	// By the birth-death passage times, the integral is full/open times the
	// sum over k < W of P(busy ≤ k)²/(load·P(busy = k)).
	wavelengths := len(idle) - 1
	var below, ratio, integral float64 // ratio is P(busy ≤ k)/P(busy = k)
	for busy := range wavelengths {
		below += idle[wavelengths-busy]
		ratio = 1 + ratio*float64(busy)/load
		integral += below * (ratio * e.full) / load
	}
	integral /= e.open
	slope := float64(wavelengths) / e.open
	curvature := slope * (float64(wavelengths) + load)

	// The two rates are the nodes of the Gauss rule with these moments.
	e.fastShare, e.fast = 1, slope
	if spread := integral*slope - 1; spread > 1e-9 && !math.IsInf(spread, 1) {
		sum := (integral*curvature - slope) / spread
		product := (curvature - slope*slope) / spread
		if gap := math.Sqrt(sum*sum - 4*product); gap > 0 && product > 0 {
			e.fast = (sum + gap) / 2
			e.slow = product / e.fast
			e.fastShare = min(1, max(0, (slope-e.slow)/gap))
		}
	}
	e.fast *= rate / load // from the fibre's own holding times to the data's
	e.slow *= rate / load
	return e
}

// fills is the probability that the fibre is full a time window after it was
// seen open.
func (e *erlangFibre) fills(window float64) float64 {
	if window == 0 {
		return 0
	}
	return -e.full * (e.fastShare*math.Expm1(-e.fast*window) + (1-e.fastShare)*math.Expm1(-e.slow*window))
}
