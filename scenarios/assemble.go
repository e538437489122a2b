package scenarios

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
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
		models.narrow(&c.Points[i])
	}
	return aligned(c)
}

// aligned gives points that an earlier release stored the keys of the newer points
// beside them, at their defaults, so that all points have the same keys.
func aligned(c *results.Campaign) *results.Campaign {
	if c == nil || len(c.Points) == 0 {
		return c
	}
	fullest := slices.MaxFunc(c.Points, func(a, b results.Point) int { return len(a.Params) - len(b.Params) })
	system := systems.Find(fullest.System)
	align := func(params *results.Params) {
		if len(*params) == len(fullest.Params) || system == nil {
			return
		}
		filled := slices.Clone(fullest.Params)
		for i, p := range filled {
			if own := slices.IndexFunc(*params, func(q results.Param) bool { return q.Key == p.Key }); own >= 0 {
				filled[i] = (*params)[own]
			} else if k, err := keys.Find(slices.Concat(system.Keys, systems.RunKeys), p.Key); err == nil {
				filled[i].Value = k.Usual()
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
