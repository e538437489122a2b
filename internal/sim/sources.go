package sim

import "github.com/lambdaloss/lambdaloss/internal/sim/random"

// NotExponential is why a system with other period shapes has no Markov chain.
const NotExponential = "it needs exponential periods"

// SourceState is what a chain needs to know when a number of identical
// exponential on/off sources are on.
type SourceState struct {
	Arrival random.Chance // that the next transition turns a source on
	Stay    float64       // mean time to that transition
}

// SourceStates tabulates the states from no source on to all of them, for on
// periods of mean one.
func SourceStates(sources int, offMean float64) []SourceState {
	states := make([]SourceState, sources+1)
	for on := range states {
		arrivalRate := float64(sources-on) / offMean
		total := arrivalRate + float64(on)
		states[on] = SourceState{random.NewChance(arrivalRate / total), 1 / total}
	}
	return states
}

// SourceMemory is the slowest time scale of an on/off source. An exponential
// off period remembers nothing, however long it is.
func SourceMemory(on random.Shape, onMean float64, off random.Shape, offMean float64) float64 {
	if off.Memoryless() {
		return onMean * on.Memory()
	}
	return max(onMean*on.Memory(), offMean*off.Memory())
}
