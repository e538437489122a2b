package sim

import (
	"context"
	"slices"
	"strconv"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// arm is one system on one engine. A plain run has one; a comparison has one per
// alternative, and all get the same random numbers.
type arm struct {
	*engine.System
	method Engine
	// start makes up to lanes replicas, which look for a cancellation after each stretch of arrivals.
	start          func(ctx context.Context, seeds []random.Seed) engine.Group
	lanes, stretch int
	// cost is the work per measured arrival, in plain arrivals.
	cost float64
	// watched is the measure that a comparison is about.
	watched int
	// splittingTried says that splitting was found to do no better.
	splittingTried bool
}

// batch is a growing set of independent replications of some arms.
type batch struct {
	arms    []arm
	workers *Pool
	journal *Journal
	seed    random.Seed
	warmUp  int
	// advanced is told of each stretch of arrivals, measured or not.
	advanced func(arrivals int)
	// divisible says that shards may share the replications.
	divisible bool

	mutex sync.Mutex
	ledger
	waiting map[int]tallies // that finished ahead of their turn
	spare   []tallies
}

// tallies are those of one replication, by arm.
type tallies [][]float64

// ledger is all that a batch has found, and what a checkpoint keeps of it.
type ledger struct {
	Replications int
	Arrivals     int // with those of the round under way
	Round        round
	Ratios       [][]ratio // by arm and measure
	// Blocking and Watched have those two measures by arm and replication, for skew and paired differences.
	Blocking, Watched [][]pair
}

// round is some replications that share some arrivals evenly.
type round struct{ First, Count, Arrivals int }

func (r round) length(replication int) int {
	return r.Arrivals/r.Count + engine.Flag(replication-r.First < r.Arrivals%r.Count)
}

type pair struct{ Part, Whole float64 }

// newBatch goes on from the journal, if that has the batch.
func newBatch(kept *Journal, name string, arms []arm, workers *Pool, seed random.Seed, warmUp int) *batch {
	b := &batch{arms: arms, workers: workers, journal: kept, seed: seed, warmUp: warmUp, advanced: func(int) {}, waiting: map[int]tallies{}}
	if saved, found := journal.Load[ledger](kept, name); found && len(saved.Ratios) == len(arms) && len(saved.Ratios[0]) == len(arms[0].Measures) {
		b.ledger = saved
	} else {
		b.Blocking, b.Watched = make([][]pair, len(arms)), make([][]pair, len(arms))
		for _, a := range arms {
			ratios := make([]ratio, len(a.Measures))
			for m := range ratios {
				ratios[m] = newRatio(a.Measures[m].Kind)
			}
			b.Ratios = append(b.Ratios, ratios)
		}
	}
	journal.Keep(kept, name, &b.ledger, &b.mutex)
	return b
}

// begin plans the first round, unless the batch was resumed.
func (b *batch) begin(replications, arrivals int) {
	if b.Round.Count == 0 {
		b.extend(replications, arrivals)
	}
}

// extend plans another round.
func (b *batch) extend(replications, arrivals int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.Round, b.Arrivals = round{b.Replications, replications, arrivals}, b.Arrivals+arrivals
}

// finish runs what is left of the round.
func (b *batch) finish(ctx context.Context) error {
	var left []int
	for i := b.Replications; i < b.Round.First+b.Round.Count; i++ {
		left = append(left, i)
	}
	if b.divisible {
		return b.finishShared(ctx, left)
	}
	return b.simulate(ctx, left, b.deliver)
}

// finishShared takes the replications that shards have kept, and runs those of the rest that are this shard's.
func (b *batch) finishShared(ctx context.Context, left []int) error {
	name := func(replication int) string { return "replication " + strconv.Itoa(replication) }
	shard, shards := journal.Share(b.journal)
	mine := slices.DeleteFunc(left, func(i int) bool {
		kept, found := journal.Load[tallies](b.journal, name(i))
		// An earlier release may have counted other things.
		found = found && slices.EqualFunc(kept, b.arms, func(t []float64, a arm) bool { return len(t) == a.Tallies })
		if found {
			b.deliver(i, kept)
		}
		return found || shards > 0 && i%shards != shard-1
	})
	err := b.simulate(ctx, mine, func(i int, t tallies) {
		if shards > 0 {
			kept := make(tallies, len(t))
			for k := range t {
				kept[k] = slices.Clone(t[k])
			}
			journal.Keep(b.journal, name(i), &kept, new(sync.Mutex))
		}
		b.deliver(i, t)
	})
	if err == nil && b.Replications < b.Round.First+b.Round.Count {
		return journal.ErrShared
	}
	return err
}

// vectorLanes is the replications that the widest register holds.
const vectorLanes = 8

// simulate runs replications in groups, as wide as leaves every worker one.
func (b *batch) simulate(ctx context.Context, replications []int, deliver func(int, tallies)) error {
	workers, lanes := b.workers.Size(), b.arms[0].lanes
	vector, wanted := min(lanes, vectorLanes), max((len(replications)+lanes*workers-1)/(lanes*workers), 1)*workers
	width := max((len(replications)+vector*wanted-1)/(vector*wanted), 1) * vector
	groups := slices.Collect(slices.Chunk(replications, width))
	return b.workers.Each(ctx, len(groups), func(ctx context.Context, g int) (err error) {
		defer engine.Catch(&err)
		n := len(groups[g])
		seeds, lengths, counted := make([]random.Seed, n), make([]int, n), make([]tallies, n)
		for lane, i := range groups[g] {
			seeds[lane], lengths[lane], counted[lane] = b.seed.Child("replication", i), b.Round.length(i), b.takeTallies()
		}
		for k, a := range b.arms {
			group := a.start(ctx, seeds)
			for _, arrivals := range [][]int{slices.Repeat([]int{b.warmUp}, n), lengths} {
				engine.Advance(ctx, group, arrivals, a.stretch, b.advanced)
				for lane := range counted {
					clear(counted[lane][k])
					group.Drain(lane, counted[lane][k])
				}
			}
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for lane, i := range groups[g] {
			deliver(i, counted[lane])
		}
		return nil
	})
}

func (b *batch) takeTallies() tallies {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if last := len(b.spare) - 1; last >= 0 {
		t := b.spare[last]
		b.spare = b.spare[:last]
		return t
	}
	t := make(tallies, len(b.arms))
	for k, a := range b.arms {
		t[k] = make([]float64, a.Tallies)
	}
	return t
}

// deliver adds replications in the order of their numbers, so that rounding, and
// with it the output, is the same for any number of workers or shards.
func (b *batch) deliver(replication int, t tallies) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.waiting[replication] = t
	for next := b.waiting[b.Replications]; next != nil; next = b.waiting[b.Replications] {
		delete(b.waiting, b.Replications)
		b.Replications++
		for k, a := range b.arms {
			for m := range a.Measures {
				p := pair{a.Measures[m].Part.Sum(next[k]), a.Measures[m].Whole.Sum(next[k])}
				b.Ratios[k][m].add(b.Replications, p.Part, p.Whole)
				switch m {
				case 0:
					b.Blocking[k] = append(b.Blocking[k], p)
				case a.watched:
					b.Watched[k] = append(b.Watched[k], p)
				}
			}
		}
		b.spare = append(b.spare, next)
	}
}

func (b *batch) evidence(k int, confidence float64) evidence {
	return evidence{
		replications: b.Replications, confidence: confidence, critical: student.Critical(confidence, b.Replications),
		arrivals: float64(b.Arrivals), spans: float64(b.Arrivals) / max(b.arms[k].Memory, 1),
	}
}

func (b *batch) interval(k, measure int, confidence float64) Interval {
	return b.Ratios[k][measure].interval(b.arms[k].Measures[measure], b.evidence(k, confidence))
}

// overall is the interval of an arm's overall blocking.
func (b *batch) overall(k int, confidence float64) Interval { return b.interval(k, 0, confidence) }

// influences are the replications' linearised contributions to an arm's overall
// blocking or watched measure. Their mean is zero.
func (b *batch) influences(k, measure int) []float64 {
	r, values, pairs := b.Ratios[k][measure], make([]float64, b.Replications), b.Blocking[k]
	if measure > 0 {
		pairs = b.Watched[k]
	}
	if r.Whole > 0 {
		for i, p := range pairs {
			values[i] = (p.Part - r.Part/r.Whole*p.Whole) / r.Whole
		}
	}
	return values
}
