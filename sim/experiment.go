package sim

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

const (
	// A start-up bias decays as exp(-time/slowest), here to 6e-6 of its size.
	warmUpSpans = 12
	// Replications are long enough that warming up is at most a fifth of the work.
	lengthInWarmUps = 4

	// A pilot needs the variance only roughly.
	pilotReplications = 16
	// With these, Student's t is within 6% of the normal's.
	fewestReplications = 24
	// A sequential run first looks at its interval after this many replications,
	// and aims at twice as many. By then the variance is known so well that
	// stopping on it costs no measurable coverage.
	firstLook = 48
	// These keep a large machine busy. More would only add warm-ups.
	mostReplications = 256
	// Longer replications would lose over a few seconds' work to a kill. Past the second
	// limit they grow again, since each is remembered.
	longestReplication, mostShortReplications = 1 << 24, 1 << 16

	// A run shorter than this many slowest time scales may have missed the slow
	// states that cause most of the loss.
	enoughSpans = 1000
)

// experiment carries out a plan on some arms.
type experiment struct {
	Plan
	seed random.Seed
	arms []arm
	// shortfall is the factor by which the batch must grow to be precise enough.
	shortfall func(*batch) float64
	// strict is a second confidence, and judged says whether that has settled the question of [Judge].
	strict float64
	judged func(*batch) bool
}

// step returns what the journal has under a name, or else computes it, with a part of the journal to itself.
func step[T any](e *experiment, name string, compute func(*experiment) (T, error)) (T, error) {
	return journal.Step(e.Journal, name, func(part *Journal) (T, error) {
		inner := *e
		inner.Journal = part
		return compute(&inner)
	})
}

// limit is the most measured arrivals that the run may take.
func (e *experiment) limit() int {
	if e.Arrivals > 0 {
		return e.Arrivals
	}
	return max(int(float64(e.MaxArrivals)/e.cost()), fewestArrivals)
}

func (e *experiment) cost() float64 {
	return slices.MaxFunc(e.arms, func(a, b arm) int { return cmp.Compare(a.cost, b.cost) }).cost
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
	const alwaysAffordable = 10_000_000 // arrivals: under a second
	const settling = 2                  // arrivals a span, so that the lightest load is warmed up too
	wanted := warmUpSpans * (e.memory() + settling)
	affordable := math.Floor(max(float64(e.Arrivals), float64(max(e.MaxArrivals, alwaysAffordable))/max(e.arms[0].Cost, 1)) / fewestReplications)
	return int(min(wanted, affordable)), wanted > affordable
}

// shortest is the least length at which a replication is worth setting up. Much
// shorter ones are also too skewed to stop on.
func (e *experiment) shortest() int {
	const (
		talliesPerArrival = 16 // that can be cleared and added up in the time of one
		// Seeding the streams takes as long as some hundred arrivals. Where arrivals are dear, fewer repay that.
		repayingArrivals, repayingWork = 4000, 100_000
	)
	warmUp, _ := e.warmUp()
	if e.arms[0].method != Splitting { // whose warm-up makes no copies, and so costs little
		warmUp *= lengthInWarmUps
	}
	return max(warmUp, e.arms[0].Tallies/talliesPerArrival, int(min(repayingArrivals, repayingWork/e.cost())))
}

// longest is the length beyond which a run of that many arrivals takes more replications instead.
func (e *experiment) longest(arrivals int) int {
	const policyCost = 16 // of an arrival that a plug-in or script decides
	// A group of lanes ends together, and each further lane adds an eighth to its time.
	cost := e.cost() * float64(e.arms[0].lanes+vectorLanes-1) / vectorLanes
	if slices.ContainsFunc(e.arms, func(a arm) bool { return a.CustomPolicy }) {
		cost *= policyCost
	}
	return max(int(longestReplication/cost), e.shortest(), arrivals/mostShortReplications)
}

// replications is how many share some arrivals: those wanted, or more if they would be too long.
func (e *experiment) replications(wanted, arrivals int) int {
	return max(wanted, arrivals/e.longest(arrivals))
}

func (e *experiment) newBatch(label string, index int) *batch {
	warmUp, _ := e.warmUp()
	return newBatch(e.Journal, label+" "+strconv.Itoa(index), e.arms, e.Pool, e.seed.Child(label, index), warmUp)
}

// guess is what a pilot found.
type guess struct {
	// Needed is the arrivals that the precision needs. It is infinite if the pilot saw too few
	// losses, and zero if the length is fixed or it could not afford to look.
	Needed float64
	// SawLosses says that several replications of every arm had some.
	SawLosses bool
}

// pilot runs replications that are then thrown away.
func (e *experiment) pilot(ctx context.Context) (guess, error) {
	if e.Arrivals > 0 {
		return guess{}, nil
	}
	// Each round is four times the last, and the longest a sixteenth of the cap, so all waste under a tenth of it.
	const growth, partsOfCap = 4, 16
	return step(e, "pilot", func(e *experiment) (g guess, _ error) {
		for round, length := 0, e.shortest()/lengthInWarmUps; length*pilotReplications <= e.limit()/partsOfCap; round, length = round+1, growth*length {
			b := e.newBatch("pilot", round)
			b.begin(e.replications(pilotReplications, length*pilotReplications), length*pilotReplications)
			if err := b.finish(ctx); err != nil {
				return g, err
			}
			const several = 3
			g.SawLosses = !slices.ContainsFunc(b.Ratios, func(of []ratio) bool { return of[0].WithSome < several })
			// Within a factor of three of the cap the guess decides the engine, so it is worth refining.
			if g.Needed = float64(b.Arrivals) * e.shortfall(b); g.Needed < float64(e.limit())/3 || g.Needed > 3*float64(e.limit()) && !math.IsInf(g.Needed, 1) {
				break
			}
		}
		return g, nil
	})
}

// measure runs the replications that count, given the pilot's guess.
func (e *experiment) measure(ctx context.Context, needed float64) (*batch, error) {
	const (
		// Beyond a million arrivals, which take some milliseconds, more replications serve better than longer ones.
		longEnough = 1 << 20
		// Aim past the mark, so that the stop is planned and not lucky.
		overshoot = 1.1
		// A poor first guess must not plan a vast round.
		largestGrowth = 4
	)
	b, limit := e.newBatch("run", 0), e.limit()
	if e.Arrivals > 0 {
		b.divisible = true
		// There is no stop to plan, so replications are four times the shortest, and waste less on warm-up.
		b.begin(e.replications(min(max(limit/(4*e.shortest()), fewestReplications), mostReplications), limit), limit)
		return b, e.finish(ctx, b, 0)
	}
	needed = min(max(needed, enoughSpans*e.memory()), float64(limit))
	// Long runs get more replications, so that many cores can share them.
	length := max(min(int(needed/mostReplications), e.longest(limit)), min(int(needed/(2*firstLook)), longEnough), e.shortest())
	length = min(length, limit/fewestReplications)
	most := limit / length
	first := min(max(firstLook, int(needed/2)/length), most)
	for b.begin(first, first*length); ; {
		if err := e.finish(ctx, b, needed); err != nil {
			return nil, err
		}
		growth := max(e.shortfall(b), enoughSpans*e.memory()/float64(b.Arrivals))
		needed = min(overshoot*growth*float64(b.Arrivals), float64(limit))
		more := min(int(needed)/length+1, largestGrowth*b.Replications, most) - b.Replications
		if growth <= 1 || more <= 0 {
			return b, nil
		}
		b.extend(more, more*length)
	}
}

// finish runs a batch's round, and reports progress towards it or the arrivals needed, warm-up included.
func (e *experiment) finish(ctx context.Context, b *batch, needed float64) error {
	if e.Progress != nil {
		perReplication := float64(b.Arrivals)/float64(b.Round.First+b.Round.Count) + float64(b.warmUp)
		planned := perReplication * float64(b.Round.First+b.Round.Count) * max(needed/float64(b.Arrivals), 1)
		if _, shards := journal.Share(e.Journal); b.divisible {
			planned /= float64(max(shards, 1))
		}
		before, done := perReplication*float64(b.Replications), new(atomic.Int64)
		b.advanced = func(arrivals int) {
			e.Progress(min((before+float64(done.Add(int64(arrivals)))/float64(len(e.arms)))/planned, 1))
		}
	}
	return b.finish(ctx)
}
