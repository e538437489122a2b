package node

import (
	"fmt"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// splittingCauses has one for each way to lose a packet on each class of fibre. build is for one kind of periods.
func splittingCauses(c Config, contextBins int, build func(*importance) engine.Cause) (found []engine.Cause, whyNot string) {
	if c.channels() > engine.LargestSplitState {
		return nil, fmt.Sprintf("it copies the whole switch, so it takes at most %d channels", engine.LargestSplitState)
	}
	for class := range c.loadedClasses() {
		for cause := range refused {
			// The pool's run stands in where nothing else can be lost.
			if !c.possible(cause) && (cause != poolEmpty || len(found) > 0) {
				continue
			}
			f := newImportance(c, cause, class, contextBins) // the first fibre of a class has its number
			built := build(f)
			built.Name, built.Owns = f.name, c.layout().lost(cause, class)
			if cause == poolEmpty { // which is when a policy is likely to refuse
				built.Owns = append(built.Owns, c.layout().lost(refused, class)...)
			}
			if c.HotSpot > 0 {
				built.Name += [classes]string{hot: " at the hot output", other: " at the other outputs"}[class]
				built.Measures = []int{0, classMeasure(class)}
			}
			found = append(found, built)
		}
	}
	return found, ""
}

// splitChain is the chain on its way to one cause.
type splitChain struct {
	engine.Memoryless
	chain
	watch *watch
}

func markovCauses(c Config, states engine.SourceStates) ([]engine.Cause, string) {
	const contextBins = 65 // a bin for each count up to the 64 channels of a usual switch
	return splittingCauses(c, contextBins, func(f *importance) engine.Cause {
		return engine.Cause{Cells: f.cells(), Start: func(seed random.Seed) engine.Splittable {
			s := &splitChain{chain: *newChain(c, states, seed)}
			s.watch = newWatch(&s.fabric, f)
			return s
		}}
	})
}

func (s *splitChain) Cell() int { return s.watch.cell(s.on) }

func (s *splitChain) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[splitChain](other)
	to.channels, to.on = append(to.channels[:0], s.channels...), s.on
	s.copyState(&to.fabric)
	return to
}

// timedCauses are for periods of any shape, whose ages then bear on the importance too.
func timedCauses(c Config) ([]engine.Cause, string) {
	// The context gets a quarter of the chain's bins, to leave cells for the ages.
	const contextBins, mostAgeBins = 17, 7
	staying := clocks.NewAgeScore(c.on(), 1, clocks.Horizon, clocks.Holding)
	return splittingCauses(c, contextBins, func(f *importance) engine.Cause {
		// A channel that stays off keeps a packet from the watched fibre only as often as it would send there.
		returning := clocks.NewAgeScore(c.off(), c.offMean(), clocks.Horizon, -c.shareOf(f.fibre))
		ages := clocks.NewAxis(staying.Variance(float64(f.main.Bins))+returning.Variance(float64(c.channels())), min(max(engine.MostCells/f.cells(), 1), mostAgeBins))
		return engine.Cause{Cells: f.cells() * ages.Bins, Cost: clocks.Cost(float64(c.channels())) / clocks.SharedBudget, Start: func(seed random.Seed) engine.Splittable {
			s := newInputs(c, timers.Clocks, seed)
			w := newWatch(&s.fabric, f)
			return timers.Splittable(s, &s.timers, func() int {
				return ages.Extend(w.cell(s.on), func() float64 { return s.ageScore(w, returning, staying) })
			})
		}}
	})
}

func (s *inputs) ageScore(w *watch, returning, staying *clocks.AgeScore) (sum float64) {
	scores := [...]*clocks.AgeScore{returning, nil, staying} // off, on, and on with what is scarce
	for i, in := range s.channels {
		sum += scores[engine.Flag(s.isOn[i])*(1+w.holdsScarce(in))].At(s.timers.Clocks().Age(i))
	}
	return sum
}
