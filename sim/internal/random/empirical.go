package random

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// measured is a law with weights on some values, rescaled to a mean of one.
type measured struct {
	values  []float64 // rising
	weights []float64
	// beyond is the weight of the values from each one on, and has a last entry of zero.
	beyond        []float64
	plain, biased Alias // by weight, and by weight times value
	memory        float64
}

// NewEmpirical returns the shape of some durations. Nil weights are all alike.
func NewEmpirical(durations, weights []float64) (Shape, error) {
	if weights != nil && len(weights) != len(durations) {
		return Exp, fmt.Errorf("there are %d weights for %d durations", len(weights), len(durations))
	}
	type sample struct{ value, weight float64 }
	var samples []sample
	var longest, heaviest float64
	for i, value := range durations {
		s := sample{value, 1}
		if weights != nil {
			s.weight = weights[i]
		}
		if !(s.value >= 0 && s.weight >= 0) || math.IsInf(s.value, 0) || math.IsInf(s.weight, 0) {
			return Exp, fmt.Errorf("a duration and its weight must be finite and not negative, not %g and %g", s.value, s.weight)
		}
		if s.weight > 0 {
			samples, longest, heaviest = append(samples, s), max(longest, s.value), max(heaviest, s.weight)
		}
	}
	if longest == 0 {
		return Exp, errors.New("every duration or its weight is zero, so there is no mean to rescale")
	}
	slices.SortStableFunc(samples, func(a, b sample) int { return cmp.Compare(a.value, b.value) })
	m := &measured{}
	for i, s := range samples {
		if i == 0 || s.value != samples[i-1].value {
			m.values, m.weights = append(m.values, s.value/longest), append(m.weights, 0)
		}
		m.weights[len(m.weights)-1] += s.weight / heaviest
	}
	if len(m.values) == 1 {
		return NewShape(Deterministic, 0), nil
	}
	floats.Scale(1/floats.Sum(m.weights), m.weights)
	mean := floats.Dot(m.values, m.weights)
	if mean < 1e-12 {
		return Exp, errors.New("the longest duration is over 1e12 times the mean")
	}
	floats.Scale(1/mean, m.values)
	m.tabulate()
	return Shape{family: Empirical, measured: m}, nil
}

func (m *measured) tabulate() {
	const thousandthInConstants = 6.9
	biased := floats.MulTo(make([]float64, len(m.values)), m.values, m.weights)
	m.plain, m.biased, m.beyond = NewAlias(m.weights), NewAlias(biased), make([]float64, len(m.values)+1)
	left := 0.0 // the share of the periods under way that outlast the value
	for i := len(m.values) - 1; i >= 0; i-- {
		m.beyond[i] = m.beyond[i+1] + m.weights[i]
		if left < 1e-3 {
			m.memory = m.values[i] / thousandthInConstants
		}
		if i > 0 {
			left += m.beyond[i] * (m.values[i] - m.values[i-1])
		}
	}
}

// from is the place of the first value that is no shorter than x, or of the last.
func (m *measured) from(x float64) int {
	i, _ := slices.BinarySearch(m.values, x)
	return min(i, len(m.values)-1)
}

// atLeast draws a value that is no shorter than x.
func (m *measured) atLeast(x, u float64) float64 {
	first := m.from(x)
	u *= m.beyond[first]
	return m.values[first+sort.Search(len(m.values)-1-first, func(i int) bool { return m.beyond[first+i+1] <= u })]
}
