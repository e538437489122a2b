package node

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// The causes of loss, in the order they are tested.
const (
	fibreFull = iota
	rangeFull
	poolEmpty
	refused
	causes
)

// The classes of output fibre. Without a hot spot, all are of the first.
const (
	hot = iota
	other
	classes
)

// layout places the tallies. A measure adds up neighbours, so with a hot spot the
// losses stand twice: by cause, and then by class.
type layout struct{ classes int }

func (c Config) layout() layout { return layout{1 + engine.Flag(c.HotSpot > 0)} }

func (l layout) byCause(cause, class int) int { return cause*l.classes + class }
func (l layout) packets(class int) int        { return causes*l.classes + class }
func (l layout) converterTimeUsed() int       { return l.packets(l.classes) }
func (l layout) converterTime() int           { return l.converterTimeUsed() + 1 }
func (l layout) byClass(cause, class int) int { return l.converterTime() + 1 + class*causes + cause }
func (l layout) tallies() int                 { return l.byClass(0, classes*(l.classes-1)) }

// lost lists the tallies that count some losses.
func (l layout) lost(cause, class int) []int {
	return []int{l.byCause(cause, class), l.byClass(cause, class)}[:l.classes]
}

// loadedClasses is the number of classes that get packets.
func (c Config) loadedClasses() int { return 1 + engine.Flag(c.HotSpot > 0 && c.HotSpot < 1) }

// classMeasure is the place of a class's blocking among the measures, under a hot spot.
func classMeasure(class int) int { return 1 + class }

func (c Config) measures() []engine.Measure {
	l := c.layout()
	packets := engine.Tallies(l.packets(0), l.classes)
	measures := []engine.Measure{{Metric: "blocking", Scope: "all", Part: engine.Tallies(0, causes*l.classes), Whole: packets}}
	for class := 0; class < c.loadedClasses() && c.HotSpot > 0; class++ {
		measures = append(measures, engine.Measure{
			Metric: "blocking", Scope: [classes]string{hot: "fibre:hot", other: "fibre:other"}[class],
			Part: engine.Tallies(l.byClass(0, class), causes), Whole: engine.Tally(l.packets(class)),
		})
	}
	for cause, metric := range []string{"fibre_full", "range_full", "pool_empty", "refused"}[:refused+engine.Flag(c.Plugin != nil)] {
		measures = append(measures, engine.Measure{Metric: metric, Scope: "all", Part: engine.Tallies(l.byCause(cause, 0), l.classes), Whole: packets})
	}
	if c.Converters > 0 {
		measures = append(measures, engine.Measure{
			Metric: "converter_utilization", Scope: "all", Part: engine.Tally(l.converterTimeUsed()), Whole: engine.Tally(l.converterTime()), Kind: engine.TimeShare,
		})
	}
	return measures
}

// counts is what all engines count.
type counts struct {
	layout layout
	// standsFor is the number of fibres for which a loss on each counts. Splitting watches one for all that are like it.
	standsFor           []int
	arrived, arrivedHot int
	lost                [causes][classes]int
	time, timeUsed      float64
}

func newCounts(c Config) counts {
	return counts{layout: c.layout(), standsFor: slices.Repeat([]int{1}, c.Fibres)}
}

func (c *counts) classOf(fibre int) int { return min(fibre, c.layout.classes-1) }

func (c *counts) lose(cause, fibre int) { c.lost[cause][c.classOf(fibre)] += c.standsFor[fibre] }

func (c *counts) drain(tally []float64, converters int) {
	l, arrived := c.layout, [classes]int{c.arrived}
	if l.classes > 1 {
		arrived = [classes]int{hot: c.arrivedHot, other: c.arrived - c.arrivedHot}
	}
	for class := range l.classes {
		tally[l.packets(class)] += float64(arrived[class])
		for cause := range causes {
			for _, i := range l.lost(cause, class) {
				tally[i] += float64(c.lost[cause][class])
			}
		}
	}
	tally[l.converterTimeUsed()] += c.timeUsed
	tally[l.converterTime()] += c.time * float64(converters)
	*c = counts{layout: l, standsFor: c.standsFor}
}
