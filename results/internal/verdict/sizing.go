package verdict

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

func (j judge) sizingFindings() []string {
	var findings []string
	among := func(some []results.Point) string {
		return fmt.Sprintf("%d of %s", len(some), text.Count(len(j.Points), "point"))
	}
	if answered := lists.Filter(j.Points, func(p results.Point) bool { return p.Answer != nil && !p.IsOpen() }); len(answered) > 0 && len(j.Rankings) == 0 {
		findings = append(findings, fmt.Sprintf("For a target of %s in %s, the answer is %s = %s.",
			span(lists.Map(answered, func(p results.Point) float64 { return p.Target }), words.Number), words.Measure(answered[0].Limited()),
			words.Key(answered[0].For), span(lists.Map(answered, func(p results.Point) float64 { return *p.Answer }), words.Number)))
	}
	for _, alike := range lists.GroupBy(j.Points, basis) {
		findings = append(findings, fmt.Sprintf("At %s, %s.", among(alike), basis(alike[0])))
	}
	if missed := lists.Filter(j.Points, func(p results.Point) bool { return p.Answer != nil && p.Verified == "misses" }); len(missed) > 0 {
		findings = append(findings, fmt.Sprintf("In the simulation, the answer misses its target at %s.", among(missed)))
	}
	const mostCauses = 5
	unreachable := lists.Filter(j.Points, func(p results.Point) bool { return p.Answer == nil })
	for _, group := range lists.Spread(lists.GroupBy(unreachable, func(p results.Point) string { return p.Cause }), mostCauses) {
		findings = append(findings, fmt.Sprintf("The target is out of reach at %s: %s.", among(group), group[0].Cause))
	}
	for _, held := range lists.Distinct(j.Points, func(p results.Point) string { return p.Held }) {
		if held != "" && len(j.Rankings) == 0 { // rivals differ in other keys
			findings = append(findings, "Held fixed: "+held+".")
		}
	}
	return findings
}

func basis(p results.Point) string {
	var kind results.Kind
	if m := p.Measure(p.Limited()); m != nil && m.Model(p.Model) != nil {
		kind = m.Model(p.Model).Kind
	}
	switch {
	case p.IsOpen():
		return "it may be that no value meets the target: simulation showed none to do so, and could not rule all out"
	case p.SettledBy == results.BySimulation && p.Answer == nil:
		return "simulation found no value that meets the target"
	case p.SettledBy == results.BySimulation && p.Range != nil:
		return "simulation gave the answer with a range, which the table has"
	case p.SettledBy == results.BySimulation:
		return "simulation settled the answer"
	case p.Assumes != "":
		return "the answer is that of the model " + p.Model + " alone, which was made for another case: " + p.Assumes.String()
	case kind == results.Exact:
		return "the answer is that of the exact model " + p.Model
	case kind == results.Bound:
		return "the answer is that of the bound " + p.Model + ", which no policy can beat and the best may fall short of"
	}
	return "the answer is that of the model " + p.Model + " alone"
}
