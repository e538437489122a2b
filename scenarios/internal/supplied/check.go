package supplied

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
)

// Check tests every supplied value against the simulation's interval, widened by a share of
// its limits. A value or a row that cannot be judged fails too.
func Check(c *results.Campaign, tolerance float64) (tested int, failures []string) {
	tested, failures = len(c.Unjudged), slices.Clone(c.Unjudged)
	for i := range c.Points {
		p := &c.Points[i]
		for _, measure := range p.Measures {
			for _, m := range measure.Models {
				if m.Kind != results.Supplied {
					continue
				}
				tested++
				if problem := problem(m, measure.Simulated, tolerance); problem != "" {
					failures = append(failures, strings.TrimSpace(fmt.Sprintf("%s %s (%s): %s gives %s, %s",
						c.Swept(p), measure.Metric, measure.Scope, m.Name, layout.Number(m.Value, 5), problem)))
				}
			}
		}
	}
	return tested, failures
}

func problem(m results.Model, simulated *results.Interval, tolerance float64) string {
	switch {
	case simulated == nil:
		return "which cannot be judged: the measure was not simulated"
	case m.Verdict == results.Undecided || simulated.Bound:
		return "which cannot be judged from so short a run: " + simulated.String()
	case m.Against(simulated, tolerance).Verdict != results.Agrees:
		return "the simulation " + simulated.String()
	}
	return ""
}
