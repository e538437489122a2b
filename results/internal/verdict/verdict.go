// Package verdict says in words what a campaign found.
package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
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

// judge is a campaign with the names of its values.
type judge struct {
	*results.Campaign
	names samples.Names
}

// Of judges a campaign with at least one point.
func Of(c *results.Campaign) Verdict {
	j := judge{c, samples.NamesOf(c)}
	all := j.standings()
	v := Verdict{Standings: j.standingsTable(all), Findings: slices.Concat(j.rankingFindings(), j.comparisonFindings())}
	if samples.IsSizing(c) {
		v.Findings = append(v.Findings, j.sizingFindings()...)
	} else {
		v.Findings = append(v.Findings, j.sensitivityFindings()...)
	}
	if !slices.ContainsFunc(c.Points, isSimulated) {
		v.Findings = append(v.Findings, "Nothing was simulated, so the models are not put to the test here.")
	}
	for _, s := range all {
		v.Places = lists.AppendNew(v.Places, s.place())
	}
	// The user's own values are all judged, as --check judges them.
	for _, alike := range lists.GroupBy(lists.Filter(all, func(s standing) bool { return s.of == overall || s.kind == results.Supplied }), func(s standing) group { return s.of }) {
		v.Findings = append(v.Findings, "For "+alike[0].of.measures+", "+strings.Join(lists.Map(alike, standing.outcome), "; ")+".")
	}
	v.Findings = lists.AppendNew(v.Findings, j.otherCases())
	return v
}

func isSimulated(p results.Point) bool {
	return slices.ContainsFunc(p.Measures, func(m results.Measure) bool { return m.Simulated != nil })
}

func (s standing) outcome() string {
	things := "values"
	if s.of == overall {
		things = "points"
	}
	outcome := s.model + " " + s.verdict
	switch {
	case s.judged == 0:
		return s.model + " cannot be judged from so short a run"
	case s.failed > 0 && s.failed < s.judged:
		outcome = fmt.Sprintf("%s fails at %d of %d %s", s.model, s.failed, s.judged, things)
	}
	if s.tolerance > 0 {
		outcome += " (at a tolerance of " + words.Share(s.tolerance) + ")"
	}
	if s.undecided > 0 {
		outcome += fmt.Sprintf(" where it can be judged, which is at %d of %d %s", s.judged, s.judged+s.undecided, things)
	}
	return outcome
}

// otherCases names the models that are not judged everywhere, or is empty.
func (j judge) otherCases() string {
	var models, assumed []string
	for _, s := range samples.Of(j.Campaign, j.Points, samples.IsOverall) {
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

// sensitivityFindings gives the range of the gaps to the exponential case, and says how many are more than noise.
func (j judge) sensitivityFindings() []string {
	all := samples.Of(j.Campaign, j.Points, func(m *results.Measure) bool { return m.Gap != nil })
	if len(all) == 0 {
		return nil
	}
	gap := func(s samples.Sample) float64 { return s.Gap.Estimate }
	finding := "With these period shapes, the gap in overall blocking from exponential periods is " + span(lists.Map(all, gap), layout.Percent) + "."
	sure := lists.Filter(all, func(s samples.Sample) bool { return s.Gap.Low > 0 || s.Gap.High < 0 })
	switch {
	case len(sure) == 0:
		return []string{finding + " That cannot be told from none."}
	case len(all) == 1:
		return []string{finding}
	}
	widest := sure[0]
	for _, s := range sure {
		if math.Abs(gap(s)) > math.Abs(gap(widest)) {
			widest = s
		}
	}
	return []string{fmt.Sprintf("%s Its interval leaves out zero at %d of %d points, of which it is widest at %s.", finding, len(sure), len(all), j.names.Settings(widest.At))}
}

// span writes the range of some values.
func span(values []float64, write func(float64) string) string {
	return strings.Join(slices.Compact([]string{write(slices.Min(values)), write(slices.Max(values))}), " to ")
}
