package tandem

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// departures returns a process of at most the given order that stands for the
// bursts leaving the link, whose distribution is pi.
//
// The product of one probe's past and another's future says how much likelier
// the one pattern makes the other. That is all that later links can learn of
// this one, so the leading singular vectors of those products are the basis.
func (l link) departures(pi []float64, order int) (process, error) {
	probes, err := l.probes(pi)
	if err != nil {
		return process{}, err
	}
	steady, probes := probes[0], probes[1:]
	// Each probe enters by how it differs from the steady state, at a like size.
	deviations := func(part func(probe) []float64) *mat.Dense {
		m := mat.NewDense(len(probes), len(pi), nil)
		for i, p := range probes {
			row := floats.SubTo(m.RawRowView(i)[:len(part(p))], part(p), part(steady))
			floats.Scale(1/math.Sqrt(max(1, math.Abs(floats.Dot(p.past, p.future)))), row)
		}
		return m
	}
	pasts := deviations(func(p probe) []float64 { return p.past })
	crosses := deviations(func(p probe) []float64 { return p.cross })
	futures := deviations(func(p probe) []float64 { return p.future })

	var products, left, right mat.Dense
	products.Mul(pasts, futures.T())
	var svd mat.SVD
	if sum := mat.Sum(&products); math.IsNaN(sum) || math.IsInf(sum, 0) || !svd.Factorize(&products, mat.SVDThin) {
		return process{}, fmt.Errorf("%w: no basis describes the departures", markov.ErrNoConvergence)
	}
	svd.UTo(&left)
	svd.VTo(&right)
	values := svd.Values(nil)[:order-1]
	noise := max(1e-7*values[0], 1e-10)
	values = slices.DeleteFunc(values, func(value float64) bool { return value < noise })
	order = len(values) + 1

	basis := func(first []float64, weights, of *mat.Dense) *mat.Dense {
		b := mat.NewDense(order, len(pi), nil)
		copy(b.RawRowView(0), first)
		for i, value := range values {
			addRowTimes(b.RawRowView(i+1), mat.Col(nil, i, weights), of)
			floats.Scale(1/math.Sqrt(value), b.RawRowView(i+1))
		}
		return b
	}
	rows, columns := basis(steady.past, &left, pasts), basis(steady.future, &right, futures)
	project := func(rows *mat.Dense, apply func([]float64) []float64) *mat.Dense {
		m := mat.NewDense(order, order, nil)
		for i := range order {
			addTimesColumn(m.RawRowView(i), columns, apply(rows.RawRowView(i)))
		}
		return m
	}
	p := process{project(rows, l.drift), project(rows, l.afterDeparture), project(basis(steady.cross, &left, crosses), slices.Clone)}
	for !p.settles() {
		p = p.withoutLastFunction()
	}
	return p, nil
}

// settles reports whether every deviation from the steady state dies out, which
// a projection does not promise.
func (p process) settles() bool {
	n := p.order()
	var eigen mat.Eigen
	return n == 1 || eigen.Factorize(p.generator.Slice(1, n, 1, n), mat.EigenNone) &&
		!slices.ContainsFunc(eigen.Values(nil), func(rate complex128) bool { return real(rate) > 0 })
}

func (p process) withoutLastFunction() process {
	n := p.order() - 1
	cut := func(m *mat.Dense) *mat.Dense { return mat.DenseCopyOf(m.Slice(0, n, 0, n)) }
	return process{cut(p.generator), cut(p.bursts), cut(p.cross)}
}
