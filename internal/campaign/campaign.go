package campaign

import (
	"cmp"
	"context"
	"maps"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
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
	// asked is what the command was asked, for the recipe.
	asked question
	// points is kept only to match supplied values.
	points []results.Params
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

// add appends a job. Its identity is all that its results depend on: the
// question, and the keys and files of its points.
func (c *campaign) add(label, question string, points []*systems.Point, run func(context.Context, workplace) (*store.Record, error)) {
	identity := []string{c.command, c.study.System.Name, question}
	inputs := map[string]string{}
	for _, p := range points {
		identity = append(identity, p.Identity()...)
		maps.Copy(inputs, p.Inputs)
		if c.study.Supplied != nil {
			c.points = append(c.points, p.Params)
		}
	}
	id := store.Hash(strings.Join(identity, "\n"))
	divisible := (c.command == "run" || c.command == "compare") && points[0].Params.Get("arrivals").Number > 0
	c.jobs = append(c.jobs, job{store.Job{ID: id, Label: cmp.Or(label, c.study.System.Name), Divisible: divisible}, inputs, run})
}

func (c *campaign) manifest() *store.Manifest {
	s := c.study
	m := &store.Manifest{
		Command: c.command, Flags: c.flags, Title: s.Title, Scenario: s.YAML(), Sweep: c.sweep, Units: map[string]string{}, Maps: map[string]store.Map{},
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
	m.Supplied = s.Supplied
	return m
}
