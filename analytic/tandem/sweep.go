package tandem

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// A section is solved by block Gauss-Seidel, not by markov.Solve: its levels
// are so wide that elimination takes seconds for three links of eight
// wavelengths, and following a tagged burst is no stationary problem. A sweep
// only adds positive terms, so tiny probabilities stay relatively accurate.

const (
	untagged  = -1
	tolerance = 1e-11 // on the relative change of every entry
	// Entries below this are on their way to underflow and need not converge.
	vanishing = 1e-250
	// A solve gives up after this many times the sweeps that it should need.
	patience = 20
)

// typicalSweeps estimates the sweeps of one solve. Each moves mass by about a
// wavelength, so the count grows with the wavelengths.
func typicalSweeps(wavelengths int) float64 {
	return -math.Log(tolerance) * (3 + 0.5*float64(wavelengths))
}

// stationary solves the chain.
func (s *section) stationary(ctx context.Context) ([]float64, error) {
	known, err := s.firstLink(ctx)
	if err != nil {
		return nil, err
	}
	pi := s.guess(known)
	scale := make([]float64, len(known)*s.phases)
	err = s.converge(ctx, func() float64 {
		change := s.sweep(pi, nil, untagged)
		// Moving towards the first link's known distribution spares the sweeps
		// from waiting out long periods. Larger steps can oscillate.
		clear(scale)
		for row := range slices.Chunk(pi, len(scale)) {
			floats.Add(scale, row)
		}
		for busy, shares := range known {
			factors := s.at(scale, busy)
			for phase, share := range shares {
				factors[phase] = math.Sqrt(math.Sqrt((share + vanishing) / (factors[phase] + vanishing)))
				change = max(change, math.Abs(factors[phase]-1))
			}
		}
		for row := range slices.Chunk(pi, len(scale)) {
			floats.Mul(row, scale)
		}
		return change
	})
	return pi, err
}

// converge repeats sweep until the change that it reports is within tolerance.
func (s *section) converge(ctx context.Context, sweep func() float64) error {
	limit := int(patience * typicalSweeps(s.wavelengths))
	change := 0.0
	for range limit {
		if err := ctx.Err(); err != nil {
			return err
		}
		if change = sweep(); change <= tolerance {
			return nil
		}
	}
	return fmt.Errorf("probabilities still change by %.1g after %d sweeps: %w", change, limit, markov.ErrNoConvergence)
}

// sweep rebalances x cell by cell, in the direction in which bursts travel, and
// returns the largest relative change.
//
// With a tagged link, x is the mean time that one burst spends on it in each
// state, having entered by the vector entry. Its own departure ends the count.
func (s *section) sweep(x, entry []float64, tagged int) float64 {
	inflow := make([]float64, s.phases)
	worst := 0.0
	s.eachCell(func(cell int, busy []int) {
		if entry == nil {
			clear(inflow)
		} else {
			copy(inflow, s.at(entry, cell))
		}
		for link, n := range busy {
			if n > 0 {
				from, rates := s.at(x, cell-s.stride[link]), s.arrivals[link]
				for phase := range inflow {
					inflow[phase] += from[phase] * rates[phase]
				}
			}
			if n == s.wavelengths {
				continue
			}
			leaving, before := float64(n+1), cell+s.stride[link]
			if link == tagged {
				leaving--
			}
			last := link == s.links-1
			if last || busy[link+1] == s.wavelengths { // the burst left the section, or was lost
				addScaled(inflow, leaving, s.at(x, before))
			}
			if !last && busy[link+1] > 0 {
				addScaled(inflow, leaving, s.at(x, before-s.stride[link+1]))
			}
		}
		times, here := s.sojourns[cell], s.at(x, cell)
		for phase, old := range here {
			value, column := 0.0, times[phase*len(inflow):][:len(inflow)]
			for from, flow := range inflow {
				value += flow * column[from]
			}
			here[phase] = value
			// Negated so that a NaN counts as a change.
			if change := math.Abs(value - old); !(change <= worst*(value+vanishing)) {
				worst = max(worst, change/(value+vanishing))
			}
		}
	})
	return worst
}

// addScaled is floats.AddScaled, inlined: the slices are too short to repay a call.
func addScaled(dst []float64, scale float64, src []float64) {
	for i, v := range src[:len(dst)] {
		dst[i] += scale * v
	}
}
