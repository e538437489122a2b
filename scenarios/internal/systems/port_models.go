package systems

import (
	"context"
	"slices"
	"strconv"

	"github.com/lambdaloss/lambdaloss/analytic"
	model "github.com/lambdaloss/lambdaloss/analytic/port"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

type portSolver func(context.Context, model.Port) (model.Result, error)

// Equal sources have formulas of their own, which reach larger sizes.

func equalEngset(_ context.Context, p model.Port) (r model.Result, err error) {
	g := p.Groups[0]
	r.Congestion, err = analytic.Engset(g.Sources, p.Servers, g.OnShare/(1-g.OnShare))
	return r, err
}

func equalOverflow(ctx context.Context, p model.Port) (r model.Result, err error) {
	g := p.Groups[0]
	r.Congestion, err = analytic.ShapedOverflow(ctx, g.Sources, p.Servers, g.OnShare/(1-g.OnShare), p.On, p.Off)
	return r, err
}

func (k *portKeys) models(c port.Config, on, off keys.Law) []Model {
	p := model.Port{Groups: []model.Group{{Sources: c.Sources, OnShare: c.OnShare}}, Servers: c.Servers}
	var engset, chain, refined portSolver = equalEngset, equalOverflow, equalOverflow
	if c.Groups != nil {
		p.Groups, engset, chain, refined = nil, model.Engset, model.Chain, model.Refined
		for _, g := range *c.Groups {
			p.Groups = append(p.Groups, model.Group{Sources: g.Sources, OnShare: g.OnShare})
		}
	}
	write := func(ctx context.Context, s *Sheet, solve portSolver, p model.Port) error {
		r, err := solve(ctx, p)
		s.add("blocking", "all", r.Call)
		for i, blocking := range r.Groups {
			s.add("blocking", "group:"+strconv.Itoa(i+1), blocking)
		}
		s.add("time_congestion", "all", r.Time)
		s.add("traffic_congestion", "all", r.Traffic)
		return err
	}
	models := []Model{
		newModel("engset-overflow", exactFor(k.cleared.being("dumped"), k.on.beingExponential(), k.off.beingExponential()), func(ctx context.Context, s *Sheet) error {
			return write(ctx, s, chain, p)
		}),
		newModel("engset", exactFor(k.cleared.being("cleared")), func(ctx context.Context, s *Sheet) error {
			err := write(ctx, s, engset, p)
			s.addAs(exactFor(), "peakedness", "all", p.Peakedness())
			return err
		}),
		// Poisson arrivals stand in for sources whose off periods remember nothing.
		newModel("erlang-b", approximates(k.off.beingExponential().or(c.Cleared)), func(ctx context.Context, s *Sheet) error {
			return write(ctx, s, func(context.Context, model.Port) (model.Result, error) {
				blocking, err := analytic.ErlangB(c.Servers, float64(c.Sources)*c.OnShare)
				return model.Result{Congestion: analytic.Congestion{Call: blocking, Time: blocking, Traffic: blocking}}, err
			}, p)
		}),
	}
	// At gamma:1 it stays, so that its line runs through a sweep of shapes.
	if c.Cleared || c.Groups == nil && k.on.being("exp").met && k.off.being("exp").met {
		return models
	}
	return slices.Insert(models, 0, k.measured(p, newModel("refined", approximates(), func(ctx context.Context, s *Sheet) (err error) {
		shaped := p
		if shaped.On, shaped.Off, err = modelled(on, off); err != nil {
			return err
		}
		return write(ctx, s, refined, shaped)
	})))
}

// mostMeasuredShare is where the error of refined for unequal sources starts to grow fast.
const mostMeasuredShare = 0.8

func (k *portKeys) measured(p model.Port, refined Model) Model {
	cases := []setting{within("servers", k.servers(), 2, 128), k.on.beingMeasured(), k.off.beingMeasured()}
	if len(p.Groups) == 1 {
		return refined.measuredFor(append(cases, within("sources per server", k.sources.float()/k.servers(), 2, 16))...)
	}
	heaviest := 0.0
	for _, g := range p.Groups {
		heaviest = max(heaviest, g.OnShare)
	}
	return refined.measuredFor(
		cases[0], within("sources that are on for a share", heaviest, 0, mostMeasuredShare), setting{"unequal sources with exponential periods", k.exponential()},
	)
}
