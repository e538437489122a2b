package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// evaluate solves the point's chosen models, beside the simulation if one is given.
func evaluate(ctx context.Context, w workplace, p *systems.Point, simulate func(context.Context) (sim.Outcome, error)) (results.Point, error) {
	var outcome sim.Outcome
	chosen := slices.DeleteFunc(slices.Clone(p.Models), func(m systems.Model) bool { return !w.models.has(m.Name) && !m.Forced })
	sheets, err := solveAll(ctx, w, chosen, func(ctx context.Context) (err error) {
		if simulate != nil {
			outcome, err = simulate(ctx)
		}
		return err
	})
	if err != nil {
		return results.Point{}, err
	}
	r := results.Point{
		System: p.System.Name, Params: p.Params, Warnings: append(slices.Clone(p.Warnings), outcome.Warnings...),
		Engine: string(outcome.Engine), Arrivals: int64(outcome.Arrivals), Replications: outcome.Replications, Doubtful: outcome.Doubtful,
		Measures: make([]results.Measure, len(outcome.Estimates)),
	}
	for i, e := range outcome.Estimates {
		r.Measures[i] = results.Measure{Metric: e.Metric, Scope: e.Scope, Models: []results.Model{}}
		if !e.Unbounded() { // which the outcome warns of
			r.Measures[i].Simulated = new(results.Interval(e.Interval))
		}
	}
	addSheets(&r, p.Models, sheets)
	return r, nil
}

// solveAll solves some models, and does other work, if any, beside them. A model that fails leaves a warning.
func solveAll(ctx context.Context, w workplace, models []systems.Model, beside func(context.Context) error) ([]*systems.Sheet, error) {
	sheets := make([]*systems.Sheet, len(models))
	return sheets, w.workers.Each(ctx, 1+len(models), func(ctx context.Context, i int) (err error) {
		if i == 0 {
			if beside != nil {
				err = beside(ctx)
			}
			return err
		}
		m := models[i-1]
		m.Forced = m.Forced || w.models.names(m.Name)
		if sheets[i-1], err = m.Solve(ctx); err != nil && ctx.Err() == nil {
			sheets[i-1], err = &systems.Sheet{Warnings: []string{skipped(m.Name) + err.Error()}}, nil
		}
		return err
	})
}

// skipped begins the warning about a model that gave no values.
func skipped(model string) string { return "model " + model + " is skipped: " }

// addSheets sets models beside a point's simulation and earlier models, in the order of all that it has.
func addSheets(r *results.Point, all []systems.Model, sheets []*systems.Sheet) {
	order := func(name string) int {
		return slices.IndexFunc(all, func(m systems.Model) bool { return m.Name == name })
	}
	type measureName struct{ metric, scope string }
	var places map[measureName]int
	doubtful := r.Doubtful || wasDoubtful(r)
	for _, s := range sheets {
		r.Warnings = append(r.Warnings, s.Warnings...)
		if places == nil && len(s.Values) > 0 {
			places = make(map[measureName]int, len(r.Measures))
			for i, m := range r.Measures {
				places[measureName{m.Metric, m.Scope}] = i
			}
		}
		for _, v := range s.Values {
			name := measureName{v.Metric, v.Scope}
			i, known := places[name]
			if !known {
				i, places[name] = len(r.Measures), len(r.Measures)
				r.Measures = append(r.Measures, results.Measure{Metric: v.Metric, Scope: v.Scope})
			}
			m := &r.Measures[i]
			m.Models = append(m.Models, judge(s.Model, v, m.Simulated, doubtful))
		}
	}
	for _, m := range r.Measures {
		slices.SortStableFunc(m.Models, func(a, b results.Model) int {
			return cmp.Or(standing(a)-standing(b), order(a.Name)-order(b.Name))
		})
	}
	addCautions(r, all)
	slices.SortStableFunc(r.Warnings, func(a, b string) int {
		first, _ := systems.ModelOf(a)
		second, _ := systems.ModelOf(b)
		return order(first) - order(second)
	})
	warnOfNearest(r, noModelFits)
}

// wasDoubtful tells it from the verdicts, as is needed for a point that an earlier release stored.
func wasDoubtful(r *results.Point) bool {
	return len(r.Measures) > 0 && r.Measures[0].Simulated != nil && !r.Measures[0].Simulated.Bound &&
		slices.ContainsFunc(r.Measures[0].Models, func(m results.Model) bool { return m.Verdict == results.Undecided })
}

// standing puts the models of other cases after those of the point's own, and bounds last.
func standing(m results.Model) int {
	switch {
	case m.Kind == results.Bound:
		return 2
	case m.Assumes != "":
		return 1
	}
	return 0
}

const (
	noModelFits       = "no model describes this case: "
	noChosenModelFits = "no chosen model describes this case: "
)

func warnOfNearest(r *results.Point, start string) {
	if len(r.Measures) > 0 && len(r.Measures[0].Models) > 0 {
		if best := r.Measures[0].Models[0]; best.Assumes != "" {
			r.Warnings = append(r.Warnings, fmt.Sprintf("%sthe nearest, %s, assumes %s", start, best.Name, strings.Join(best.Assumes.List(), " and ")))
		}
	}
}

func judge(name string, v systems.Value, simulated *results.Interval, doubtful bool) results.Model {
	m := results.Model{Name: name, Kind: v.Kind(), Value: v.Number, Assumes: v.Assumes()}
	// A short run cannot show a bound to be broken, nor any other model to be right.
	if m = m.Against(simulated, 0); simulated != nil && doubtful && (m.Kind != results.Bound || m.Verdict == results.Differs) {
		m.Verdict = results.Undecided
	}
	return m
}
