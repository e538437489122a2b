// Package student forms Student's t intervals, for the estimator and for checks of its results.
package student

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Critical is Student's two-sided t for a number of replications.
func Critical(confidence float64, replications int) float64 {
	return -distuv.StudentsT{Sigma: 1, Nu: float64(replications - 1)}.Quantile((1 - confidence) / 2)
}

// ShareLimits forms a t interval on the logit scale. That keeps it within
// [0, 1], and follows the skew of a count of rare clusters.
func ShareLimits(share, standardError, critical float64) (low, high float64) {
	spread := math.Exp(critical * standardError / (share * (1 - share)))
	return share / (share + (1-share)*spread), share / (share + (1-share)/spread)
}
