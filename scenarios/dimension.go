package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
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
	if len(goal.Targets) == 0 || slices.ContainsFunc(goal.Targets, func(t float64) bool { return !(t > 0 && t < 1) }) {
		return keys.BadInput(errors.New("give one or more blocking targets between 0 and 1, such as --target 1e-6"))
	}
	c.flags = goal.flags()
	combinations := s.setup.Points(s.setup.Keys)
	if n := len(combinations) * len(goal.Targets); n > keys.MostPoints {
		return keys.BadInput(fmt.Errorf("the sweep and the targets make %d points, and the limit is %d", n, keys.MostPoints))
	}
	return checkAll(ctx, combinations, c.sweep, func(params results.Params) error {
		p, err := s.setup.Build(ctx, params)
		if err != nil {
			return err
		}
		d := sizer{scenario: s, from: p, verify: goal.Verify}
		if d.line, err = p.Line(goal.For); err == nil && goal.Model != "" {
			d.trusted, err = modelNamed(p, goal.Model)
		}
		if err == nil && (goal.Verify || goal.Model == "") {
			err = p.CheckEngine()
		}
		if err != nil {
			return err
		}
		chosen := ""
		if s.models != nil { // they steer the search, so they are part of the question
			chosen = fmt.Sprint("models ", s.models)
		}
		for _, target := range goal.Targets {
			label := strings.TrimSpace(fmt.Sprintf("%s target=%g", params.Only(c.sweep), target))
			c.add(label, fmt.Sprintln(d.line.Key, target, goal.Model, goal.Verify, c.sweep)+chosen, []*systems.Point{p}, func(ctx context.Context, w workplace) (*store.Record, error) {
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

// sizer answers one question of dimensioning.
type sizer struct {
	workplace
	scenario *Scenario
	from     *systems.Point
	line     systems.Line
	target   float64
	// trusted names the model whose word the user takes, if any.
	trusted string
	verify  bool
}

// at builds the point at a place on the line, with only the named model.
func (d sizer) at(ctx context.Context, place int, model string) (*systems.Point, error) {
	p, err := d.scenario.setup.Build(ctx, keys.With(d.from.Params, d.line.At(place)...))
	if err == nil {
		p.Models = slices.DeleteFunc(p.Models, func(m systems.Model) bool { return m.Name != model })
		for i := range p.Models {
			p.Models[i].Forced = model == d.trusted || d.models.names(model)
		}
	}
	return p, err
}

// chosen lists the models that may steer or settle the search.
func (d sizer) chosen() []systems.Model {
	return slices.DeleteFunc(slices.Clone(d.from.Models), func(m systems.Model) bool { return !d.models.has(m.Name) || m.Kind() == results.Bound })
}

func (d sizer) answer(ctx context.Context) (results.Point, error) {
	if d.trusted != "" {
		found, err := d.ask(ctx, d.trusted, d.line.Start, 0, math.MaxInt)
		if err != nil {
			return results.Point{}, fmt.Errorf("model %s cannot answer: %v; without --model, simulation does", d.trusted, err) //nolint:errorlint // no longer a fault of the input
		}
		return d.byModel(ctx, found)
	}
	for _, m := range d.chosen() {
		if !m.Exact() {
			break
		}
		if found, err := d.ask(ctx, m.Name, d.line.Start, 0, math.MaxInt); err == nil && found.exact() {
			return d.byModel(ctx, found)
		}
	}
	return d.bySimulation(ctx)
}

// sizing starts the answer for a place, which is past the line's end if none meets the target.
func (d sizer) sizing(place int, model string, overall func(metric string) float64) *results.Sizing {
	s := &results.Sizing{For: d.line.Key, Target: d.target, Model: model, Blocking: overall("blocking"), Held: d.line.Held, Given: d.from.Params.Only(d.scenario.setup.Sweep())}
	if place <= d.line.Last {
		s.Answer = new(d.line.Value(place))
		return s
	}
	if d.line.Floor != nil {
		s.Cause = d.line.Floor(overall)
	}
	s.Cause = cmp.Or(s.Cause, fmt.Sprintf("%s can go no further than %s, so other keys must change", d.line.Key, results.Value{Number: d.line.Value(d.line.Last)}))
	return s
}

// report sets the model beside the answer, and beside the simulation that settled it, if one did.
func (d sizer) report(ctx context.Context, sizing *results.Sizing, place int, settled *sim.Outcome) (r results.Point, err error) {
	p, err := d.at(ctx, min(place, d.line.Last), sizing.Model)
	if err != nil {
		return r, err
	}
	if place == 0 && sizing.Range == nil {
		p.Warn(fmt.Sprintf("the target is met over the whole range of %s", d.line.Key))
	}
	if len(p.Models) > 0 {
		sizing.Assumes = p.Models[0].Assumes()
	}
	if settled != nil && !d.verify {
		r, err = evaluate(ctx, d.workplace, p, func(context.Context) (sim.Outcome, error) { return *settled, nil })
	} else {
		r, err = runPoint(ctx, d.within("verification"), p, d.verify)
	}
	if r.Sizing = sizing; err == nil && d.verify {
		verify(&r)
	}
	return r, err
}

// verify sets the simulation against the target.
func verify(r *results.Point) {
	blocking := r.Measures[0]
	doubtful := !blocking.Simulated.Bound && len(blocking.Models) > 0 && blocking.Models[0].Verdict == results.Undecided
	switch {
	case blocking.Simulated.High <= r.Target && !doubtful:
		r.Verified = "meets"
	case blocking.Simulated.Low > r.Target && !doubtful:
		r.Verified = "misses"
		if r.Answer != nil && r.SettledBy == results.ByModel {
			r.Warnings = append(r.Warnings, fmt.Sprintf("in the simulation the answer misses the target, so %s is too hopeful here; without --model, simulation settles it", r.Model))
		}
	default:
		r.Verified = cmp.Or(r.Verified, string(results.Undecided))
	}
}
