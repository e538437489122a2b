package engine

import (
	"errors"

	"github.com/lambdaloss/lambdaloss/sim/internal/calendar"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// NotExponential is why a system with other period shapes has no Markov chain.
const NotExponential = "it needs exponential periods"

// SourceStates is what a chain needs to know of identical exponential on/off
// sources, by the number that are on.
type SourceStates struct {
	Arrival []random.Chance // that the next transition turns a source on
	Stay    []float64       // mean time to that transition
}

// NewSourceStates tabulates the states, for on periods of mean one.
func NewSourceStates(sources int, offMean float64) SourceStates {
	states := SourceStates{make([]random.Chance, sources+1), make([]float64, sources+1)}
	for on := range sources + 1 {
		arrivalRate := float64(sources-on) / offMean
		total := arrivalRate + float64(on)
		states.Arrival[on], states.Stay[on] = random.NewChance(arrivalRate/total), 1/total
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

// SourceClockStep is [System.ClockStep] for on/off sources.
func SourceClockStep(sources int, onMean, offMean float64) float64 {
	return calendar.Resolution(sources, (onMean+offMean)/float64(2*sources)) / onMean
}

// Limits of the configurations.
const (
	MostSources     = 1 << 20
	MostWavelengths = 1024
	MostOnShare     = 0.9999999
)

// CheckPeriods checks the shapes of an on/off source.
func CheckPeriods(on, off random.Shape) error {
	return errors.Join(on.Check(), off.Check(),
		Require(!on.Fixed() || !off.Fixed(), "with both periods fixed, the result would depend for ever on the starting phases"))
}
