package systems

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim/port"
)

func (k *portKeys) models(c port.Config, on, off keys.Law) []Model {
	perIdleSource := c.OnShare / (1 - c.OnShare)
	write := func(s *Sheet, congestion analytic.Congestion) {
		s.add("blocking", "all", congestion.Call)
		s.add("time_congestion", "all", congestion.Time)
		s.add("traffic_congestion", "all", congestion.Traffic)
	}
	models := []Model{
		newModel("engset-overflow", exactFor(k.cleared.being("dumped"), k.on.beingExponential(), k.off.beingExponential()), func(ctx context.Context, s *Sheet) error {
			congestion, err := analytic.EngsetOverflow(ctx, c.Sources, c.Servers, perIdleSource)
			write(s, congestion)
			return err
		}),
		newModel("engset", exactFor(k.cleared.being("cleared")), func(_ context.Context, s *Sheet) error {
			congestion, err := analytic.Engset(c.Sources, c.Servers, perIdleSource)
			write(s, congestion)
			s.addAs(exactFor(), "peakedness", "all", 1-c.OnShare)
			return err
		}),
		// Poisson arrivals stand in for sources whose off periods remember nothing.
		newModel("erlang-b", approximates(k.off.beingExponential().or(c.Cleared)), func(_ context.Context, s *Sheet) error {
			blocking, err := analytic.ErlangB(c.Servers, float64(c.Sources)*c.OnShare)
			write(s, analytic.Congestion{Call: blocking, Time: blocking, Traffic: blocking})
			return err
		}),
	}
	// It is solved for gamma:1 too, so that a sweep over shapes has it at every point.
	if k.on.being("exp").met && k.off.being("exp").met || c.Cleared {
		return models
	}
	return slices.Insert(models, 0, newModel("refined", approximates(), func(ctx context.Context, s *Sheet) error {
		onShape, offShape, err := modelled(on, off)
		if err != nil {
			return err
		}
		congestion, err := analytic.ShapedOverflow(ctx, c.Sources, c.Servers, perIdleSource, onShape, offShape)
		write(s, congestion)
		return err
	}).measuredFor(
		within("servers", float64(c.Servers), 2, 128), within("sources per server", float64(c.Sources)/float64(c.Servers), 2, 16), k.on.beingMeasured(), k.off.beingMeasured(),
	))
}
