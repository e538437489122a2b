package campaign

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim"
)

// evaluate solves the point's models, beside the simulation if one is given.
func evaluate(ctx context.Context, w workplace, p *systems.Point, simulate func(context.Context) (sim.Outcome, error)) (results.Point, error) {
	var outcome sim.Outcome
	sheets := make([]*systems.Sheet, len(p.Models))
	err := w.workers.Each(ctx, 1+len(p.Models), func(ctx context.Context, i int) (err error) {
		if i > 0 {
			sheets[i-1], err = p.Models[i-1].Solve(ctx)
			if err != nil && ctx.Err() == nil {
				sheets[i-1], err = &systems.Sheet{Warnings: []string{fmt.Sprintf("model %s is skipped: %v", p.Models[i-1].Name, err)}}, nil
			}
		} else if simulate != nil {
			outcome, err = simulate(ctx)
		}
		return err
	})
	if err != nil {
		return results.Point{}, err
	}
	return record(p, outcome, sheets), nil
}

// record sets the models beside the simulation, which is zero if there was none.
func record(p *systems.Point, simulated sim.Outcome, sheets []*systems.Sheet) results.Point {
	r := results.Point{
		System: p.System.Name, Params: p.Params, Warnings: append(slices.Clone(p.Warnings), simulated.Warnings...),
		Engine: string(simulated.Engine), Arrivals: int64(simulated.Arrivals), Replications: simulated.Replications,
		Measures: make([]results.Measure, len(simulated.Estimates)),
	}
	for i, e := range simulated.Estimates {
		r.Measures[i] = results.Measure{Metric: e.Metric, Scope: e.Scope, Simulated: new(results.Interval(e.Interval)), Models: []results.Model{}}
	}
	type measureName struct{ metric, scope string }
	var places map[measureName]int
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
			m.Models = place(m.Models, judge(s.Model, v, m.Simulated, simulated.Doubtful))
		}
	}
	if len(r.Measures) > 0 && len(r.Measures[0].Models) > 0 {
		if best := r.Measures[0].Models[0]; best.Assumes != "" {
			r.Warnings = append(r.Warnings, fmt.Sprintf("no model describes this case: the nearest, %s, assumes %s", best.Name, strings.Join(best.Assumes.List(), " and ")))
		}
	}
	return r
}

// place adds a model to a measure's, before those of other cases if it is not one of them.
func place(models []results.Model, m results.Model) []results.Model {
	i := slices.IndexFunc(models, func(other results.Model) bool { return other.Assumes != "" })
	if i < 0 || m.Assumes != "" {
		i = len(models)
	}
	return slices.Insert(models, i, m)
}

// rounding is how far a constant, summed over a run, may stray from its value.
const rounding = 1e-6

func judge(name string, v systems.Value, simulated *results.Interval, doubtful bool) results.Model {
	m := results.Model{Name: name, Kind: results.Approximation, Value: v.Number, Assumes: v.Assumes()}
	if v.Exact() {
		m.Kind = results.Exact
	}
	if simulated == nil {
		return m
	}
	if relative := (v.Number - simulated.Estimate) / simulated.Estimate; !math.IsNaN(relative) && !math.IsInf(relative, 0) {
		m.Error = &relative
	}
	switch {
	case simulated.Bound || doubtful:
		m.Verdict = results.Undecided
	case v.Number >= simulated.Low && v.Number <= simulated.High || math.Abs(v.Number-simulated.Estimate) <= rounding*v.Number:
		m.Verdict = results.Agrees
	default:
		m.Verdict = results.Differs
	}
	return m
}
