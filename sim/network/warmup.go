package network

// WarmUp is how many requests an empty network must take to reach its steady state, for a
// caller that drives a [Stepper]. Heavy tails would need far more than they are given.
func (c Config) WarmUp() int {
	// As in a run, the start-up bias decays as exp(-spans), and a span is the slowest time scale.
	const spans, affordable = 12, 400_000
	memory := c.Erlangs * (c.holding().Memory() + c.longestSetup()/c.HoldingMean/2)
	return int(min(spans*(memory+2), max(affordable, spans*c.Erlangs)))
}
