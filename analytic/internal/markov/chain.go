// Package markov finds the stationary distribution of continuous-time Markov
// chains whose generator is block tridiagonal.
package markov

import (
	"errors"
	"fmt"
	"math"
)

var (
	// ErrTooLarge reports a model that would take more than about ten seconds
	// or 500 MB. It follows from the model's size alone, never from a clock.
	ErrTooLarge = errors.New("model too large")
	// ErrNoConvergence reports an iteration that did not reach its tolerance.
	ErrNoConvergence = errors.New("model did not converge")
)

const (
	// MaxWork is the number of multiply-adds that one model may spend.
	MaxWork = 3e10
	// MaxBytes is the memory that one model may take.
	MaxBytes = 500e6
)

// Chain is a chain whose states, (level, phase), are grouped so that no
// transition changes the level by more than one.
//
// Every state must be able to reach state (0, 0). States that cannot be reached
// from it are allowed and get probability zero.
type Chain struct {
	// Levels is the number of levels.
	Levels int
	// Phases returns the number of states in a level, at least one.
	Phases func(level int) int
	// Transitions calls add for each transition out of a state. Zero rates are
	// ignored, whatever their target, and so are self-loops; repeats add up.
	// It is called more than once for a state.
	Transitions func(level, phase int, add func(level, phase int, rate float64))
	// FanIn is optional and only sharpens the estimate of cost, which otherwise
	// takes the blocks to be dense. It bounds the number of earlier states that
	// can reach any one state, directly or through later states only.
	FanIn int
	// Signed allows negative rates, for balance equations that are near a chain's. The
	// solution then loses its guarantees: its tiniest values may be wrong, even in sign.
	Signed bool
}

func (c Chain) allows(rate float64) bool {
	return (rate > 0 || c.Signed && rate < 0) && math.Abs(rate) <= math.MaxFloat64
}

// Check returns an error wrapping ErrTooLarge if solving the chain the given
// number of times would pass MaxWork or MaxBytes. It does not call Transitions.
func (c Chain) Check(solves int) error {
	const (
		stateWork  = 400 // building a state's row, in multiply-adds
		scanWork   = 10  // clearing and scanning one cell of the window
		stateBytes = 32
		entryBytes = 16
	)
	if float64(c.Levels)*stateBytes > MaxBytes {
		return fmt.Errorf("%w: a chain of %d levels; the limit is %.0f", ErrTooLarge, c.Levels, MaxBytes/stateBytes)
	}
	var states, work, bytes, window, below float64
	for level := range c.Levels {
		n := float64(c.Phases(level))
		width := below + n/2
		fanIn := width
		if c.FanIn > 0 {
			fanIn = min(width, float64(c.FanIn))
		}
		states += n
		work += n * (stateWork + width*(fanIn+scanWork))
		bytes += n * (stateBytes + fanIn*entryBytes)
		window = max(window, below+n)
		below = n
	}
	work *= float64(solves)
	bytes += 2 * 8 * window * window
	switch {
	case work > MaxWork:
		return fmt.Errorf("%w: a chain of %.0f states needs %.2g operations; the limit is %.2g", ErrTooLarge, states, work, MaxWork)
	case bytes > MaxBytes:
		return fmt.Errorf("%w: a chain of %.0f states needs %.0f MB; the limit is %.0f MB", ErrTooLarge, states, bytes/1e6, MaxBytes/1e6)
	}
	return nil
}
