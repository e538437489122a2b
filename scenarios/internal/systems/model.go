package systems

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
)

// Model is an analytic model at one point.
type Model struct {
	Name string
	claim
	// Forced has it solved however long that takes.
	Forced bool
	solve  func(ctx context.Context, s *Sheet) error
	// takes holds the keys that it does not read as they are; see [Model.taking].
	takes results.Params
	point *Point
	// See [Model.measuredFor] and [Model.farOff].
	measured []setting
	caution  func(blocking float64) string
}

func newModel(name string, c claim, solve func(ctx context.Context, s *Sheet) error) Model {
	return Model{Name: name, claim: c, solve: solve}
}

// claim is the standing of a model, or of one of its values, at a point.
type claim struct {
	// exact says that it is exact for the settings that it was made for.
	exact bool
	// bound says that it is a lower limit under any policy, and no estimate.
	bound bool
	// assumes lists those of them that the point does not have.
	assumes []string
}

// setting is something that a model was made for, such as paths=1.
type setting struct {
	text string
	met  bool
}

func exactFor(madeFor ...setting) claim     { return claimFor(true, madeFor...) }
func approximates(madeFor ...setting) claim { return claimFor(false, madeFor...) }

func claimFor(exact bool, madeFor ...setting) claim {
	c := claim{exact: exact}
	for _, s := range madeFor {
		if !s.met {
			c.assumes = append(c.assumes, s.text)
		}
	}
	return c
}

// being is the setting in which the key has a value, written as it would be typed.
func (f field) being(value string) setting {
	return setting{f.Name + "=" + value, f.value.String() == value}
}

func (s shape) beingExponential() setting { return s.being("exp").or(s.exponential()) }

// or is the setting, taken as met also where it makes no difference.
func (s setting) or(immaterial bool) setting { return setting{s.text, s.met || immaterial} }

// Exact reports whether it holds without error at the point.
func (c claim) Exact() bool { return c.exact && len(c.assumes) == 0 }

// Kind is what its values are at the point.
func (c claim) Kind() results.Kind {
	switch {
	case c.bound:
		return results.Bound
	case c.Exact():
		return results.Exact
	}
	return results.Approximation
}

// Assumes lists the settings that it was made for and the point does not have.
func (c claim) Assumes() results.Assumptions { return results.Assume(c.assumes...) }

// rank puts what is exact first, and what was made for another case last but for a bound.
func (c claim) rank() int {
	switch {
	case c.bound:
		return 3
	case c.Exact():
		return 0
	case len(c.assumes) == 0:
		return 1
	}
	return 2
}

func ranked(models []Model) []Model {
	slices.SortStableFunc(models, func(a, b Model) int { return a.rank() - b.rank() })
	return models
}

// Sheet is one model's values at a point. The first is overall blocking.
type Sheet struct {
	Model    string
	Values   []Value
	Warnings []string
	usual    *claim
	// forced says that the model must not decline as too slow.
	forced bool
}

// Value is a model's value of one measure.
type Value struct {
	Metric, Scope string
	Number        float64
	*claim
}

// add writes a value that has the standing of the model as a whole.
func (s *Sheet) add(metric, scope string, value float64) {
	s.Values = append(s.Values, Value{metric, scope, value, s.usual})
}

// addAs writes a value that has another standing.
func (s *Sheet) addAs(c claim, metric, scope string, value float64) {
	s.Values = append(s.Values, Value{metric, scope, value, &c})
}

// warn adds a warning, under the model's name so that it can leave with the model.
func (s *Sheet) warn(problem string) { s.Warnings = append(s.Warnings, "model "+s.Model+": "+problem) }

// ModelOf returns the model that a warning is about, if it is about one.
func ModelOf(warning string) (name string, found bool) {
	rest, found := strings.CutPrefix(warning, "model ")
	if name, _, _ = strings.Cut(rest, " "); !found {
		return "", false
	}
	return strings.TrimSuffix(name, ":"), true
}

// Overall returns a metric's value for the scope "all".
func (s *Sheet) Overall(metric string) float64 {
	if i := slices.IndexFunc(s.Values, func(v Value) bool { return v.Metric == metric && v.Scope == "all" }); i >= 0 {
		return s.Values[i].Number
	}
	return 0 // a cause that the model does not know
}

var errNotANumber = errors.New("it gave a value that is not a finite number")

func (m Model) solveAfresh(ctx context.Context) (*Sheet, error) {
	s := &Sheet{Model: m.Name, usual: &m.claim, forced: m.Forced}
	if err := m.solve(ctx, s); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(s.Values, func(v Value) bool { return math.IsNaN(v.Number) || math.IsInf(v.Number, 0) }) {
		return nil, errNotANumber
	}
	return s, nil
}
