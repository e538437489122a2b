package campaign

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

// Goal is that of package scenarios, which documents it.
type Goal struct {
	For     string
	Targets []float64
	Model   string
	Verify  bool
}

// Dimension finds the value of a key that meets a blocking target.
func (s *Study) Dimension(ctx context.Context, goal Goal, o Options) (*results.Campaign, error) {
	if len(goal.Targets) == 0 || slices.ContainsFunc(goal.Targets, func(t float64) bool { return !(t > 0 && t < 1) }) {
		return nil, keys.BadInput(errors.New("give one or more blocking targets between 0 and 1, such as --target 1e-6"))
	}
	c := s.newCampaign("dimension", goal.flags()...)
	combinations := s.Points(s.Keys)
	if n := len(combinations) * len(goal.Targets); n > keys.MostPoints {
		return nil, keys.BadInput(fmt.Errorf("the sweep and the targets make %d points, and the limit is %d", n, keys.MostPoints))
	}
	err := checkAll(ctx, combinations, c.sweep, func(params results.Params) error {
		p, err := s.Build(ctx, params)
		if err != nil {
			return err
		}
		q := question{study: s, from: p, verify: goal.Verify}
		if q.line, err = p.Line(goal.For); err == nil {
			q.models, err = modelsNamed(p, goal.Model)
		}
		if err == nil && goal.Verify {
			err = p.CheckEngine()
		}
		if err != nil {
			return err
		}
		for _, target := range goal.Targets {
			label := strings.TrimSpace(fmt.Sprintf("%s target=%g", params.Only(c.sweep), target))
			c.add(label, fmt.Sprintln(q.line.Key, target, goal.Model, goal.Verify, c.sweep), []*systems.Point{p}, func(ctx context.Context, w workplace) (*store.Record, error) {
				r, err := q.answer(ctx, w, target)
				return &store.Record{Points: []results.Point{r}}, err
			})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return c.execute(ctx, o)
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

// modelsNamed lists the names of the point's models from the best down, or the one asked for.
func modelsNamed(p *systems.Point, wanted string) ([]string, error) {
	var names []string
	for _, m := range p.Models {
		if text.Fold(m.Name) == text.Fold(wanted) {
			return []string{m.Name}, nil
		}
		names = append(names, m.Name)
	}
	if wanted != "" {
		return nil, keys.BadInput(fmt.Errorf("there is no model %s here; allowed: %s", text.Quote(wanted), strings.Join(names, " | ")))
	}
	return names, nil
}

// question is a search from one point.
type question struct {
	from   *systems.Point
	study  *Study
	line   systems.Line
	models []string
	verify bool
}

// at builds the point at a place on the line, with only the named model.
func (q question) at(ctx context.Context, place int, name string) (*systems.Point, error) {
	p, err := q.study.Build(ctx, keys.With(q.from.Params, q.line.At(place)...))
	if err == nil {
		p.Models = slices.DeleteFunc(p.Models, func(m systems.Model) bool { return m.Name != name })
	}
	return p, err
}

// answer uses one model for a whole search: the first that can be solved all along it.
func (q question) answer(ctx context.Context, w workplace, target float64) (results.Point, error) {
	var passed []error
	for _, name := range q.models {
		sheets := map[int]*systems.Sheet{}
		place, err := firstMeeting(q.line, func(place int) (bool, error) {
			p, err := q.at(ctx, place, name)
			if err == nil {
				sheets[place], err = p.Models[0].Solve(ctx)
			}
			return err == nil && sheets[place].Overall("blocking") <= target, err
		})
		if err == nil {
			return q.report(ctx, w, &results.Sizing{For: q.line.Key, Target: target, Model: name}, place, sheets, passed)
		}
		if ctx.Err() != nil {
			return results.Point{}, err
		}
		passed = append(passed, fmt.Errorf("model %s is passed over: %v", name, err)) //nolint:errorlint // no longer a fault of the input
	}
	return results.Point{}, errors.Join(passed...)
}

func (q question) report(ctx context.Context, w workplace, sizing *results.Sizing, place int, sheets map[int]*systems.Sheet, passed []error) (results.Point, error) {
	if place > q.line.Last {
		place = q.line.Last
		sizing.Cause = fmt.Sprintf("%s can go no further than %s, so other keys must change", q.line.Key, results.Value{Number: q.line.Value(place)})
		if q.line.Floor != nil {
			sizing.Cause = q.line.Floor(sheets[place].Overall)
		}
	} else {
		sizing.Answer = new(q.line.Value(place))
		if place > 0 {
			sizing.Short = &results.Step{Value: q.line.Value(place - 1), Blocking: sheets[place-1].Overall("blocking")}
		}
	}
	sizing.Blocking, sizing.Held, sizing.Given = sheets[place].Overall("blocking"), q.line.Held, q.from.Params.Only(q.study.Sweep())
	p, err := q.at(ctx, place, sizing.Model)
	if err != nil {
		return results.Point{}, err
	}
	for _, reason := range passed {
		p.Warn(reason.Error())
	}
	if place == 0 && sizing.Answer != nil {
		p.Warn(fmt.Sprintf("the target is met over the whole range of %s", q.line.Key))
	}
	r, err := run(ctx, w, p, q.verify)
	if r.Sizing = sizing; err == nil && q.verify {
		verify(&r)
	}
	return r, err
}

// verify sets the simulation against the target.
func verify(r *results.Point) {
	blocking := r.Measures[0]
	doubtful := !blocking.Simulated.Bound && blocking.Models[0].Verdict == results.Undecided
	switch {
	case blocking.Simulated.High <= r.Target && !doubtful:
		r.Verified = "meets"
	case blocking.Simulated.Low > r.Target && !doubtful:
		r.Verified = "misses"
		if r.Answer != nil {
			r.Warnings = append(r.Warnings, fmt.Sprintf("in the simulation the answer misses the target, so %s is too hopeful here; sweep %s with run", r.Model, r.For))
		}
	default:
		r.Verified = string(results.Undecided)
	}
}
