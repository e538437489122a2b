package sim

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

const (
	// A start-up bias decays as exp(-time/slowest), here to 6e-6 of its size.
	warmUpSpans = 12
	// Replications are long enough that warming up is at most a fifth of the work.
	lengthInWarmUps = 4

	pilotReplications  = 16
	fewestReplications = 24
	// A sequential run first looks at its interval after this many replications,
	// and aims at twice as many. By then the variance is known so well that
	// stopping on it costs no measurable coverage.
	firstLook        = 48
	mostReplications = 256

	// A run shorter than this many slowest time scales may have missed the slow
	// states that cause most of the loss.
	enoughSpans = 1000
)

// experiment carries out a plan on some arms.
type experiment struct {
	Plan
	seed    random.Seed
	workers *pool.Pool
	arms    []arm
	// shortfall is the factor by which the batch must grow to be precise enough.
	shortfall func(*batch) float64
}

// limit is the most measured arrivals that the run may take.
func (e *experiment) limit() int {
	if e.Arrivals > 0 {
		return e.Arrivals
	}
	return max(int(float64(e.MaxArrivals)/e.arms[0].cost), fewestArrivals)
}

func (e *experiment) memory() float64 {
	memory := 1.0
	for _, a := range e.arms {
		memory = max(memory, a.Memory)
	}
	return memory
}

// warmUp is the number of arrivals that each replication discards. It is cut
// where it would take longer than the whole run may.
func (e *experiment) warmUp() (arrivals int, cut bool) {
	const alwaysAffordable = 10_000_000
	wanted := warmUpSpans * (e.memory() + 2)
	affordable := float64(max(e.Arrivals, e.MaxArrivals, alwaysAffordable) / fewestReplications)
	return int(min(wanted, affordable)), wanted > affordable
}

// shortest is the least length at which a replication is worth setting up. Much
// shorter ones are also too skewed to stop on.
func (e *experiment) shortest() int {
	warmUp, _ := e.warmUp()
	return max(lengthInWarmUps*warmUp, e.arms[0].Tallies/16, int(min(4000, 400_000/e.arms[0].cost)))
}

func (e *experiment) newBatch(label string, index int) *batch {
	warmUp, _ := e.warmUp()
	return newBatch(e.arms, e.workers, e.seed.Child(label, index), warmUp)
}

// pilot guesses how many arrivals the precision needs, from replications that are
// then thrown away. It returns infinity if it saw too few losses, and zero if the
// length is fixed or it could not afford to look.
func (e *experiment) pilot(ctx context.Context) (float64, error) {
	needed := 0.0
	if e.Arrivals > 0 {
		return needed, nil
	}
	for round, length := 0, e.shortest()/lengthInWarmUps; length*pilotReplications <= e.limit()/16; round, length = round+1, 4*length {
		b := e.newBatch("pilot", round)
		if err := b.extend(ctx, pilotReplications, length*pilotReplications); err != nil {
			return 0, err
		}
		// Near the cap the guess decides the engine, so it is worth refining.
		if needed = float64(b.arrivals) * e.shortfall(b); needed < float64(e.limit())/3 || needed > 3*float64(e.limit()) && !math.IsInf(needed, 1) {
			break
		}
	}
	return needed, nil
}

// measure runs the replications that count, given the pilot's guess.
func (e *experiment) measure(ctx context.Context, needed float64) (*batch, error) {
	b, limit := e.newBatch("run", 0), e.limit()
	var done, planned atomic.Int64
	if e.Progress != nil {
		b.advanced = func(arrivals int) {
			e.Progress(float64(done.Add(int64(arrivals))) / float64(planned.Load()*int64(len(e.arms))))
		}
	}
	if e.Arrivals > 0 {
		planned.Store(int64(limit))
		return b, b.extend(ctx, min(max(limit/(4*e.shortest()), fewestReplications), mostReplications), limit)
	}

	needed = min(max(needed, enoughSpans*e.memory()), float64(limit))
	// Long runs get more replications, so that many cores can share them.
	length := max(int(needed/mostReplications), min(int(needed/(2*firstLook)), 1<<20), e.shortest())
	length = min(length, limit/fewestReplications)
	most := limit / length
	for target := min(max(firstLook, int(needed/2)/length), most); target > b.replications; {
		planned.Store(max(int64(needed), int64(target*length)))
		more := target - b.replications
		if err := b.extend(ctx, more, more*length); err != nil {
			return nil, err
		}
		growth := max(e.shortfall(b), enoughSpans*e.memory()/float64(b.arrivals))
		if growth <= 1 {
			break
		}
		// Aim past the mark, so that the stop is planned and not lucky.
		needed = min(1.1*growth*float64(b.arrivals), float64(limit))
		target = min(int(needed)/length+1, 4*b.replications, most)
	}
	return b, nil
}
