package hybrid

import (
	"context"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/fixedpoint"
)

// Engset ignores frozen sources. It is exact when there are no bursts.
func Engset(ctx context.Context, s Switch) (Result, error) {
	return lengthenedOffPeriod(ctx, s, 0)
}

// FixedPoint is the paper's eq. (3), corrected: Engset's formula with the off
// period lengthened by the mean time frozen, 1/λ* = 1/λ + p(λb/λ)/μb.
func FixedPoint(ctx context.Context, s Switch) (Result, error) {
	return lengthenedOffPeriod(ctx, s, s.BurstLoad)
}

// FixedPointEq6 is the paper's eq. (6), 1/λ* = 1/λ + p/μ*, in which blocked
// circuits freeze their sources too.
func FixedPointEq6(ctx context.Context, s Switch) (Result, error) {
	return lengthenedOffPeriod(ctx, s, s.load())
}

// lengthenedOffPeriod solves Engset's system at λ*/μ* = ρ/(1 + p·freezingLoad),
// to which both of the paper's equations reduce.
func lengthenedOffPeriod(ctx context.Context, s Switch, freezingLoad float64) (Result, error) {
	if err := s.check(); err != nil {
		return Result{}, err
	}
	var perIdleSource float64
	blocking, err := fixedpoint.Solve(ctx, func(p float64) (float64, error) {
		perIdleSource = s.load() / (1 + p*freezingLoad)
		c, err := analytic.Engset(s.Sources, s.Wavelengths, perIdleSource)
		return c.Call, err
	})
	if err != nil {
		return Result{}, err
	}
	admitted, err := s.admitted(perIdleSource)
	if err != nil {
		return Result{}, err
	}
	offered := float64(s.Sources) * perIdleSource / (1 + perIdleSource*admitted)
	return classless(blocking, offered, offered*admitted), nil
}

// admitted returns one minus Engset's call congestion. It takes the last step of
// Engset's recurrence itself, because the subtraction fails under heavy overload.
func (s Switch) admitted(perIdleSource float64) (float64, error) {
	if s.Wavelengths == 0 {
		return 0, nil
	}
	c, err := analytic.Engset(s.Sources, s.Wavelengths-1, perIdleSource)
	servers := float64(s.Wavelengths)
	return servers / (servers + float64(s.Sources-s.Wavelengths)*perIdleSource*c.Call), err
}
