package campaign

import (
	"context"
	"fmt"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/campaign/store"
	"github.com/lambdaloss/lambdaloss/internal/systems"
	"github.com/lambdaloss/lambdaloss/results"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Run simulates every point and solves its models.
func (s *Study) Run(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.pointByPoint(ctx, o, "run", true)
}

// Model is [Study.Run] without the simulation.
func (s *Study) Model(ctx context.Context, o Options) (*results.Campaign, error) {
	return s.pointByPoint(ctx, o, "model", false)
}

func (s *Study) pointByPoint(ctx context.Context, o Options, command string, simulated bool) (*results.Campaign, error) {
	c := s.newCampaign(command)
	err := checkAll(ctx, s.Points(s.Keys), c.sweep, func(params results.Params) error {
		checked, err := s.Build(ctx, params)
		if err == nil && simulated {
			err = checked.CheckEngine()
		}
		if err != nil {
			return err
		}
		c.add(params.Only(c.sweep).String(), "", []*systems.Point{checked}, func(ctx context.Context, w workplace) (*store.Record, error) {
			p, err := s.Build(ctx, params) // again, since keeping every point of a long sweep takes memory
			if err != nil {
				return nil, err
			}
			r, err := run(ctx, w, p, simulated)
			if err == nil && len(r.Measures) == 0 {
				err = fmt.Errorf("no model could be solved, though run can simulate it: %s", strings.Join(r.Warnings, "; "))
			}
			return &store.Record{Points: []results.Point{r}}, err
		})
		return nil
	})
	if err != nil {
		return nil, err
	}
	return c.execute(ctx, o)
}

func run(ctx context.Context, w workplace, p *systems.Point, simulated bool) (results.Point, error) {
	if !simulated {
		return evaluate(ctx, w, p, nil)
	}
	return evaluate(ctx, w, p, func(ctx context.Context) (sim.Outcome, error) {
		system, err := p.Simulator()
		if err != nil {
			return sim.Outcome{}, err
		}
		plan := p.Plan("")
		plan.Progress = w.progress
		return sim.Run(ctx, system, plan)
	})
}
