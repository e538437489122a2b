// Package verdict says in words what a campaign found.
package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/samples"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// Verdict is what a report leads with.
type Verdict struct {
	Findings []string
	// Standings has a row for each model and kind of blocking, and Places says where those that fail do so.
	Standings layout.Table
	Places    []string
}

// Of judges a campaign with at least one point.
func Of(c *results.Campaign) Verdict {
	all := standings(c)
	v := Verdict{Standings: standingsTable(all), Findings: slices.Concat(rankingFindings(c), comparisonFindings(c))}
	if c.Points[0].Sizing != nil {
		v.Findings = sizingFindings(c)
	} else {
		v.Findings = append(v.Findings, sensitivityFindings(c)...)
	}
	if !slices.ContainsFunc(c.Points, func(p results.Point) bool { return p.Engine != "" }) {
		v.Findings = append(v.Findings, "Nothing was simulated, so the models are not put to the test here.")
	}
	var outcomes []string
	for _, s := range all {
		if v.Places = lists.AppendNew(v.Places, s.place()); s.of == overall {
			outcomes = append(outcomes, s.model+" "+s.outcome())
		}
	}
	if len(outcomes) > 0 {
		v.Findings = append(v.Findings, "For overall blocking, "+strings.Join(outcomes, "; ")+".")
	}
	v.Findings = lists.AppendNew(v.Findings, otherCases(c))
	return v
}

func (s standing) outcome() string {
	switch {
	case s.judged == 0:
		return "cannot be judged from so few losses"
	case s.failed > 0 && s.failed < s.judged:
		return fmt.Sprintf("fails at %d of %d points", s.failed, s.judged)
	}
	return s.verdict
}

// otherCases names the models that are not judged everywhere, or is empty.
func otherCases(c *results.Campaign) string {
	var models, assumed []string
	for _, s := range samples.Of(c, c.Points, samples.IsOverall) {
		for _, m := range s.Models {
			for _, setting := range m.Assumes.List() {
				models, assumed = lists.AppendNew(models, samples.ModelLabel(&m)), lists.AppendNew(assumed, setting)
			}
		}
	}
	if len(models) == 0 {
		return ""
	}
	return fmt.Sprintf("Made for another case (%s), and not judged where it differs: %s.", strings.Join(assumed, ", "), strings.Join(models, "; "))
}

// sensitivityFindings gives the range of the gaps to the exponential model.
func sensitivityFindings(c *results.Campaign) []string {
	var gaps []float64
	var models []string
	largest, place := -1.0, ""
	for _, s := range samples.Of(c, c.Points, samples.IsOverall) {
		if m := s.Exponential(); m != nil && m.Value > 0 && s.IsSimulated() && !s.Simulated.Bound {
			gap := s.Simulated.Estimate/m.Value - 1
			if gaps, models = append(gaps, gap), lists.AppendNew(models, samples.ModelLabel(m)); math.Abs(gap) > largest {
				largest, place = math.Abs(gap), samples.Settings(s.At)
			}
		}
	}
	if len(gaps) == 0 {
		return nil
	}
	finding := fmt.Sprintf("With these period shapes, the gap in overall blocking to the exponential model (%s) is %s.", strings.Join(models, " or "), span(gaps, layout.Percent))
	if len(gaps) > 1 {
		finding += " It is widest at " + place + "."
	}
	return []string{finding}
}

// rankingFindings names the best alternative, and those that cannot be told from it.
func rankingFindings(c *results.Campaign) []string {
	const mostFindings = 6
	ranked := lists.Filter(c.Rankings, func(r results.Ranking) bool { return len(r.Alternatives) > 0 })
	outcome := func(r results.Ranking) string {
		best := "The best is " + samples.Setting(results.Param{Key: r.Key, Value: r.Alternatives[0].Value})
		if tied := lists.Filter(r.Alternatives, func(a results.Alternative) bool { return a.Tied }); len(tied) > 0 {
			return best + ", but " + words.List(lists.Map(tied, func(a results.Alternative) string { return samples.Words(a.Value) })) + " cannot be told from it"
		}
		return best
	}
	return lists.Map(lists.Spread(lists.GroupBy(ranked, outcome), mostFindings), func(alike []results.Ranking) string {
		if len(ranked) == 1 {
			return outcome(alike[0]) + "."
		}
		return fmt.Sprintf("%s, at %d of %d points.", outcome(alike[0]), len(alike), len(ranked))
	})
}

func comparisonFindings(c *results.Campaign) []string {
	return lists.Map(lists.GroupBy(c.Differences, func(d results.Difference) results.Value { return d.B }), func(all []results.Difference) string {
		var parts []string
		for _, group := range lists.GroupBy(all, direction) {
			part := direction(group[0])
			if known := lists.Filter(group, func(d results.Difference) bool { return d.Significant && d.Relative != nil }); len(known) > 0 {
				part += " (" + span(lists.Map(known, func(d results.Difference) float64 { return d.Relative.Estimate }), layout.Percent) + ")"
			}
			if len(all) > 1 {
				part += fmt.Sprintf(" at %d of %d points", len(group), len(all))
			}
			parts = append(parts, part)
		}
		d := all[0]
		return fmt.Sprintf("Compared with %s, %s %s.", samples.Words(d.A), samples.Setting(results.Param{Key: d.Key, Value: d.B}), strings.Join(parts, ", and "))
	})
}

func direction(d results.Difference) string {
	metric, scope := d.Compared()
	switch {
	case !d.Significant:
		return "makes no significant difference"
	case d.Estimate < 0:
		return "lowers " + words.Measure(metric, scope)
	}
	return "raises " + words.Measure(metric, scope)
}

// span writes the range of some values.
func span(values []float64, write func(float64) string) string {
	return strings.Join(slices.Compact([]string{write(slices.Min(values)), write(slices.Max(values))}), " to ")
}

func sizingFindings(c *results.Campaign) []string {
	var findings []string
	if answered := lists.Filter(c.Points, func(p results.Point) bool { return p.Answer != nil }); len(answered) > 0 {
		findings = append(findings, fmt.Sprintf("For a blocking target of %s, the answer is %s = %s.",
			span(lists.Map(answered, func(p results.Point) float64 { return p.Target }), words.Number), words.Key(answered[0].For),
			span(lists.Map(answered, func(p results.Point) float64 { return *p.Answer }), words.Number)))
	}
	for _, alike := range lists.GroupBy(c.Points, basis) {
		findings = append(findings, fmt.Sprintf("At %d of %s, %s.", len(alike), text.Count(len(c.Points), "point"), basis(alike[0])))
	}
	if missed := lists.Filter(c.Points, func(p results.Point) bool { return p.Answer != nil && p.Verified == "misses" }); len(missed) > 0 {
		findings = append(findings, fmt.Sprintf("In the simulation, the answer misses its target at %d of %s.", len(missed), text.Count(len(c.Points), "point")))
	}
	const mostCauses = 5
	unreachable := lists.Filter(c.Points, func(p results.Point) bool { return p.Answer == nil })
	for _, group := range lists.Spread(lists.GroupBy(unreachable, func(p results.Point) string { return p.Cause }), mostCauses) {
		findings = append(findings, fmt.Sprintf("The target is out of reach at %d of %s: %s.", len(group), text.Count(len(c.Points), "point"), group[0].Cause))
	}
	return append(findings, "Held fixed: "+c.Points[0].Held+".")
}

func basis(p results.Point) string {
	switch {
	case p.SettledBy == results.BySimulation && p.Range != nil:
		return "simulation narrowed the answer to a range, which the table gives"
	case p.SettledBy == results.BySimulation:
		return "simulation settled the answer"
	case p.Assumes != "":
		return "the answer is that of the model " + p.Model + " alone, which was made for another case: " + p.Assumes.String()
	}
	return "the answer is that of the model " + p.Model + " alone"
}
