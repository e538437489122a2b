package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/results"
)

// Options say where and with what a campaign runs. None of them changes a result.
type Options struct {
	// Workers is the number of cores to use; zero means all.
	Workers int
	// Out is a folder that keeps each point as it finishes. Points found there
	// are not computed again.
	Out string
	// Shard, from 1 to Shards, restricts the run to that share of the points. It needs Out.
	Shard, Shards int
	// Prepare only records the campaign in Out, for shards to compute.
	Prepare bool
	// Progress is told the share of the work that is done, and Notify of
	// doubts about the input and of what was found in Out. Either may be nil. Calls never overlap.
	Progress func(share float64)
	Notify   func(message string)
}

// campaign is a list of jobs that can run in any order, here or elsewhere.
type campaign struct {
	scenario *Scenario
	command  string
	flags    []string
	sweep    []string
	jobs     []job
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
	abort    context.CancelCauseFunc
}

func (s *Scenario) newCampaign(command string, flags ...string) *campaign {
	return &campaign{scenario: s, command: command, flags: flags, sweep: s.sweep()}
}

// add appends a job. Its identity is all that its results depend on: the
// question, and the keys and files of its points.
func (c *campaign) add(label, question string, points []*point, run func(context.Context, workplace) (*store.Record, error)) {
	identity := []string{c.command, c.scenario.system.name, question}
	var inputs map[string]string
	for _, p := range points {
		identity = append(identity, p.params.String())
		for _, file := range slices.Sorted(maps.Keys(p.inputs)) {
			if inputs == nil {
				inputs = map[string]string{}
			}
			identity, inputs[file] = append(identity, p.inputs[file]), p.inputs[file]
		}
	}
	id := store.Hash(strings.Join(identity, "\n"))
	c.jobs = append(c.jobs, job{store.Job{ID: id, Label: cmp.Or(label, c.scenario.system.name)}, inputs, run})
}

func (o Options) check() error {
	switch {
	case o.Workers < 0:
		return fmt.Errorf("workers is %d; it must be positive, or 0 for all cores", o.Workers)
	case (o.Shard != 0 || o.Shards != 0) && (o.Shard < 1 || o.Shard > o.Shards):
		return fmt.Errorf("there is no shard %d/%d; shards count from 1 up to their number", o.Shard, o.Shards)
	case (o.Shards > 0 || o.Prepare) && o.Out == "":
		return errors.New("shards need a folder to share; give --out DIR")
	}
	return nil
}

// execute runs the jobs. A job that fails costs no other: the campaign comes back
// with all that finished, together with the errors.
func (c *campaign) execute(ctx context.Context, o Options) (*results.Campaign, error) {
	if err := o.check(); err != nil {
		return nil, badInput(err)
	}
	var jobs []job
	for i, j := range c.jobs {
		if !o.Prepare && (o.Shards == 0 || i%o.Shards == o.Shard-1) {
			jobs = append(jobs, j)
		}
	}
	watcher := &watcher{Options: o, shares: make([]float64, len(jobs))}
	for _, set := range c.scenario.settings {
		if set.doubt != "" {
			watcher.notify("note: " + set.doubt)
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

	workers := pool.New(cmp.Or(o.Workers, runtime.GOMAXPROCS(0)))
	stopped := workers.Each(ctx, len(missing), func(ctx context.Context, k int) error {
		i := missing[k]
		jobCtx, abort := context.WithCancelCause(ctx)
		defer abort(nil)
		record, err := jobs[i].run(jobCtx, workplace{workers, func(share float64) { watcher.advance(i, share) }, abort})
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
	return store.Assemble(c.sweep, records), errors.Join(stopped, summarize(jobs, failures))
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
	s := c.scenario
	m := &store.Manifest{
		Command: c.command, Flags: c.flags, Title: s.title, Scenario: s.YAML(), Sweep: c.sweep, Units: map[string]string{}, Maps: s.files.maps(),
	}
	for _, k := range s.keys {
		if k.Unit != "" {
			m.Units[k.Name] = k.Unit
		}
	}
	for _, j := range c.jobs {
		m.Jobs = append(m.Jobs, j.Job)
	}
	return m
}

// Merge returns the campaign that was last started in a folder, exactly as one
// unbroken run would. If points are missing, it lists them in an error, and the
// campaign holds the rest.
func Merge(dir string) (*results.Campaign, error) {
	var problems []error
	folder := store.Store{Dir: dir, Notify: func(message string) { problems = append(problems, errors.New(message)) }}
	manifest, err := folder.Manifest()
	if err != nil {
		return nil, badInput(err)
	}
	c, missing, err := folder.Collect(manifest)
	if len(missing) > 0 {
		var list strings.Builder
		for _, i := range missing {
			list.WriteString("\n  " + manifest.Jobs[i].Label)
		}
		err = fmt.Errorf("%s lacks %d of %d points; run or submit the scenario again to compute them:%s", dir, len(missing), len(manifest.Jobs), &list)
	}
	return c, errors.Join(append(problems, err)...)
}
