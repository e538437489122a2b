package hybrid

import "github.com/lambdaloss/lambdaloss/sim/internal/engine"

// The tallies. The last is there only under pre-emption.
const (
	lostOfBoth = iota
	offeredWork
	carriedWork
	totalTime
	lostOfClass
	arrivedOfClass  = lostOfClass + classes
	preemptedBursts = arrivedOfClass + classes
)

func (c Config) measures() []engine.Measure {
	measures := []engine.Measure{{Metric: "blocking", Scope: "all", Part: engine.Tally(lostOfBoth), Whole: engine.Tallies(arrivedOfClass, classes)}}
	for class, load := range [classes]float64{c.BurstLoad, c.CircuitLoad} {
		if load > 0 {
			measures = append(measures, engine.Measure{
				Metric: "blocking", Scope: [classes]string{"burst", "circuit"}[class],
				Part: engine.Tally(lostOfClass + class), Whole: engine.Tally(arrivedOfClass + class),
			})
		}
	}
	if c.Preemptive && c.BurstLoad > 0 {
		measures = append(measures, engine.Measure{Metric: "preempted", Scope: "burst", Part: engine.Tally(preemptedBursts), Whole: engine.Tally(arrivedOfClass + burst)})
	}
	return append(measures,
		engine.Measure{Metric: "offered_load", Scope: "all", Part: engine.Tally(offeredWork), Whole: engine.Tally(totalTime), Kind: engine.Mean},
		engine.Measure{
			Metric: "carried_load", Scope: "all", Part: engine.Tally(carriedWork), Whole: engine.Tally(totalTime), Kind: engine.Mean,
			Range: func() (least, most float64) { return 0, float64(min(c.Sources, c.Wavelengths)) },
		})
}

// counts is what all engines count.
type counts struct {
	// By class: the requests, those that found the switch full, and those of them that found a burst to pre-empt.
	arrived, full, preemptible [classes]int
	time, carried              float64

	meanLength, circuitShare float64
	// byChance counts each request towards both classes, by their chances. A request's class has no
	// bearing on what it finds, so that keeps every mean. Under splitting, the rarer class would
	// otherwise show too few heavy losses for a sound interval.
	byChance bool
}

func newCounts(c Config) counts {
	return counts{meanLength: c.meanLength(), circuitShare: c.circuitShare()}
}

func (c *counts) Drain(tally []float64) {
	both := func(n [classes]int) float64 { return float64(n[burst] + n[circuit]) }
	of := func(n [classes]int, class int) float64 {
		if c.byChance {
			return [classes]float64{1 - c.circuitShare, c.circuitShare}[class] * both(n)
		}
		return float64(n[class])
	}
	// Each request that finds the switch full costs one: itself, or the burst that it pre-empts.
	preempted := of(c.preemptible, circuit)
	tally[lostOfBoth] += both(c.full)
	tally[lostOfClass+burst] += of(c.full, burst) + preempted
	tally[lostOfClass+circuit] += of(c.full, circuit) - preempted
	if preempted > 0 {
		tally[preemptedBursts] += preempted
	}
	for class := range classes {
		tally[arrivedOfClass+class] += of(c.arrived, class)
	}
	tally[offeredWork] += c.meanLength * both(c.arrived)
	tally[carriedWork] += c.carried
	tally[totalTime] += c.time
	*c = counts{meanLength: c.meanLength, circuitShare: c.circuitShare, byChance: c.byChance}
}
