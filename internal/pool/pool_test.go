package pool

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func TestNestedLoopsRunEveryJobWithinTheLimit(t *testing.T) {
	const workers = 3
	p := New(workers)
	var running, done atomic.Int64
	err := p.Each(t.Context(), 7, func(ctx context.Context, _ int) error {
		return p.Each(ctx, 50, func(context.Context, int) error {
			if n := running.Add(1); n > workers {
				t.Errorf("%d jobs at once", n)
			}
			runtime.Gosched()
			running.Add(-1)
			done.Add(1)
			return nil
		})
	})
	if err != nil || done.Load() != 350 {
		t.Errorf("%d jobs done, error %v", done.Load(), err)
	}
}

func TestOneOuterJobGetsAllWorkers(t *testing.T) {
	p := New(4)
	var together sync.WaitGroup
	together.Add(4)
	if err := p.Each(t.Context(), 1, func(ctx context.Context, _ int) error {
		return p.Each(ctx, 4, func(context.Context, int) error {
			together.Done()
			together.Wait() // returns only if all four run at once
			return nil
		})
	}); err != nil {
		t.Error(err)
	}
}

func TestFirstErrorComesBack(t *testing.T) {
	failure := errors.New("failure")
	err := New(2).Each(t.Context(), 1000, func(_ context.Context, i int) error {
		if i == 10 {
			return failure
		}
		return nil
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
