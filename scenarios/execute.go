package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/internal/journal"
	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
)

// start makes the campaign the current one of the folder, if there is one, and executes it.
func (c *campaign) start(ctx context.Context, o Options) (*results.Campaign, error) {
	if err := cmp.Or(c.check(o), checkMeeting(c.scenario.supplied, c.points)); err != nil {
		return nil, err
	}
	watcher := newWatcher(o)
	for _, set := range c.scenario.setup.All() {
		if set.Doubt != "" {
			watcher.notify("note: " + set.Doubt)
		}
	}
	if o.Out != "" {
		out := folder.Folder{Dir: o.Out, Notify: watcher.notify}
		recipe, err := c.recipe(out)
		if err == nil {
			err = store.Store(out).Begin(c.manifest(), recipe)
		}
		if err != nil {
			return nil, err
		}
	}
	found, err := c.execute(ctx, c.share(o), o)
	for _, note := range c.scenario.supplied.AddTo(found) {
		watcher.notify("note: " + note)
	}
	if o.Shards > 0 || o.Prepare { // the other rows may be those of other shards
		found.Unjudged = nil
	}
	return found, err
}

func (c *campaign) check(o Options) error {
	err := o.check()
	if err == nil && o.SplitPoints && c.asked.Goal.For != "" {
		err = errors.New("shards cannot share a search, since each of its runs follows from the last; leave out --split-points")
	}
	if err == nil && o.SplitPoints && slices.ContainsFunc(c.jobs, func(j job) bool { return j.volatile }) {
		err = errors.New("shards cannot share a point with a Python policy, which may change between them; leave out --split-points")
	}
	if err == nil && o.SplitPoints && slices.ContainsFunc(c.jobs, func(j job) bool { return !j.Divisible }) {
		err = errors.New("shards can share a point of run or compare only if its length is fixed; in place of precision, set arrivals, as in arrivals=1e10")
	}
	return keys.BadInput(err)
}

// share lists the jobs in which this process has a part.
func (c *campaign) share(o Options) (jobs []job) {
	for i, j := range c.jobs {
		if !o.Prepare && (o.Shards == 0 || o.SplitPoints || i%o.Shards == o.Shard-1) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// execute runs some jobs. A job that fails costs no other: the campaign comes back
// with all that finished, together with the errors.
func (c *campaign) execute(ctx context.Context, jobs []job, o Options) (*results.Campaign, error) {
	watcher := newWatcher(o)
	c.scenario.setup.PrintTo(watcher.notify)
	out, models := store.Store{Dir: o.Out, Notify: watcher.notify}, c.scenario.models()
	if err := c.retireVolatile(jobs, o, out); err != nil {
		return assemble(c.sweep, nil, models), err
	}
	defer c.scenario.setup.UsePython(ctx)()
	records, failures := make([]*store.Record, len(jobs)), make([]error, len(jobs))
	for i := 0; i < len(jobs) && o.Out != ""; i++ {
		records[i], failures[i] = loadCorrected(out, jobs[i])
	}
	missing := watcher.takeStock(records, failures, models)
	workers := pool.New(o.Workers)
	var shared atomic.Int64
	stopped := workers.Each(ctx, len(missing), func(ctx context.Context, k int) error {
		i := missing[k]
		record, err := c.complete(ctx, jobs[i], records[i], out, o, workplace{workers: workers, models: models, progress: func(share float64) { watcher.advance(i, share) }})
		switch {
		case err != nil && ctx.Err() != nil:
			return context.Cause(ctx)
		case errors.Is(err, journal.ErrShared):
			shared.Add(1)
			err = nil
		case err == nil:
			record.ID, record.Inputs, record.Corrections, records[i] = jobs[i].ID, jobs[i].inputs, len(corrections), record
			if o.Out != "" {
				err = out.Save(record)
			}
		}
		failures[i] = err
		watcher.advance(i, 1)
		return nil
	})
	if shared.Load() > 0 {
		watcher.notify(fmt.Sprintf("this shard's part of %s is kept in %s; merge completes them once all shards have run", text.Count(int(shared.Load()), "point"), o.Out))
	}
	return assemble(c.sweep, records, models), errors.Join(stopped, summarize(jobs, failures))
}

// complete runs a job, or adds to its stored record the models that are chosen now.
func (c *campaign) complete(ctx context.Context, j job, stored *store.Record, out store.Store, o Options, w workplace) (r *store.Record, err error) {
	if r = stored; r == nil {
		if r, err = j.keeping(ctx, out, o, w); err != nil {
			return nil, err
		}
		r.Unsolved = slices.Clone(j.models)
	} else {
		for i := 0; i < len(r.Points) && err == nil; i++ {
			err = c.addModels(ctx, w, r, i, j)
		}
	}
	w.models.noteSolved(r)
	return r, err
}

// summarize gives each error once, since a faulty script fails alike at every point.
func summarize(jobs []job, failures []error) error {
	const shown = 10
	var named []error
	seen, failed := map[string]bool{}, 0
	for i, err := range failures {
		if err == nil {
			continue
		}
		if failed++; !seen[err.Error()] && len(named) < shown {
			seen[err.Error()], named = true, append(named, fmt.Errorf("%s: %w", jobs[i].Label, err))
		}
	}
	if failed > len(named) {
		named = append(named, fmt.Errorf("and %s failed", text.Count(failed-len(named), "more point")))
	}
	return errors.Join(named...)
}
