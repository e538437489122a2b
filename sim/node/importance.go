package node

import (
	"slices"

	"github.com/lambdaloss/lambdaloss/sim/internal/bitset"
	"github.com/lambdaloss/lambdaloss/sim/internal/engine"
)

// importance says how near the switch is to one cause of loss, in two counts. The fibres
// of a class are alike, so a cause that belongs to a fibre is watched on the first of them.
type importance struct {
	name          string
	fibre         int
	main, context engine.Axis
	counts        func(w *watch, on int) (main, context int)
	// sharedPool says that the packets which bear on it are the converted ones, and not one fibre's.
	sharedPool bool
}

func newImportance(c Config, cause, fibre, contextBins int) *importance {
	f := &importance{name: "an empty pool", fibre: fibre}
	var mostMain, mostContext int
	switch window, share := min(2*c.reach()+1, c.Wavelengths), c.Converters/c.Fibres; {
	case cause == fibreFull:
		f.name, mostMain, mostContext = "a full fibre", c.Wavelengths, c.Converters
		f.counts = func(w *watch, _ int) (int, int) { return w.busy(), w.converted }
	case cause == rangeFull:
		f.name, mostMain, mostContext = "a full range", window, c.Wavelengths
		f.counts = func(w *watch, _ int) (int, int) { return window - w.fewestIdleInRange(), w.busy() }
	case c.PerLink:
		mostMain, mostContext = share, c.Wavelengths
		f.counts = func(w *watch, _ int) (int, int) { return share - int(w.free[1+fibre]), w.busy() }
	default:
		f.sharedPool, mostMain, mostContext = true, c.Converters, c.channels()
		f.counts = func(w *watch, on int) (int, int) { return w.converted, on }
	}
	f.main = engine.NewAxis(mostMain, engine.MostWavelengths+1)
	f.context = engine.NewAxis(mostContext, min(engine.MostCells/2/f.main.Bins, contextBins))
	return f
}

func (f *importance) cells() int { return f.main.Bins * f.context.Bins }

// watch follows a fabric on its way to one cause.
type watch struct {
	*fabric
	importance *importance
	examined   bitset.Set
	fewestIdle int
}

// newWatch has the losses on a watched fibre count for all of its class.
func newWatch(f *fabric, by *importance) *watch {
	for fibre := range f.standsFor {
		if !by.sharedPool && fibre != by.fibre && f.classOf(fibre) == f.classOf(by.fibre) {
			f.standsFor[fibre] = 0
			f.standsFor[by.fibre]++
		}
	}
	return &watch{fabric: f, importance: by}
}

func (w *watch) busy() int { return w.Wavelengths - w.fibre(w.importance.fibre).Count() }

// fewestIdleInRange looks at every wavelength's range on the watched fibre. Most
// events happen on other fibres, so it remembers its answer.
func (w *watch) fewestIdleInRange() int {
	if idle := w.fibre(w.importance.fibre); !slices.Equal(idle, w.examined) {
		w.examined, w.fewestIdle = append(w.examined[:0], idle...), w.Wavelengths
		for wavelength := range w.Wavelengths {
			_, n := w.inRange(idle, wavelength)
			w.fewestIdle = min(w.fewestIdle, n)
		}
	}
	return w.fewestIdle
}

func (w *watch) cell(on int) int {
	main, context := w.importance.counts(w, on)
	return w.importance.context.Extend(w.importance.main.Extend(0, main), context)
}

// holdsScarce is 1 if a channel's packet holds what the cause runs out of, and otherwise 0.
func (w *watch) holdsScarce(in channel) int {
	if w.importance.sharedPool {
		return engine.Flag(in.pool > 0)
	}
	return engine.Flag(uint(int(in.output)-w.importance.fibre*w.stride) < uint(w.stride))
}
