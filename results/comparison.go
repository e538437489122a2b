package results

import (
	"cmp"
	"slices"
)

// Difference is a measure with B less that with A. The intervals of all of a
// campaign's differences hold together.
type Difference struct {
	// Key is the key compared, and A and B are its values.
	Key string `json:"key"`
	A   Value  `json:"a"`
	B   Value  `json:"b"`
	// Metric and Scope name the measure. Empty, they mean "blocking" and "all".
	Metric string `json:"metric,omitempty"`
	Scope  string `json:"scope,omitempty"`
	// Params are those of the point with B.
	Params Params `json:"params"`
	Interval
	// Relative is the difference as a share of A's value, if that is known well enough.
	Relative    *Interval `json:"relative,omitempty"`
	Significant bool      `json:"significant"`
	// Unpaired says that A and B did not meet the same arrivals.
	Unpaired bool `json:"unpaired,omitempty"`
	// Saving is how many times more arrivals unpaired runs would have needed.
	Saving float64 `json:"saving,omitempty"`
}

// Compared returns the metric and scope of the difference.
func (d *Difference) Compared() (metric, scope string) {
	return cmp.Or(d.Metric, "blocking"), cmp.Or(d.Scope, "all")
}

// Ranking orders one group of alternatives.
type Ranking struct {
	// Key is the key compared.
	Key string `json:"key"`
	// Metric and Scope are as in a [Difference].
	Metric string `json:"metric,omitempty"`
	Scope  string `json:"scope,omitempty"`
	// Params holds the group's values of the other swept keys.
	Params Params `json:"params"`
	// Alternatives run from the best down.
	Alternatives []Alternative `json:"alternatives"`
}

// Alternative is one value of a compared key, with its place among the others.
type Alternative struct {
	Value Value `json:"value"`
	// Rank is 1 for the best.
	Rank     int     `json:"rank"`
	Estimate float64 `json:"estimate"`
	// FromBest is its measure less the best one's. It is nil for the best.
	FromBest *Interval `json:"from_best,omitempty"`
	// Tied says that it cannot be told from the best. It is false for the best.
	Tied bool `json:"tied,omitempty"`
}

// ranked returns a point's place in its ranking, or nil.
func (c *Campaign) ranked(p *Point) *Alternative {
	for _, r := range c.Rankings {
		if slices.ContainsFunc(r.Params, func(param Param) bool { return p.Params.Get(param.Key) != param.Value }) {
			continue
		}
		if i := slices.IndexFunc(r.Alternatives, func(a Alternative) bool { return a.Value == p.Params.Get(r.Key) }); i >= 0 {
			return &r.Alternatives[i]
		}
	}
	return nil
}
