package results

// Gap is how far period shapes move a measure from the same point with exponential periods, as a share of the latter.
type Gap struct {
	Interval
	// From names the exact model that gave the exponential case, or is [FromSimulation].
	From string `json:"from"`
}

// FromSimulation says that the exponential case was simulated too. The gap's interval then holds the noise of both runs.
const FromSimulation = "simulation"

// GapFrom returns the gap of a simulation from a model that is exact for exponential
// periods. It is nil if there is no simulation, or too few losses for an interval.
func GapFrom(exact Model, simulated *Interval) *Gap {
	if simulated == nil || simulated.Bound || exact.Value <= 0 {
		return nil
	}
	return &Gap{From: exact.Name, Interval: Interval{
		Estimate: simulated.Estimate/exact.Value - 1, Low: simulated.Low/exact.Value - 1, High: simulated.High/exact.Value - 1,
		StandardError: simulated.StandardError / exact.Value,
	}}
}
