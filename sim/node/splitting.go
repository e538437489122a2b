package node

import (
	"fmt"
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
	"github.com/lambdaloss/lambdaloss/sim/internal/random"
)

// approach says how near the switch is to one cause of loss, in two counts.
// The fibres are alike, so a cause that belongs to a fibre is watched on the first.
type approach struct {
	name          string
	watched       int
	main, context engine.Axis
	counts        func(*steered) (main, context int)
}

func approaches(c Config) [refused]approach {
	grid := func(a approach, main, context int) approach {
		a.main = engine.NewAxis(main, 1025)
		a.context = engine.NewAxis(context, min(4096/a.main.Bins, 65))
		return a
	}
	busy := func(s *steered) int { return s.Wavelengths - s.fibre(0).Count() }
	window := min(2*c.reach()+1, c.Wavelengths)
	pool := grid(approach{name: "an empty pool", watched: c.Fibres, counts: func(s *steered) (int, int) {
		return s.converted, s.on
	}}, c.Converters, c.channels())
	if c.PerLink {
		share := c.Converters / c.Fibres
		pool = grid(approach{name: pool.name, watched: 1, counts: func(s *steered) (int, int) {
			return share - int(s.free[1]), busy(s)
		}}, share, c.Wavelengths)
	}
	return [refused]approach{
		fibreFull: grid(approach{name: "a full fibre", watched: 1, counts: func(s *steered) (int, int) {
			return busy(s), s.converted
		}}, c.Wavelengths, c.Converters),
		rangeFull: grid(approach{name: "a full range", watched: 1, counts: func(s *steered) (int, int) {
			return window - s.fewestIdleInRange(), busy(s)
		}}, window, c.Wavelengths),
		poolEmpty: pool,
	}
}

// fewestIdleInRange looks at every wavelength's range on the first fibre. Most
// events happen on other fibres, so it remembers its answer.
func (s *steered) fewestIdleInRange() int {
	if idle := s.fibre(0); !slices.Equal(idle, s.examined) {
		s.examined, s.fewestIdle = append(s.examined[:0], idle...), s.Wavelengths
		for w := range s.Wavelengths {
			_, n := s.inRange(idle, w)
			s.fewestIdle = min(s.fewestIdle, n)
		}
	}
	return s.fewestIdle
}

func splittingCauses(c Config, states engine.SourceStates) (found []engine.Cause, whyNot string) {
	if c.channels() > engine.LargestSplitState {
		return nil, fmt.Sprintf("it copies the whole switch, so it takes at most %d channels", engine.LargestSplitState)
	}
	if c.HotSpot > 0 {
		return nil, "it watches one fibre for all, so it needs even traffic"
	}
	for cause, a := range approaches(c) {
		if c.possible(cause) || cause == poolEmpty && len(found) == 0 {
			found = append(found, engine.Cause{
				Name: a.name, Cells: a.main.Bins * a.context.Bins, Owns: []int{cause},
				Start: func(seed random.Seed) engine.Splittable {
					s := &steered{chain: *newChain(c, states, seed), approach: &a}
					s.watched = a.watched
					return s
				},
			})
		}
	}
	return found, ""
}

// steered is a chain on its way to one cause.
type steered struct {
	chain
	approach   *approach
	examined   bitset.Set
	fewestIdle int
}

func (s *steered) Cell() int {
	main, context := s.approach.counts(s)
	return s.approach.context.Extend(s.approach.main.Extend(0, main), context)
}

func (s *steered) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[steered](other)
	to.channels, to.on = append(to.channels[:0], s.channels...), s.on
	to.idle, to.free, to.converted = append(to.idle[:0], s.idle...), append(to.free[:0], s.free...), s.converted
	return to
}
