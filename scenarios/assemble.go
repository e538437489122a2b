package scenarios

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
)

// assemble joins records, of which some may be nil, into a campaign with the chosen models.
func assemble(sweep []string, records []*store.Record, models modelChoice) *results.Campaign {
	c := &results.Campaign{Sweep: sweep}
	for _, r := range records {
		if r == nil {
			continue
		}
		c.Points, c.Differences = append(c.Points, r.Points...), append(c.Differences, r.Differences...)
		for _, ranking := range r.Rankings {
			ranking.Params = ranking.Params.Only(slices.DeleteFunc(slices.Clone(sweep), func(key string) bool { return key == ranking.Key }))
			c.Rankings = append(c.Rankings, ranking)
		}
	}
	for i := range c.Points {
		addReleasedGap(&c.Points[i])
		models.narrow(&c.Points[i])
	}
	return aligned(c)
}

// aligned gives all points the same keys. One that an earlier release or another
// scenario stored gets the keys of the points beside it, at their defaults.
func aligned(c *results.Campaign) *results.Campaign {
	sameKey := func(a, b results.Param) bool { return a.Key == b.Key }
	var kinds []results.Params // one for each set of keys
	for _, p := range c.Points {
		if !slices.ContainsFunc(kinds, func(other results.Params) bool { return slices.EqualFunc(other, p.Params, sameKey) }) {
			kinds = append(kinds, p.Params)
		}
	}
	if len(kinds) < 2 || systems.Find(c.Points[0].System) == nil {
		return c
	}
	var defaults results.Params
	for _, k := range systems.Find(c.Points[0].System).KeysOf(kinds) {
		if usual := (results.Param{Key: k.Name, Value: k.Usual()}); slices.ContainsFunc(slices.Concat(kinds...), func(p results.Param) bool { return sameKey(p, usual) }) {
			defaults = append(defaults, usual)
		}
	}
	align := func(params *results.Params) {
		filled := slices.Clone(defaults)
		for _, p := range *params {
			if i := slices.IndexFunc(filled, func(usual results.Param) bool { return sameKey(p, usual) }); i >= 0 {
				filled[i] = p
			} else { // of a later release
				filled = append(filled, p)
			}
		}
		*params = filled
	}
	for i := range c.Points {
		align(&c.Points[i].Params)
	}
	for i := range c.Differences {
		align(&c.Differences[i].Params)
	}
	return c
}
