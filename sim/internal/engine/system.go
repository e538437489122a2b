// Package engine is the contract between the estimator and a system's
// simulators: what they count, and the forms in which they can be run.
package engine

import (
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// System describes one parameter point to the estimator. Its simulators count
// into a vector of tallies, and every measure is a ratio of those.
type System struct {
	Tallies  int
	Measures []Measure // the first is overall blocking

	// Memory is the number of arrivals during the slowest time scale, which
	// Slowest names. Zero means that nothing ever arrives.
	Memory  float64
	Slowest string
	// Lossless says that overall blocking counts no loss by construction, so that
	// no length of run could reach a relative precision.
	Lossless bool

	Calendar func(random.Seed) Replica
	// Calendars, if set, runs such replicas side by side, to the same effect.
	Calendars func([]random.Seed) Group
	// ClockStep is the step of the calendar's clock over the shortest mean holding time.
	ClockStep float64
	// Jump is nil where the system is no Markov chain, and NoJump says why.
	Jump   func(random.Seed) Chain
	NoJump string
	// Lanes, if set, takes the place of Jump. It runs up to [MostLanes] replicas side by side.
	Lanes func([]random.Seed) Group
	// Cost is the most work that an arrival is likely to take, where keys make that
	// many times the usual. Budgets count work. Zero means 1.
	Cost float64
	// CustomPolicy says that the caller's code decides, which may be slow.
	CustomPolicy bool
	// Causes is empty where splitting does not apply, and NoSplitting says why.
	Causes      []Cause
	NoSplitting string
}

// Handle is a system whose inside only the packages under sim can see.
type Handle struct{ system *System }

// Seal hides the system in a handle.
func (s *System) Seal() *Handle { return &Handle{s} }

// Open returns the system in a handle, or nil if there is none.
func Open(h *Handle) *System {
	if h == nil {
		return nil
	}
	return h.system
}

// Kind says what a measure's ratio means, and so how its interval is formed.
type Kind uint8

// The kinds of measure.
const (
	CountShare Kind = iota // a share of arrivals
	TimeShare              // a share of time
	Mean                   // any other non-negative average
)

// Measure is the ratio of two sums of tallies.
type Measure struct {
	Metric, Scope string
	Part, Whole   Span
	Kind          Kind
	// Range, if set, gives the least and the most that one of a Mean's values can be, or be on
	// average if it is random. That bounds what events too rare to be seen could add.
	Range func() (least, most float64)
}

// PartOf reports whether the measure is a part of another, as a cause is of blocking.
func (m Measure) PartOf(other Measure) bool {
	return m.Whole == other.Whole && m.Part.first >= other.Part.first && m.Part.end <= other.Part.end
}

// Span is a run of tallies to be added up.
type Span struct{ first, end int32 }

// Tally is the span of one tally.
func Tally(i int) Span { return Tallies(i, 1) }

// Tallies is the span of n tallies.
func Tallies(first, n int) Span { return Span{int32(first), int32(first + n)} }

// Sum adds up the span's tallies.
func (s Span) Sum(tally []float64) float64 {
	total := 0.0
	for _, v := range tally[s.first:s.end] {
		total += v
	}
	return total
}

// Counter is a simulator that counts what happens in it.
type Counter interface {
	// Drain adds to the tallies what was counted since the last call.
	Drain(tally []float64)
}

// Replica is one copy of a system, with random streams of its own.
type Replica interface {
	Counter
	// Advance simulates exactly that many arrivals.
	Advance(arrivals int)
}

// Chain is a system as a Markov chain. It counts the mean stay in each state as
// time, which needs no clock and has less variance than a drawn stay.
type Chain interface {
	Counter
	// Step makes one transition per random word, and returns how many were arrivals.
	Step(words []uint64) (arrivals int)
}

// jumper is the jump engine.
type jumper struct {
	Chain
	traffic *random.Stream
}

// Drive runs a chain as a replica, on the given words.
func Drive(chain Chain, words *random.Stream) Replica { return jumper{chain, words} }

// NewJumper runs a chain as a replica.
func NewJumper(chain Chain, seed random.Seed) Replica {
	return Drive(chain, seed.Doubled("jumps"))
}

func (j jumper) Advance(arrivals int) {
	for arrivals > 0 { // a step has at most one arrival, so this never overshoots
		arrivals -= j.Step(j.traffic.Words(arrivals))
	}
}

// Flag is 1 for true and 0 for false. It compiles to no branch, which matters
// where the processor could not predict one.
func Flag(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Stretch is a number of arrivals that takes well under a second.
func (s *System) Stretch() int {
	const (
		withPolicy = 256     // a script may take a millisecond for each
		builtIn    = 1 << 15 // a few milliseconds in all
	)
	if s.CustomPolicy {
		return withPolicy
	}
	return max(int(builtIn/max(s.Cost, 1)), 1)
}
