package port

import (
	"math"

	"github.com/lambdaloss/lambdaloss/sim/internal/clocks"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
	"github.com/lambdaloss/lambdaloss/sim/internal/timers"
)

// importance says how near a port is to being full: by its busy servers, and by how many of
// them light sources hold. Those are the hard part, since heavy ones soon fill the rest.
type importance struct {
	servers     int
	busy, light engine.Axis
	// lightness is by group, from 0 for the heaviest to 1 for the lightest.
	lightness []float64
}

func newImportance(p *port, busyBins int) *importance {
	const lightBins = 17 // a bin for each count up to 16 servers
	most, shortest, longest := min(p.Servers, p.Sources), math.Inf(1), 0.0
	for _, g := range p.groups {
		shortest, longest = min(shortest, g.offMean()), max(longest, g.offMean())
	}
	f := &importance{servers: p.Servers, busy: engine.NewAxis(most, busyBins), light: engine.NewAxis(0, 1)}
	if shortest < longest {
		f.light = engine.NewAxis(most, min(max(busyBins/f.busy.Bins, 1), lightBins))
		for _, g := range p.groups {
			f.lightness = append(f.lightness, math.Log(g.offMean()/shortest)/math.Log(longest/shortest))
		}
	}
	return f
}

func (f *importance) cells() int { return f.busy.Bins * f.light.Bins }

func (f *importance) cell(idle int, light float64) int {
	return f.light.Extend(f.busy.Extend(0, f.servers-idle), int(light+0.5))
}

func fullPort(cells int, cost float64, start func(random.Seed) engine.Splittable) engine.Cause {
	return engine.Cause{Name: "a full port", Cells: cells, Owns: []int{lostPackets}, Cost: cost, Start: start}
}

// splitChain is the chain on its way to a full port.
type splitChain struct {
	engine.Memoryless
	chain
	importance *importance
}

// Near a rare loss hardly any source is dumping, so three are as good as more.
var dumpingAxis = engine.NewAxis(3, 4)

// chainBusyBins may exceed a fourth of the cells, since most cells with dumping sources are never reached.
const chainBusyBins = engine.MostCells / 2

func markovCause(p *port) engine.Cause {
	f := newImportance(p, chainBusyBins)
	return fullPort(f.cells()*dumpingAxis.Bins, p.chainCost(), func(random.Seed) engine.Splittable { return &splitChain{chain: *newChain(p), importance: f} })
}

func (c *splitChain) Cell() int {
	light, dumpers := 0.0, 0
	for g, lightness := range c.importance.lightness {
		light += lightness * float64(c.kinds[kind(g, served)].sources)
	}
	for k := dumping; k < len(c.kinds); k += activities {
		dumpers += c.kinds[k].sources
	}
	return dumpingAxis.Extend(c.importance.cell(c.idle, light), dumpers)
}

func (c *splitChain) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[splitChain](other)
	to.kinds, to.idle = append(to.kinds[:0], c.kinds...), c.idle
	return to
}

// timedCause is for periods of any shape, whose ages then bear on the importance too.
func timedCause(p *port) engine.Cause {
	const busyBins, ageBins = 512, 24 // half as many cells again as is usual, since ages matter most here
	f := newImportance(p, busyBins)
	staying := clocks.NewAgeScore(p.on(), 1, clocks.Horizon, clocks.Holding)
	variance := staying.Variance(float64(p.Servers))
	var scores []*clocks.AgeScore // by kind
	for _, g := range p.groups {
		returning := clocks.NewAgeScore(p.off(), g.offMean(), clocks.Horizon, clocks.Withholding)
		scores = append(scores, []*clocks.AgeScore{off: returning, served: staying}...)
		variance += returning.Variance(float64(g.Sources))
	}
	ages := clocks.NewAxis(variance, ageBins)
	return fullPort(f.cells()*ages.Bins, clocks.Cost(float64(p.Sources)), func(seed random.Seed) engine.Splittable {
		s := newSources(p, timers.Clocks, seed)
		return timers.Splittable(s, &s.timers, func() int {
			return ages.Extend(f.cell(s.idle, s.light(f.lightness)), func() float64 { return s.ageScore(scores) })
		})
	})
}

func (s *sources) light(lightness []float64) (sum float64) {
	for i := 0; i < len(s.each) && lightness != nil; i++ {
		sum += lightness[s.each[i].group] * float64(engine.Flag(s.each[i].activity == served))
	}
	return sum
}

func (s *sources) ageScore(byKind []*clocks.AgeScore) (sum float64) {
	for i, source := range s.each {
		sum += byKind[kind(int(source.group), int(source.activity))].At(s.timers.Clocks().Age(i))
	}
	return sum
}
