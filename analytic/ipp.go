package analytic

import (
	"errors"
	"fmt"

	"github.com/lambdaloss/lambdaloss/analytic/internal/stream"
)

// ErrSmooth is wrapped by the error from [FitIPP] for traffic whose variance is
// below its mean. No IPP is that regular; [StreamBlocking] still applies.
var ErrSmooth = errors.New("traffic is smoother than Poisson")

// IPP is an interrupted Poisson process: Poisson arrivals during exponential on
// periods, and none during the exponential off periods between them. Rates are
// per mean holding time. With OnToOff zero it is a plain Poisson process.
type IPP struct {
	Rate    float64 // of arrivals while on
	OnToOff float64 // one over the mean on period
	OffToOn float64 // one over the mean off period
}

// Bounds within which no intermediate result overflows or loses its meaning.
const (
	maxStreamValue   = 1e100
	maxStreamServers = 1_000_000
)

// FitIPP returns an IPP that would keep busy a number of servers with the given
// mean and variance, were there infinitely many with exponential holding times.
//
// Two moments leave one parameter free. As in Kuczura (Bell System Technical
// Journal 52, 1973), Rate is set by Rapp's approximation. A variance equal to
// the mean gives a Poisson process, and a smaller one [ErrSmooth].
func FitIPP(mean, variance float64) (IPP, error) {
	if err := checkMoments(mean, variance); err != nil {
		return IPP{}, err
	}
	if variance < mean {
		return IPP{}, fmt.Errorf("no IPP has mean %g and variance %g: %w", mean, variance, ErrSmooth)
	}
	return IPP(stream.Fit(stream.Moments{Mean: mean, Variance: variance})), nil
}

// Moments returns the mean and variance of the servers that the process would
// keep busy in an infinite group. It undoes [FitIPP].
func (p IPP) Moments() (mean, variance float64, err error) {
	for _, rate := range []float64{p.Rate, p.OnToOff, p.OffToOn} {
		if !(rate >= 0 && rate <= maxStreamValue) {
			return 0, 0, fmt.Errorf("IPP %+v: every rate must be from 0 to %g", p, maxStreamValue)
		}
	}
	if p.OnToOff == 0 {
		return p.Rate, p.Rate, nil
	}
	m := stream.IPP(p).Moments()
	return m.Mean, m.Variance, nil
}

// StreamBlocking estimates the share of arrivals lost when traffic of the given
// infinite-server mean and variance is offered to a group of servers.
//
// It is exact for the process that [FitIPP] returns. For smooth traffic it is
// the traffic congestion of the Bernoulli process with those moments, whose
// arrival rate falls linearly with the busy servers. The two meet in Erlang B,
// without a jump, where the variance equals the mean.
func StreamBlocking(servers int, mean, variance float64) (float64, error) {
	if err := checkMoments(mean, variance); err != nil {
		return 0, err
	}
	switch {
	case servers < 0:
		return 0, fmt.Errorf("servers is %d; it must not be negative", servers)
	case servers > maxStreamServers:
		return 0, fmt.Errorf("%d servers, where the limit is %d: %w", servers, maxStreamServers, ErrTooLarge)
	}
	return stream.Moments{Mean: mean, Variance: variance}.Offer(servers).Blocking, nil
}

func checkMoments(mean, variance float64) error {
	const limit = 1e24 // keeps the fitted rates below maxStreamValue
	within := func(x float64) bool { return x >= 1/limit && x <= limit }
	if mean == 0 && variance == 0 || within(mean) && within(variance) {
		return nil
	}
	return fmt.Errorf("mean %g and variance %g: both must be from %g to %g, or both 0", mean, variance, 1/limit, limit)
}
