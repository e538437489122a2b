package scenarios

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/results"
)

// Check tests every exact model value and every bound against the simulation, and returns
// how many it could test. The intervals are widened for that number (Bonferroni), so
// that a correct simulator fails the whole check no more often than it would
// miss one interval. Each failure is a line of text.
//
// In a campaign built by hand, an interval is taken as it is unless it has a
// standard error and its point has Replications.
func Check(c *results.Campaign) (tested int, failures []string) {
	for range claims(c) {
		tested++
	}
	for v := range claims(c) {
		if v.model.Verdict == results.Differs && v.model.Against(v.widened(tested), 0).Verdict == results.Differs {
			failures = append(failures, strings.TrimSpace(fmt.Sprintf("%s %s (%s): %s gives %s, the simulation %s",
				c.Swept(v.point), v.measure.Metric, v.measure.Scope, v.model.Name, layout.Number(v.model.Value, 5), v.measure.Simulated)))
		}
	}
	return tested, failures
}

// claim is a model's value that must hold, unless the program is wrong.
type claim struct {
	point   *results.Point
	measure *results.Measure
	model   *results.Model
}

// widened is the simulation's interval as one of so many that are to hold together.
func (v claim) widened(among int) *results.Interval {
	const usualConfidence = 0.95
	s := *v.measure.Simulated
	if s.Bound || s.StandardError == 0 || v.point.Replications < 2 {
		return &s
	}
	critical := student.Critical(1-(1-cmp.Or(v.point.Params.Get("confidence").Number, usualConfidence))/float64(among), v.point.Replications)
	isShare := s.Estimate > 0 && s.High < 1 // for a mean below one, that scale differs only in second order
	if s.Low, s.High = s.Estimate-critical*s.StandardError, s.Estimate+critical*s.StandardError; isShare {
		s.Low, s.High = student.ShareLimits(s.Estimate, s.StandardError, critical)
	}
	return &s
}

// claims yields those that the simulation could judge.
func claims(c *results.Campaign) iter.Seq[claim] {
	return func(yield func(claim) bool) {
		for i := range c.Points {
			p := &c.Points[i]
			for k := range p.Measures {
				measure := &p.Measures[k]
				for _, m := range measure.Models {
					if m.Kind != results.Exact && m.Kind != results.Bound || m.Assumes != "" || measure.Simulated == nil {
						continue
					}
					if judged := measure.Judged(m.Name, 0); judged.Verdict != results.Undecided && !yield(claim{p, measure, judged}) {
						return
					}
				}
			}
		}
	}
}
