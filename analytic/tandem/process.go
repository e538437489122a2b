package tandem

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/lambdaloss/lambdaloss/analytic/internal/stream"
)

// A process is a Markovian stream of bursts, written in a basis of functions of
// its state. A distribution is a row of those functions' means, so entries may be
// negative. The first function is the constant 1, and the others have mean 0.
type process struct {
	generator *mat.Dense // Q, all changes of state
	bursts    *mat.Dense // D, the changes that send a burst
	cross     *mat.Dense // C, those that send a cross burst, per unit of cross load
}

func (p process) order() int { return p.generator.RawMatrix().Rows }

// sourceProcess writes an IPP in the basis of 1 and its standardized phase, as cross traffic.
func sourceProcess(s stream.IPP) process {
	generator, cross := mat.NewDense(1, 1, nil), identity(1)
	on, off := s.Shares()
	if off > 0 {
		generator = mat.NewDense(2, 2, []float64{0, 0, 0, -s.OnToOff - s.OffToOn})
		spread := math.Sqrt(off / on)
		cross = mat.NewDense(2, 2, []float64{1, spread, spread, off / on})
	}
	var bursts mat.Dense
	bursts.Scale(s.Rate*on, cross)
	return process{generator, &bursts, cross}
}

// joinedBy merges an independent stream of local bursts into the process.
func (p process) joinedBy(local process) process {
	sum := func(ours, theirs mat.Matrix) *mat.Dense {
		var a, b mat.Dense
		a.Kronecker(identity(local.order()), ours)
		b.Kronecker(theirs, identity(p.order()))
		a.Add(&a, &b)
		return &a
	}
	none := mat.NewDense(local.order(), local.order(), nil)
	return process{sum(p.generator, local.generator), sum(p.bursts, local.bursts), sum(p.cross, none)}
}

func identity(n int) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for i := range n {
		m.Set(i, i, 1)
	}
	return m
}
