package results

import (
	"cmp"

	"github.com/lambdaloss/lambdaloss/results/internal/lists"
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
	// For and Target are set where supported loads are compared. The difference is then
	// one in the load For at which the measure reaches Target, and Relative is the gain.
	For    string  `json:"for,omitempty"`
	Target float64 `json:"target,omitempty"`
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

func (d *Difference) isOf(m *Measure) bool {
	metric, scope := d.Compared()
	return m.Metric == metric && m.Scope == scope
}

// Ranking orders one group of alternatives.
type Ranking struct {
	// Key is the key compared.
	Key string `json:"key"`
	// Metric, Scope, For and Target are as in a [Difference].
	Metric string  `json:"metric,omitempty"`
	Scope  string  `json:"scope,omitempty"`
	For    string  `json:"for,omitempty"`
	Target float64 `json:"target,omitempty"`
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

// Contender is a point with its part in a comparison.
type Contender struct {
	*Point
	// Difference is from the first alternative, and nil for that one.
	Difference *Difference
	// Ranking is that of its group, and Place its own there. Both are nil if it has none.
	Ranking *Ranking
	Place   *Alternative
}

// IsBracketed reports whether it has a supported load that is known too roughly for a rank.
func (c Contender) IsBracketed() bool { return c.Place == nil && c.Sizing != nil && c.Answer != nil }

// Contenders joins each point to its difference and its rank.
func (c *Campaign) Contenders() []Contender {
	type name struct {
		params string
		target float64
	}
	differences, places := map[name]*Difference{}, map[name]Contender{}
	for i, d := range c.Differences {
		differences[name{d.Params.String(), d.Target}] = &c.Differences[i]
	}
	var ranked []string
	for i, r := range c.Rankings {
		ranked = append(lists.Map(r.Params, func(p Param) string { return p.Key }), r.Key)
		for k, a := range r.Alternatives {
			at := append(r.Params.Only(ranked[:len(r.Params)]), Param{r.Key, a.Value})
			places[name{at.String(), r.Target}] = Contender{Ranking: &c.Rankings[i], Place: &r.Alternatives[k]}
		}
	}
	all := make([]Contender, len(c.Points))
	for i := range c.Points {
		p := &c.Points[i]
		at, target := p.Params, 0.0
		if p.Sizing != nil {
			at, target = p.asSet(), p.Target
		}
		if len(places) > 0 {
			all[i] = places[name{at.Only(ranked).String(), target}]
		}
		if all[i].Point = p; len(differences) > 0 {
			all[i].Difference = differences[name{p.Params.String(), target}]
		}
	}
	return all
}
