package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/topology"
)

// Folder is a result folder, as [Options.Out] fills one.
type Folder struct {
	Dir string
	// Plugins are the policies that its campaign was loaded with, if any.
	Plugins []Plugin
	// Notify, if not nil, is told of damaged files.
	Notify func(message string)
}

func (f Folder) store() store.Store {
	return store.Store{Dir: f.Dir, Notify: newWatcher(Options{Notify: f.Notify}).notify}
}

// Stored is the campaign that was last started in a folder, as far as it is finished.
type Stored struct {
	Campaign *results.Campaign
	// Title and Scenario are the scenario's description, and the scenario itself as YAML.
	Title, Scenario string
	// Program and Command, with ScenarioFile and Flags, make the campaign again. Version names the releases that computed it.
	Program, Command, Version string
	Flags                     []string
	// ScenarioFile and RecipeFile are relative to the folder. [Folder.Resume] takes the latter.
	ScenarioFile, RecipeFile string
	// Units gives the unit of each key that has one, and Nodes those of each topology, by the value of its key.
	Units map[string]string
	Nodes map[string][]topology.Node
	// Jobs counts the units of work: points, comparisons or searches. Missing lists, from 0, those that are not finished.
	Jobs    int
	Missing []int
	// Outdated lists those that an earlier release got wrong. Campaign has them, with a warning.
	Outdated []int
	// Divisible says that shards can share every job; see [Options.SplitPoints].
	Divisible bool

	manifest *store.Manifest
}

// Read returns what the folder holds, and computes nothing.
func (f Folder) Read() (*Stored, error) {
	m, err := f.store().Manifest()
	if err != nil {
		return nil, &InputError{err}
	}
	s := &Stored{
		Title: m.Title, Scenario: m.Scenario, Program: cmp.Or(m.Program, "lambdaloss"), Command: m.Command, Version: m.Version, Flags: m.Flags,
		ScenarioFile: m.ScenarioFile, RecipeFile: m.RecipeFile, Units: m.Units, Nodes: map[string][]topology.Node{}, Jobs: len(m.Jobs),
		Divisible: !slices.ContainsFunc(m.Jobs, func(j store.Job) bool { return !j.Divisible }), manifest: m,
	}
	for name, places := range m.Maps {
		for _, place := range places {
			s.Nodes[name] = append(s.Nodes[name], topology.Node(place))
		}
	}
	return s.In(f)
}

// In returns the same campaign as far as another folder holds its points.
func (s Stored) In(f Folder) (*Stored, error) {
	m, records := s.manifest, make([]*store.Record, s.Jobs)
	var versions []string
	s.Missing, s.Outdated = nil, nil
	for i, job := range m.Jobs {
		r, err := f.store().Load(job.ID)
		if err != nil {
			return nil, err
		}
		if r == nil || modelChoice(m.Models).missesSome(r) {
			s.Missing = append(s.Missing, i)
			continue
		}
		if records[i] = r; warnOfFaults(r) {
			s.Outdated = append(s.Outdated, i)
		}
		if !slices.Contains(versions, r.Version) {
			versions = append(versions, r.Version)
		}
	}
	s.Version, s.Campaign = cmp.Or(strings.Join(versions, " and "), m.Version), assemble(m.Sweep, records, m.Models)
	m.Supplied.AddTo(s.Campaign)
	return &s, nil
}

// Merge returns the campaign that was last started in a folder, exactly as one
// unbroken run would. If points are missing, it lists them in an error, and the
// campaign holds the rest.
func Merge(dir string) (*results.Campaign, error) {
	return Folder{Dir: dir}.Merge(context.Background())
}

// Merge is the function [Merge]. It first completes the points that shards have shared.
func (f Folder) Merge(ctx context.Context) (*results.Campaign, error) {
	var problems []error
	f.Notify = func(message string) { problems = append(problems, errors.New(message)) }
	s, err := f.Read()
	if err == nil && slices.ContainsFunc(s.Missing, func(i int) bool { return f.isShared(s.manifest.Jobs[i]) }) {
		problems = append(problems, f.completeShared(ctx, s.RecipeFile))
		s, err = s.In(f)
	}
	if err != nil {
		return nil, err
	}
	if len(s.Missing) > 0 {
		var list strings.Builder
		for _, i := range s.Missing {
			list.WriteString("\n  " + s.manifest.Jobs[i].Label)
		}
		err = fmt.Errorf("%s lacks %d of %d points; run or submit the scenario again, or give \"%s resume\" the folder, to compute them:%s",
			f.Dir, len(s.Missing), s.Jobs, s.Program, &list)
	}
	return classified(s.Campaign, errors.Join(append(problems, err)...))
}

func (f Folder) isShared(j store.Job) bool { return j.Divisible && f.store().HasWork(j.ID) }

// completeShared is a shard with no share: it simulates nothing, and finishes the jobs whose replications are all there.
func (f Folder) completeShared(ctx context.Context, recipeFile string) error {
	c, err := f.rebuild(ctx, recipeFile)
	if err != nil {
		return err
	}
	begun := slices.DeleteFunc(c.jobs, func(j job) bool { return !f.isShared(j.Job) })
	_, err = c.execute(ctx, begun, Options{Out: f.Dir, SplitPoints: true, Shards: 1})
	return err
}

// Resume computes what the campaign in o.Out lacks. It needs only that folder. For a
// campaign with a [Plugin], see [Folder.Resume].
func Resume(ctx context.Context, o Options) (*results.Campaign, error) {
	return Folder{Dir: o.Out, Notify: o.Notify}.Resume(ctx, "", o)
}

// Resume computes what one of the folder's campaigns lacks: that of a recipe file, or else the last one started.
func (f Folder) Resume(ctx context.Context, recipeFile string, o Options) (*results.Campaign, error) {
	o.Out = f.Dir
	c, err := f.rebuild(ctx, recipeFile)
	if err == nil {
		err = c.check(o)
	}
	if err != nil {
		return classified[*results.Campaign](nil, err)
	}
	found, err := c.execute(ctx, c.share(o), o)
	if manifest, unread := f.store().Manifest(); unread == nil && o.Shards == 0 && !o.Prepare {
		manifest.Supplied.AddTo(found)
	}
	return classified(found, err)
}
