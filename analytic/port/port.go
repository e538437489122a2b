// Package port models an output port whose on-off sources are unequal. The formulas
// for equal ones are in package analytic. docs/systems/port.md derives the models.
package port

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/analytic"
	"github.com/lambdaloss/lambdaloss/analytic/internal/markov"
)

// Group is some equal sources.
type Group struct {
	Sources int
	OnShare float64 // α, the share of time that one is on if it is never blocked
}

// Port describes the system. All packets have the same mean length.
type Port struct {
	Groups  []Group
	Servers int
	// On and Off are the shapes of the periods. Only Refined follows them, and Engset holds for any.
	On, Off analytic.Shape
}

// Result holds a model's values.
type Result struct {
	analytic.Congestion
	Groups []float64 // the share of each group's arrivals that are lost
}

const (
	maxSources = 1 << 24 // keeps a distribution within markov.MaxBytes
	leastShare = 1e-30   // keeps ratios of probabilities finite
)

func (p Port) check() error {
	if len(p.Groups) == 0 || p.Servers < 1 {
		return errors.New("port: it needs a group of sources and a server")
	}
	for i, g := range p.Groups {
		if g.Sources < 1 || !(g.OnShare == 0 || g.OnShare >= leastShare && g.OnShare < 1) {
			return fmt.Errorf("port: group %d has %d sources that are on for a share %g; it needs 1 or more, and a share of 0 or from %g to below 1",
				i+1, g.Sources, g.OnShare, leastShare)
		}
		if g.Sources > maxSources || p.sources() > maxSources {
			return fmt.Errorf("%w: the limit is %d sources", markov.ErrTooLarge, maxSources)
		}
	}
	return nil
}

// perIdleSource is the arrival rate of a source that is off, β.
func (g Group) perIdleSource() float64 { return g.OnShare / (1 - g.OnShare) }

// intended is the load in erlangs.
func (g Group) intended() float64 { return float64(g.Sources) * g.OnShare }

func (p Port) sum(of func(i int, g Group) float64) (sum float64) {
	for i, g := range p.Groups {
		sum += of(i, g)
	}
	return sum
}

func (p Port) sources() int {
	return int(p.sum(func(_ int, g Group) float64 { return float64(g.Sources) }))
}

func (p Port) intended() float64 { return p.sum(func(_ int, g Group) float64 { return g.intended() }) }

// neverDumps reports whether the sources that send are too few to lose anything.
func (p Port) neverDumps() bool {
	return Port{Groups: slices.DeleteFunc(slices.Clone(p.Groups), func(g Group) bool { return g.OnShare == 0 })}.sources() <= p.Servers
}

// Peakedness is the variance over the mean of the number of sources on, were none blocked. It needs a group.
func (p Port) Peakedness() float64 {
	if len(p.Groups) == 1 || p.intended() == 0 {
		return 1 - p.Groups[0].OnShare
	}
	return p.sum(func(_ int, g Group) float64 { return g.intended() * (1 - g.OnShare) }) / p.intended()
}

// dumped completes a result under dumping, where each source sends at its intended rate.
func (p Port) dumped(groups []float64, full float64) Result {
	for i := range groups {
		groups[i] = min(groups[i], 1)
	}
	lost := min(1, p.sum(func(i int, g Group) float64 { return g.intended() * groups[i] })/p.intended())
	return Result{analytic.Congestion{Call: lost, Time: min(full, 1), Traffic: lost}, groups}
}
