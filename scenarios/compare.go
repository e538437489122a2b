package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

func (c *campaign) planComparisons(ctx context.Context) error {
	s := c.scenario
	compared, err := s.compared("")
	if err != nil {
		return err
	}
	key, others := c.arrange(compared, "")
	q, measure := Goal{Metric: c.asked.Metric, Scope: c.asked.Scope}.measure(), ""
	if q.Metric != "" {
		c.flags, measure = append(c.flags, "--metric", q.Metric, "--scope", q.Scope), " of "+q.Metric+" "+q.Scope
	}
	gaps, groups := newGauge(s.setup), s.setup.Groups(s.setup.Keys, compared)
	q.Among = len(groups) * (len(compared.Values) - 1)
	label := func(group []results.Params) results.Params { return group[0].Only(others) }
	return checkEach(ctx, groups, label, func(group []results.Params) error {
		checked, simulators, err := s.alternatives(ctx, group)
		if err == nil {
			err = keys.BadInput(q.Check(simulators...))
		}
		if err != nil {
			return err
		}
		c.add(label(group).String(), fmt.Sprintf("%s, among %d comparisons%s", key, q.Among, measure), checked, func(ctx context.Context, w workplace) (*store.Record, error) {
			points, simulators, err := s.alternatives(ctx, group)
			if err != nil {
				return nil, err
			}
			var record *store.Record
			_, err = gaps.measure(ctx, w, points, func(w workplace) (_ []results.Point, err error) {
				if record, err = compare(ctx, w, key, points, simulators, q); err != nil {
					return nil, err
				}
				return record.Points, nil
			})
			return record, err
		})
		return nil
	})
}

// arrange puts the compared key first in the sweep, and takes out the one that is sought, if any.
func (c *campaign) arrange(compared keys.Setting, sought string) (key string, others []string) {
	if key = compared.Key.Name; key != keys.AlternativeKey { // which is compared in any case
		c.flags = []string{key + "=" + list(compared.Values)}
	}
	others = slices.DeleteFunc(c.sweep, func(name string) bool { return name == key || name == sought })
	c.sweep = append([]string{key}, others...)
	return key, others
}

func list(values []results.Value) string {
	text := values[0].String()
	for _, v := range values[1:] {
		text += "," + v.String()
	}
	return text
}

func (s *Scenario) compared(sought string) (keys.Setting, error) {
	const mostAlternatives = 100
	lists := slices.DeleteFunc(slices.Clone(s.setup.Settings), func(set keys.Setting) bool { return len(set.Values) < 2 || set.Key.Name == sought })
	if len(lists) == 0 {
		return keys.Setting{}, keys.BadInput(errors.New("there is nothing to compare; give a key several values, as in: compare node policy=far,near,random"))
	}
	set := lists[max(slices.IndexFunc(lists, func(set keys.Setting) bool { return set.File == "" || set.Key.Name == keys.AlternativeKey }), 0)]
	if slices.Contains(systems.RunKeys, set.Key) {
		return set, set.Fault(set.Key.Name + " says how to simulate, so its values are no alternatives; list the key to compare first, or sweep this one with run")
	}
	if len(set.Values) > mostAlternatives {
		return set, set.Fault(fmt.Sprintf("%s has %d alternatives, and the limit is %d", set.Key.Name, len(set.Values), mostAlternatives))
	}
	return set, nil
}

func (s *Scenario) alternatives(ctx context.Context, group []results.Params) ([]*systems.Point, []*sim.System, error) {
	var points []*systems.Point
	var simulators []*sim.System
	for _, params := range group {
		p, err := s.setup.Build(ctx, params)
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
	comparison, err := sim.Compare(ctx, simulators, q, w.plan(points[0], key))
	if err != nil {
		return nil, err
	}
	record := &store.Record{Rankings: []results.Ranking{rank(key, q, points, comparison)}}
	for k, d := range comparison.Differences {
		b := points[k+1]
		found := results.Difference{
			Key: key, A: points[0].Params.Get(key), B: b.Params.Get(key), Metric: q.Metric, Scope: q.Scope, Params: b.Params,
			Interval: results.Interval(d.Absolute), Significant: d.Significant, Unpaired: comparison.Unpaired, Saving: d.Saving,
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

// rank orders the alternatives. Less is better, but for the load that is carried.
func rank(key string, q sim.Question, points []*systems.Point, c sim.Comparison) results.Ranking {
	estimate := func(k int) float64 { return c.Outcomes[k].Estimates[c.Measure[k]].Estimate }
	order := make([]int, len(points))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int {
		if q.Metric == "carried_load" {
			a, b = b, a
		}
		return cmp.Compare(estimate(a), estimate(b))
	})
	ranking := results.Ranking{Key: key, Metric: q.Metric, Scope: q.Scope, Params: points[0].Params}
	for place, k := range order {
		a := results.Alternative{Value: points[k].Params.Get(key), Rank: place + 1, Estimate: estimate(k)}
		if gap := c.Between[order[0]][k]; place > 0 {
			a.FromBest, a.Tied = new(results.Interval(gap)), gap.Low <= 0 && gap.High >= 0
		}
		ranking.Alternatives = appendRanked(ranking.Alternatives, a)
	}
	return ranking
}

// appendRanked lets equal estimates share a rank.
func appendRanked(above []results.Alternative, a results.Alternative) []results.Alternative {
	if n := len(above); n > 0 && above[n-1].Estimate == a.Estimate {
		a.Rank = above[n-1].Rank
	}
	return append(above, a)
}
