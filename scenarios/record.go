package scenarios

import (
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/results"
)

// sheet is one model's values at a point. The first is overall blocking.
type sheet struct {
	model    string
	values   []modelValue
	warnings []string
}

type measureName struct{ metric, scope string }

type modelValue struct {
	measureName
	value float64
	exact bool
}

func (s *sheet) add(metric, scope string, value float64, exact bool) {
	s.values = append(s.values, modelValue{measureName{metric, scope}, value, exact})
}

// overall returns a metric's value for the scope "all".
func (s *sheet) overall(metric string) float64 {
	return s.values[slices.IndexFunc(s.values, func(v modelValue) bool { return v.measureName == measureName{metric, "all"} })].value
}

// simulation is an outcome with the names of its measures.
type simulation struct {
	sim.Outcome
	measures []sim.Measure
}

// record sets the models beside the simulation, which may be nil.
func (p *point) record(simulated *simulation, sheets []*sheet) results.Point {
	r := results.Point{System: p.scenario.system.name, Params: p.params, Warnings: slices.Clone(p.warnings)}
	doubtful := false
	if simulated != nil {
		r.Engine, r.Arrivals, r.Replications = string(simulated.Engine), int64(simulated.Arrivals), simulated.Replications
		r.Warnings, doubtful = append(r.Warnings, simulated.Warnings...), simulated.Doubtful
		r.Measures = make([]results.Measure, len(simulated.measures))
		for i, m := range simulated.measures {
			r.Measures[i] = results.Measure{Metric: m.Metric, Scope: m.Scope, Simulated: new(results.Interval(simulated.Intervals[i])), Models: []results.Model{}}
		}
	}
	var places map[measureName]int
	for _, s := range sheets {
		r.Warnings = append(r.Warnings, s.warnings...)
		if places == nil && len(s.values) > 0 {
			places = make(map[measureName]int, len(r.Measures))
			for i, m := range r.Measures {
				places[measureName{m.Metric, m.Scope}] = i
			}
		}
		for _, v := range s.values {
			i, known := places[v.measureName]
			if !known {
				i, places[v.measureName] = len(r.Measures), len(r.Measures)
				r.Measures = append(r.Measures, results.Measure{Metric: v.metric, Scope: v.scope})
			}
			m := &r.Measures[i]
			m.Models = append(m.Models, judge(s.model, v, m.Simulated, doubtful))
		}
	}
	return r
}

// rounding is how far a constant, summed over a run, may stray from its value.
const rounding = 1e-6

func judge(name string, v modelValue, simulated *results.Interval, doubtful bool) results.Model {
	m := results.Model{Name: name, Kind: results.Approximation, Value: v.value}
	if v.exact {
		m.Kind = results.Exact
	}
	if simulated == nil {
		return m
	}
	if relative := (v.value - simulated.Estimate) / simulated.Estimate; !math.IsNaN(relative) && !math.IsInf(relative, 0) {
		m.Error = &relative
	}
	switch {
	case simulated.Bound || doubtful:
		m.Verdict = results.Undecided
	case v.value >= simulated.Low && v.value <= simulated.High || math.Abs(v.value-simulated.Estimate) <= rounding*v.value:
		m.Verdict = results.Agrees
	default:
		m.Verdict = results.Differs
	}
	return m
}
