package campaign

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Compare runs the alternatives of one key on common random numbers.
func (s *Study) Compare(ctx context.Context, o Options) (*results.Campaign, error) {
	compared, err := s.compared()
	if err != nil {
		return nil, err
	}
	key := compared.Key.Name
	c := s.newCampaign("compare", key+"="+list(compared.Values))
	others := slices.DeleteFunc(s.Sweep(), func(name string) bool { return name == key })
	c.sweep = append([]string{key}, others...)

	groups := slices.DeleteFunc(s.Points(s.Keys), func(params results.Params) bool { return params.Get(key) != compared.Values[0] })
	comparisons := len(groups) * (len(compared.Values) - 1)
	err = checkAll(ctx, groups, others, func(params results.Params) error {
		checked, _, err := s.alternatives(ctx, params, compared)
		if err != nil {
			return err
		}
		question := fmt.Sprintf("%s, among %d comparisons", key, comparisons)
		c.add(params.Only(others).String(), question, checked, func(ctx context.Context, w workplace) (*store.Record, error) {
			points, simulators, err := s.alternatives(ctx, params, compared)
			if err != nil {
				return nil, err
			}
			return compare(ctx, w, key, points, simulators, sim.Question{Among: comparisons})
		})
		return nil
	})
	if err != nil {
		return nil, err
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

func (s *Study) compared() (keys.Setting, error) {
	const mostAlternatives = 100
	lists := slices.DeleteFunc(slices.Clone(s.Settings), func(set keys.Setting) bool { return len(set.Values) < 2 })
	if len(lists) == 0 {
		return keys.Setting{}, keys.BadInput(errors.New("there is nothing to compare; give a key several values, as in: compare node policy=far,near,random"))
	}
	set := lists[max(slices.IndexFunc(lists, func(set keys.Setting) bool { return set.File == "" }), 0)]
	if slices.Contains(systems.RunKeys, set.Key) {
		return set, set.Fault(set.Key.Name + " says how to simulate, so its values are no alternatives; list the key to compare first, or sweep this one with run")
	}
	if len(set.Values) > mostAlternatives {
		return set, set.Fault(fmt.Sprintf("%s has %d alternatives, and the limit is %d", set.Key.Name, len(set.Values), mostAlternatives))
	}
	return set, nil
}

func (s *Study) alternatives(ctx context.Context, params results.Params, compared keys.Setting) ([]*systems.Point, []*sim.System, error) {
	var points []*systems.Point
	var simulators []*sim.System
	for _, value := range compared.Values {
		p, err := s.Build(ctx, keys.With(params, results.Param{Key: compared.Key.Name, Value: value}))
		if err != nil {
			return nil, nil, err
		}
		simulator, err := p.Simulator()
		if err != nil {
			return nil, nil, err
		}
		points, simulators = append(points, p), append(simulators, simulator)
	}
	systems.ShareCap(points)
	return points, simulators, keys.BadInput(points[0].Plan("").Check(simulators...))
}

func compare(ctx context.Context, w workplace, key string, points []*systems.Point, simulators []*sim.System, q sim.Question) (*store.Record, error) {
	plan := points[0].Plan(key)
	plan.Progress = w.progress
	comparison, err := sim.Compare(ctx, simulators, q, plan)
	if err != nil {
		return nil, err
	}
	record := &store.Record{}
	for k, d := range comparison.Differences {
		b := points[k+1]
		found := results.Difference{
			Key: key, A: points[0].Params.Get(key), B: b.Params.Get(key), Params: b.Params,
			Interval: results.Interval(d.Absolute), Significant: d.Significant, Saving: d.Saving,
		}
		if !d.Relative.Bound {
			found.Relative = new(results.Interval(d.Relative))
		}
		if !d.Resolved {
			b.Warn(fmt.Sprintf("the run ended before it could tell this from %s=%s, or rule out a small difference; allow more arrivals", key, found.A))
		}
		record.Differences = append(record.Differences, found)
	}
	for k, p := range points {
		r, err := evaluate(ctx, w, p, func(context.Context) (sim.Outcome, error) { return comparison.Outcomes[k], nil })
		if err != nil {
			return nil, err
		}
		record.Points = append(record.Points, r)
	}
	return record, nil
}
