package tandem

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// A cross burst that has just got through one link is no typical arrival at the
// next, so end-to-end loss needs a tagged burst to be followed. It travels as
// an entry vector: the probability that it is admitted to a link and leaves the
// section in each state.

// admit gives the entry vector at the first link for a cross burst, which
// arrives only while its source is on.
func (s *section) admit(pi []float64) []float64 {
	cross := s.sources[0]
	on, _ := cross.Shares()
	entry := s.newVector()
	s.eachCell(func(cell int, busy []int) {
		if busy[0] < s.wavelengths {
			after := s.at(entry, cell+1)
			for phase, p := range s.at(pi, cell) {
				if !cross.isOff(phase) {
					after[phase] = p * (1 / on)
				}
			}
		}
	})
	return entry
}

// leave follows the tagged burst through its stay on a link. It returns the
// probability that the burst leaves from each state, which at a holding rate of
// 1 is also the mean time that it spends there.
func (s *section) leave(ctx context.Context, pi, entry []float64, link int) ([]float64, error) {
	// Start as if it were any burst on the link, which is exact where all are cross.
	stay := s.newVector()
	s.eachCell(func(cell int, busy []int) {
		floats.ScaleTo(s.at(stay, cell), float64(busy[link]), s.at(pi, cell))
	})
	entered := floats.Sum(entry)
	rescale := func() {
		if total := floats.Sum(stay); total > 0 {
			floats.Scale(entered/total, stay)
		}
	}
	err := s.converge(ctx, func() float64 {
		rescale()
		return s.sweep(stay, entry, link)
	})
	return stay, err
}

// handOver moves the tagged burst from a link to the next. It returns the entry
// vector there and the probability that the burst is lost instead.
func (s *section) handOver(leaving []float64, link int) (entry []float64, lost float64) {
	entry = s.newVector()
	s.eachCell(func(cell int, busy []int) {
		switch {
		case busy[link] == 0:
		case busy[link+1] == s.wavelengths:
			lost += floats.Sum(s.at(leaving, cell))
		default:
			copy(s.at(entry, cell-s.stride[link]+s.stride[link+1]), s.at(leaving, cell))
		}
	})
	return entry, lost
}
