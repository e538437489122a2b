package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Goal is a dimensioning question.
type Goal struct {
	// For is a resource key, whose smallest sufficient value is sought, or a
	// load, whose largest bearable value is. "load" works for every system.
	For string
	// Targets are limits on overall blocking. Each is answered at every point.
	Targets []float64
	// Model names a model whose word to take. If it is empty, an exact model
	// answers where one applies, and simulation elsewhere.
	Model string
	// Verify also simulates each answer afresh, to the full precision.
	Verify bool
	// Metric and Scope name another measure of blocking or congestion for the targets
	// to limit, such as "bandwidth_blocking". Empty, they mean "blocking" and "all".
	Metric string `json:",omitempty"`
	Scope  string `json:",omitempty"`
}

// measure is the zero question for overall blocking, and else has both names.
func (g Goal) measure() sim.Question {
	q := sim.Question{Metric: cmp.Or(text.Fold(g.Metric), "blocking"), Scope: cmp.Or(g.Scope, "all")}
	if q.Metric == "blocking" && q.Scope == "all" {
		return sim.Question{}
	}
	return q
}

func (g Goal) checkTargets(combinations int) error {
	if len(g.Targets) == 0 || slices.ContainsFunc(g.Targets, func(t float64) bool { return !(t > 0 && t < 1) }) {
		return keys.BadInput(errors.New("give one or more blocking targets between 0 and 1, such as --target 1e-6"))
	}
	if n := combinations * len(g.Targets); n > keys.MostPoints {
		return keys.BadInput(fmt.Errorf("the sweep and the targets make %d points, and the limit is %d", n, keys.MostPoints))
	}
	return nil
}

// ParseTargets reads a list of blocking targets, as in "1e-3, 1e-4, ..., 1e-9".
func ParseTargets(typed string) (targets []float64, err error) {
	values, err := (&keys.Key{Kind: keys.Real, Min: 1e-200, Max: 0.999999}).ParseList(typed)
	for _, v := range values {
		targets = append(targets, v.Number)
	}
	return classified(targets, keys.BadInput(err))
}

func (c *campaign) planSearches(ctx context.Context) error {
	s, goal := c.scenario, c.asked.Goal
	combinations := s.setup.Points(s.setup.Keys)
	if err := goal.checkTargets(len(combinations)); err != nil {
		return err
	}
	c.flags = goal.flags()
	return checkAll(ctx, combinations, c.sweep, func(params results.Params) error {
		p, err := s.setup.Build(ctx, s.startingWithin(ctx, params, goal.For))
		if err != nil {
			return err
		}
		d, err := c.newSizer(p, p.Line)
		if err != nil {
			return err
		}
		for _, target := range goal.Targets {
			label := strings.TrimSpace(fmt.Sprintf("%s target=%g", params.Only(c.sweep), target))
			c.add(label, fmt.Sprintln(d.line.Key, target, goal.Model, goal.Verify, c.sweep)+d.particulars(), []*systems.Point{p}, func(ctx context.Context, w workplace) (*store.Record, error) {
				d := d
				d.target, d.workplace = target, w
				r, err := d.answer(ctx)
				return &store.Record{Points: []results.Point{r}}, err
			})
		}
		return nil
	})
}

func (g Goal) flags() []string {
	targets := make([]results.Value, len(g.Targets))
	for i, target := range g.Targets {
		targets[i].Number = target
	}
	flags := []string{"--for", g.For, "--target", list(targets)}
	if q := g.measure(); q.Metric != "" {
		flags = append(flags, "--metric", q.Metric, "--scope", q.Scope)
	}
	if g.Model != "" {
		flags = append(flags, "--model", g.Model)
	}
	if g.Verify {
		flags = append(flags, "--verify")
	}
	return flags
}

func modelNamed(p *systems.Point, wanted string) (string, error) {
	var names []string
	for _, m := range p.Models {
		if names = append(names, m.Name); text.Fold(m.Name) == text.Fold(wanted) {
			return m.Name, nil
		}
	}
	return "", keys.BadInput(fmt.Errorf("there is no model %s here; allowed: %s", text.Quote(wanted), strings.Join(names, " | ")))
}
