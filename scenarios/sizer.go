package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// sizer answers one question of dimensioning.
type sizer struct {
	workplace
	scenario *Scenario
	from     *systems.Point
	// given holds the swept keys as they were set.
	given results.Params
	line  systems.Line
	// target limits the measure, which is zero for overall blocking.
	target  float64
	measure sim.Question
	// trusted names the model whose word the user takes, if any.
	trusted string
	verify  bool
}

// newSizer checks the campaign's goal at a point. The sizer lacks its target and its workplace.
func (c *campaign) newSizer(p *systems.Point, line func(key string) (systems.Line, error)) (d sizer, err error) {
	goal := c.asked.Goal
	d = sizer{scenario: c.scenario, from: p, given: p.Params.Only(c.sweep), measure: goal.measure(), verify: goal.Verify}
	if d.line, err = line(goal.For); err == nil && goal.Model != "" {
		d.trusted, err = modelNamed(p, goal.Model)
	}
	if err == nil && (goal.Verify || goal.Model == "") {
		err = p.CheckEngine()
	}
	if err == nil && d.measure.Metric != "" {
		err = d.checkMeasure()
	}
	return d, err
}

func (d sizer) checkMeasure() error {
	system, err := d.from.Simulator()
	if err != nil {
		return err
	}
	if err := d.measure.Check(system); err != nil {
		return keys.BadInput(err)
	}
	// A cause of loss gives way to others as the load grows, and forward and backward blocking are such.
	if metric := d.measure.Metric; !strings.HasSuffix(metric, "blocking") && !strings.HasSuffix(metric, "congestion") || strings.HasSuffix(metric, "ward_blocking") {
		return keys.BadInput(fmt.Errorf("a target cannot limit %s: the search needs a share of losses that always rises with the load, such as blocking, bandwidth_blocking or time_congestion", metric))
	}
	return nil
}

// particulars is what a job's ID holds of the question beyond its first release.
func (d sizer) particulars() (text string) {
	if d.scenario.models() != nil { // they steer the search
		text = fmt.Sprint("models ", d.scenario.models())
	}
	if d.measure.Metric != "" {
		text += " of " + d.measure.Metric + " " + d.measure.Scope
	}
	return text
}

// isLimited picks the measure that the target limits.
func (d sizer) isLimited(metric, scope string) bool {
	return metric == cmp.Or(d.measure.Metric, "blocking") && scope == cmp.Or(d.measure.Scope, "all")
}

// simulated is that measure in an outcome. A simulation that lacks it knows nothing of it.
func (d sizer) simulated(o *sim.Outcome) sim.Interval {
	if i := slices.IndexFunc(o.Estimates, func(e sim.Estimate) bool { return d.isLimited(e.Metric, e.Scope) }); i >= 0 {
		return o.Estimates[i].Interval
	}
	return sim.Interval{High: 1, Bound: true}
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

// chosen lists the models that may steer or settle the search. A bound may lie decades below the truth.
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
	if found, known := d.askExactly(ctx); known {
		return d.byModel(ctx, found)
	}
	return d.bySimulation(ctx)
}

// sizing starts the answer for a place, which is past the line's end if none meets the target.
func (d sizer) sizing(place int, model string, limited float64, overall func(metric string) float64) *results.Sizing {
	s := &results.Sizing{
		For: d.line.Key, Target: d.target, Metric: d.measure.Metric, Scope: d.measure.Scope,
		Model: model, Blocking: limited, Held: d.line.Held, Given: d.given,
	}
	if place <= d.line.Last {
		s.Answer = new(d.line.Value(place))
		return s
	}
	if d.line.Floor != nil && d.isLimited("blocking", "all") { // the causes are counted for that alone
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
	if place == 0 && sizing.Range == nil && !sizing.IsOpen() {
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
	// Only one model was kept, and another may well describe the case.
	if len(d.from.Models) > 0 && d.from.Models[0].Assumes() == "" && d.from.Models[0].Kind() != results.Bound {
		r.Warnings = slices.DeleteFunc(r.Warnings, func(w string) bool { return strings.HasPrefix(w, noModelFits) })
	}
	if r.Sizing = sizing; err == nil && d.verify {
		verify(&r)
	}
	return r, err
}

// verify sets the simulation against the target.
func verify(r *results.Point) {
	switch limited := r.Measure(r.Limited()); {
	case r.Doubtful || limited == nil || limited.Simulated == nil:
	case limited.Simulated.High <= r.Target:
		r.Verified = "meets"
	case limited.Simulated.Low > r.Target:
		if r.Verified = "misses"; r.Answer == nil || r.SettledBy != results.ByModel {
			break
		}
		if m := limited.Model(r.Model); m != nil && m.Kind == results.Exact {
			r.Warnings = append(r.Warnings, fmt.Sprintf("in the simulation the answer misses the target, though %s is exact; so near the target an interval can miss by chance, so try another seed", r.Model))
		} else {
			r.Warnings = append(r.Warnings, fmt.Sprintf("in the simulation the answer misses the target, so %s is too hopeful here; without --model, simulation settles it", r.Model))
		}
	}
	r.Verified = cmp.Or(r.Verified, string(results.Undecided))
}

// startingWithin lightens a sought load whose default the other keys rule out, since it only says where to start.
func (s *Scenario) startingWithin(ctx context.Context, params results.Params, sought string) results.Params {
	const mostHalvings = 40 // which reach the least load from 1
	key := text.Fold(sought)
	if key != "load" || s.setup.Settings.Of(key).Key != nil || params.Get(key).Number == 0 {
		return params
	}
	for halvings := range mostHalvings {
		lighter := keys.With(params, results.Param{Key: key, Value: results.Value{Number: math.Ldexp(params.Get(key).Number, -halvings)}})
		if _, err := s.setup.Build(ctx, lighter); err == nil {
			return lighter
		}
	}
	return params
}
