package mesh

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// stepper speeds up the rounds of [Solve]. It works on the square roots of
// the unknowns, on which scale a Poisson load's noise is the same at any size.
type stepper struct {
	unknowns      [][]float64
	point, change []float64
	mixer         anderson
	// stride is the share of a step that is taken far from the solution. It shrinks when the residual grows.
	stride, residual float64
}

func newStepper(unknowns [][]float64) *stepper {
	return &stepper{unknowns: unknowns, stride: 1, residual: math.Inf(1)}
}

// begin notes the unknowns before a round.
func (s *stepper) begin() { s.point = s.roots(s.point) }

// end takes them as the round has left them, and sets them for the next. It returns their relative change.
func (s *stepper) end(residual float64) (size float64) {
	const nearlyLinear = 0.1 // the residual below which Anderson's method helps
	s.change = s.roots(s.change)
	floats.Sub(s.change, s.point)
	size = math.Sqrt(floats.Dot(s.change, s.change) / (floats.Dot(s.point, s.point) + tiny))
	if math.IsInf(s.residual, 1) || residual > nearlyLinear {
		if residual > s.residual {
			s.stride = max(s.stride*0.6, 0.1)
		} else {
			s.stride = min(s.stride*1.1, 1)
		}
		floats.AddScaled(s.point, s.stride, s.change)
		s.mixer = newAnderson(s.stride)
	} else {
		s.mixer.advance(s.point, s.change, size)
	}
	s.residual = residual
	rest := s.point
	for _, vector := range s.unknowns {
		for i := range vector {
			vector[i] = max(0, rest[i]) * rest[i]
		}
		rest = rest[len(vector):]
	}
	return size
}

func (s *stepper) roots(memory []float64) []float64 {
	roots := memory[:0]
	for _, vector := range s.unknowns {
		for _, x := range vector {
			roots = append(roots, math.Sqrt(x))
		}
	}
	return roots
}

// history holds the logarithms of the overall blocking in the last three rounds.
type history struct {
	last, before, earlier float64
	rounds                int
}

func (h *history) add(blocking float64) {
	*h = history{math.Log(blocking + tiny), h.last, h.before, h.rounds + 1}
}

// settled reports whether the blocking has stopped moving, to well within the model's own error, and the
// residual is as small. Far below any blocking that can be measured, only the order of magnitude matters.
func (h *history) settled(residual float64) bool {
	const logOfRare = -14 // about one in a million
	tolerance := 4e-3 * max(1, h.last*h.last/(logOfRare*logOfRare))
	return h.rounds >= 3 && math.Abs(h.last-h.before) <= tolerance && math.Abs(h.before-h.earlier) <= 5*tolerance && residual <= tolerance
}
