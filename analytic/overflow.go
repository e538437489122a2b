package analytic

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"
)

// EngsetOverflow returns the congestion of on-off sources sharing a group of
// servers when a blocked source stays on, dumping its packet, for as long as it
// would have been served (Øverby, Optics Express 13, 2005). It is exact for
// exponential periods. Call and traffic congestion are equal.
//
// perIdleSource is as for [Engset]. The time taken is proportional to the
// number of servers times the number of sources likely to be dumping at once.
func EngsetOverflow(ctx context.Context, sources, servers int, perIdleSource float64) (Congestion, error) {
	if err := checkSources(sources, servers, perIdleSource); err != nil {
		return Congestion{}, err
	}
	if servers == 0 || servers >= sources {
		return Engset(sources, servers, perIdleSource) // dumping changes nothing
	}
	if perIdleSource < 1e-100 { // nor does it here, to rounding, and weights could overflow
		c, err := Engset(sources, servers, perIdleSource)
		return Congestion{Call: c.Call, Time: c.Time, Traffic: c.Call}, err
	}
	// Beyond this the sources are always on, to rounding, and rates could overflow.
	perIdleSource = min(perIdleSource, 1e100)
	limit := min(maxSteps/(servers+1), maxSteps/10)
	top := mostDumping(sources, servers, perIdleSource, limit)
	if top >= limit || servers > maxOverflowServers {
		return Congestion{}, fmt.Errorf("%w: the overflow chain of %d sources on %d servers passes the limit of %.0g states or %d servers",
			ErrTooLarge, sources, servers, maxSteps, maxOverflowServers)
	}

	// Levels count the dumping sources. The sums cover the levels done so far
	// and are kept normalized, with share the part of the last of those levels.
	level := newDumpingLevel(sources, servers, perIdleSource)
	var full, dumping, share float64
	for n := top; n >= 0; n-- {
		if err := ctx.Err(); err != nil {
			return Congestion{}, err
		}
		fullHere := level.descend(n)
		above := 0.0
		if n == top {
			share = 1
		} else {
			up, down := fullHere*float64(sources-servers-n)*perIdleSource, share*float64(n+1)
			above, share = up/(up+down), down/(up+down)
		}
		full = above*full + share*fullHere
		dumping = above*dumping + share*float64(n)
		if share == 0 {
			break // the levels below are rarer still
		}
	}
	// Counting dumping sources avoids the cancellation in offered − carried.
	lost := min(1, dumping/(float64(sources)*(perIdleSource/(1+perIdleSource))))
	return Congestion{Call: lost, Time: min(1, full), Traffic: lost}, nil
}

// maxOverflowServers keeps a dumpingLevel's arrays within a few hundred megabytes.
const maxOverflowServers = 10_000_000

// mostDumping returns the highest level that can matter, or limit if that is lower.
//
// The number of sources on is binomial whatever is lost. The loss rate is at
// least the probability of any one count above servers, while the flow out of
// level n upwards is at most sources times the probability of servers+n+1. So a
// level is dropped only when it takes a negligible part of the loss rate.
func mostDumping(sources, servers int, perIdleSource float64, limit int) int {
	negligible := 1e-20 / (float64(sources) * float64(sources))
	tail := 1.0 // relative to the likeliest count above servers
	n := 1
	for ; n < min(sources-servers, limit); n++ {
		on := servers + n
		tail *= min(1, float64(sources-on)*perIdleSource/float64(on+1))
		if tail < negligible {
			break
		}
	}
	return n
}

// A dumpingLevel is the distribution of busy servers for one number of dumping
// sources. A level is entered from below only with all servers busy, and from
// above as the level above is distributed. So each follows from the one above in
// linear time, where the general block solver would take quadratic time.
type dumpingLevel struct {
	sources, servers int
	perIdleSource    float64
	busy             []float64
	stay             []float64 // mean time in a state once the states below it are removed
}

func newDumpingLevel(sources, servers int, perIdleSource float64) dumpingLevel {
	l := dumpingLevel{sources, servers, perIdleSource, make([]float64, servers+1), make([]float64, servers)}
	l.busy[servers] = 1 // above the top level, a blocked arrival changes nothing
	return l
}

// descend replaces the level above by the one with the given number of dumping
// sources, and returns the probability that all servers are busy in it.
func (l dumpingLevel) descend(dumping int) float64 {
	blocked := float64(l.sources-l.servers-dumping) * l.perIdleSource

	// Remove the states from the empty one up, without subtraction. leave is the
	// rate out of the level, and returning the rate in from the full state.
	leave, returning := float64(dumping), 0.0
	for i := range l.stay {
		arrivals := float64(l.sources-dumping-i) * l.perIdleSource
		l.stay[i] = 1 / (arrivals + leave)
		returning += blocked * l.busy[i]
		l.busy[i] = returning
		returning *= arrivals * l.stay[i]
		leave = float64(dumping) + float64(i+1)*leave*l.stay[i]
	}

	// Restore them from the full one down, rescaling before a weight overflows.
	// Only the last level, 0, can need that, so busy need not be rescaled too.
	full, weight, total := 1.0, 1.0, 1.0
	l.busy[l.servers] = 1
	for i := l.servers - 1; i >= 0; i-- {
		weight = flush((weight*float64(i+1) + full*l.busy[i]) * l.stay[i])
		l.busy[i] = weight
		total += weight
		if total > 0x1p400 {
			full, weight, total = full/total, weight/total, 1
		}
	}
	floats.Scale(1/total, l.busy)
	return full / total
}
