package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
)

// findings are the sentences that the page leads with.
func (r *report) findings(standings []standing) []string {
	findings := r.comparisonFindings()
	if r.isSizing() {
		findings = r.sizingFindings()
	}
	if len(standings) == 0 {
		if !slices.ContainsFunc(r.Points, func(p results.Point) bool { return p.Engine != "" }) {
			findings = append(findings, "Nothing was simulated, so the models are not put to the test here.")
		}
		return findings
	}
	outcome := func(s standing) string {
		switch {
		case s.Judged == 0:
			return "cannot be judged from so few losses"
		case s.Failed > 0 && s.Failed < s.Judged:
			return fmt.Sprintf("fails at %d of %d points", s.Failed, s.Judged)
		}
		return s.Verdict
	}
	overall := filtered(standings, func(s standing) bool { return s.Of == "overall" })
	return append(findings, "For overall blocking, "+strings.Join(mapped(overall, func(s standing) string { return s.Model + " " + outcome(s) }), "; ")+".")
}

func (r *report) comparisonFindings() []string {
	return mapped(groupBy(r.Differences, func(d results.Difference) results.Value { return d.B }), func(all []results.Difference) string {
		var parts []string
		for _, group := range groupBy(all, direction) {
			part := direction(group[0])
			if known := filtered(group, func(d results.Difference) bool { return d.Significant && d.Relative != nil }); len(known) > 0 {
				part += " (" + span(mapped(known, func(d results.Difference) float64 { return d.Relative.Estimate }), layout.Percent) + ")"
			}
			if len(all) > 1 {
				part += fmt.Sprintf(" at %d of %d points", len(group), len(all))
			}
			parts = append(parts, part)
		}
		d := all[0]
		return fmt.Sprintf("Compared with %s, %s %s.", brief(d.A), setting(results.Param{Key: d.Key, Value: d.B}), strings.Join(parts, ", and "))
	})
}

func direction(d results.Difference) string {
	switch {
	case !d.Significant:
		return "makes no significant difference"
	case d.Estimate < 0:
		return "blocks less"
	}
	return "blocks more"
}

// span writes the range of some values.
func span(values []float64, write func(float64) string) string {
	return strings.Join(slices.Compact([]string{write(slices.Min(values)), write(slices.Max(values))}), " to ")
}

func (r *report) sizingFindings() []string {
	var findings []string
	if answered := filtered(r.Points, func(p results.Point) bool { return p.Answer != nil }); len(answered) > 0 {
		write := func(x float64) string { return brief(results.Value{Number: x}) }
		findings = append(findings, fmt.Sprintf("For a blocking target of %s, the answer is %s = %s.",
			span(mapped(answered, func(p results.Point) float64 { return p.Target }), write), spoken(answered[0].For),
			span(mapped(answered, func(p results.Point) float64 { return *p.Answer }), write)))
	}
	if missed := filtered(r.Points, func(p results.Point) bool { return p.Answer != nil && p.Verified == "misses" }); len(missed) > 0 {
		findings = append(findings, fmt.Sprintf("In the simulation, the answer misses its target at %d of %s.", len(missed), text.Count(len(r.Points), "point")))
	}
	const mostCauses = 5
	unreachable := filtered(r.Points, func(p results.Point) bool { return p.Answer == nil })
	for _, group := range spread(groupBy(unreachable, func(p results.Point) string { return p.Cause }), mostCauses) {
		findings = append(findings, fmt.Sprintf("The target is out of reach at %d of %s: %s.", len(group), text.Count(len(r.Points), "point"), group[0].Cause))
	}
	return append(findings, "Held fixed: "+r.Points[0].Held+".")
}
