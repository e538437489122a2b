// Package results holds what a campaign found, and writes it as a table, CSV or
// JSON. The types mirror the JSON output, which docs/formats.md describes.
package results

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/layout"
)

// Format is the version of the JSON output.
const Format = 1

// Campaign is the outcome of a scenario. One may also be built by hand: a model
// that has no Verdict is then judged as [Model.Against] would.
type Campaign struct {
	// Sweep names the keys that vary between points. The last is the x axis.
	Sweep  []string `json:"sweep"`
	Points []Point  `json:"points"`
	// Differences and Rankings come from a comparison only.
	Differences []Difference `json:"differences,omitempty"`
	Rankings    []Ranking    `json:"rankings,omitempty"`
	// Unjudged names each row of a table of supplied values that fits no measure here, with the reason.
	Unjudged []string `json:"unjudged,omitempty"`
	// Tolerance is the share by which an interval is widened to judge a supplied value. See [Campaign.Tolerate].
	Tolerance float64 `json:"tolerance,omitempty"`
}

// Point is one set of parameters with its results.
type Point struct {
	System string `json:"system"`
	// Params holds every key, defaults included.
	Params Params `json:"params"`
	// Engine, Arrivals and Replications tell how the point was simulated, if it was.
	Engine       string `json:"engine,omitempty"`
	Arrivals     int64  `json:"arrivals"`
	Replications int    `json:"replications,omitempty"`
	// Doubtful says that the run was too short for its intervals to judge a model.
	Doubtful bool     `json:"doubtful,omitempty"`
	Warnings []string `json:"warnings"`
	// Sizing comes from dimensioning, and from a comparison of supported loads. Params and Measures are
	// then those at the answer or, for a simulated supported load, at the nearest load that was run.
	// Elsewhere it is nil, so test p.Sizing != nil before reading a field of it such as p.Answer.
	*Sizing
	Measures []Measure `json:"measures,omitempty"`
}

// Measure is one metric of one part of a system.
type Measure struct {
	Metric string `json:"metric"`
	// Scope is "all", or a part such as "burst", "link:2" or "pair:A>B".
	Scope     string    `json:"scope"`
	Simulated *Interval `json:"simulated,omitempty"`
	// Gap is set for overall blocking under period shapes, where there were enough losses.
	Gap    *Gap    `json:"gap,omitempty"`
	Models []Model `json:"models"`
}

// Model is an analytic value, judged against the simulation if there was one.
type Model struct {
	Name  string  `json:"name"`
	Kind  Kind    `json:"kind"`
	Value float64 `json:"value"`
	// Error is (model − simulated)/simulated. It is nil if either is missing or the divisor is zero.
	Error   *float64 `json:"error,omitempty"`
	Verdict Verdict  `json:"verdict,omitempty"`
	// Assumes lists the settings that the model was made for and the point does not
	// have, such as "paths=1". The value is then that of another case.
	Assumes Assumptions `json:"assumes,omitempty"`
	// HalfWidth is that of a supplied value that is itself an estimate.
	HalfWidth float64 `json:"half_width,omitempty"`
	// Caution is set where the model is known to be over twice off. It follows the
	// model's name in a sentence: "can be over twice too low with first fit".
	Caution string `json:"caution,omitempty"`
}

// Kind says whether a model's assumptions hold in full for a measure.
type Kind string

// The kinds of model value.
const (
	Exact         Kind = "exact"
	Approximation Kind = "approximation"
	Supplied      Kind = "supplied" // by the user, from a table
	Bound         Kind = "bound"    // a lower limit under any policy, and no estimate
)

// Verdict compares a model with the simulation.
type Verdict string

// The verdicts.
const (
	Agrees    Verdict = "agrees"    // inside the interval or, for a bound, not above it
	Differs   Verdict = "differs"   // outside it
	Undecided Verdict = "undecided" // too few losses, or too short a run, to say
)

// Measure returns the point's measure with that metric and scope, or nil.
func (p *Point) Measure(metric, scope string) *Measure {
	for i := range p.Measures {
		if m := &p.Measures[i]; m.Metric == metric && m.Scope == scope {
			return m
		}
	}
	return nil
}

// Model returns the measure's model with that name, or nil.
func (m *Measure) Model(name string) *Model {
	for i := range m.Models {
		if m.Models[i].Name == name {
			return &m.Models[i]
		}
	}
	return nil
}

// Best returns the simulation's estimate, or else the first model's value, or else 0. A bound stands last among the models.
func (m *Measure) Best() float64 {
	switch {
	case m.Simulated != nil:
		return m.Simulated.Estimate
	case len(m.Models) > 0:
		return m.Models[0].Value
	}
	return 0
}

// Swept returns the point's values of the swept keys.
func (c *Campaign) Swept(p *Point) Params {
	if p.Sizing != nil && p.Given != nil {
		return p.Given
	}
	return p.Params.Only(c.Sweep)
}

// asSet holds the swept keys as they were before any search changed them, and may hold others.
func (p *Point) asSet() Params {
	if p.Sizing != nil && p.Given != nil {
		return p.Given
	}
	return p.Params
}

// Fixed returns the keys of the system that all points share.
func (c *Campaign) Fixed() Params {
	if len(c.Points) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(c.Points[0].Params), func(param Param) bool {
		return layout.OfTheRun(param.Key) || slices.ContainsFunc(c.Points, func(p Point) bool { return p.Params.Get(param.Key) != param.Value })
	})
}
