package sim

import (
	"context"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// arm is one system on one engine. A plain run has one; a comparison has one per
// alternative, and all get the same random numbers.
type arm struct {
	*engine.System
	method Engine
	// start makes one of several replicas that will share some work, in arrivals.
	start func(ctx context.Context, seed random.Seed, work int) engine.Replica
	// cost is the work per measured arrival, in plain arrivals.
	cost float64
	// splittingTried says that splitting was found to do no better.
	splittingTried bool
}

// batch is a growing set of independent replications of some arms.
type batch struct {
	arms    []arm
	workers *pool.Pool
	seed    random.Seed
	warmUp  int
	// advanced is told of each stretch of measured arrivals.
	advanced func(arrivals int)

	replications int
	arrivals     int
	ratios       [][]ratio // by arm and measure
	blocking     [][]pair  // by arm and replication, for paired differences and skew

	mutex   sync.Mutex
	waiting map[int][][]float64 // tallies that finished ahead of their turn
	spare   [][][]float64
}

type pair struct{ part, whole float64 }

func newBatch(arms []arm, workers *pool.Pool, seed random.Seed, warmUp int) *batch {
	b := &batch{
		arms: arms, workers: workers, seed: seed, warmUp: warmUp, advanced: func(int) {},
		blocking: make([][]pair, len(arms)), waiting: map[int][][]float64{},
	}
	for _, a := range arms {
		b.ratios = append(b.ratios, make([]ratio, len(a.Measures)))
	}
	return b
}

// extend adds replications that share the given arrivals evenly.
func (b *batch) extend(ctx context.Context, replications, arrivals int) error {
	first := b.replications
	b.arrivals += arrivals
	return b.workers.Each(ctx, replications, func(ctx context.Context, i int) (err error) {
		defer engine.Catch(&err)
		length := arrivals/replications + engine.Flag(i < arrivals%replications)
		seed, tallies := b.seed.Child("replication", first+i), b.takeTallies()
		for k, a := range b.arms {
			replica := a.start(ctx, seed, arrivals+replications*b.warmUp)
			engine.Advance(ctx, replica, b.warmUp, func(int) {})
			replica.Drain(tallies[k])
			clear(tallies[k])
			engine.Advance(ctx, replica, length, b.advanced)
			replica.Drain(tallies[k])
		}
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		b.deliver(first+i, tallies)
		return nil
	})
}

func (b *batch) takeTallies() [][]float64 {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if last := len(b.spare) - 1; last >= 0 {
		tallies := b.spare[last]
		b.spare = b.spare[:last]
		return tallies
	}
	tallies := make([][]float64, len(b.arms))
	for k, a := range b.arms {
		tallies[k] = make([]float64, a.Tallies)
	}
	return tallies
}

// deliver adds replications in the order of their numbers, so that rounding, and
// with it the output, is the same for any number of workers.
func (b *batch) deliver(replication int, tallies [][]float64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.waiting[replication] = tallies
	for next := b.waiting[b.replications]; next != nil; next = b.waiting[b.replications] {
		delete(b.waiting, b.replications)
		b.replications++
		for k, a := range b.arms {
			for m := range a.Measures {
				p := pair{a.Measures[m].Part.Sum(next[k]), a.Measures[m].Whole.Sum(next[k])}
				b.ratios[k][m].add(b.replications, p.part, p.whole)
				if m == 0 {
					b.blocking[k] = append(b.blocking[k], p)
				}
			}
		}
		b.spare = append(b.spare, next)
	}
}

func (b *batch) evidence(k int, confidence float64) evidence {
	return evidence{
		replications: b.replications, confidence: confidence, critical: student.Critical(confidence, b.replications),
		arrivals: float64(b.arrivals), spans: float64(b.arrivals) / max(b.arms[k].Memory, 1),
	}
}

// overall is the interval of an arm's overall blocking.
func (b *batch) overall(k int, confidence float64) Interval {
	return b.ratios[k][0].interval(engine.CountShare, b.evidence(k, confidence))
}

// influences are the replications' linearised contributions to an arm's overall
// blocking. Their mean is zero.
func (b *batch) influences(k int) []float64 {
	r, values := b.ratios[k][0], make([]float64, b.replications)
	if r.whole > 0 {
		for i, p := range b.blocking[k] {
			values[i] = (p.part - r.part/r.whole*p.whole) / r.whole
		}
	}
	return values
}
