package sim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/student"
	"github.com/lambdaloss/lambdaloss/sim/internal/crossing"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// Rival is a system whose load can be chosen, from Least to Most. Its losses must rise with the load.
type Rival struct {
	// At may be called from several goroutines.
	At                 func(load float64) (*System, error)
	Start, Least, Most float64
}

// Support is the load at which a rival's losses reach a target.
type Support struct {
	// Load is a Bound where the runs could only bracket it. It is Most, without error, if even that meets the target.
	Load Interval
	// Met says that some load meets the target, and Unreachable that none does. If the runs could not tell, neither is set.
	Met, Unreachable bool
	// Outcome is that of the longest run near the answer, and At its load.
	Outcome Outcome
	At      float64
	// GainError has the standard error of the logarithm of each rival's load over this one's.
	// Replications is the number with which Student's t applies to all of these errors.
	GainError    []float64
	Replications int
}

// Supported finds the load that each rival supports at a target for a share of losses. The rivals meet
// the same random numbers, unless losses are so rare that they need splitting. The plan's precision is the
// half-width wanted of a ratio of two loads, and its Arrivals and MaxArrivals count the runs at each answer.
func Supported(ctx context.Context, rivals []Rival, q Question, target float64, p Plan) ([]Support, error) {
	err := errors.Join(engine.Within("the target", target, 1e-300, 0.999999), engine.Require(len(rivals) > 0, "there are no rivals"), p.Check())
	for _, r := range rivals {
		err = cmp.Or(err, engine.Require(r.At != nil && r.Least > 0 && r.Least <= r.Most && r.Start >= 0, "a rival needs At, and loads with 0 < Least ≤ Most"))
	}
	if err != nil {
		return nil, err
	}
	if p = p.withDefaults(); p.Pool == nil {
		p.Pool = NewPool(p.Workers)
	}
	s, curves, wanted := newLoadStudy(rivals, q, p), make([]*crossing.Curve, len(rivals)), 0.0
	if p.Arrivals == 0 { // even if the two errors turn out to be independent
		wanted = p.Precision / math.Sqrt2 / student.Critical(1-(1-p.Confidence)/float64(max(q.Among, len(rivals)-1, 1)), 2*fewestReplications)
	}
	err = p.Pool.Each(ctx, len(rivals), func(ctx context.Context, k int) error {
		curves[k] = crossing.NewCurve(k, len(rivals), target, rivals[k].Start, rivals[k].Least, rivals[k].Most)
		return curves[k].Approach(s.meter(ctx, fmt.Sprint("rival ", k)), wanted)
	})
	if err != nil {
		return nil, err
	}
	estimates, err := crossing.Measure(s.meter(ctx, "all"), curves, wanted)
	if err != nil {
		return nil, err
	}
	found := make([]Support, len(rivals))
	for k := range found {
		found[k] = s.support(estimates, k, wanted)
	}
	return found, nil
}

func (s *loadStudy) support(e *crossing.Estimates, k int, wanted float64) Support {
	c, shown := e.Curves[k], s.shown[k]
	found := Support{
		Load: Interval{Estimate: c.Load(), Low: c.Load(), High: c.Load()}, Outcome: shown.outcome, At: shown.load,
		Met: c.State != crossing.Unsettled && c.State != crossing.Unreachable, Unreachable: c.State == crossing.Unreachable,
	}
	if shown.weight == 0 && !shown.outcome.Doubtful { // a run that only steered was short on purpose
		found.Outcome.Warnings = nil
	}
	const many = 1e6
	logError, freedom := e.Error(k)
	found.Replications = int(min(freedom, many)) + 1
	for other := range e.Curves {
		between, _ := e.ErrorBetween(k, other)
		found.GainError = append(found.GainError, between)
	}
	warn := func(format string, values ...any) {
		found.Outcome.Warnings = append(slices.Clip(found.Outcome.Warnings), fmt.Sprintf(format, values...))
	}
	switch c.State {
	case crossing.Found:
		spread := math.Exp(logError * student.Critical(s.Confidence, found.Replications))
		found.Load = Interval{Estimate: c.Load(), Low: c.Load() / spread, High: min(c.Load()*spread, s.rivals[k].Most), StandardError: c.Load() * logError}
		if wanted > 0 && logError > wanted && !math.IsInf(e.Short, 1) {
			warn("stopped at max_arrivals with the load known to ±%.2g%%; set max_arrivals=%s or a looser precision", 100*(spread-1), roundUp(1.2*e.Short*float64(s.MaxArrivals)))
		}
	case crossing.Unsettled, crossing.Bracketed:
		found.Load.Low, found.Load.High = c.Limits()
		found.Load.Bound = true
	case crossing.Ample, crossing.Unreachable:
	}
	return found
}
