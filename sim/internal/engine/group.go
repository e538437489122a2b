package engine

import (
	"context"
	"slices"
)

// MostLanes is the most replicas in a group.
const MostLanes = 32

// Group is replicas that run side by side. None of them depends on which others are there.
type Group interface {
	// Advance simulates exactly the given arrivals in each.
	Advance(arrivals []int)
	Drain(lane int, tally []float64)
}

// Alone is a group of one.
type Alone struct{ Replica }

// Advance is that of [Group].
func (a Alone) Advance(arrivals []int) { a.Replica.Advance(arrivals[0]) }

// Drain is that of [Group].
func (a Alone) Drain(_ int, tally []float64) { a.Replica.Drain(tally) }

// Advance works in stretches, so as to notice a cancellation.
func Advance(ctx context.Context, g Group, arrivals []int, stretch int, advanced func(int)) {
	next := make([]int, len(arrivals))
	for done := 0; done < slices.Max(arrivals) && ctx.Err() == nil; done += stretch {
		total := 0
		for lane := range next {
			next[lane] = min(max(arrivals[lane]-done, 0), stretch)
			total += next[lane]
		}
		g.Advance(next)
		advanced(total)
	}
}
