package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/results"
)

// campaign is a list of jobs that can run in any order, here or elsewhere.
type campaign struct {
	study   *Study
	command string
	flags   []string
	sweep   []string
	jobs    []job
}

type job struct {
	store.Job
	inputs map[string]string
	run    func(ctx context.Context, w workplace) (*store.Record, error)
}

// workplace is what a running job may use.
type workplace struct {
	workers  *pool.Pool
	progress func(share float64)
}

func (s *Study) newCampaign(command string, flags ...string) *campaign {
	return &campaign{study: s, command: command, flags: flags, sweep: s.Sweep()}
}

// add appends a job. Its identity is all that its results depend on: the
// question, and the keys and files of its points.
func (c *campaign) add(label, question string, points []*systems.Point, run func(context.Context, workplace) (*store.Record, error)) {
	identity := []string{c.command, c.study.System.Name, question}
	inputs := map[string]string{}
	for _, p := range points {
		identity = append(identity, p.Identity()...)
		maps.Copy(inputs, p.Inputs)
	}
	id := store.Hash(strings.Join(identity, "\n"))
	c.jobs = append(c.jobs, job{store.Job{ID: id, Label: cmp.Or(label, c.study.System.Name)}, inputs, run})
}

// execute runs the jobs. A job that fails costs no other: the campaign comes back
// with all that finished, together with the errors.
func (c *campaign) execute(ctx context.Context, o Options) (*results.Campaign, error) {
	if err := o.check(); err != nil {
		return nil, keys.BadInput(err)
	}
	var jobs []job
	for i, j := range c.jobs {
		if !o.Prepare && (o.Shards == 0 || i%o.Shards == o.Shard-1) {
			jobs = append(jobs, j)
		}
	}
	watcher := &watcher{Options: o, shares: make([]float64, len(jobs))}
	for _, set := range c.study.All() {
		if set.Doubt != "" {
			watcher.notify("note: " + set.Doubt)
		}
	}
	folder := store.Store{Dir: o.Out, Notify: watcher.notify}
	records, failures := make([]*store.Record, len(jobs)), make([]error, len(jobs))
	if o.Out != "" {
		if err := folder.Begin(c.manifest()); err != nil {
			return nil, err
		}
		for i, j := range jobs {
			records[i], failures[i] = folder.Load(j.ID)
		}
	}
	missing := watcher.takeStock(records, failures)

	workers := pool.New(o.Workers)
	stopped := workers.Each(pool.With(ctx, workers), len(missing), func(ctx context.Context, k int) error {
		i := missing[k]
		record, err := jobs[i].run(ctx, workplace{workers, func(share float64) { watcher.advance(i, share) }})
		if err != nil && ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err == nil {
			record.ID, record.Inputs, records[i] = jobs[i].ID, jobs[i].inputs, record
			if o.Out != "" {
				err = folder.Save(record)
			}
		}
		failures[i] = err
		watcher.advance(i, 1)
		return nil
	})
	return aligned(store.Assemble(c.sweep, records)), errors.Join(stopped, summarize(jobs, failures))
}

func summarize(jobs []job, failures []error) error {
	const shown = 10
	var named []error
	for i, err := range failures {
		if err != nil {
			named = append(named, fmt.Errorf("%s: %w", jobs[i].Label, err))
		}
	}
	if len(named) > shown {
		named = append(named[:shown], fmt.Errorf("and %d more points failed", len(named)-shown))
	}
	return errors.Join(named...)
}

func (c *campaign) manifest() *store.Manifest {
	s := c.study
	m := &store.Manifest{
		Command: c.command, Flags: c.flags, Title: s.Title, Scenario: s.YAML, Sweep: c.sweep, Units: map[string]string{}, Maps: map[string]store.Map{},
	}
	for _, k := range s.Keys {
		if k.Unit != "" {
			m.Units[k.Name] = k.Unit
		}
	}
	for name, network := range s.Networks() {
		for _, node := range network.Nodes {
			m.Maps[name] = append(m.Maps[name], store.Place(node))
		}
	}
	for _, j := range c.jobs {
		m.Jobs = append(m.Jobs, j.Job)
	}
	return m
}
