package pool

import (
	"context"
	"iter"
	"slices"
)

// InTurns returns a pool that has up to that many jobs under way, on the caller's core alone. Each
// runs until it calls [Pool.Pause], in a fixed order, so that jobs which wait for another
// process can put their questions together, and in the same way on every run.
func InTurns(jobs int) *Pool { return &Pool{size: jobs, turns: &turns{}} }

// Pause gives each of the other jobs of a pool of [InTurns] a turn. Outside a job it does nothing.
func (p *Pool) Pause() {
	if pause := p.turns.pause; pause != nil {
		pause(struct{}{})
	}
}

type turns struct {
	// pause leaves the job whose turn it is.
	pause func(struct{}) bool
}

type turnTaker struct {
	resume func() (struct{}, bool)
	pause  func(struct{}) bool
}

func (t *turns) each(ctx context.Context, width, n int, job func(context.Context, int) error) (failure error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	outer := t.pause
	defer func() { t.pause = outer }()
	start := func(i int) *turnTaker {
		taker := &turnTaker{}
		// Every job is resumed until it ends, so none needs to be stopped.
		taker.resume, _ = iter.Pull(func(pause func(struct{}) bool) {
			taker.pause, t.pause = pause, pause
			if err := job(ctx, i); err != nil && failure == nil {
				failure = err
				cancel(err)
			}
		})
		return taker
	}
	var running []*turnTaker
	for next := 0; next < n || len(running) > 0; {
		for ; next < n && len(running) < width && ctx.Err() == nil; next++ {
			running = append(running, start(next))
		}
		if len(running) == 0 {
			return context.Cause(ctx)
		}
		running = slices.DeleteFunc(running, func(taker *turnTaker) bool {
			t.pause = taker.pause
			_, paused := taker.resume()
			return !paused
		})
	}
	return failure
}
