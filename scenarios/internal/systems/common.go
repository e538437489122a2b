package systems

import (
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/sim"
)

const (
	mostWavelengths = 1024
	mostSources     = 1 << 20
	leastLoad       = 1e-12
	mostShare       = 0.999999 // of its time that a source can be on
)

// runKeys say how to simulate, and belong to every system.
type runKeys struct {
	seed                  count
	confidence, precision number
	maxArrivals, arrivals count
	engine                choice[sim.Engine]
	secondGenerator       choice[bool]
}

func declareRun(f *form) runKeys {
	length := func(name, help string) count {
		return f.count(keys.Key{Name: name, Min: 100, Max: 1e15, Words: []string{keys.Auto}, Default: keys.Auto, Help: help})
	}
	return runKeys{
		seed:        f.count(keys.Key{Name: "seed", Max: 9e15, Default: "1", Help: "sets every random stream"}),
		confidence:  f.number(keys.Key{Name: "confidence", Min: 0.5, Max: 0.999999, Default: "0.95", Help: "confidence level of the intervals"}),
		precision:   f.number(keys.Key{Name: "precision", Min: 1e-6, Max: 1, Default: "0.01", Help: "relative half-width of overall blocking at which to stop"}),
		maxArrivals: length("max_arrivals", "stop here if the precision is not reached; auto is a few seconds' worth"),
		arrivals:    length("arrivals", "measure exactly this many arrivals, instead of stopping at a precision"),
		engine: choose(f, keys.Key{
			Name: "engine", Words: []string{keys.Auto, "calendar", "jump", "splitting"}, Default: keys.Auto,
			Help: "calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses",
		}, sim.Auto, sim.Calendar, sim.Jump, sim.Splitting),
		secondGenerator: choose(f, keys.Key{Name: "rng", Words: []string{"pcg", "xsl-rr"}, Default: "pcg", Help: "random number generator"}, false, true),
	}
}

// RunKeys are the keys that every system has after its own.
var RunKeys = func() []*keys.Key {
	var f form
	declareRun(&f)
	return f.keys
}()

func declareWavelengths(f *form, usual string, most float64, help string) count {
	return f.count(keys.Key{Name: "wavelengths", Min: 1, Max: most, Default: usual, Help: help})
}
