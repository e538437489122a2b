package scenarios

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

// Goal is a dimensioning question.
type Goal struct {
	// For is a resource key, whose smallest sufficient value is sought, or a
	// load, whose largest bearable value is. "load" works for every system.
	For string
	// Targets are limits on overall blocking. Each is answered at every point.
	Targets []float64
	// Model names the model to use. If it is empty, the best that can be solved is used.
	Model string
	// Verify also simulates each answer.
	Verify bool
}

// search declares a key that can be dimensioned.
type search struct {
	key string
	// along returns the line through a point on which to search, or the reason why there is none.
	along func(p *point) (line, error)
}

// Dimension finds the value of a key that meets a blocking target.
func (s *Scenario) Dimension(ctx context.Context, goal Goal, o Options) (*results.Campaign, error) {
	search, err := s.search(goal)
	if err != nil {
		return nil, badInput(err)
	}
	c := s.newCampaign("dimension", goal.flags()...)
	combinations := s.combinations()
	if n := len(combinations) * len(goal.Targets); n > keys.MostPoints {
		return nil, badInput(fmt.Errorf("the sweep and the targets make %d points, and the limit is %d", n, keys.MostPoints))
	}
	for _, params := range combinations {
		p, err := s.build(ctx, params, nil)
		if err != nil {
			return nil, err
		}
		q := question{from: p, key: search.key, verify: goal.Verify}
		if q.line, err = search.along(p); err == nil {
			q.models, err = p.modelsNamed(goal.Model)
		}
		if err == nil && goal.Verify {
			err = p.checkEngine()
		}
		if err != nil {
			return nil, err
		}
		for _, target := range goal.Targets {
			label := strings.TrimSpace(fmt.Sprintf("%s target=%g", params.Only(c.sweep), target))
			c.add(label, fmt.Sprintln(q.key, target, goal.Model, goal.Verify, c.sweep), []*point{p}, func(ctx context.Context, w workplace) (*store.Record, error) {
				r, err := q.answer(ctx, w, target)
				return &store.Record{Points: []results.Point{r}}, err
			})
		}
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

func (s *Scenario) search(goal Goal) (search, error) {
	if len(goal.Targets) == 0 || slices.ContainsFunc(goal.Targets, func(t float64) bool { return !(t > 0 && t < 1) }) {
		return search{}, errors.New("give one or more blocking targets between 0 and 1, such as --target 1e-6")
	}
	var allowed []string
	for i, candidate := range s.system.searches {
		if allowed = append(allowed, candidate.key); candidate.key != text.Fold(goal.For) && (i > 0 || text.Fold(goal.For) != "load") {
			continue
		}
		if len(s.setting(candidate.key).values) > 1 {
			return search{}, fmt.Errorf("%s is both swept and sought; give it one value, or none", candidate.key)
		}
		return candidate, nil
	}
	return search{}, fmt.Errorf("%s cannot be dimensioned for %s%s; allowed: %s",
		s.system.name, text.Quote(goal.For), keys.Suggest(goal.For, allowed), strings.Join(allowed, " | "))
}

// modelsNamed lists the names of the point's models from the best down, or the one asked for.
func (p *point) modelsNamed(wanted string) ([]string, error) {
	var names []string
	for _, m := range p.models {
		if text.Fold(m.name) == text.Fold(wanted) {
			return []string{m.name}, nil
		}
		names = append(names, m.name)
	}
	if wanted != "" {
		return nil, badInput(fmt.Errorf("there is no model %s here; allowed: %s", text.Quote(wanted), strings.Join(names, " | ")))
	}
	return names, nil
}

// question is a search from one point.
type question struct {
	from   *point
	key    string
	line   line
	models []string
	verify bool
}

// at builds the point at a place on the line, with only the named model.
func (q question) at(ctx context.Context, w workplace, place int, name string) (*point, error) {
	params, value := q.from.params, q.line.value(place)
	if q.line.follow != nil {
		for _, p := range q.line.follow(value) {
			params = with(params, p.Key, p.Value)
		}
	}
	p, err := q.from.scenario.build(ctx, with(params, q.key, results.Value{Number: value}), w.abort)
	if err == nil {
		p.models = slices.DeleteFunc(p.models, func(m model) bool { return m.name != name })
	}
	return p, err
}

// answer uses one model for a whole search: the first that can be solved all along it.
func (q question) answer(ctx context.Context, w workplace, target float64) (results.Point, error) {
	var passed []error
	for _, name := range q.models {
		sheets := map[int]*sheet{}
		place, err := q.line.firstMeeting(func(place int) (bool, error) {
			p, err := q.at(ctx, w, place, name)
			if err == nil {
				sheets[place], err = p.models[0].fill(ctx)
			}
			return err == nil && sheets[place].overall("blocking") <= target, err
		})
		if err == nil {
			return q.report(ctx, w, &results.Sizing{For: q.key, Target: target, Model: name}, place, sheets, passed)
		}
		if ctx.Err() != nil {
			return results.Point{}, err
		}
		passed = append(passed, fmt.Errorf("model %s is passed over: %v", name, err)) //nolint:errorlint // no longer a fault of the input
	}
	return results.Point{}, errors.Join(passed...)
}

func (q question) report(ctx context.Context, w workplace, sizing *results.Sizing, place int, sheets map[int]*sheet, passed []error) (results.Point, error) {
	if place > q.line.last {
		place = q.line.last
		sizing.Cause = fmt.Sprintf("%s can go no further than %s, so other keys must change", q.key, results.Value{Number: q.line.value(place)})
		if q.line.floor != nil {
			sizing.Cause = q.line.floor(sheets[place])
		}
	} else {
		sizing.Answer = new(q.line.value(place))
		if place > 0 {
			sizing.Short = &results.Step{Value: q.line.value(place - 1), Blocking: sheets[place-1].overall("blocking")}
		}
	}
	sizing.Blocking, sizing.Held, sizing.Given = sheets[place].overall("blocking"), q.line.held, q.from.params.Only(q.from.scenario.sweep())
	p, err := q.at(ctx, w, place, sizing.Model)
	if err != nil {
		return results.Point{}, err
	}
	for _, reason := range passed {
		p.warn(reason.Error())
	}
	if place == 0 && sizing.Answer != nil {
		p.warn(fmt.Sprintf("the target is met over the whole range of %s", q.key))
	}
	r, err := p.run(ctx, w, q.verify)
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
