// Package pool shares a number of workers between nested loops. Points of a
// sweep take workers first; those left over help with a point's replications.
package pool

import (
	"cmp"
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"
)

// Pool limits how many jobs run at once.
type Pool struct {
	idle *semaphore.Weighted
	size int
	// turns is set in a pool of [InTurns].
	turns *turns
}

// New returns a pool. The calling goroutine is one of its workers, and zero are one for each core.
func New(workers int) *Pool {
	workers = cmp.Or(workers, runtime.GOMAXPROCS(0))
	p := &Pool{idle: semaphore.NewWeighted(int64(workers)), size: workers}
	p.idle.TryAcquire(1)
	return p
}

// Size is the number of workers.
func (p *Pool) Size() int { return p.size }

// Each runs job(0) to job(n-1), starting them in order, until one fails. The
// caller must be the pool's creator or one of its jobs.
func (p *Pool) Each(ctx context.Context, n int, job func(ctx context.Context, i int) error) error {
	if p.turns != nil {
		return p.turns.each(ctx, p.size, n, job)
	}
	helpers, inner := errgroup.WithContext(ctx)
	var next atomic.Int64
	var work func() error
	work = func() error {
		for {
			i := int(next.Add(1) - 1)
			if i >= n {
				return nil
			}
			if inner.Err() != nil {
				return context.Cause(inner)
			}
			if i+1 < n && p.idle.TryAcquire(1) {
				helpers.Go(func() error {
					defer p.idle.Release(1)
					return work()
				})
			}
			if err := job(inner, i); err != nil {
				return err
			}
		}
	}
	if err := work(); err != nil {
		helpers.Go(func() error { return err })
	}
	// A worker that only waits lends its place to the jobs that still run.
	p.idle.Release(1)
	err := helpers.Wait()
	_ = p.idle.Acquire(context.WithoutCancel(ctx), 1) // cannot fail without a cancellation
	return err
}
