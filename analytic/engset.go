package analytic

// Congestion holds the three measures of loss, which differ when the sources
// are finite in number.
type Congestion struct {
	Call    float64 // share of arrivals that are lost
	Time    float64 // share of time in which all servers are busy
	Traffic float64 // share of the intended traffic that is not carried
}

// Engset returns the congestion of on-off sources sharing a group of servers
// when a blocked source starts a new off period at once (lost calls cleared).
// It holds for any distributions of on and off periods.
//
// perIdleSource (β) is the mean on period over the mean off period. A source
// that is never blocked is on for a share β/(1+β) of the time.
func Engset(sources, servers int, perIdleSource float64) (Congestion, error) {
	if err := checkSources(sources, servers, perIdleSource); err != nil {
		return Congestion{}, err
	}
	if servers > sources {
		return Congestion{}, nil
	}
	full := allBusy(sources, servers, perIdleSource)
	return Congestion{
		Call:    allBusy(sources-1, servers, perIdleSource), // an arrival sees the other sources only
		Time:    full,
		Traffic: full * (float64(sources-servers) / float64(sources)),
	}, nil
}

// allBusy is Engset's time congestion, by recurrence on the number of servers.
func allBusy(sources, servers int, perIdleSource float64) float64 {
	if servers > sources {
		return 0
	}
	// Both rates are divided by 1+β so that no finite β overflows.
	on, off := perIdleSource/(1+perIdleSource), 1/(1+perIdleSource)
	full := 1.0
	for n := 1; n <= servers && full > 0; n++ {
		lost := float64(sources-n+1) * on * full
		full = flush(lost / (float64(n)*off + lost))
	}
	return full
}
