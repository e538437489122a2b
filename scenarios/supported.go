package scenarios

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

// CompareLoads finds the load that each alternative supports at each of the goal's targets, and its gain
// over the first. The alternatives are those of [Scenario.Compare]. Each point has a [results.Sizing],
// and each difference's Relative is the gain. The key precision is the half-width wanted of a gain.
// A file's list of loads is passed over. The goal's For may be empty, and its Model and Verify must be.
func (s *Scenario) CompareLoads(ctx context.Context, goal Goal, o Options) (*results.Campaign, error) {
	goal.For = cmp.Or(goal.For, "load")
	return s.carryOut(ctx, "compare", question{Goal: goal}, o)
}

// loadContest is a group of rivals at one target.
type loadContest struct {
	key    string
	rivals []sizer
	// among is the number of gains in the campaign, whose intervals hold together.
	among int
}

func (c *campaign) planSupportedLoads(ctx context.Context) error {
	s, goal := c.scenario, c.asked.Goal
	switch {
	case goal.Model != "" || goal.Verify:
		return keys.BadInput(errors.New("supported loads are compared by exact models or by simulation; to take a model's word, or to verify, use dimension"))
	case s.supplied != nil:
		return keys.BadInput(errors.New("--against needs loads that are known beforehand; leave it out, or compare without --for"))
	}
	load, err := s.soughtLoad(ctx, goal.For)
	if err != nil {
		return err
	}
	compared, err := s.compared(load)
	if err != nil {
		return err
	}
	key, others := c.arrange(compared, load)
	groups := distinctBut(load, s.setup.Groups(s.setup.Keys, compared))
	if err := goal.checkTargets(len(groups) * len(compared.Values)); err != nil {
		return err
	}
	c.flags = append(c.flags, goal.flags()...)
	label := func(group []results.Params) results.Params { return group[0].Only(others) }
	return checkEach(ctx, groups, label, func(group []results.Params) error {
		for k := range group {
			group[k] = s.startingWithin(ctx, group[k], load)
		}
		points, _, err := s.alternatives(ctx, group)
		contest := loadContest{key, make([]sizer, len(points)), len(groups) * len(goal.Targets) * (len(group) - 1)}
		for k := 0; k < len(points) && err == nil; k++ {
			contest.rivals[k], err = c.newSizer(points[k], points[k].AnyLine)
		}
		if err != nil {
			return err
		}
		for _, target := range goal.Targets {
			asked := fmt.Sprintln(key, "among", contest.among, load, target, c.sweep) + contest.rivals[0].particulars()
			c.add(strings.TrimSpace(fmt.Sprintf("%s target=%g", label(group), target)), asked, points, func(ctx context.Context, w workplace) (*store.Record, error) {
				return contest.at(target, w).decide(ctx)
			})
		}
		return nil
	})
}

// soughtLoad is the key that --for names.
func (s *Scenario) soughtLoad(ctx context.Context, name string) (string, error) {
	p, err := s.setup.Build(ctx, s.startingWithin(ctx, s.setup.Points(s.setup.Keys)[0], name))
	if err != nil {
		return "", err
	}
	line, err := p.AnyLine(name)
	if err != nil {
		return "", err
	}
	if !line.Continuous {
		return "", keys.BadInput(fmt.Errorf("compare finds supported loads, and %s is no load; use --for load, or dimension --for %[1]s", line.Key))
	}
	if set := s.setup.Settings.Of(line.Key); len(set.Values) > 1 && set.File == "" {
		return "", keys.BadInput(fmt.Errorf("%s is both swept and sought; give it one value to start from, or none", line.Key))
	}
	return line.Key, nil
}

// distinctBut keeps the first of the groups that differ in one key alone.
func distinctBut(key string, groups [][]results.Params) [][]results.Params {
	seen := map[string]bool{}
	return slices.DeleteFunc(groups, func(group []results.Params) bool {
		var name strings.Builder
		for _, params := range group {
			name.WriteString(keys.With(params, results.Param{Key: key}).String() + "\n")
		}
		repeated := seen[name.String()]
		seen[name.String()] = true
		return repeated
	})
}

func (t loadContest) at(target float64, w workplace) loadContest {
	t.rivals = slices.Clone(t.rivals)
	for k := range t.rivals {
		t.rivals[k].target, t.rivals[k].workplace = target, w
	}
	return t
}

// decide takes an exact model's word where there is one, and simulates the other rivals together.
func (t loadContest) decide(ctx context.Context) (*store.Record, error) {
	loads := make([]supportedLoad, len(t.rivals))
	var simulated []int
	var rivals []sim.Rival
	for k, d := range t.rivals {
		var err error
		if found, known := d.askExactly(ctx); known {
			loads[k], err = d.exactLoad(ctx, found)
		} else {
			simulated, rivals = append(simulated, k), append(rivals, d.asRival(ctx))
		}
		if err != nil {
			return nil, err
		}
	}
	if first := t.rivals[0]; len(rivals) > 0 {
		q := first.measure
		q.Among = t.among
		found, err := sim.Supported(ctx, rivals, q, first.target, first.plan(first.from, t.key))
		for i := 0; i < len(found) && err == nil; i++ {
			loads[simulated[i]], err = t.rivals[simulated[i]].simulatedLoad(ctx, found[i], simulated)
		}
		if err != nil {
			return nil, err
		}
	}
	return t.record(loads), nil
}

// atLoad is the sizer with a line that has one place.
func (d sizer) atLoad(load float64) sizer {
	d.line.Last, d.line.Value = 0, func(int) float64 { return load }
	return d
}

func (d sizer) asRival(ctx context.Context) sim.Rival {
	return sim.Rival{
		Start: d.line.Value(d.line.Start), Least: d.line.Value(d.line.Last), Most: d.line.Value(0),
		At: func(load float64) (*sim.System, error) {
			p, err := d.atLoad(load).at(ctx, 0, "")
			if err != nil {
				return nil, err
			}
			return p.Simulator()
		},
	}
}

// exactLoad gives the answer a range up to the next load with six digits, so that it holds the true one.
func (d sizer) exactLoad(ctx context.Context, found opinion) (supportedLoad, error) {
	r, err := d.byModel(ctx, found)
	if err != nil || r.Answer == nil {
		return supportedLoad{Point: r}, err
	}
	r.Range, r.Short = &results.Range{Low: *r.Answer, High: d.line.Value(max(found.missed, 0))}, nil
	return supportedLoad{Point: r, known: true, rounding: r.Range.High/r.Range.Low - 1}, nil
}

// simulatedLoad takes the places of the rivals that were simulated together.
func (d sizer) simulatedLoad(ctx context.Context, found sim.Support, together []int) (supportedLoad, error) {
	sizing := d.sizing(d.line.Last+1, "", d.simulated(&found.Outcome).Estimate, overallOf(&found.Outcome))
	if sizing.SettledBy = results.BySimulation; !found.Unreachable {
		sizing.Answer, sizing.Cause, sizing.Range = &found.Load.Estimate, "", &results.Range{Low: found.Load.Low, High: found.Load.High}
	}
	if !found.Met && !found.Unreachable {
		sizing.Verified = string(results.Undecided)
	}
	p, err := d.atLoad(found.At).at(ctx, 0, "")
	if err != nil {
		return supportedLoad{}, err
	}
	r, err := evaluate(ctx, d.workplace, p, func(context.Context) (sim.Outcome, error) { return found.Outcome, nil })
	switch r.Sizing = sizing; {
	case found.Load.Bound:
		r.Warnings = append(r.Warnings, "the load is only bracketed, and has no gain or rank: near the target the runs saw too few losses, or too little change in them; raise "+lengthKey(d.from))
	case found.Met && found.Load.StandardError == 0:
		r.Warnings = append(r.Warnings, fmt.Sprintf("the target is met over the whole range of %s", d.line.Key))
	}
	load := supportedLoad{Point: r, known: found.Met && !found.Load.Bound, logError: found.Load.StandardError / found.Load.Estimate, replications: found.Replications, gainErrors: map[int]float64{}}
	for i, k := range together {
		load.gainErrors[k] = found.GainError[i]
	}
	return load, err
}

func lengthKey(p *systems.Point) string {
	if p.Plan("").Arrivals > 0 {
		return "arrivals"
	}
	return "max_arrivals"
}
