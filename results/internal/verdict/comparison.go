package verdict

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/results/internal/lists"
	"github.com/lambdaloss/lambdaloss/results/internal/words"
)

// rankingFindings names the first alternative of each ranking, and those that cannot be told from it.
func (j judge) rankingFindings() []string {
	const mostFindings = 6
	ranked := lists.Filter(j.Rankings, func(r results.Ranking) bool { return len(r.Alternatives) > 0 })
	hasUnranked := slices.ContainsFunc(j.Contenders(), results.Contender.IsBracketed)
	exact := !slices.ContainsFunc(j.Points, func(p results.Point) bool { return p.Sizing == nil || p.SettledBy != results.ByModel })
	outcome := func(r results.Ranking) string {
		place, first := words.First(r.Metric, r.For != ""), j.names.Setting(results.Param{Key: r.Key, Value: r.Alternatives[0].Value})
		tied := lists.Map(lists.Filter(r.Alternatives, func(a results.Alternative) bool { return a.Tied }), func(a results.Alternative) string {
			return j.names.Value(results.Param{Key: r.Key, Value: a.Value})
		})
		if hasUnranked {
			place += " known"
		}
		if len(tied) > 0 && exact {
			return "The " + place + " is " + first + ", equalled by " + words.List(tied)
		} else if len(tied) > 0 {
			return "The " + place + " estimate is that of " + first + ", but " + words.List(tied) + " cannot be told from it"
		}
		return "The " + place + " is " + first
	}
	return lists.Map(lists.Spread(lists.GroupBy(ranked, outcome), mostFindings), func(alike []results.Ranking) string {
		if len(ranked) == 1 {
			return outcome(alike[0]) + "."
		}
		return fmt.Sprintf("%s, at %d of %d points.", outcome(alike[0]), len(alike), len(ranked))
	})
}

func (j judge) comparisonFindings() []string {
	return lists.Map(lists.GroupBy(j.Differences, func(d results.Difference) results.Value { return d.B }), func(all []results.Difference) string {
		var parts []string
		for _, group := range lists.GroupBy(all, direction) {
			part := direction(group[0])
			if known := lists.Filter(group, func(d results.Difference) bool { return d.Significant && d.Relative != nil }); len(known) == len(group) {
				part += " (" + span(lists.Map(known, func(d results.Difference) float64 { return d.Relative.Estimate }), layout.Percent) + ")"
			}
			if len(all) > 1 {
				part += fmt.Sprintf(" at %d of %d points", len(group), len(all))
			}
			parts = append(parts, part)
		}
		d := all[0]
		return fmt.Sprintf("Compared with %s, %s %s.",
			j.names.Rival(results.Param{Key: d.Key, Value: d.A}), j.names.Setting(results.Param{Key: d.Key, Value: d.B}), strings.Join(parts, ", and "))
	})
}

func direction(d results.Difference) string {
	measure := words.Measure(d.Compared())
	if d.For != "" {
		measure = "the supported load"
	}
	switch {
	case d.For != "" && d.Estimate == 0 && d.StandardError == 0:
		return "supports the same load"
	case !d.Significant:
		return "shows no significant difference"
	case d.Estimate < 0:
		return "lowers " + measure
	}
	return "raises " + measure
}
