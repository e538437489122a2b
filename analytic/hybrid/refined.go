package hybrid

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
	"github.com/lambdaloss/lambdaloss/analytic/internal/overflow"
	"github.com/lambdaloss/lambdaloss/analytic/internal/period"
)

// Refined separates the time scales. It splits the circuit load into a part as
// short as the bursts and a part that is endlessly long, keeping the circuits'
// load and arrival rate. For each count of long circuits the short traffic is in
// steady state, which is solved exactly, frozen sources included.
//
// With exponential periods it is exact with one class only, at a duration ratio of 1, and in the limit of
// a large ratio.
func Refined(ctx context.Context, s Switch) (Result, error) {
	if err := s.check(); err != nil {
		return Result{}, err
	}
	if s.neverFreezes() {
		return Engset(ctx, s)
	}
	short, longLoad := s.split()
	if err := checkCost(short, longLoad); err != nil {
		return Result{}, err
	}

	// The long circuits form a birth-death chain. The means cover the counts done
	// so far, and share is the part of the last of those in them.
	var idleFull, idleOpen, births float64
	for long := 0; long <= s.Wavelengths; long++ {
		here, err := without(short, long).WithPeriods(period.Shape(s.On), period.Shape(s.Off)).Solve(ctx)
		if err != nil {
			return Result{}, err
		}
		share, below := 1.0, 0.0
		if long > 0 {
			share, below = births/(births+float64(long)), float64(long)/(births+float64(long))
		}
		idleFull = below*idleFull + share*here.IdleFull
		idleOpen = below*idleOpen + share*here.IdleOpen
		births = share * here.IdleOpen * longLoad

		// Once each count is at most half as likely as the last, the rest of the
		// chain adds no more than twice the next count's share.
		sources := float64(s.Sources)
		falling := 2*(sources-float64(long))*longLoad <= float64(long+1)
		if births == 0 || (falling && births*sources < 1e-16*idleFull) {
			break
		}
	}
	return s.result(idleFull, idleOpen), nil
}

// split returns the short traffic's system and the long circuits' load.
func (s Switch) split() (short overflow.System, longLoad float64) {
	short = overflow.System{Sources: s.Sources, Servers: s.Wavelengths, PerIdleSource: s.load(), DumpTime: 1}
	arrivals := s.BurstLoad + s.CircuitLoad/s.DurationRatio // per idle source, in burst lengths
	short.DumpShare = s.BurstLoad / arrivals
	if s.DurationRatio < 1 {
		// Nothing is long, so one class has the mean holding time of both.
		short.DumpTime = max(1, arrivals/s.load())
		return short, 0
	}
	short.PerIdleSource = arrivals
	return short, s.CircuitLoad * (1 - 1/s.DurationRatio)
}

// without returns the system left beside the given number of long circuits.
func without(short overflow.System, long int) overflow.System {
	short.Sources -= long
	short.Servers -= long
	return short
}

func checkCost(short overflow.System, longLoad float64) error {
	if longLoad == 0 {
		return nil // one system, which checks itself
	}
	states := 0.0
	for long := 0; long <= short.Servers; long++ {
		if states += without(short, long).States(); states > overflow.MaxStates {
			return fmt.Errorf("%w: the chains for %d sources on %d wavelengths pass the limit of %.0g states",
				markov.ErrTooLarge, short.Sources, short.Servers, overflow.MaxStates)
		}
	}
	return nil
}
