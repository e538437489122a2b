package engine

import "github.com/lambdaloss/lambdaloss/sim/internal/random"

// Cause is one way to lose an arrival. Splitting steers towards each cause on its own.
type Cause struct {
	Name  string
	Cells int
	// Owns lists the tallies that count this cause's losses; the first counts all
	// of them. Tallies that no cause owns come from the first cause's run.
	Owns []int
	// Measures lists those to which its losses add, if that is not overall blocking alone.
	Measures []int
	Start    func(random.Seed) Splittable
	// Cost is the work of a step with its share of the copying, against a small Markov chain's. Zero means 1.
	Cost float64
}

// Splittable is a chain whose state can be copied.
type Splittable interface {
	Chain
	// Cell summarises the state by what bears on the cause. The choice of cells
	// affects the speed and never the mean. One step should move between cells
	// with near numbers.
	Cell() int
	// CopyTo gives the state, without the counts, to a chain of the same cause.
	// Given nil, it makes a new chain that serves only to keep the state.
	CopyTo(other Splittable) Splittable
	// Redraw forgets all that was drawn in advance, so that a copy has a fate of its own.
	Redraw()
}

// Memoryless is embedded in a chain that draws nothing in advance.
type Memoryless struct{}

// Redraw is that of [Splittable].
func (Memoryless) Redraw() {}

// OrNew gives CopyTo its target: other as its own type, or a new value for nil.
func OrNew[T any, P interface {
	*T
	Splittable
}](other Splittable) P {
	if chain, ok := other.(P); ok {
		return chain
	}
	return new(T)
}

// LargestSplitState is the most sources or bursts that a state may hold for
// copying it to pay.
const LargestSplitState = 4096

// TooManySources is why splitting does not apply beyond that.
const TooManySources = "with these periods it copies every source, so it takes at most 4096"

// MostCells is about as many as a cause should have. The survey tries each a thousand times,
// which then takes a second or so.
const MostCells = 8192

// Axis cuts a count into bins, as one coordinate of a cell.
type Axis struct{ Bins, shift int }

// NewAxis returns an axis for counts from 0 to most, in at most the given number of bins.
func NewAxis(most, bins int) Axis {
	shift := 0
	for most>>shift >= bins {
		shift++
	}
	return Axis{most>>shift + 1, shift}
}

// Extend appends this coordinate to a cell number. Larger counts go to the last bin.
func (a Axis) Extend(cell, count int) int { return cell*a.Bins + min(count>>a.shift, a.Bins-1) }
