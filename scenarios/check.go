package scenarios

import (
	"fmt"
	"iter"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/results"
)

// Check tests every exact model value against the simulation, and returns how
// many it could test. The intervals are widened for that number (Bonferroni), so
// that a correct simulator fails the whole check no more often than it would
// miss one interval. Each failure is a line of text.
func Check(c *results.Campaign) (tested int, failures []string) {
	for range exactValues(c) {
		tested++
	}
	for v := range exactValues(c) {
		if v.model.Verdict == results.Agrees {
			continue
		}
		s := v.measure.Simulated
		critical := student.Critical(1-(1-v.point.Params.Get("confidence").Number)/float64(tested), v.point.Replications)
		low, high := s.Estimate-critical*s.StandardError, s.Estimate+critical*s.StandardError
		if s.Estimate > 0 && s.High < 1 { // for a mean below one, this scale differs only in second order
			low, high = student.ShareLimits(s.Estimate, s.StandardError, critical)
		}
		if v.model.Value < low || v.model.Value > high {
			failures = append(failures, strings.TrimSpace(fmt.Sprintf("%s %s (%s): %s gives %s, the simulation %s",
				c.Swept(v.point), v.measure.Metric, v.measure.Scope, v.model.Name, layout.Number(v.model.Value, 5), s)))
		}
	}
	return tested, failures
}

type exactValue struct {
	point   *results.Point
	measure *results.Measure
	model   results.Model
}

// exactValues yields those that the simulation could judge.
func exactValues(c *results.Campaign) iter.Seq[exactValue] {
	return func(yield func(exactValue) bool) {
		for i := range c.Points {
			p := &c.Points[i]
			for k := range p.Measures {
				for _, m := range p.Measures[k].Models {
					judged := m.Verdict == results.Agrees || m.Verdict == results.Differs
					if m.Kind == results.Exact && judged && !yield(exactValue{p, &p.Measures[k], m}) {
						return
					}
				}
			}
		}
	}
}
