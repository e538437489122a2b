// Package samples picks measures out of a campaign, each with its coordinates.
package samples

import (
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/layout"
	"github.com/lambdaloss/lambdaloss/results"
)

// TargetKey is the coordinate that the points of dimensioning add to the swept keys.
const TargetKey = "target"

// Sample is a measure with its coordinates: the swept keys, and any that a figure adds.
// An added one has a space in its name, which no scenario key has.
type Sample struct {
	At results.Params
	*results.Measure
}

// With returns the sample with one more coordinate.
func (s Sample) With(key string, value results.Value) Sample {
	return Sample{append(slices.Clip(s.At), results.Param{Key: key, Value: value}), s.Measure}
}

// IsSimulated reports whether there is more than models.
func (s Sample) IsSimulated() bool { return s.Simulated != nil }

// Place returns a point's coordinates.
func Place(c *results.Campaign, p *results.Point) results.Params {
	if p.Sizing != nil {
		return Sample{At: c.Swept(p)}.With(TargetKey, results.Value{Number: p.Target}).At
	}
	return c.Swept(p)
}

// Of lists the chosen measures of some of a campaign's points.
func Of(c *results.Campaign, points []results.Point, choose func(*results.Measure) bool) []Sample {
	var samples []Sample
	for i := range points {
		p := &points[i]
		at := Place(c, p)
		for k := range p.Measures {
			if choose(&p.Measures[k]) {
				samples = append(samples, Sample{at, &p.Measures[k]})
			}
		}
	}
	return samples
}

// IsSizing reports whether every point answers a question of dimensioning, or gives a supported load.
func IsSizing(c *results.Campaign) bool {
	return !slices.ContainsFunc(c.Points, func(p results.Point) bool { return p.Sizing == nil })
}

// IsOverall picks overall blocking.
func IsOverall(m *results.Measure) bool { return m.Metric == "blocking" && m.Scope == "all" }

// IsPairBlocking picks the blocking of a network's pairs.
func IsPairBlocking(m *results.Measure) bool {
	return m.Metric == "blocking" && layout.OfNetworkPart(m.Scope)
}

// BlockingBy picks the blocking of numbered parts of some kind, such as "link" or "size".
func BlockingBy(kind string) func(*results.Measure) bool {
	prefix := kind + ":"
	return func(m *results.Measure) bool {
		return m.Metric == "blocking" && strings.HasPrefix(m.Scope, prefix) && !layout.OfNetworkPart(m.Scope)
	}
}

// HasSupplied picks the measures for which the user gave a value.
func HasSupplied(m *results.Measure) bool {
	return slices.ContainsFunc(m.Models, func(m results.Model) bool { return m.Kind == results.Supplied })
}
