package scenarios

import (
	"context"
	"slices"

	"github.com/lambdaloss/lambdaloss/internal/keys"
	"github.com/lambdaloss/lambdaloss/internal/sim"
)

// systems is the one list that a new system must join.
var systems = []*system{portSystem, nodeSystem, tandemSystem, hybridSystem, networkSystem}

// system joins a simulator to its models.
type system struct {
	name, title string
	keys        []*keys.Key
	// build checks the keys against each other, fills in those left to auto, and
	// describes the point. It must be cheap: the work lies in what it returns.
	build func(ctx context.Context, p *point) (*instance, error)
	// searches are the keys that can be dimensioned. The first is the load.
	searches []search
}

// instance is a system at one point.
type instance struct {
	simulator func() *sim.System
	// models run from the best to the roughest.
	models []model
	// usualCap is a few seconds' worth of arrivals.
	usualCap float64
}

// model is an analytic model, which writes its values on a sheet.
type model struct {
	name  string
	solve func(ctx context.Context, s *sheet) error
}

func (s *system) allKeys() []*keys.Key { return slices.Concat(s.keys, runKeys) }

const (
	mostWavelengths = 1024
	mostSources     = 1 << 20
	leastLoad       = 1e-12
	mostShare       = 0.999999 // of its time that a source can be on
)

// runKeys say how to simulate, and belong to every system.
var runKeys = []*keys.Key{
	{Name: "seed", Kind: keys.Count, Max: 9e15, Default: "1", Help: "sets every random stream"},
	{Name: "confidence", Kind: keys.Real, Min: 0.5, Max: 0.999999, Default: "0.95", Help: "confidence level of the intervals"},
	{Name: "precision", Kind: keys.Real, Min: 1e-6, Max: 1, Default: "0.01", Help: "relative half-width of overall blocking at which to stop"},
	{
		Name: "max_arrivals", Kind: keys.Count, Min: sim.FewestArrivals, Max: 1e15, Words: []string{keys.Auto}, Default: keys.Auto,
		Help: "stop here if the precision is not reached; auto is a few seconds' worth",
	},
	{
		Name: "arrivals", Kind: keys.Count, Min: sim.FewestArrivals, Max: 1e15, Words: []string{keys.Auto}, Default: keys.Auto,
		Help: "measure exactly this many arrivals, instead of stopping at a precision",
	},
	{
		Name: "engine", Words: []string{keys.Auto, "calendar", "jump", "splitting"}, Default: keys.Auto,
		Help: "calendar takes any periods, jump is faster for exponential ones, splitting finds rare losses",
	},
	{Name: "rng", Words: []string{"pcg", "xsl-rr"}, Default: "pcg", Help: "random number generator"},
}

// periodKeys belong to the systems with on/off sources.
var periodKeys = []*keys.Key{
	{Name: "on_period", Kind: keys.Shape, Default: "exp", Help: "shape of the on periods; their mean stays"},
	{Name: "off_period", Kind: keys.Shape, Default: "exp", Help: "shape of the off periods; their mean stays"},
}

var holdingKey = &keys.Key{Name: "holding_time", Kind: keys.Shape, Default: "exp", Help: "shape of the holding times; their mean stays"}

func wavelengthsKey(usual string, most float64, help string) *keys.Key {
	return &keys.Key{Name: "wavelengths", Kind: keys.Count, Min: 1, Max: most, Default: usual, Help: help}
}
