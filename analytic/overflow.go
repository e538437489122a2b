package analytic

import (
	"context"

	"github.com/lambdaloss/lambdaloss/analytic/internal/overflow"
	"github.com/lambdaloss/lambdaloss/analytic/internal/period"
)

// EngsetOverflow returns the congestion of on-off sources sharing a group of
// servers when a blocked source stays on, dumping its packet, for as long as it
// would have been served (Øverby, Optics Express 13, 2005). It is exact for
// exponential periods. Call and traffic congestion are equal.
//
// perIdleSource is as for [Engset]. The time taken is proportional to the
// number of servers times the number of sources likely to be dumping at once.
func EngsetOverflow(ctx context.Context, sources, servers int, perIdleSource float64) (Congestion, error) {
	return ShapedOverflow(ctx, sources, servers, perIdleSource, Shape{}, Shape{})
}

// ShapedOverflow approximates [EngsetOverflow] for periods of any shape. docs/systems/port.md derives it.
func ShapedOverflow(ctx context.Context, sources, servers int, perIdleSource float64, on, off Shape) (Congestion, error) {
	if err := checkSources(sources, servers, perIdleSource); err != nil {
		return Congestion{}, err
	}
	if servers == 0 || servers >= sources || perIdleSource < overflow.MinLoad {
		c, err := Engset(sources, servers, perIdleSource) // dumping changes nothing
		c.Traffic = c.Call
		return c, err
	}
	means, err := overflow.System{
		Sources:       sources,
		Servers:       servers,
		PerIdleSource: min(perIdleSource, overflow.MaxLoad), // beyond it, sources are always on
		DumpShare:     1,
		DumpTime:      1,
	}.WithPeriods(period.Shape(on), period.Shape(off)).Solve(ctx)
	if err != nil {
		return Congestion{}, err
	}
	return Congestion{Call: means.Lost(), Time: min(1, means.Full), Traffic: means.Lost()}, nil
}
