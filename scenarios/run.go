package scenarios

import (
	"context"
	"fmt"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/sim"
	"github.com/lambdaloss/lambdaloss/results"
)

// Run simulates every point and solves its models. All points are checked before
// any is run. If some fail, or the context ends, the campaign holds those that
// finished, beside the error.
func (s *Scenario) Run(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.pointByPoint(ctx, o, "run", true)
}

// Model is [Scenario.Run] without the simulation.
func (s *Scenario) Model(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.pointByPoint(ctx, o, "model", false)
}

func (s *Scenario) pointByPoint(ctx context.Context, o Options, command string, simulated bool) (*results.Campaign, error) {
	c := s.newCampaign(command)
	for _, params := range s.combinations() {
		checked, err := s.build(ctx, params, nil)
		if err == nil && simulated {
			err = checked.checkEngine()
		}
		if err != nil {
			return nil, err
		}
		c.add(params.Only(c.sweep).String(), "", []*point{checked}, func(ctx context.Context, w workplace) (*store.Record, error) {
			p, err := s.build(ctx, params, w.abort)
			if err != nil {
				return nil, err
			}
			r, err := p.run(ctx, w, simulated)
			if err == nil && len(r.Measures) == 0 {
				err = fmt.Errorf("no model could be solved, though run can simulate it: %s", strings.Join(r.Warnings, "; "))
			}
			return &store.Record{Points: []results.Point{r}}, err
		})
	}
	return c.execute(ctx, o)
}

func (p *point) run(ctx context.Context, w workplace, simulated bool) (results.Point, error) {
	if !simulated {
		return p.evaluate(ctx, w.workers, nil)
	}
	return p.evaluate(ctx, w.workers, func(ctx context.Context) (*simulation, error) {
		system := p.simulator()
		outcome, err := sim.Estimate(ctx, system, p.plan("", w.workers, w.progress))
		return &simulation{outcome, system.Measures}, err
	})
}
