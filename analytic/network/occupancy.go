package network

import (
	"math"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// Every distribution in this package is indexed by a number of idle
// wavelengths, where the paper counts busy ones.

// birthDeath writes into idle the distribution of a group of len(idle)-1
// wavelengths that are seized at rate[j] when j are idle, each for a mean time
// hold. It works in logarithms because the terms span more than a float64.
func birthDeath(idle, rate []float64, hold float64) {
	all := len(idle) - 1
	idle[all] = 0
	for j := all; j > 0; j-- {
		idle[j-1] = idle[j] + math.Log(rate[j]*hold/float64(all-j+1))
	}
	markov.FromLogs(idle)
}

// utilization is the mean share of wavelengths that are busy.
func utilization(idle []float64) float64 {
	all := len(idle) - 1
	busy := 0.0
	for j, p := range idle {
		busy += p * float64(all-j)
	}
	return min(1, busy/float64(all))
}

// mean is the mean of a distribution over 0, 1, 2 and so on.
func mean(distribution []float64) float64 {
	sum := 0.0
	for k, p := range distribution {
		sum += float64(k) * p
	}
	return sum
}

func variance(distribution []float64) float64 {
	usual, sum := mean(distribution), 0.0
	for k, p := range distribution {
		sum += p * (float64(k) - usual) * (float64(k) - usual)
	}
	return sum
}

// ratio is a/b, or otherwise where there is no traffic to divide by.
func ratio(a, b, otherwise float64) float64 {
	if b > 0 {
		return a / b
	}
	return otherwise
}

// thin takes the distribution of how many of n = len(marked)-1 wavelengths are
// marked, removes one wavelength at random, and returns the distribution for
// the rest, in place. Repeating it gives hypergeometric mixtures such as
// eq. (5) from sums of positive terms, with no binomial coefficient.
func thin(marked []float64) []float64 {
	n := len(marked) - 1
	each := 1 / float64(n)
	for k := range n {
		marked[k] = (marked[k]*float64(n-k) + marked[k+1]*float64(k+1)) * each
	}
	return marked[:n]
}

// rows is a matrix stored row by row. Unlike mat.Dense it may have no rows,
// and it can view part of the vector of unknowns.
type rows struct {
	data  []float64
	width int
}

func newRows(count, width int) rows { return rows{make([]float64, count*width), width} }

func (r rows) at(i int32) []float64 { return r.data[int(i)*r.width:][:r.width] }

// cleared returns a matrix of zeros, in r's memory if that is large enough.
func (r rows) cleared(count, width int) rows {
	return rows{append(r.data[:0], make([]float64, count*width)...), width}
}
