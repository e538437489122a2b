package hybrid

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// splittingCauses has build steer towards the wavelengths being all held: by either class, or by circuits alone.
func splittingCauses(c Config, build func(c Config, circuitsAlone bool) engine.Cause) []engine.Cause {
	full := build(c, false)
	full.Name, full.Owns = "a full switch", []int{lostOfBoth}
	if !c.preempts() {
		return []engine.Cause{full}
	}
	// Only this loses a circuit, and it is far rarer.
	ofCircuits := build(c, true)
	ofCircuits.Name, ofCircuits.Owns = "a switch full of circuits", []int{lostOfClass + circuit}
	ofCircuits.Measures = []int{slices.IndexFunc(c.measures(), func(m engine.Measure) bool { return m.Scope == "circuit" })}
	return []engine.Cause{full, ofCircuits}
}

// importance says how near a switch is to being full. The circuits among
// the busy wavelengths say how long it will stay near there.
type importance struct{ busy, circuits engine.Axis }

func (f importance) cells() int { return f.busy.Bins * f.circuits.Bins }

func (f importance) cell(o *output) int {
	return f.circuits.Extend(f.busy.Extend(0, o.busy()), o.doing[circuit])
}

// ofCircuits is the importance for circuits alone, which bursts cannot keep out.
func ofCircuits(most, bins int) importance {
	return importance{engine.NewAxis(0, 1), engine.NewAxis(most, bins)}
}

// splitChain is the chain on its way to a full switch.
type splitChain struct {
	engine.Memoryless
	chain
	importance importance
}

func markovCause(c Config, circuitsAlone bool) engine.Cause {
	const fewestCircuitBins = 4 // the busy wavelengths get all the other cells
	most := min(c.Sources, c.Wavelengths)
	busy := engine.NewAxis(most, engine.MostCells/fewestCircuitBins)
	f := importance{busy, engine.NewAxis(most, engine.MostCells/busy.Bins)}
	if circuitsAlone {
		f = ofCircuits(most, busy.Bins)
	}
	return engine.Cause{Cells: f.cells(), Start: func(random.Seed) engine.Splittable {
		s := &splitChain{chain: *newChain(c), importance: f}
		s.byChance = true
		return s
	}}
}

func (s *splitChain) Cell() int { return s.importance.cell(&s.output) }

func (s *splitChain) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[splitChain](other)
	to.doing = s.doing
	return to
}

// timedCause is for periods of any shape, whose ages then bear on the importance too.
func timedCause(c Config, circuitsAlone bool) engine.Cause {
	// The two counts share an eighth of the cells, and leave the rest to the ages, which matter less where circuits are counted.
	const busyBins, circuitBins, countCells, mostAgeBins, fewestAgeBins = 256, 33, engine.MostCells / 8, 24, 5
	most := min(c.Sources, c.Wavelengths)
	busy := engine.NewAxis(most, busyBins)
	f := importance{busy, engine.NewAxis(most*engine.Flag(c.BurstLoad > 0 && c.CircuitLoad > 0), min(countCells/busy.Bins, circuitBins))}
	scores := [activities]*clocks.AgeScore{
		burst:   clocks.NewAgeScore(c.on(), 1/c.DurationRatio, clocks.Horizon/c.DurationRatio, clocks.Holding),
		circuit: clocks.NewAgeScore(c.on(), 1, clocks.Horizon, clocks.Holding),
		idle:    clocks.NewAgeScore(c.off(), 1/c.requestRate(), clocks.Horizon*(c.BurstLoad+c.CircuitLoad)/c.requestRate(), clocks.Withholding),
	}
	ageBins := max(mostAgeBins/f.circuits.Bins, fewestAgeBins)
	if circuitsAlone {
		f, ageBins, scores[burst] = ofCircuits(most, busyBins), mostAgeBins, nil
		scores[idle] = clocks.NewAgeScore(c.off(), 1/c.requestRate(), clocks.Horizon, clocks.Withholding*c.circuitShare())
	}
	ages := clocks.NewAxis(scores[circuit].Variance(float64(most))+scores[idle].Variance(float64(c.Sources)), ageBins)
	return engine.Cause{Cells: f.cells() * ages.Bins, Cost: clocks.Cost(float64(c.Sources)), Start: func(seed random.Seed) engine.Splittable {
		s := newSources(c, timers.Clocks, seed)
		s.byChance = true
		return timers.Splittable(s, &s.timers, func() int {
			return ages.Extend(f.cell(&s.output), func() float64 { return s.ageScore(&scores) })
		})
	}}
}

func (s *sources) ageScore(byActivity *[activities]*clocks.AgeScore) (sum float64) {
	for i, activity := range s.activity {
		sum += byActivity[activity].At(s.timers.Clocks().Age(i))
	}
	return sum
}
