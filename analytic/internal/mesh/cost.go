package mesh

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// MaxNanoseconds limits a model's estimated time.
const MaxNanoseconds = 10e9

// ErrTooSlow is the [markov.ErrTooLarge] of a model that would fit in memory.
var ErrTooSlow = fmt.Errorf("%w", markov.ErrTooLarge)

// Cost is what a model would take. It is counted from sizes, at the pace of a core of about 3 GHz,
// and never read from a clock, so every machine refuses the same networks.
type Cost struct{ Nanoseconds, Bytes float64 }

// Admit refuses a cost that passes the limits, of which unlimited lifts that on time.
func (c Cost) Admit(unlimited bool) error {
	switch {
	case c.Bytes > markov.MaxBytes:
		return fmt.Errorf("%w: it needs at least %.0f MB, and the limit is %.0f MB", markov.ErrTooLarge, c.Bytes/1e6, markov.MaxBytes/1e6)
	case c.Nanoseconds > MaxNanoseconds && !unlimited:
		return fmt.Errorf("%w: it would take about %.0f seconds", ErrTooSlow, c.Nanoseconds/1e9)
	}
	return nil
}
