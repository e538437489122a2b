// Package results holds what a campaign found, and writes it as a table, CSV or
// JSON. The types mirror the JSON output, which docs/formats.md describes.
package results

// Format is the version of the JSON output.
const Format = 1

// Campaign is the outcome of a scenario.
type Campaign struct {
	// Sweep names the keys that vary between points. The last is the x axis.
	Sweep  []string `json:"sweep"`
	Points []Point  `json:"points"`
	// Differences and Rankings come from a comparison only.
	Differences []Difference `json:"differences,omitempty"`
	Rankings    []Ranking    `json:"rankings,omitempty"`
}

// Point is one set of parameters with its results.
type Point struct {
	System string `json:"system"`
	// Params holds every key, defaults included.
	Params Params `json:"params"`
	// Engine, Arrivals and Replications tell how the point was simulated, if it was.
	Engine       string   `json:"engine,omitempty"`
	Arrivals     int64    `json:"arrivals"`
	Replications int      `json:"replications,omitempty"`
	Warnings     []string `json:"warnings"`
	// Sizing comes from dimensioning only. Params and Measures are then those at the answer.
	*Sizing
	Measures []Measure `json:"measures,omitempty"`
}

// Measure is one metric of one part of a system.
type Measure struct {
	Metric string `json:"metric"`
	// Scope is "all", or a part such as "burst", "link:2" or "pair:A>B".
	Scope     string    `json:"scope"`
	Simulated *Interval `json:"simulated,omitempty"`
	Models    []Model   `json:"models"`
}

// Interval is an estimate with its confidence limits.
type Interval struct {
	Estimate      float64 `json:"estimate"`
	Low           float64 `json:"low"`
	High          float64 `json:"high"`
	StandardError float64 `json:"standard_error"`
	// Bound says that too few events were seen for a two-sided interval, so that
	// the limits are cautious bounds.
	Bound bool `json:"bound,omitempty"`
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
}

// Kind says whether a model's assumptions hold in full for a measure.
type Kind string

// The kinds of model value.
const (
	Exact         Kind = "exact"
	Approximation Kind = "approximation"
	Supplied      Kind = "supplied" // by the user, from a table
)

// Verdict compares a model with the simulation.
type Verdict string

// The verdicts.
const (
	Agrees    Verdict = "agrees"    // inside the interval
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

// Swept returns the point's values of the swept keys.
func (c *Campaign) Swept(p *Point) Params {
	if p.Sizing != nil {
		return p.Given
	}
	return p.Params.Only(c.Sweep)
}
