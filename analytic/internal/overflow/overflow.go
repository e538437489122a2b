// Package overflow solves Engset's system when a blocked source may stay on,
// dumping its packet, instead of starting a new off period.
package overflow

import (
	"context"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

const (
	// MaxStates is about ten seconds' worth: each state waits for a division.
	MaxStates = 1e9
	// MinLoad bounds PerIdleSource from below, so that no weight overflows.
	MinLoad = 1e-100
	// MaxLoad bounds it from above.
	MaxLoad = 1e100

	maxServers = 10_000_000 // keeps a level within markov.MaxBytes
	levelCost  = 10         // a level's overhead, in states
)

// System has exponential periods, with time in mean holding times.
type System struct {
	Sources, Servers int     // Servers must be fewer than Sources
	PerIdleSource    float64 // arrival rate of an idle source
	DumpShare        float64 // share of blocked arrivals that are dumped
	DumpTime         float64 // mean length of a dump, 1 or more
	// Return is the chance that an off period takes no time; the others are longer to keep the mean.
	Return float64
}

// Means are time averages.
type Means struct {
	Full     float64 // probability that all servers are busy
	IdleFull float64 // idle sources, counted only while all servers are busy
	IdleOpen float64 // idle sources, counted only while a server is free
	dumping  float64
}

// Lost is the share of arrivals that are blocked.
func (m Means) Lost() float64 { return m.IdleFull / (m.IdleFull + m.IdleOpen) }

// States returns the cost of Solve in states, or a number above MaxStates.
func (s System) States() float64 {
	return float64(s.mostDumping()+1) * (float64(s.Servers) + levelCost)
}

// Solve returns the system's exact means.
func (s System) Solve(ctx context.Context) (Means, error) {
	if s.Servers > maxServers || s.States() > MaxStates {
		return Means{}, fmt.Errorf("%w: the overflow chain of %d sources on %d servers passes the limit of %.0g states or %d servers",
			markov.ErrTooLarge, s.Sources, s.Servers, MaxStates, maxServers)
	}
	// Levels count the dumping sources. The means cover the levels done so far,
	// and share is the part of the last of those in them.
	level, top := newLevel(s), s.mostDumping()
	means, share := level.descend(top), 1.0
	ends := level.ends
	for dumping := top - 1; dumping >= 0 && share > 0; dumping-- {
		if err := ctx.Err(); err != nil {
			return Means{}, err
		}
		here := level.descend(dumping)
		up := here.IdleFull * s.PerIdleSource * s.DumpShare * s.endsFull()
		down := share * float64(dumping+1) / s.DumpTime * ends
		ends = level.ends
		above := up / (up + down)
		share = down / (up + down)
		means = Means{
			Full:     above*means.Full + share*here.Full,
			IdleFull: above*means.IdleFull + share*here.IdleFull,
			IdleOpen: above*means.IdleOpen + share*here.IdleOpen,
			dumping:  above*means.dumping + share*here.dumping,
		}
	}
	if s.Return != 0 {
		means.IdleFull = means.dumping / (s.PerIdleSource * s.DumpShare * s.DumpTime)
	}
	return means, nil
}

func (s System) retries() float64  { return s.Return / (1 - s.Return) }
func (s System) endsFull() float64 { return 1 / (1 - s.Return*(1-s.DumpShare)) }

// mostDumping returns the highest level that can matter.
//
// Balancing the flows between neighbouring counts bounds how fast two tails
// fall: that of the sources on, beyond the number of servers, and that of the
// sources dumping. Either bounds the flow out of a level upwards, relative to
// the loss rate, and the levels that get a negligible flow are dropped.
func (s System) mostDumping() int {
	negligible := 1e-20 / (float64(s.Sources) * float64(s.Sources))
	limit := min(s.Sources-s.Servers, MaxStates/(s.Servers+levelCost))
	onTail, dumpingTail := 1.0, 1.0
	for n := 1; n < limit; n++ {
		arrivals := float64(s.Sources-s.Servers-n) * s.PerIdleSource * s.DumpTime
		onTail *= min(1, arrivals/float64(s.Servers+n+1))
		dumpingTail *= min(1, arrivals*s.DumpShare/float64(n+1))
		if min(onTail, dumpingTail) < negligible {
			return n
		}
	}
	return limit
}
