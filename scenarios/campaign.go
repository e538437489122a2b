package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/folder"
	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// campaign is a list of jobs that can run in any order, here or elsewhere.
type campaign struct {
	scenario *Scenario
	command  string
	flags    []string
	sweep    []string
	jobs     []job
	// asked is what the command was asked, for the recipe.
	asked question
	// points is kept only to match supplied values.
	points []results.Params
}

type job struct {
	store.Job
	inputs map[string]string
	// points are as the scenario gives them, and models those that they have between them.
	points []results.Params
	models []string
	// volatile says that a policy may change unseen, so that nothing stored may serve.
	volatile bool
	run      func(ctx context.Context, w workplace) (*store.Record, error)
}

// workplace is what a running job may use.
type workplace struct {
	workers  *pool.Pool
	models   modelChoice
	progress func(share float64)
	journal  *sim.Journal // nil without a folder
}

// plan says how to simulate a point here.
func (w workplace) plan(p *systems.Point, compared string) sim.Plan {
	plan := p.Plan(compared)
	plan.Pool, plan.Journal, plan.Progress = cmp.Or(plan.Pool, w.workers), w.journal, w.progress
	return plan
}

// within gives a step of the job its own place in the journal.
func (w workplace) within(step string) workplace {
	w.journal = w.journal.Within(step)
	return w
}

// add appends a job. Its identity is all that its results depend on: the
// question, and the keys and files of its points.
func (c *campaign) add(label, question string, points []*systems.Point, run func(context.Context, workplace) (*store.Record, error)) {
	identity := []string{c.command, c.scenario.setup.System.Name, question}
	j := job{inputs: map[string]string{}, run: run}
	for _, p := range points {
		identity = append(identity, p.Identity()...)
		maps.Copy(j.inputs, p.Inputs)
		j.points, j.volatile = append(j.points, p.Given), j.volatile || p.Volatile()
		for _, m := range p.Models {
			if !slices.Contains(j.models, m.Name) {
				j.models = append(j.models, m.Name)
			}
		}
		if c.scenario.supplied != nil {
			c.points = append(c.points, p.Params)
		}
	}
	id := folder.Hash(strings.Join(identity, "\n"))
	divisible := !j.volatile && (c.command == "run" || c.command == "compare") && c.asked.Goal.For == "" && points[0].Params.Get("arrivals").Number > 0
	j.Job = store.Job{ID: id, Label: cmp.Or(label, c.scenario.setup.System.Name), Divisible: divisible}
	c.jobs = append(c.jobs, j)
}

func (c *campaign) manifest() *store.Manifest {
	s := c.scenario
	m := &store.Manifest{
		Command: c.command, Flags: c.flags, Title: s.title, Models: s.models(), Scenario: s.YAML(), Sweep: c.sweep, Units: map[string]string{}, Maps: map[string]store.Map{},
	}
	for _, k := range s.setup.Keys {
		if k.Unit != "" {
			m.Units[k.Name] = k.Unit
		}
	}
	for name, network := range s.setup.Networks() {
		for _, node := range network.Nodes {
			m.Maps[name] = append(m.Maps[name], store.Place(node))
		}
	}
	for _, j := range c.jobs {
		m.Jobs = append(m.Jobs, j.Job)
	}
	if m.Supplied = s.supplied; s.models() != nil {
		m.Flags = append(slices.Clone(m.Flags), "--models", strings.Join(s.models(), ","))
	}
	if s.setup.System.Outside || s.setup.UsesPlugins() {
		m.Program = strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	}
	return m
}

// checkAll has every combination of a sweep checked before any is computed. If
// only some are invalid, the error names the first, and how to leave it out.
func checkAll(ctx context.Context, combinations []results.Params, sweep []string, check func(results.Params) error) error {
	return checkEach(ctx, combinations, func(p results.Params) results.Params { return p.Only(sweep) }, check)
}

func checkEach[T any](ctx context.Context, combinations []T, label func(T) results.Params, check func(T) error) error {
	const mostTries = 20 // to find a valid one, since a refusal can take as long as reading a network
	for i, params := range combinations {
		err := check(params)
		if err == nil {
			continue
		}
		later := combinations[i+1:]
		if ctx.Err() == nil && (i > 0 || slices.ContainsFunc(later[:min(len(later), mostTries)], func(p T) bool { return check(p) == nil })) {
			return fmt.Errorf("%w\n  that is the sweep's point %s; to leave it out, take one of those values off its list, or list the valid combinations under cases: in a scenario file",
				err, label(params))
		}
		return err
	}
	return nil
}
