package scenarios

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/results"
)

// Compare runs the alternatives of one key on common random numbers, and gives
// each one's difference in overall blocking from the first. The key is the first
// with a list among the settings given to [Load], or else in the file. Other
// lists sweep.
func (s *Scenario) Compare(ctx context.Context, o Options) (*results.Campaign, error) {
	compared, err := s.compared()
	if err != nil {
		return nil, err
	}
	key := compared.key.Name
	c := s.newCampaign("compare", key+"="+list(compared.values))
	others := slices.DeleteFunc(s.sweep(), func(name string) bool { return name == key })
	c.sweep = append([]string{key}, others...)

	groups := slices.DeleteFunc(s.combinations(), func(params results.Params) bool { return params.Get(key) != compared.values[0] })
	comparisons := len(groups) * (len(compared.values) - 1)
	for _, params := range groups {
		checked, _, err := s.alternatives(ctx, params, compared, nil)
		if err != nil {
			return nil, err
		}
		question := fmt.Sprintf("%s, among %d comparisons", key, comparisons)
		c.add(params.Only(others).String(), question, checked, func(ctx context.Context, w workplace) (*store.Record, error) {
			points, systems, err := s.alternatives(ctx, params, compared, w.abort)
			if err != nil {
				return nil, err
			}
			return compare(ctx, w, key, points, systems, comparisons)
		})
	}
	return c.execute(ctx, o)
}

func list(values []results.Value) string {
	text := values[0].String()
	for _, v := range values[1:] {
		text += "," + v.String()
	}
	return text
}

func (s *Scenario) compared() (setting, error) {
	const mostAlternatives = 100
	lists := slices.DeleteFunc(slices.Clone(s.settings), func(set setting) bool { return len(set.values) < 2 })
	if len(lists) == 0 {
		return setting{}, badInput(errors.New("there is nothing to compare; give a key several values, as in: compare node policy=far,near,random"))
	}
	set := lists[max(slices.IndexFunc(lists, func(set setting) bool { return set.file == "" }), 0)]
	if slices.Contains(runKeys, set.key) {
		return set, set.fault(set.key.Name + " says how to simulate, so its values are no alternatives; list the key to compare first, or sweep this one with run")
	}
	if len(set.values) > mostAlternatives {
		return set, set.fault(fmt.Sprintf("%s has %d alternatives, and the limit is %d", set.key.Name, len(set.values), mostAlternatives))
	}
	return set, nil
}

func (s *Scenario) alternatives(ctx context.Context, params results.Params, compared setting, abort context.CancelCauseFunc) ([]*point, []*sim.System, error) {
	var points []*point
	var systems []*sim.System
	for _, value := range compared.values {
		p, err := s.build(ctx, with(params, compared.key.Name, value), abort)
		if err != nil {
			return nil, nil, err
		}
		points, systems = append(points, p), append(systems, p.simulator())
		p.set("max_arrivals", points[0].number("max_arrivals")) // one run has one cap
	}
	if err := sim.CheckComparable(systems, sim.Engine(points[0].word("engine"))); err != nil {
		return nil, nil, badInput(err)
	}
	return points, systems, nil
}

func compare(ctx context.Context, w workplace, key string, points []*point, systems []*sim.System, comparisons int) (*store.Record, error) {
	outcomes, differences, err := sim.Compare(ctx, systems, comparisons, points[0].plan(key, w.workers, w.progress))
	if err != nil {
		return nil, err
	}
	record := &store.Record{}
	for k, d := range differences {
		b := points[k+1]
		found := results.Difference{
			Key: key, A: points[0].params.Get(key), B: b.params.Get(key), Params: b.params,
			Interval: results.Interval(d.Absolute), Significant: d.Significant, Saving: d.Saving,
		}
		if !d.Relative.Bound {
			found.Relative = new(results.Interval(d.Relative))
		}
		if !d.Resolved {
			b.warn(fmt.Sprintf("the run ended before it could tell this from %s=%s, or rule out a small difference; allow more arrivals", key, found.A))
		}
		record.Differences = append(record.Differences, found)
	}
	for k, p := range points {
		r, err := p.evaluate(ctx, w.workers, func(context.Context) (*simulation, error) {
			return &simulation{outcomes[k], systems[k].Measures}, nil
		})
		if err != nil {
			return nil, err
		}
		record.Points = append(record.Points, r)
	}
	return record, nil
}
