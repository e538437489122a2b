// Package splitting estimates rare losses by RESTART, with levels that it learns
// from pilot runs.
package splitting

import (
	"context"
	"fmt"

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
			engine.Drive(r.chain, r.words).Advance(arrivals)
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
	Cost float64
	// Warnings name the causes that the levels do not reach.
	Warnings []string

	system  *engine.System
	ladders []ladder
	owners  []int // by tally
}

// Learn finds levels for every cause.
func Learn(ctx context.Context, system *engine.System, warmUp int, seed random.Seed, workers *pool.Pool) (*Levels, error) {
	const stepCost = 3 // a step taken alone, against one of a block
	l := &Levels{system: system, ladders: make([]ladder, len(system.Causes)), owners: make([]int, system.Tallies)}
	err := workers.Each(ctx, len(l.ladders), func(ctx context.Context, i int) (err error) {
		defer engine.Catch(&err)
		l.ladders[i] = learnLadder(ctx, system, system.Causes[i], warmUp, seed.Child("levels", i))
		return context.Cause(ctx)
	})
	for i, cause := range system.Causes {
		l.Cost += stepCost * l.ladders[i].effort
		for _, tally := range cause.Owns {
			l.owners[tally] = i
		}
		if !l.ladders[i].complete && !system.Lossless {
			l.Warnings = append(l.Warnings, fmt.Sprintf("splitting could not reach %s: such losses are too rare to find, and the estimate may lack them", cause.Name))
		}
	}
	return l, err
}

// Start makes a replica.
func (l *Levels) Start(ctx context.Context, seed random.Seed) engine.Replica {
	s := &splitter{owners: l.owners}
	for i, cause := range l.system.Causes {
		own := seed.Child("cause", i)
		s.runs = append(s.runs, newRestart(ctx, cause.Start(own), l.ladders[i].levels, l.system.Tallies, own))
	}
	return s
}
