package scenarios

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
)

// keeping runs the job from its saved work, and saves that again every few seconds
// and when it stops short. Without a folder, or with a Python policy, it just runs.
func (j job) keeping(ctx context.Context, folder store.Store, o Options, w workplace) (*store.Record, error) {
	if folder.Dir == "" || j.volatile {
		return j.run(ctx, w)
	}
	share := "whole"
	if o.SplitPoints {
		share = fmt.Sprintf("%d-of-%d", o.Shard, o.Shards)
	}
	own, others := folder.LoadWork(j.ID, share)
	kept := journal.New(own, others)
	if o.SplitPoints {
		kept.Shard, kept.Shards = o.Shard, o.Shards
	} else if len(own)+len(others) > 0 {
		folder.Notify(j.Label + ": going on from the saved work")
	}
	save := func() error {
		if entries := kept.Entries(); len(entries) > 0 && (!o.SplitPoints || o.Shard > 0) {
			return folder.SaveWork(j.ID, share, entries)
		}
		return nil
	}
	stop := repeat(save, func(err error) { folder.Notify("warning: running work is not being saved: " + err.Error()) })
	w.journal = kept
	record, err := j.run(ctx, w)
	stop()
	if err != nil && (ctx.Err() != nil || errors.Is(err, journal.ErrShared)) {
		if err := save(); err != nil {
			return nil, err
		}
	}
	return record, err
}

// repeat saves until it is stopped, but for no more than a twentieth of the time. It complains once.
func repeat(save func() error, complain func(error)) (stop func()) {
	const interval, restPerSave = 2 * time.Second, 20
	stopping := make(chan struct{})
	var saver sync.WaitGroup
	saver.Go(func() {
		for wait, complained := interval, false; ; {
			select {
			case <-stopping:
				return
			case <-time.After(wait):
			}
			began := time.Now()
			if err := save(); err != nil && !complained {
				complain(err)
				complained = true
			}
			wait = max(interval, restPerSave*time.Since(began))
		}
	})
	return func() {
		close(stopping)
		saver.Wait()
	}
}
