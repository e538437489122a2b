package tandem

import (
	"fmt"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// A link is the chain of some wavelengths and the process that feeds them. Its
// vectors have a block for each number of busy wavelengths. A row is a
// distribution, and a column a function of the state.
type link struct {
	process
	wavelengths int
}

func (l link) newVector() []float64 { return make([]float64, (l.wavelengths+1)*l.order()) }

func (l link) at(vector []float64, busy int) []float64 { return vector[busy*l.order():][:l.order()] }

// ones is the constant function.
func (l link) ones() []float64 {
	f := l.newVector()
	for busy := range l.wavelengths + 1 {
		l.at(f, busy)[0] = 1
	}
	return f
}

// afterDeparture is row·D, with D the rates at which bursts leave the link.
func (l link) afterDeparture(row []float64) []float64 {
	after := l.newVector()
	for busy := 1; busy <= l.wavelengths; busy++ {
		floats.ScaleTo(l.at(after, busy-1), float64(busy), l.at(row, busy))
	}
	return after
}

// beforeDeparture is D·column.
func (l link) beforeDeparture(column []float64) []float64 {
	before := l.newVector()
	for busy := 1; busy <= l.wavelengths; busy++ {
		floats.ScaleTo(l.at(before, busy), float64(busy), l.at(column, busy-1))
	}
	return before
}

// drift is row·Q, with Q the link's generator.
func (l link) drift(row []float64) []float64 {
	change := l.afterDeparture(row)
	admitted := make([]float64, l.order())
	for busy := range l.wavelengths + 1 {
		from, here := l.at(row, busy), l.at(change, busy)
		addRowTimes(here, from, l.generator)
		floats.AddScaled(here, -float64(busy), from)
		if busy < l.wavelengths {
			clear(admitted)
			addRowTimes(admitted, from, l.bursts)
			floats.Sub(here, admitted)
			floats.Add(l.at(change, busy+1), admitted)
		}
	}
	return change
}

// losses returns the lost shares of the link's arrivals and of all cross bursts.
func (l link) losses(pi []float64) (all, cross float64) {
	full := l.at(pi, l.wavelengths)
	rate := func(of *mat.Dense) float64 { return floats.Dot(full, mat.Col(nil, 0, of)) }
	return rate(l.bursts) / l.bursts.At(0, 0), rate(l.cross)
}

// A resolvent is (s − Q)⁻¹ for a link, factorized from the full state down.
type resolvent struct {
	link
	stay []*mat.Dense // time at a level before the first step below it
	rise []*mat.Dense // the same, per unit of time at the level below
}

// resolvent factorizes s − Q. For s = 0 it serves only stationary.
func (l link) resolvent(s float64) (resolvent, error) {
	n := l.order()
	r := resolvent{l, make([]*mat.Dense, l.wavelengths+1), make([]*mat.Dense, l.wavelengths+1)}
	pivots, work, leak := make([]int, n), make([]float64, n), make([]float64, n)
	for busy := l.wavelengths; busy >= 0; busy-- {
		exits, above := mat.NewDense(n, n, nil), leak
		m := exits.RawMatrix()
		floats.ScaleTo(m.Data, -1, l.generator.RawMatrix().Data)
		leak = make([]float64, n)
		leak[0] = s
		if busy < l.wavelengths {
			floats.Add(m.Data, l.bursts.RawMatrix().Data)
			floats.AddScaled(m.Data, -float64(busy+1), r.rise[busy+1].RawMatrix().Data)
			addTimesColumn(leak, r.rise[busy+1], above)
		}
		// The first column is the total rate of exit. Found by the subtraction
		// above, its error would grow from level to level under heavy load.
		for i := range n {
			m.Data[i*n] = leak[i]
			m.Data[i*n+i] += float64(busy)
			if i > 0 {
				m.Data[i*n+i] += s
			}
		}
		if s == 0 && busy == 0 {
			m.Data[0] = 1 // fixes the scale of the stationary distribution
		}
		if !lapack64.Getrf(m, pivots) || !lapack64.Getri(m, pivots, work, n) {
			return r, fmt.Errorf("%w: the equations for %d busy wavelengths are singular", markov.ErrNoConvergence, busy)
		}
		r.stay[busy], r.rise[busy] = exits, &mat.Dense{}
		r.rise[busy].Mul(l.bursts, exits)
	}
	return r, nil
}

// stationary is the link's distribution.
func (l link) stationary() ([]float64, error) {
	r, err := l.resolvent(0)
	if err != nil {
		return nil, err
	}
	pi := l.newVector()
	copy(pi, r.stay[0].RawRowView(0))
	for busy := 1; busy <= l.wavelengths; busy++ {
		addRowTimes(l.at(pi, busy), l.at(pi, busy-1), r.rise[busy])
		if size := floats.Norm(l.at(pi, busy), 1); size > 1e100 {
			floats.Scale(1/size, pi)
		}
	}
	floats.Scale(1/floats.Dot(pi, l.ones()), pi)
	return pi, nil
}

// ofRow is row·(s − Q)⁻¹. It overwrites row.
func (r resolvent) ofRow(row []float64) []float64 {
	x := r.newVector()
	for busy := r.wavelengths; busy >= 0; busy-- {
		addRowTimes(r.at(x, busy), r.at(row, busy), r.stay[busy])
		if busy > 0 {
			floats.AddScaled(r.at(row, busy-1), float64(busy), r.at(x, busy))
		}
	}
	for busy := 1; busy <= r.wavelengths; busy++ {
		addRowTimes(r.at(x, busy), r.at(x, busy-1), r.rise[busy])
	}
	return x
}

// ofColumn is (s − Q)⁻¹·column. It overwrites column.
func (r resolvent) ofColumn(column []float64) []float64 {
	for busy := r.wavelengths; busy > 0; busy-- {
		addTimesColumn(r.at(column, busy-1), r.rise[busy], r.at(column, busy))
	}
	x := r.newVector()
	for busy := range r.wavelengths + 1 {
		if busy > 0 {
			floats.AddScaled(r.at(column, busy), float64(busy), r.at(x, busy-1))
		}
		addTimesColumn(r.at(x, busy), r.stay[busy], r.at(column, busy))
	}
	return x
}

func addRowTimes(sum, row []float64, m *mat.Dense) {
	blas64.Gemv(blas.Trans, 1, m.RawMatrix(), vector(row), 1, vector(sum))
}

func addTimesColumn(sum []float64, m *mat.Dense, column []float64) {
	blas64.Gemv(blas.NoTrans, 1, m.RawMatrix(), vector(column), 1, vector(sum))
}

func vector(x []float64) blas64.Vector { return blas64.Vector{N: len(x), Inc: 1, Data: x} }
