// Package splitting estimates rare losses by RESTART, with levels that it learns
// from pilot runs.
package splitting

import (
	"context"
	"math"
	"strconv"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// splitter is the splitting engine: one RESTART run per cause.
type splitter struct {
	runs   []*restart
	owners []int // by tally
	warm   bool
}

// Advance doubles no paths during warm-up, which the first Drain ends.
func (s *splitter) Advance(arrivals int) {
	for _, r := range s.runs {
		if s.warm {
			r.run(arrivals)
		} else {
			engine.Advance(r.ctx, engine.Alone{Replica: engine.Drive(r.chain, r.words)}, []int{arrivals}, stepsPerLook, func(int) {})
			r.chain.Drain(r.tally)
		}
	}
}

func (s *splitter) Drain(tally []float64) {
	s.warm = true
	for i, owner := range s.owners {
		tally[i] += s.runs[owner].tally[i]
	}
	for _, r := range s.runs {
		clear(r.tally)
	}
}

// Levels is a system with the levels of each of its causes.
type Levels struct {
	// Cost is the work per arrival of the main path, in plain arrivals.
	Cost      float64
	Unreached []Unreached

	system *engine.System
	causes []causeLevels
	owners []int // by tally
}

// Unreached is a cause whose losses the levels do not reach.
type Unreached struct {
	Name string
	// Measures lists those to which its losses add.
	Measures []int
	// Rarity is a generous guess of the share of time spent at the top level, which its losses cannot pass.
	Rarity float64
}

// Learn finds levels for every cause.
func Learn(ctx context.Context, system *engine.System, warmUp int, seed random.Seed, workers *pool.Pool, kept *journal.Journal) (*Levels, error) {
	const stepCost = 3 // a step taken alone, against one of a block
	l := &Levels{system: system, causes: make([]causeLevels, len(system.Causes)), owners: make([]int, system.Tallies)}
	err := workers.Each(ctx, len(l.causes), func(ctx context.Context, i int) (err error) {
		defer engine.Catch(&err)
		// Stored checkpoints have the step under this name.
		l.causes[i], err = journal.Step(kept, "ladder "+strconv.Itoa(i), func(*journal.Journal) (causeLevels, error) {
			return learnLevels(ctx, system, system.Causes[i], warmUp, seed.Child("levels", i)), context.Cause(ctx)
		})
		return err
	})
	for i, cause := range system.Causes {
		l.Cost += stepCost * max(cause.Cost, 1) * l.causes[i].Effort
		for _, tally := range cause.Owns {
			l.owners[tally] = i
		}
		if !l.causes[i].Complete && !system.Lossless {
			const margin = 16 // four levels, since the pilot saw the top one least well
			if cause.Measures == nil {
				cause.Measures = []int{0}
			}
			l.Unreached = append(l.Unreached, Unreached{cause.Name, cause.Measures, math.Ldexp(margin, -int(l.causes[i].Top))})
		}
	}
	return l, err
}

// Start makes a replica.
func (l *Levels) Start(ctx context.Context, seed random.Seed) engine.Replica {
	s := &splitter{owners: l.owners}
	for i, cause := range l.system.Causes {
		own := seed.Child("cause", i)
		s.runs = append(s.runs, newRestart(ctx, cause.Start(own), l.causes[i].Levels, l.system.Tallies, own))
	}
	return s
}
