package scenarios

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/store"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/systems"
	"github.com/lambdaloss/lambdaloss/sim"
)

func (c *campaign) planPoints(ctx context.Context) error {
	s, simulated := c.scenario, c.command == "run"
	gaps := newGauge(s.setup)
	return checkAll(ctx, s.setup.Points(s.setup.Keys), c.sweep, func(params results.Params) error {
		checked, err := s.setup.Build(ctx, params)
		if err == nil && simulated {
			err = checked.CheckEngine()
		}
		if err != nil {
			return err
		}
		c.add(params.Only(c.sweep).String(), "", []*systems.Point{checked}, func(ctx context.Context, w workplace) (*store.Record, error) {
			p, err := s.setup.Build(ctx, params) // again, since keeping every point of a long sweep takes memory
			if err != nil {
				return nil, err
			}
			if simulated {
				found, err := gaps.measure(ctx, w, []*systems.Point{p}, func(w workplace) ([]results.Point, error) {
					r, err := runPoint(ctx, w, p, true)
					return []results.Point{r}, err
				})
				return &store.Record{Points: found}, err
			}
			r, err := runPoint(ctx, w, p, false)
			if err == nil && len(r.Measures) == 0 {
				err = fmt.Errorf("no model could be solved, though run can simulate it: %s", cmp.Or(strings.Join(r.Warnings, "; "), "none that was chosen applies here"))
			}
			return &store.Record{Points: []results.Point{r}}, err
		})
		return nil
	})
}

func runPoint(ctx context.Context, w workplace, p *systems.Point, simulated bool) (results.Point, error) {
	if !simulated {
		return evaluate(ctx, w, p, nil)
	}
	return evaluate(ctx, w, p, func(ctx context.Context) (sim.Outcome, error) {
		system, err := p.Simulator()
		if err != nil {
			return sim.Outcome{}, err
		}
		return sim.Run(ctx, system, w.plan(p, ""))
	})
}
