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
	counts        func(w *watch, on int) (main, context int)
	// ofPool says that the packets which bear on it are the converted ones, and not the first fibre's.
	ofPool bool
}

func approaches(c Config, contextBins int) [refused]approach {
	grid := func(a approach, main, context int) approach {
		a.main = engine.NewAxis(main, 1025)
		a.context = engine.NewAxis(context, min(4096/a.main.Bins, contextBins))
		return a
	}
	window := min(2*c.reach()+1, c.Wavelengths)
	pool := grid(approach{name: "an empty pool", watched: c.Fibres, ofPool: true, counts: func(w *watch, on int) (int, int) {
		return w.converted, on
	}}, c.Converters, c.channels())
	if c.PerLink {
		share := c.Converters / c.Fibres
		pool = grid(approach{name: pool.name, watched: 1, counts: func(w *watch, _ int) (int, int) {
			return share - int(w.free[1]), w.busy()
		}}, share, c.Wavelengths)
	}
	return [refused]approach{
		fibreFull: grid(approach{name: "a full fibre", watched: 1, counts: func(w *watch, _ int) (int, int) {
			return w.busy(), w.converted
		}}, c.Wavelengths, c.Converters),
		rangeFull: grid(approach{name: "a full range", watched: 1, counts: func(w *watch, _ int) (int, int) {
			return window - w.fewestIdleInRange(), w.busy()
		}}, window, c.Wavelengths),
		poolEmpty: pool,
	}
}

// watch follows a fabric on its way to one cause.
type watch struct {
	*fabric
	approach   *approach
	examined   bitset.Set
	fewestIdle int
}

func newWatch(f *fabric, a *approach) watch {
	f.watched = a.watched
	return watch{fabric: f, approach: a}
}

func (w *watch) busy() int { return w.Wavelengths - w.fibre(0).Count() }

// fewestIdleInRange looks at every wavelength's range on the first fibre. Most
// events happen on other fibres, so it remembers its answer.
func (w *watch) fewestIdleInRange() int {
	if idle := w.fibre(0); !slices.Equal(idle, w.examined) {
		w.examined, w.fewestIdle = append(w.examined[:0], idle...), w.Wavelengths
		for wavelength := range w.Wavelengths {
			_, n := w.inRange(idle, wavelength)
			w.fewestIdle = min(w.fewestIdle, n)
		}
	}
	return w.fewestIdle
}

func (w *watch) cell(on int) int {
	main, context := w.approach.counts(w, on)
	return w.approach.context.Extend(w.approach.main.Extend(0, main), context)
}

func (f *fabric) copyTo(to *fabric) {
	to.idle, to.free, to.converted = append(to.idle[:0], f.idle...), append(to.free[:0], f.free...), f.converted
}

// splittingCauses has each cause completed by steer, which is for one kind of periods.
func splittingCauses(c Config, contextBins int, steer func(*approach, *engine.Cause)) (found []engine.Cause, whyNot string) {
	if c.channels() > engine.LargestSplitState {
		return nil, fmt.Sprintf("it copies the whole switch, so it takes at most %d channels", engine.LargestSplitState)
	}
	if c.HotSpot > 0 {
		return nil, "it watches one fibre for all, so it needs even traffic"
	}
	for cause, a := range approaches(c, contextBins) {
		if c.possible(cause) || cause == poolEmpty && len(found) == 0 {
			found = append(found, engine.Cause{Name: a.name, Cells: a.main.Bins * a.context.Bins, Owns: []int{cause}})
			if cause == poolEmpty { // which is when a policy is likely to refuse
				found[len(found)-1].Owns = []int{cause, refused}
			}
			steer(&a, &found[len(found)-1])
		}
	}
	return found, ""
}

// steered is a chain on its way to one cause.
type steered struct {
	engine.Memoryless
	chain
	watch watch
}

func markovCauses(c Config, states engine.SourceStates) ([]engine.Cause, string) {
	return splittingCauses(c, 65, func(a *approach, cause *engine.Cause) {
		cause.Start = func(seed random.Seed) engine.Splittable {
			s := &steered{chain: *newChain(c, states, seed)}
			s.watch = newWatch(&s.fabric, a)
			return s
		}
	})
}

func (s *steered) Cell() int { return s.watch.cell(s.on) }

func (s *steered) CopyTo(other engine.Splittable) engine.Splittable {
	to := engine.OrNew[steered](other)
	to.channels, to.on = append(to.channels[:0], s.channels...), s.on
	s.copyTo(&to.fabric)
	return to
}
