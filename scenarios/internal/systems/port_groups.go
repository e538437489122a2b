package systems

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

// weightedGroups is the value of source_groups.
type weightedGroups []struct{ sources, weight float64 }

func parseGroups(typed string) (weightedGroups, error) {
	// With these weights, the least load still gives every source a share that the simulator can time.
	const mostGroups, leastWeight, mostWeight = 1024, 1e-6, 1e6
	// A plus sign in an exponent parts no groups.
	terms := strings.Split(strings.NewReplacer("e+", "e", "E+", "e").Replace(typed), "+")
	if len(terms) > mostGroups {
		return nil, fmt.Errorf("there are more than %d groups", mostGroups)
	}
	groups := make(weightedGroups, len(terms))
	for i, term := range terms {
		sources, weight, found := strings.Cut(term, ":")
		if !found {
			return nil, fmt.Errorf("group %d, %s, has no weight", i+1, text.Quote(term))
		}
		n, sourcesErr := text.Number(sources)
		w, weightErr := text.Number(weight)
		switch err := cmp.Or(sourcesErr, weightErr); {
		case err != nil:
			return nil, fmt.Errorf("group %d: %w", i+1, err)
		case n < 1 || n != math.Trunc(n):
			return nil, fmt.Errorf("group %d needs a whole number of sources, 1 or more", i+1)
		case !(w >= leastWeight && w <= mostWeight):
			return nil, fmt.Errorf("group %d needs a weight from 1e-6 to 1e6", i+1)
		}
		groups[i].sources, groups[i].weight = n, w
	}
	return groups, nil
}

func (groups weightedGroups) sources() (sum float64) {
	for _, g := range groups {
		sum += g.sources
	}
	return sum
}

func (groups weightedGroups) total() (weight float64) {
	for _, g := range groups {
		weight += g.sources * g.weight
	}
	return weight
}

func (groups weightedGroups) heaviest() (weight float64) {
	for _, g := range groups {
		weight = max(weight, g.weight)
	}
	return weight
}

// buildGroups leaves the configuration's Sources and OnShare as their sum and mean, for the models that know no groups.
func (k *portKeys) buildGroups(p *Point) (built instance, err error) {
	if k.weighted, err = parseGroups(k.groups.get()); err != nil {
		return built, p.refuse(fmt.Sprintf("%v; allowed: %s", err, k.groups.Allowed()), k.groups)
	}
	switch sources := k.weighted.sources(); {
	case sources > mostSources:
		return built, p.refuse(fmt.Sprintf("that makes %g sources, and the limit is %d", sources, mostSources), k.groups)
	case !k.sources.auto() && k.sources.float() != sources:
		return built, p.refuse(fmt.Sprintf("the groups have %d sources; they take the place of sources, so leave that out", int(sources)), k.sources, k.groups)
	case len(p.given(k.fibres).Values) > 1:
		return built, p.refuse("the groups take the place of fibres, so sweeping fibres would change nothing", k.groups, k.fibres)
	}
	k.sources.set(k.weighted.sources())
	if text.Tidy(k.load.get()/k.fullLoad()) > mostShare {
		return built, p.refuse(fmt.Sprintf("the heaviest sources would be on all the time; allowed: a load below %g", text.Tidy(k.fullLoad())), k.load, k.groups)
	}
	c, groups := k.config(), make([]port.Group, len(k.weighted))
	perWeight := k.load.get() * k.servers() / k.weighted.total()
	for i, g := range k.weighted {
		groups[i] = port.Group{Sources: int(g.sources), OnShare: g.weight * perWeight}
	}
	c.Groups = &groups
	return k.instance(p, c)
}
